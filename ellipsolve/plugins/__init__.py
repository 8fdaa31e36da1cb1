"""ellipsolve behind the interfaces of PuLP, CVXPY and SciPy. Each module imports only its tool."""
