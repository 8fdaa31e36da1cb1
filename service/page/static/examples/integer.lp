\ Rounding the continuous optimum, (2.25, 3.75),
\ does not give the best whole point.
Maximize
 profit: 5 stools + 8 benches
Subject To
 hours:  stools + benches <= 6
 planks: 5 stools + 9 benches <= 45
General
 stools benches
End
