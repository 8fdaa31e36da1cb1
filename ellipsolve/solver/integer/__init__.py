"""Branch and bound. Floats steer the search; only an exact bound closes a node."""

from ellipsolve.solver.integer.search import solve_integer

__all__ = ["solve_integer"]
