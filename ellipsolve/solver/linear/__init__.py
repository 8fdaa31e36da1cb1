"""Square linear systems: sparse factors in floats or modulo a prime, and exact solves."""
