\ The point of the region nearest to (4, 3).
\ The optimum lies on an edge, not a corner.
Minimize
 distance: - 8 x - 6 y + 25
           + [ 2 x^2 + 2 y^2 ] / 2
Subject To
 budget: 2 x + 3 y <= 9
 lead:   x - y <= 2.5
End
