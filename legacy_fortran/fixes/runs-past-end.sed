# Label 1 first looks for the end of the blade.
2465s/^1 /1     IF(.NOT.(X.LT.XMAX))STOP\n  /
