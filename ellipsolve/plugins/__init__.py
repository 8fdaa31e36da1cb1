"""ellipsolve behind the interfaces of PuLP, CVXPY, Pyomo and SciPy. Each imports only its tool."""
