\ Two mills supply three towns at least cost.
\ The ranges tell how far each price can move.
Minimize
 freight: 2.5 north_a + 1.7 north_b
        + 1.8 north_c + 2.4 south_a
        + 1.9 south_b + 1.4 south_c
Subject To
 north:  north_a + north_b + north_c <= 280
 south:  south_a + south_b + south_c <= 650
 town_a: north_a + south_a >= 325
 town_b: north_b + south_b >= 300
 town_c: north_c + south_c >= 275
End
