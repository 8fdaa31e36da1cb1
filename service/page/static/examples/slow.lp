\ Khachiyan's method as published starts from
\ a huge ball and works with thousands of bits.
\ Watch the volume fall, or cancel the job.
Maximize
 7 a + 9 b + 4 c + 8 d + 6 e + 5 f + 3 g + 8 h
Subject To
 r1: 13 a + 7 b + 22 c + 5 e + 9 h <= 170
 r2: 6 b + 11 c + 17 d + 8 f + 3 g <= 145
 r3: 9 a + 14 d + 21 e + 4 g + 7 h <= 190
 r4: 5 a + 19 b + 12 f + 6 g + 2 h <= 160
 r5: 8 c + 3 d + 10 e + 15 f + 18 h <= 155
 r6: 4 a + 2 b + 9 d + 7 e + 16 g <= 120
End
