# Set DXL where the turbulent march begins.
2574a\      DXL=DX/ALENTH
