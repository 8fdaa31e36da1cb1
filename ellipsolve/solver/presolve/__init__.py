"""Exact reductions that keep the region as it is, and so keep its vertices."""

from ellipsolve.solver.presolve.reduction import Reduction
from ellipsolve.solver.presolve.rules import presolve

__all__ = ["Reduction", "presolve"]
