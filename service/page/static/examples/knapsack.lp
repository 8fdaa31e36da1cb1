\ Pack the most value within two limits.
Maximize
 value: 92 a + 57 b + 49 c + 68 d + 60 e
      + 43 f + 67 g + 84 h + 87 i + 72 j
      + 55 k + 78 l + 61 m + 90 n
Subject To
 weight: 43 a + 31 b + 29 c + 44 d + 33 e
       + 28 f + 39 g + 45 h + 49 i + 42 j
       + 27 k + 41 l + 35 m + 47 n <= 251
 volume: 51 a + 26 b + 22 c + 27 d + 34 e
       + 19 f + 33 g + 46 h + 41 i + 32 j
       + 35 k + 44 l + 29 m + 48 n <= 233
Binary
 a b c d e f g h i j k l m n
End
