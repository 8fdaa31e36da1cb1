\ The mix of 50 shares with the least variance that is expected to return 9% a year.
\ The figures are made up. Covariances, in percent, come from a factor model: the market (15%
\ volatility, times each share's beta), the sector (9%), and each share's own risk (12% to 30%).
Minimize
 variance: [ 13.22 tech1^2 + 14.04 tech1*tech2 + 17.28 tech1*tech3 + 15.12 tech1*tech4
   + 15.12 tech1*tech5 + 17.28 tech1*tech6 + 17.28 tech1*tech7 + 16.2 tech1*tech8
   + 19.44 tech1*tech9 + 17.28 tech1*tech10 + 10.8 tech1*health1 + 8.64 tech1*health2
   + 8.64 tech1*health3 + 9.72 tech1*health4 + 8.64 tech1*health5 + 11.88 tech1*health6
   + 10.8 tech1*health7 + 7.56 tech1*health8 + 9.72 tech1*health9 + 5.4 tech1*health10
   + 14.04 tech1*finance1 + 11.88 tech1*finance2 + 11.88 tech1*finance3 + 10.8 tech1*finance4
   + 11.88 tech1*finance5 + 11.88 tech1*finance6 + 12.96 tech1*finance7 + 14.04 tech1*finance8
   + 14.04 tech1*finance9 + 11.88 tech1*finance10 + 10.8 tech1*energy1 + 8.64 tech1*energy2
   + 14.04 tech1*energy3 + 10.8 tech1*energy4 + 8.64 tech1*energy5 + 9.72 tech1*energy6
   + 11.88 tech1*energy7 + 8.64 tech1*energy8 + 11.88 tech1*energy9 + 11.88 tech1*energy10
   + 7.56 tech1*retail1 + 9.72 tech1*retail2 + 9.72 tech1*retail3 + 11.88 tech1*retail4
   + 8.64 tech1*retail5 + 8.64 tech1*retail6 + 7.56 tech1*retail7 + 10.8 tech1*retail8
   + 7.56 tech1*retail9 + 10.8 tech1*retail10 + 22.94 tech2^2 + 14.94 tech2*tech3
   + 13.14 tech2*tech4 + 13.14 tech2*tech5 + 14.94 tech2*tech6 + 14.94 tech2*tech7
   + 14.04 tech2*tech8 + 16.74 tech2*tech9 + 14.94 tech2*tech10 + 9 tech2*health1
   + 7.2 tech2*health2 + 7.2 tech2*health3 + 8.1 tech2*health4 + 7.2 tech2*health5
   + 9.9 tech2*health6 + 9 tech2*health7 + 6.3 tech2*health8 + 8.1 tech2*health9
   + 4.5 tech2*health10 + 11.7 tech2*finance1 + 9.9 tech2*finance2 + 9.9 tech2*finance3
   + 9 tech2*finance4 + 9.9 tech2*finance5 + 9.9 tech2*finance6 + 10.8 tech2*finance7
   + 11.7 tech2*finance8 + 11.7 tech2*finance9 + 9.9 tech2*finance10 + 9 tech2*energy1
   + 7.2 tech2*energy2 + 11.7 tech2*energy3 + 9 tech2*energy4 + 7.2 tech2*energy5
   + 8.1 tech2*energy6 + 9.9 tech2*energy7 + 7.2 tech2*energy8 + 9.9 tech2*energy9
   + 9.9 tech2*energy10 + 6.3 tech2*retail1 + 8.1 tech2*retail2 + 8.1 tech2*retail3
   + 9.9 tech2*retail4 + 7.2 tech2*retail5 + 7.2 tech2*retail6 + 6.3 tech2*retail7
   + 9 tech2*retail8 + 6.3 tech2*retail9 + 9 tech2*retail10 + 24.905 tech3^2 + 16.11 tech3*tech4
   + 16.11 tech3*tech5 + 18.45 tech3*tech6 + 18.45 tech3*tech7 + 17.28 tech3*tech8
   + 20.79 tech3*tech9 + 18.45 tech3*tech10 + 11.7 tech3*health1 + 9.36 tech3*health2
   + 9.36 tech3*health3 + 10.53 tech3*health4 + 9.36 tech3*health5 + 12.87 tech3*health6
   + 11.7 tech3*health7 + 8.19 tech3*health8 + 10.53 tech3*health9 + 5.85 tech3*health10
   + 15.21 tech3*finance1 + 12.87 tech3*finance2 + 12.87 tech3*finance3 + 11.7 tech3*finance4
   + 12.87 tech3*finance5 + 12.87 tech3*finance6 + 14.04 tech3*finance7 + 15.21 tech3*finance8
   + 15.21 tech3*finance9 + 12.87 tech3*finance10 + 11.7 tech3*energy1 + 9.36 tech3*energy2
   + 15.21 tech3*energy3 + 11.7 tech3*energy4 + 9.36 tech3*energy5 + 10.53 tech3*energy6
   + 12.87 tech3*energy7 + 9.36 tech3*energy8 + 12.87 tech3*energy9 + 12.87 tech3*energy10
   + 8.19 tech3*retail1 + 10.53 tech3*retail2 + 10.53 tech3*retail3 + 12.87 tech3*retail4
   + 9.36 tech3*retail5 + 9.36 tech3*retail6 + 8.19 tech3*retail7 + 11.7 tech3*retail8
   + 8.19 tech3*retail9 + 11.7 tech3*retail10 + 19.565 tech4^2 + 14.13 tech4*tech5
   + 16.11 tech4*tech6 + 16.11 tech4*tech7 + 15.12 tech4*tech8 + 18.09 tech4*tech9
   + 16.11 tech4*tech10 + 9.9 tech4*health1 + 7.92 tech4*health2 + 7.92 tech4*health3
   + 8.91 tech4*health4 + 7.92 tech4*health5 + 10.89 tech4*health6 + 9.9 tech4*health7
   + 6.93 tech4*health8 + 8.91 tech4*health9 + 4.95 tech4*health10 + 12.87 tech4*finance1
   + 10.89 tech4*finance2 + 10.89 tech4*finance3 + 9.9 tech4*finance4 + 10.89 tech4*finance5
   + 10.89 tech4*finance6 + 11.88 tech4*finance7 + 12.87 tech4*finance8 + 12.87 tech4*finance9
   + 10.89 tech4*finance10 + 9.9 tech4*energy1 + 7.92 tech4*energy2 + 12.87 tech4*energy3
   + 9.9 tech4*energy4 + 7.92 tech4*energy5 + 8.91 tech4*energy6 + 10.89 tech4*energy7
   + 7.92 tech4*energy8 + 10.89 tech4*energy9 + 10.89 tech4*energy10 + 6.93 tech4*retail1
   + 8.91 tech4*retail2 + 8.91 tech4*retail3 + 10.89 tech4*retail4 + 7.92 tech4*retail5
   + 7.92 tech4*retail6 + 6.93 tech4*retail7 + 9.9 tech4*retail8 + 6.93 tech4*retail9
   + 9.9 tech4*retail10 + 19.565 tech5^2 + 16.11 tech5*tech6 + 16.11 tech5*tech7
   + 15.12 tech5*tech8 + 18.09 tech5*tech9 + 16.11 tech5*tech10 + 9.9 tech5*health1
   + 7.92 tech5*health2 + 7.92 tech5*health3 + 8.91 tech5*health4 + 7.92 tech5*health5
   + 10.89 tech5*health6 + 9.9 tech5*health7 + 6.93 tech5*health8 + 8.91 tech5*health9
   + 4.95 tech5*health10 + 12.87 tech5*finance1 + 10.89 tech5*finance2 + 10.89 tech5*finance3
   + 9.9 tech5*finance4 + 10.89 tech5*finance5 + 10.89 tech5*finance6 + 11.88 tech5*finance7
   + 12.87 tech5*finance8 + 12.87 tech5*finance9 + 10.89 tech5*finance10 + 9.9 tech5*energy1
   + 7.92 tech5*energy2 + 12.87 tech5*energy3 + 9.9 tech5*energy4 + 7.92 tech5*energy5
   + 8.91 tech5*energy6 + 10.89 tech5*energy7 + 7.92 tech5*energy8 + 10.89 tech5*energy9
   + 10.89 tech5*energy10 + 6.93 tech5*retail1 + 8.91 tech5*retail2 + 8.91 tech5*retail3
   + 10.89 tech5*retail4 + 7.92 tech5*retail5 + 7.92 tech5*retail6 + 6.93 tech5*retail7
   + 9.9 tech5*retail8 + 6.93 tech5*retail9 + 9.9 tech5*retail10 + 16.445 tech6^2
   + 18.45 tech6*tech7 + 17.28 tech6*tech8 + 20.79 tech6*tech9 + 18.45 tech6*tech10
   + 11.7 tech6*health1 + 9.36 tech6*health2 + 9.36 tech6*health3 + 10.53 tech6*health4
   + 9.36 tech6*health5 + 12.87 tech6*health6 + 11.7 tech6*health7 + 8.19 tech6*health8
   + 10.53 tech6*health9 + 5.85 tech6*health10 + 15.21 tech6*finance1 + 12.87 tech6*finance2
   + 12.87 tech6*finance3 + 11.7 tech6*finance4 + 12.87 tech6*finance5 + 12.87 tech6*finance6
   + 14.04 tech6*finance7 + 15.21 tech6*finance8 + 15.21 tech6*finance9 + 12.87 tech6*finance10
   + 11.7 tech6*energy1 + 9.36 tech6*energy2 + 15.21 tech6*energy3 + 11.7 tech6*energy4
   + 9.36 tech6*energy5 + 10.53 tech6*energy6 + 12.87 tech6*energy7 + 9.36 tech6*energy8
   + 12.87 tech6*energy9 + 12.87 tech6*energy10 + 8.19 tech6*retail1 + 10.53 tech6*retail2
   + 10.53 tech6*retail3 + 12.87 tech6*retail4 + 9.36 tech6*retail5 + 9.36 tech6*retail6
   + 8.19 tech6*retail7 + 11.7 tech6*retail8 + 8.19 tech6*retail9 + 11.7 tech6*retail10
   + 12.605 tech7^2 + 17.28 tech7*tech8 + 20.79 tech7*tech9 + 18.45 tech7*tech10
   + 11.7 tech7*health1 + 9.36 tech7*health2 + 9.36 tech7*health3 + 10.53 tech7*health4
   + 9.36 tech7*health5 + 12.87 tech7*health6 + 11.7 tech7*health7 + 8.19 tech7*health8
   + 10.53 tech7*health9 + 5.85 tech7*health10 + 15.21 tech7*finance1 + 12.87 tech7*finance2
   + 12.87 tech7*finance3 + 11.7 tech7*finance4 + 12.87 tech7*finance5 + 12.87 tech7*finance6
   + 14.04 tech7*finance7 + 15.21 tech7*finance8 + 15.21 tech7*finance9 + 12.87 tech7*finance10
   + 11.7 tech7*energy1 + 9.36 tech7*energy2 + 15.21 tech7*energy3 + 11.7 tech7*energy4
   + 9.36 tech7*energy5 + 10.53 tech7*energy6 + 12.87 tech7*energy7 + 9.36 tech7*energy8
   + 12.87 tech7*energy9 + 12.87 tech7*energy10 + 8.19 tech7*retail1 + 10.53 tech7*retail2
   + 10.53 tech7*retail3 + 12.87 tech7*retail4 + 9.36 tech7*retail5 + 9.36 tech7*retail6
   + 8.19 tech7*retail7 + 11.7 tech7*retail8 + 8.19 tech7*retail9 + 11.7 tech7*retail10
   + 15.32 tech8^2 + 19.44 tech8*tech9 + 17.28 tech8*tech10 + 10.8 tech8*health1
   + 8.64 tech8*health2 + 8.64 tech8*health3 + 9.72 tech8*health4 + 8.64 tech8*health5
   + 11.88 tech8*health6 + 10.8 tech8*health7 + 7.56 tech8*health8 + 9.72 tech8*health9
   + 5.4 tech8*health10 + 14.04 tech8*finance1 + 11.88 tech8*finance2 + 11.88 tech8*finance3
   + 10.8 tech8*finance4 + 11.88 tech8*finance5 + 11.88 tech8*finance6 + 12.96 tech8*finance7
   + 14.04 tech8*finance8 + 14.04 tech8*finance9 + 11.88 tech8*finance10 + 10.8 tech8*energy1
   + 8.64 tech8*energy2 + 14.04 tech8*energy3 + 10.8 tech8*energy4 + 8.64 tech8*energy5
   + 9.72 tech8*energy6 + 11.88 tech8*energy7 + 8.64 tech8*energy8 + 11.88 tech8*energy9
   + 11.88 tech8*energy10 + 7.56 tech8*retail1 + 9.72 tech8*retail2 + 9.72 tech8*retail3
   + 11.88 tech8*retail4 + 8.64 tech8*retail5 + 8.64 tech8*retail6 + 7.56 tech8*retail7
   + 10.8 tech8*retail8 + 7.56 tech8*retail9 + 10.8 tech8*retail10 + 20.565 tech9^2
   + 20.79 tech9*tech10 + 13.5 tech9*health1 + 10.8 tech9*health2 + 10.8 tech9*health3
   + 12.15 tech9*health4 + 10.8 tech9*health5 + 14.85 tech9*health6 + 13.5 tech9*health7
   + 9.45 tech9*health8 + 12.15 tech9*health9 + 6.75 tech9*health10 + 17.55 tech9*finance1
   + 14.85 tech9*finance2 + 14.85 tech9*finance3 + 13.5 tech9*finance4 + 14.85 tech9*finance5
   + 14.85 tech9*finance6 + 16.2 tech9*finance7 + 17.55 tech9*finance8 + 17.55 tech9*finance9
   + 14.85 tech9*finance10 + 13.5 tech9*energy1 + 10.8 tech9*energy2 + 17.55 tech9*energy3
   + 13.5 tech9*energy4 + 10.8 tech9*energy5 + 12.15 tech9*energy6 + 14.85 tech9*energy7
   + 10.8 tech9*energy8 + 14.85 tech9*energy9 + 14.85 tech9*energy10 + 9.45 tech9*retail1
   + 12.15 tech9*retail2 + 12.15 tech9*retail3 + 14.85 tech9*retail4 + 10.8 tech9*retail5
   + 10.8 tech9*retail6 + 9.45 tech9*retail7 + 13.5 tech9*retail8 + 9.45 tech9*retail9
   + 13.5 tech9*retail10 + 27.225 tech10^2 + 11.7 tech10*health1 + 9.36 tech10*health2
   + 9.36 tech10*health3 + 10.53 tech10*health4 + 9.36 tech10*health5 + 12.87 tech10*health6
   + 11.7 tech10*health7 + 8.19 tech10*health8 + 10.53 tech10*health9 + 5.85 tech10*health10
   + 15.21 tech10*finance1 + 12.87 tech10*finance2 + 12.87 tech10*finance3 + 11.7 tech10*finance4
   + 12.87 tech10*finance5 + 12.87 tech10*finance6 + 14.04 tech10*finance7 + 15.21 tech10*finance8
   + 15.21 tech10*finance9 + 12.87 tech10*finance10 + 11.7 tech10*energy1 + 9.36 tech10*energy2
   + 15.21 tech10*energy3 + 11.7 tech10*energy4 + 9.36 tech10*energy5 + 10.53 tech10*energy6
   + 12.87 tech10*energy7 + 9.36 tech10*energy8 + 12.87 tech10*energy9 + 12.87 tech10*energy10
   + 8.19 tech10*retail1 + 10.53 tech10*retail2 + 10.53 tech10*retail3 + 12.87 tech10*retail4
   + 9.36 tech10*retail5 + 9.36 tech10*retail6 + 8.19 tech10*retail7 + 11.7 tech10*retail8
   + 8.19 tech10*retail9 + 11.7 tech10*retail10 + 11.9 health1^2 + 10.44 health1*health2
   + 10.44 health1*health3 + 11.34 health1*health4 + 10.44 health1*health5 + 13.14 health1*health6
   + 12.24 health1*health7 + 9.54 health1*health8 + 11.34 health1*health9 + 7.74 health1*health10
   + 11.7 health1*finance1 + 9.9 health1*finance2 + 9.9 health1*finance3 + 9 health1*finance4
   + 9.9 health1*finance5 + 9.9 health1*finance6 + 10.8 health1*finance7 + 11.7 health1*finance8
   + 11.7 health1*finance9 + 9.9 health1*finance10 + 9 health1*energy1 + 7.2 health1*energy2
   + 11.7 health1*energy3 + 9 health1*energy4 + 7.2 health1*energy5 + 8.1 health1*energy6
   + 9.9 health1*energy7 + 7.2 health1*energy8 + 9.9 health1*energy9 + 9.9 health1*energy10
   + 6.3 health1*retail1 + 8.1 health1*retail2 + 8.1 health1*retail3 + 9.9 health1*retail4
   + 7.2 health1*retail5 + 7.2 health1*retail6 + 6.3 health1*retail7 + 9 health1*retail8
   + 6.3 health1*retail9 + 9 health1*retail10 + 10.98 health2^2 + 9 health2*health3
   + 9.72 health2*health4 + 9 health2*health5 + 11.16 health2*health6 + 10.44 health2*health7
   + 8.28 health2*health8 + 9.72 health2*health9 + 6.84 health2*health10 + 9.36 health2*finance1
   + 7.92 health2*finance2 + 7.92 health2*finance3 + 7.2 health2*finance4 + 7.92 health2*finance5
   + 7.92 health2*finance6 + 8.64 health2*finance7 + 9.36 health2*finance8 + 9.36 health2*finance9
   + 7.92 health2*finance10 + 7.2 health2*energy1 + 5.76 health2*energy2 + 9.36 health2*energy3
   + 7.2 health2*energy4 + 5.76 health2*energy5 + 6.48 health2*energy6 + 7.92 health2*energy7
   + 5.76 health2*energy8 + 7.92 health2*energy9 + 7.92 health2*energy10 + 5.04 health2*retail1
   + 6.48 health2*retail2 + 6.48 health2*retail3 + 7.92 health2*retail4 + 5.76 health2*retail5
   + 5.76 health2*retail6 + 5.04 health2*retail7 + 7.2 health2*retail8 + 5.04 health2*retail9
   + 7.2 health2*retail10 + 8.42 health3^2 + 9.72 health3*health4 + 9 health3*health5
   + 11.16 health3*health6 + 10.44 health3*health7 + 8.28 health3*health8 + 9.72 health3*health9
   + 6.84 health3*health10 + 9.36 health3*finance1 + 7.92 health3*finance2 + 7.92 health3*finance3
   + 7.2 health3*finance4 + 7.92 health3*finance5 + 7.92 health3*finance6 + 8.64 health3*finance7
   + 9.36 health3*finance8 + 9.36 health3*finance9 + 7.92 health3*finance10 + 7.2 health3*energy1
   + 5.76 health3*energy2 + 9.36 health3*energy3 + 7.2 health3*energy4 + 5.76 health3*energy5
   + 6.48 health3*energy6 + 7.92 health3*energy7 + 5.76 health3*energy8 + 7.92 health3*energy9
   + 7.92 health3*energy10 + 5.04 health3*retail1 + 6.48 health3*retail2 + 6.48 health3*retail3
   + 7.92 health3*retail4 + 5.76 health3*retail5 + 5.76 health3*retail6 + 5.04 health3*retail7
   + 7.2 health3*retail8 + 5.04 health3*retail9 + 7.2 health3*retail10 + 19.845 health4^2
   + 9.72 health4*health5 + 12.15 health4*health6 + 11.34 health4*health7 + 8.91 health4*health8
   + 10.53 health4*health9 + 7.29 health4*health10 + 10.53 health4*finance1 + 8.91 health4*finance2
   + 8.91 health4*finance3 + 8.1 health4*finance4 + 8.91 health4*finance5 + 8.91 health4*finance6
   + 9.72 health4*finance7 + 10.53 health4*finance8 + 10.53 health4*finance9
   + 8.91 health4*finance10 + 8.1 health4*energy1 + 6.48 health4*energy2 + 10.53 health4*energy3
   + 8.1 health4*energy4 + 6.48 health4*energy5 + 7.29 health4*energy6 + 8.91 health4*energy7
   + 6.48 health4*energy8 + 8.91 health4*energy9 + 8.91 health4*energy10 + 5.67 health4*retail1
   + 7.29 health4*retail2 + 7.29 health4*retail3 + 8.91 health4*retail4 + 6.48 health4*retail5
   + 6.48 health4*retail6 + 5.67 health4*retail7 + 8.1 health4*retail8 + 5.67 health4*retail9
   + 8.1 health4*retail10 + 14.18 health5^2 + 11.16 health5*health6 + 10.44 health5*health7
   + 8.28 health5*health8 + 9.72 health5*health9 + 6.84 health5*health10 + 9.36 health5*finance1
   + 7.92 health5*finance2 + 7.92 health5*finance3 + 7.2 health5*finance4 + 7.92 health5*finance5
   + 7.92 health5*finance6 + 8.64 health5*finance7 + 9.36 health5*finance8 + 9.36 health5*finance9
   + 7.92 health5*finance10 + 7.2 health5*energy1 + 5.76 health5*energy2 + 9.36 health5*energy3
   + 7.2 health5*energy4 + 5.76 health5*energy5 + 6.48 health5*energy6 + 7.92 health5*energy7
   + 5.76 health5*energy8 + 7.92 health5*energy9 + 7.92 health5*energy10 + 5.04 health5*retail1
   + 6.48 health5*retail2 + 6.48 health5*retail3 + 7.92 health5*retail4 + 5.76 health5*retail5
   + 5.76 health5*retail6 + 5.04 health5*retail7 + 7.2 health5*retail8 + 5.04 health5*retail9
   + 7.2 health5*retail10 + 17.645 health6^2 + 13.14 health6*health7 + 10.17 health6*health8
   + 12.15 health6*health9 + 8.19 health6*health10 + 12.87 health6*finance1
   + 10.89 health6*finance2 + 10.89 health6*finance3 + 9.9 health6*finance4
   + 10.89 health6*finance5 + 10.89 health6*finance6 + 11.88 health6*finance7
   + 12.87 health6*finance8 + 12.87 health6*finance9 + 10.89 health6*finance10
   + 9.9 health6*energy1 + 7.92 health6*energy2 + 12.87 health6*energy3 + 9.9 health6*energy4
   + 7.92 health6*energy5 + 8.91 health6*energy6 + 10.89 health6*energy7 + 7.92 health6*energy8
   + 10.89 health6*energy9 + 10.89 health6*energy10 + 6.93 health6*retail1 + 8.91 health6*retail2
   + 8.91 health6*retail3 + 10.89 health6*retail4 + 7.92 health6*retail5 + 7.92 health6*retail6
   + 6.93 health6*retail7 + 9.9 health6*retail8 + 6.93 health6*retail9 + 9.9 health6*retail10
   + 13.34 health7^2 + 9.54 health7*health8 + 11.34 health7*health9 + 7.74 health7*health10
   + 11.7 health7*finance1 + 9.9 health7*finance2 + 9.9 health7*finance3 + 9 health7*finance4
   + 9.9 health7*finance5 + 9.9 health7*finance6 + 10.8 health7*finance7 + 11.7 health7*finance8
   + 11.7 health7*finance9 + 9.9 health7*finance10 + 9 health7*energy1 + 7.2 health7*energy2
   + 11.7 health7*energy3 + 9 health7*energy4 + 7.2 health7*energy5 + 8.1 health7*energy6
   + 9.9 health7*energy7 + 7.2 health7*energy8 + 9.9 health7*energy9 + 9.9 health7*energy10
   + 6.3 health7*retail1 + 8.1 health7*retail2 + 8.1 health7*retail3 + 9.9 health7*retail4
   + 7.2 health7*retail5 + 7.2 health7*retail6 + 6.3 health7*retail7 + 9 health7*retail8
   + 6.3 health7*retail9 + 9 health7*retail10 + 18.405 health8^2 + 8.91 health8*health9
   + 6.39 health8*health10 + 8.19 health8*finance1 + 6.93 health8*finance2 + 6.93 health8*finance3
   + 6.3 health8*finance4 + 6.93 health8*finance5 + 6.93 health8*finance6 + 7.56 health8*finance7
   + 8.19 health8*finance8 + 8.19 health8*finance9 + 6.93 health8*finance10 + 6.3 health8*energy1
   + 5.04 health8*energy2 + 8.19 health8*energy3 + 6.3 health8*energy4 + 5.04 health8*energy5
   + 5.67 health8*energy6 + 6.93 health8*energy7 + 5.04 health8*energy8 + 6.93 health8*energy9
   + 6.93 health8*energy10 + 4.41 health8*retail1 + 5.67 health8*retail2 + 5.67 health8*retail3
   + 6.93 health8*retail4 + 5.04 health8*retail5 + 5.04 health8*retail6 + 4.41 health8*retail7
   + 6.3 health8*retail8 + 4.41 health8*retail9 + 6.3 health8*retail10 + 14.085 health9^2
   + 7.29 health9*health10 + 10.53 health9*finance1 + 8.91 health9*finance2 + 8.91 health9*finance3
   + 8.1 health9*finance4 + 8.91 health9*finance5 + 8.91 health9*finance6 + 9.72 health9*finance7
   + 10.53 health9*finance8 + 10.53 health9*finance9 + 8.91 health9*finance10 + 8.1 health9*energy1
   + 6.48 health9*energy2 + 10.53 health9*energy3 + 8.1 health9*energy4 + 6.48 health9*energy5
   + 7.29 health9*energy6 + 8.91 health9*energy7 + 6.48 health9*energy8 + 8.91 health9*energy9
   + 8.91 health9*energy10 + 5.67 health9*retail1 + 7.29 health9*retail2 + 7.29 health9*retail3
   + 8.91 health9*retail4 + 6.48 health9*retail5 + 6.48 health9*retail6 + 5.67 health9*retail7
   + 8.1 health9*retail8 + 5.67 health9*retail9 + 8.1 health9*retail10 + 18.425 health10^2
   + 5.85 health10*finance1 + 4.95 health10*finance2 + 4.95 health10*finance3
   + 4.5 health10*finance4 + 4.95 health10*finance5 + 4.95 health10*finance6
   + 5.4 health10*finance7 + 5.85 health10*finance8 + 5.85 health10*finance9
   + 4.95 health10*finance10 + 4.5 health10*energy1 + 3.6 health10*energy2 + 5.85 health10*energy3
   + 4.5 health10*energy4 + 3.6 health10*energy5 + 4.05 health10*energy6 + 4.95 health10*energy7
   + 3.6 health10*energy8 + 4.95 health10*energy9 + 4.95 health10*energy10 + 3.15 health10*retail1
   + 4.05 health10*retail2 + 4.05 health10*retail3 + 4.95 health10*retail4 + 3.6 health10*retail5
   + 3.6 health10*retail6 + 3.15 health10*retail7 + 4.5 health10*retail8 + 3.15 health10*retail9
   + 4.5 health10*retail10 + 14.345 finance1^2 + 16.11 finance1*finance2 + 16.11 finance1*finance3
   + 14.94 finance1*finance4 + 16.11 finance1*finance5 + 16.11 finance1*finance6
   + 17.28 finance1*finance7 + 18.45 finance1*finance8 + 18.45 finance1*finance9
   + 16.11 finance1*finance10 + 11.7 finance1*energy1 + 9.36 finance1*energy2
   + 15.21 finance1*energy3 + 11.7 finance1*energy4 + 9.36 finance1*energy5
   + 10.53 finance1*energy6 + 12.87 finance1*energy7 + 9.36 finance1*energy8
   + 12.87 finance1*energy9 + 12.87 finance1*energy10 + 8.19 finance1*retail1
   + 10.53 finance1*retail2 + 10.53 finance1*retail3 + 12.87 finance1*retail4
   + 9.36 finance1*retail5 + 9.36 finance1*retail6 + 8.19 finance1*retail7 + 11.7 finance1*retail8
   + 8.19 finance1*retail9 + 11.7 finance1*retail10 + 10.985 finance2^2 + 14.13 finance2*finance3
   + 13.14 finance2*finance4 + 14.13 finance2*finance5 + 14.13 finance2*finance6
   + 15.12 finance2*finance7 + 16.11 finance2*finance8 + 16.11 finance2*finance9
   + 14.13 finance2*finance10 + 9.9 finance2*energy1 + 7.92 finance2*energy2
   + 12.87 finance2*energy3 + 9.9 finance2*energy4 + 7.92 finance2*energy5 + 8.91 finance2*energy6
   + 10.89 finance2*energy7 + 7.92 finance2*energy8 + 10.89 finance2*energy9
   + 10.89 finance2*energy10 + 6.93 finance2*retail1 + 8.91 finance2*retail2
   + 8.91 finance2*retail3 + 10.89 finance2*retail4 + 7.92 finance2*retail5 + 7.92 finance2*retail6
   + 6.93 finance2*retail7 + 9.9 finance2*retail8 + 6.93 finance2*retail9 + 9.9 finance2*retail10
   + 16.745 finance3^2 + 13.14 finance3*finance4 + 14.13 finance3*finance5
   + 14.13 finance3*finance6 + 15.12 finance3*finance7 + 16.11 finance3*finance8
   + 16.11 finance3*finance9 + 14.13 finance3*finance10 + 9.9 finance3*energy1
   + 7.92 finance3*energy2 + 12.87 finance3*energy3 + 9.9 finance3*energy4 + 7.92 finance3*energy5
   + 8.91 finance3*energy6 + 10.89 finance3*energy7 + 7.92 finance3*energy8
   + 10.89 finance3*energy9 + 10.89 finance3*energy10 + 6.93 finance3*retail1
   + 8.91 finance3*retail2 + 8.91 finance3*retail3 + 10.89 finance3*retail4 + 7.92 finance3*retail5
   + 7.92 finance3*retail6 + 6.93 finance3*retail7 + 9.9 finance3*retail8 + 6.93 finance3*retail9
   + 9.9 finance3*retail10 + 20.7 finance4^2 + 13.14 finance4*finance5 + 13.14 finance4*finance6
   + 14.04 finance4*finance7 + 14.94 finance4*finance8 + 14.94 finance4*finance9
   + 13.14 finance4*finance10 + 9 finance4*energy1 + 7.2 finance4*energy2 + 11.7 finance4*energy3
   + 9 finance4*energy4 + 7.2 finance4*energy5 + 8.1 finance4*energy6 + 9.9 finance4*energy7
   + 7.2 finance4*energy8 + 9.9 finance4*energy9 + 9.9 finance4*energy10 + 6.3 finance4*retail1
   + 8.1 finance4*retail2 + 8.1 finance4*retail3 + 9.9 finance4*retail4 + 7.2 finance4*retail5
   + 7.2 finance4*retail6 + 6.3 finance4*retail7 + 9 finance4*retail8 + 6.3 finance4*retail9
   + 9 finance4*retail10 + 10.985 finance5^2 + 14.13 finance5*finance6 + 15.12 finance5*finance7
   + 16.11 finance5*finance8 + 16.11 finance5*finance9 + 14.13 finance5*finance10
   + 9.9 finance5*energy1 + 7.92 finance5*energy2 + 12.87 finance5*energy3 + 9.9 finance5*energy4
   + 7.92 finance5*energy5 + 8.91 finance5*energy6 + 10.89 finance5*energy7 + 7.92 finance5*energy8
   + 10.89 finance5*energy9 + 10.89 finance5*energy10 + 6.93 finance5*retail1
   + 8.91 finance5*retail2 + 8.91 finance5*retail3 + 10.89 finance5*retail4 + 7.92 finance5*retail5
   + 7.92 finance5*retail6 + 6.93 finance5*retail7 + 9.9 finance5*retail8 + 6.93 finance5*retail9
   + 9.9 finance5*retail10 + 10.985 finance6^2 + 15.12 finance6*finance7 + 16.11 finance6*finance8
   + 16.11 finance6*finance9 + 14.13 finance6*finance10 + 9.9 finance6*energy1
   + 7.92 finance6*energy2 + 12.87 finance6*energy3 + 9.9 finance6*energy4 + 7.92 finance6*energy5
   + 8.91 finance6*energy6 + 10.89 finance6*energy7 + 7.92 finance6*energy8
   + 10.89 finance6*energy9 + 10.89 finance6*energy10 + 6.93 finance6*retail1
   + 8.91 finance6*retail2 + 8.91 finance6*retail3 + 10.89 finance6*retail4 + 7.92 finance6*retail5
   + 7.92 finance6*retail6 + 6.93 finance6*retail7 + 9.9 finance6*retail8 + 6.93 finance6*retail9
   + 9.9 finance6*retail10 + 26.1 finance7^2 + 17.28 finance7*finance8 + 17.28 finance7*finance9
   + 15.12 finance7*finance10 + 10.8 finance7*energy1 + 8.64 finance7*energy2
   + 14.04 finance7*energy3 + 10.8 finance7*energy4 + 8.64 finance7*energy5 + 9.72 finance7*energy6
   + 11.88 finance7*energy7 + 8.64 finance7*energy8 + 11.88 finance7*energy9
   + 11.88 finance7*energy10 + 7.56 finance7*retail1 + 9.72 finance7*retail2
   + 9.72 finance7*retail3 + 11.88 finance7*retail4 + 8.64 finance7*retail5 + 8.64 finance7*retail6
   + 7.56 finance7*retail7 + 10.8 finance7*retail8 + 7.56 finance7*retail9 + 10.8 finance7*retail10
   + 18.045 finance8^2 + 18.45 finance8*finance9 + 16.11 finance8*finance10 + 11.7 finance8*energy1
   + 9.36 finance8*energy2 + 15.21 finance8*energy3 + 11.7 finance8*energy4 + 9.36 finance8*energy5
   + 10.53 finance8*energy6 + 12.87 finance8*energy7 + 9.36 finance8*energy8
   + 12.87 finance8*energy9 + 12.87 finance8*energy10 + 8.19 finance8*retail1
   + 10.53 finance8*retail2 + 10.53 finance8*retail3 + 12.87 finance8*retail4
   + 9.36 finance8*retail5 + 9.36 finance8*retail6 + 8.19 finance8*retail7 + 11.7 finance8*retail8
   + 8.19 finance8*retail9 + 11.7 finance8*retail10 + 19.805 finance9^2 + 16.11 finance9*finance10
   + 11.7 finance9*energy1 + 9.36 finance9*energy2 + 15.21 finance9*energy3 + 11.7 finance9*energy4
   + 9.36 finance9*energy5 + 10.53 finance9*energy6 + 12.87 finance9*energy7
   + 9.36 finance9*energy8 + 12.87 finance9*energy9 + 12.87 finance9*energy10
   + 8.19 finance9*retail1 + 10.53 finance9*retail2 + 10.53 finance9*retail3
   + 12.87 finance9*retail4 + 9.36 finance9*retail5 + 9.36 finance9*retail6 + 8.19 finance9*retail7
   + 11.7 finance9*retail8 + 8.19 finance9*retail9 + 11.7 finance9*retail10 + 12.845 finance10^2
   + 9.9 finance10*energy1 + 7.92 finance10*energy2 + 12.87 finance10*energy3
   + 9.9 finance10*energy4 + 7.92 finance10*energy5 + 8.91 finance10*energy6
   + 10.89 finance10*energy7 + 7.92 finance10*energy8 + 10.89 finance10*energy9
   + 10.89 finance10*energy10 + 6.93 finance10*retail1 + 8.91 finance10*retail2
   + 8.91 finance10*retail3 + 10.89 finance10*retail4 + 7.92 finance10*retail5
   + 7.92 finance10*retail6 + 6.93 finance10*retail7 + 9.9 finance10*retail8
   + 6.93 finance10*retail9 + 9.9 finance10*retail10 + 12.6 energy1^2 + 10.44 energy1*energy2
   + 14.94 energy1*energy3 + 12.24 energy1*energy4 + 10.44 energy1*energy5 + 11.34 energy1*energy6
   + 13.14 energy1*energy7 + 10.44 energy1*energy8 + 13.14 energy1*energy9 + 13.14 energy1*energy10
   + 6.3 energy1*retail1 + 8.1 energy1*retail2 + 8.1 energy1*retail3 + 9.9 energy1*retail4
   + 7.2 energy1*retail5 + 7.2 energy1*retail6 + 6.3 energy1*retail7 + 9 energy1*retail8
   + 6.3 energy1*retail9 + 9 energy1*retail10 + 11.72 energy2^2 + 12.6 energy2*energy3
   + 10.44 energy2*energy4 + 9 energy2*energy5 + 9.72 energy2*energy6 + 11.16 energy2*energy7
   + 9 energy2*energy8 + 11.16 energy2*energy9 + 11.16 energy2*energy10 + 5.04 energy2*retail1
   + 6.48 energy2*retail2 + 6.48 energy2*retail3 + 7.92 energy2*retail4 + 5.76 energy2*retail5
   + 5.76 energy2*retail6 + 5.04 energy2*retail7 + 7.2 energy2*retail8 + 5.04 energy2*retail9
   + 7.2 energy2*retail10 + 23.805 energy3^2 + 14.94 energy3*energy4 + 12.6 energy3*energy5
   + 13.77 energy3*energy6 + 16.11 energy3*energy7 + 12.6 energy3*energy8 + 16.11 energy3*energy9
   + 16.11 energy3*energy10 + 8.19 energy3*retail1 + 10.53 energy3*retail2 + 10.53 energy3*retail3
   + 12.87 energy3*retail4 + 9.36 energy3*retail5 + 9.36 energy3*retail6 + 8.19 energy3*retail7
   + 11.7 energy3*retail8 + 8.19 energy3*retail9 + 11.7 energy3*retail10 + 22.94 energy4^2
   + 10.44 energy4*energy5 + 11.34 energy4*energy6 + 13.14 energy4*energy7 + 10.44 energy4*energy8
   + 13.14 energy4*energy9 + 13.14 energy4*energy10 + 6.3 energy4*retail1 + 8.1 energy4*retail2
   + 8.1 energy4*retail3 + 9.9 energy4*retail4 + 7.2 energy4*retail5 + 7.2 energy4*retail6
   + 6.3 energy4*retail7 + 9 energy4*retail8 + 6.3 energy4*retail9 + 9 energy4*retail10
   + 17 energy5^2 + 9.72 energy5*energy6 + 11.16 energy5*energy7 + 9 energy5*energy8
   + 11.16 energy5*energy9 + 11.16 energy5*energy10 + 5.04 energy5*retail1 + 6.48 energy5*retail2
   + 6.48 energy5*retail3 + 7.92 energy5*retail4 + 5.76 energy5*retail5 + 5.76 energy5*retail6
   + 5.04 energy5*retail7 + 7.2 energy5*retail8 + 5.04 energy5*retail9 + 7.2 energy5*retail10
   + 17.765 energy6^2 + 12.15 energy6*energy7 + 9.72 energy6*energy8 + 12.15 energy6*energy9
   + 12.15 energy6*energy10 + 5.67 energy6*retail1 + 7.29 energy6*retail2 + 7.29 energy6*retail3
   + 8.91 energy6*retail4 + 6.48 energy6*retail5 + 6.48 energy6*retail6 + 5.67 energy6*retail7
   + 8.1 energy6*retail8 + 5.67 energy6*retail9 + 8.1 energy6*retail10 + 18.585 energy7^2
   + 11.16 energy7*energy8 + 14.13 energy7*energy9 + 14.13 energy7*energy10 + 6.93 energy7*retail1
   + 8.91 energy7*retail2 + 8.91 energy7*retail3 + 10.89 energy7*retail4 + 7.92 energy7*retail5
   + 7.92 energy7*retail6 + 6.93 energy7*retail7 + 9.9 energy7*retail8 + 6.93 energy7*retail9
   + 9.9 energy7*retail10 + 10.28 energy8^2 + 11.16 energy8*energy9 + 11.16 energy8*energy10
   + 5.04 energy8*retail1 + 6.48 energy8*retail2 + 6.48 energy8*retail3 + 7.92 energy8*retail4
   + 5.76 energy8*retail5 + 5.76 energy8*retail6 + 5.04 energy8*retail7 + 7.2 energy8*retail8
   + 5.04 energy8*retail9 + 7.2 energy8*retail10 + 9.945 energy9^2 + 14.13 energy9*energy10
   + 6.93 energy9*retail1 + 8.91 energy9*retail2 + 8.91 energy9*retail3 + 10.89 energy9*retail4
   + 7.92 energy9*retail5 + 7.92 energy9*retail6 + 6.93 energy9*retail7 + 9.9 energy9*retail8
   + 6.93 energy9*retail9 + 9.9 energy9*retail10 + 15.065 energy10^2 + 6.93 energy10*retail1
   + 8.91 energy10*retail2 + 8.91 energy10*retail3 + 10.89 energy10*retail4 + 7.92 energy10*retail5
   + 7.92 energy10*retail6 + 6.93 energy10*retail7 + 9.9 energy10*retail8 + 6.93 energy10*retail9
   + 9.9 energy10*retail10 + 20.645 retail1^2 + 8.91 retail1*retail2 + 8.91 retail1*retail3
   + 10.17 retail1*retail4 + 8.28 retail1*retail5 + 8.28 retail1*retail6 + 7.65 retail1*retail7
   + 9.54 retail1*retail8 + 7.65 retail1*retail9 + 9.54 retail1*retail10 + 10.385 retail2^2
   + 10.53 retail2*retail3 + 12.15 retail2*retail4 + 9.72 retail2*retail5 + 9.72 retail2*retail6
   + 8.91 retail2*retail7 + 11.34 retail2*retail8 + 8.91 retail2*retail9 + 11.34 retail2*retail10
   + 8.645 retail3^2 + 12.15 retail3*retail4 + 9.72 retail3*retail5 + 9.72 retail3*retail6
   + 8.91 retail3*retail7 + 11.34 retail3*retail8 + 8.91 retail3*retail9 + 11.34 retail3*retail10
   + 23.885 retail4^2 + 11.16 retail4*retail5 + 11.16 retail4*retail6 + 10.17 retail4*retail7
   + 13.14 retail4*retail8 + 10.17 retail4*retail9 + 13.14 retail4*retail10 + 9 retail5^2
   + 9 retail5*retail6 + 8.28 retail5*retail7 + 10.44 retail5*retail8 + 8.28 retail5*retail9
   + 10.44 retail5*retail10 + 10.98 retail6^2 + 8.28 retail6*retail7 + 10.44 retail6*retail8
   + 8.28 retail6*retail9 + 10.44 retail6*retail10 + 9.605 retail7^2 + 9.54 retail7*retail8
   + 7.65 retail7*retail9 + 9.54 retail7*retail10 + 10.62 retail8^2 + 9.54 retail8*retail9
   + 12.24 retail8*retail10 + 8.325 retail9^2 + 9.54 retail9*retail10 + 10.04 retail10^2 ] / 2
Subject To
 budget: tech1 + tech2 + tech3 + tech4 + tech5 + tech6 + tech7 + tech8 + tech9 + tech10 + health1
   + health2 + health3 + health4 + health5 + health6 + health7 + health8 + health9 + health10
   + finance1 + finance2 + finance3 + finance4 + finance5 + finance6 + finance7 + finance8
   + finance9 + finance10 + energy1 + energy2 + energy3 + energy4 + energy5 + energy6 + energy7
   + energy8 + energy9 + energy10 + retail1 + retail2 + retail3 + retail4 + retail5 + retail6
   + retail7 + retail8 + retail9 + retail10 = 1
 return: 10.4 tech1 + 8.9 tech2 + 10.1 tech3 + 9.1 tech4 + 9.1 tech5 + 11.4 tech6 + 11.2 tech7
   + 9.3 tech8 + 11.4 tech9 + 10.4 tech10 + 6.4 health1 + 6.6 health2 + 7.2 health3 + 7.8 health4
   + 6.9 health5 + 7.3 health6 + 6.3 health7 + 7.8 health8 + 7.6 health9 + 5.9 health10
   + 9.9 finance1 + 8.8 finance2 + 7.5 finance3 + 7.9 finance4 + 9.3 finance5 + 6.7 finance6
   + 9.8 finance7 + 9.2 finance8 + 7.2 finance9 + 8.3 finance10 + 8.3 energy1 + 6.6 energy2
   + 7.1 energy3 + 6.8 energy4 + 8.0 energy5 + 8.7 energy6 + 9.2 energy7 + 5.9 energy8
   + 7.8 energy9 + 7.1 energy10 + 5.5 retail1 + 7.1 retail2 + 6.4 retail3 + 6.8 retail4
   + 6.1 retail5 + 4.9 retail6 + 4.7 retail7 + 5.3 retail8 + 7.2 retail9 + 7.9 retail10 >= 9
 tech_cap: tech1 + tech2 + tech3 + tech4 + tech5 + tech6 + tech7 + tech8 + tech9 + tech10 <= 0.3
 health_cap: health1 + health2 + health3 + health4 + health5 + health6 + health7 + health8
   + health9 + health10 <= 0.3
 finance_cap: finance1 + finance2 + finance3 + finance4 + finance5 + finance6 + finance7 + finance8
   + finance9 + finance10 <= 0.3
 energy_cap: energy1 + energy2 + energy3 + energy4 + energy5 + energy6 + energy7 + energy8
   + energy9 + energy10 <= 0.3
 retail_cap: retail1 + retail2 + retail3 + retail4 + retail5 + retail6 + retail7 + retail8
   + retail9 + retail10 <= 0.3
Bounds
 tech1 <= 0.08
 tech2 <= 0.08
 tech3 <= 0.08
 tech4 <= 0.08
 tech5 <= 0.08
 tech6 <= 0.08
 tech7 <= 0.08
 tech8 <= 0.08
 tech9 <= 0.08
 tech10 <= 0.08
 health1 <= 0.08
 health2 <= 0.08
 health3 <= 0.08
 health4 <= 0.08
 health5 <= 0.08
 health6 <= 0.08
 health7 <= 0.08
 health8 <= 0.08
 health9 <= 0.08
 health10 <= 0.08
 finance1 <= 0.08
 finance2 <= 0.08
 finance3 <= 0.08
 finance4 <= 0.08
 finance5 <= 0.08
 finance6 <= 0.08
 finance7 <= 0.08
 finance8 <= 0.08
 finance9 <= 0.08
 finance10 <= 0.08
 energy1 <= 0.08
 energy2 <= 0.08
 energy3 <= 0.08
 energy4 <= 0.08
 energy5 <= 0.08
 energy6 <= 0.08
 energy7 <= 0.08
 energy8 <= 0.08
 energy9 <= 0.08
 energy10 <= 0.08
 retail1 <= 0.08
 retail2 <= 0.08
 retail3 <= 0.08
 retail4 <= 0.08
 retail5 <= 0.08
 retail6 <= 0.08
 retail7 <= 0.08
 retail8 <= 0.08
 retail9 <= 0.08
 retail10 <= 0.08
End
