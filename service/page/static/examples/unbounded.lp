\ Nothing stops x and y from growing together.
Maximize
 gain: x + 2 y
Subject To
 upper: - x + 2 y <= 4
 lower: x - 3 y <= 3
 start: x + y >= 1
End
