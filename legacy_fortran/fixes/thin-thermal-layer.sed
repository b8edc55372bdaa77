# The other half of equation 3.44.
2672a\      IF(TRY.LT.1.)TERM=TRY2*TRY*(0.13333-0.0214286*TRY2
2672a\     &+0.005555*TRY2*TRY)
