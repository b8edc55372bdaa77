# Start from the laminar layer's own momentum thickness.
2576s,=.*,=(THETA/ALENTH*(UX/UIN)**3.)**1.25,
