# The thesis's value, in both places.
2368s/053/052/
2391s/0529/052/
