\ Two machines feed each other, and one loses a ten-billionth of what passes through it.
\ The rows are nearly parallel and meet at 10^10, so the optimum is 10000000000.
\ In floating point, with its tolerances, the model looks unbounded.
Maximize
 output: first
Subject To
 feed:   first - second <= 1
 return: second - 0.9999999999 first <= 0
End
