\ Two products share two machines.
\ In LP form, variables are >= 0.
Maximize
 profit: 12 x1 + 15 x2
Subject To
 lathe: 4 x1 + 3 x2 <= 12
 press: 2 x1 + 5 x2 <= 10
End
