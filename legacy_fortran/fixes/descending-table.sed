# The further end, whichever it is.
2643a\      IF(XS(1).GT.XMAX)XMAX=XS(1)
