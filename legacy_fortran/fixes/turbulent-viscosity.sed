# Find CF2 first, and take it inside the integral.
2594{s/$/*CF2/;h;d}
2595G
2596s/CF2\*//
