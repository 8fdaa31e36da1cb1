\ Hours of three nurses on a ward, Monday to Thursday. There are enough hours in all, yet no
\ schedule exists. With --explain, the conflict shows why: only Ana and Ben can work on
\ Wednesday and Thursday, and together they have 4 hours too few.
Minimize
 wages: 31 ana_mon + 31 ana_tue + 31 ana_wed + 31 ana_thu
      + 28 ben_mon + 28 ben_tue + 28 ben_wed + 28 ben_thu
      + 34 cleo_mon + 34 cleo_tue
Subject To
 monday_cover:    ana_mon + ben_mon + cleo_mon >= 10
 tuesday_cover:   ana_tue + ben_tue + cleo_tue >= 10
 wednesday_cover: ana_wed + ben_wed >= 20
 thursday_cover:  ana_thu + ben_thu >= 20
 ana_contract:    ana_mon + ana_tue + ana_wed + ana_thu <= 20
 ben_contract:    ben_mon + ben_tue + ben_wed + ben_thu <= 16
 cleo_contract:   cleo_mon + cleo_tue <= 32
End
