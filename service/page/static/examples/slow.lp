\ Khachiyan's method as published starts from
\ a huge ball and works with very long numbers.
\ Watch the volume fall, or cancel the job.
Maximize
 7 a + 9 b + 4 c + 8 d
Subject To
 r1: 13 a + 7 b + 22 c <= 170
 r2: 6 b + 11 c + 17 d <= 145
 r3: 9 a + 2 b + 14 d <= 190
 r4: 5 a + 19 b + 3 c <= 160
End
