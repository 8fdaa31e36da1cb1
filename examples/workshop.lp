\ A week in a joinery, which can sell only whole pieces. Making any cabinets at all takes
\ a jig that costs 150 to hire. Rounding the continuous optimum does not give the best plan.
Maximize
 profit: 45 chairs + 110 tables + 190 cabinets - 150 jig
Subject To
 timber:    3 chairs + 11 tables + 16 cabinets <= 203
 joinery:   2.5 chairs + 4 tables + 9 cabinets <= 118
 finishing: chairs + 2.5 tables + 3 cabinets <= 47
 sets:      chairs - 2 tables >= 0
 hire:      cabinets - 8 jig <= 0
General
 chairs tables cabinets
Binary
 jig
End
