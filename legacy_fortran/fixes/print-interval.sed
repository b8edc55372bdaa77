# Round, and print at least every step.
2421s,=.*,=MAX(1\,INT(PRINT/DX+0.5)),
