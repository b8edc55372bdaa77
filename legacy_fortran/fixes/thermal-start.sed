# D = C/(C/D), and A = B*(A/B).
2515s/=C/=TERMC/
2517s,B/AQB,TERMB*AQB,
