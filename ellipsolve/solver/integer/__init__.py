"""Branch and bound. Floats steer the search; only an exact bound closes a node."""

from ellipsolve.solver.integer.search import MOST_NODES, solve_integer

__all__ = ["MOST_NODES", "solve_integer"]
