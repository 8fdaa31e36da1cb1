\ The cheapest 1000 kg of feed for laying hens. Amounts are in kg, prices in euros per kg.
\ With --explain, the ranges tell how far a price can move before the recipe changes.
Minimize
 cost: 0.24 maize + 0.21 wheat + 0.46 soy_meal + 1.35 fish_meal + 0.16 bran
       + 0.05 limestone + 0.98 oil
Subject To
 batch:   maize + wheat + soy_meal + fish_meal + bran + limestone + oil = 1000
 \ Megajoules, and then kg of each nutrient in the batch.
 energy:  14 maize + 13 wheat + 9.5 soy_meal + 12.5 fish_meal + 7 bran + 36 oil >= 11500
 protein: 0.085 maize + 0.115 wheat + 0.46 soy_meal + 0.65 fish_meal + 0.155 bran >= 170
 lysine:  0.0025 maize + 0.0032 wheat + 0.029 soy_meal + 0.049 fish_meal + 0.006 bran >= 8.5
 calcium: 0.003 soy_meal + 0.045 fish_meal + 0.001 bran + 0.38 limestone >= 36
 fibre:   0.022 maize + 0.026 wheat + 0.055 soy_meal + 0.1 bran <= 40
Bounds
 wheat <= 350
 fish_meal <= 40
 oil <= 30
End
