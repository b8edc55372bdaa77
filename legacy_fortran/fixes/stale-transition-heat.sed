# Test for transition after the thermal layer, not before it.
2497{h;d}
2541G
