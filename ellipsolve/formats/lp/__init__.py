"""LP files, in CPLEX's format and in lp_solve's."""
