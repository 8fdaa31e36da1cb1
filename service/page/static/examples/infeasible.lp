\ The order is more than the bakery can make.
\ The conflict names the rows to blame.
Maximize
 income: 3 loaves + 5 cakes
Subject To
 order: loaves + cakes >= 9
 oven:  loaves + 3 cakes <= 12
 flour: 3 loaves + cakes <= 16
 shelf: cakes <= 6
End
