"""Branch and cut. Floats steer the search, and the proof is made afterwards from what they kept."""

from ellipsolve.solver.integer.solve import solve_integer

__all__ = ["solve_integer"]
