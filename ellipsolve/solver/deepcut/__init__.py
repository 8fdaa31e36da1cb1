"""The practical single cut: factored, deep and two-sided, with a sliding objective."""

from ellipsolve.solver.deepcut.search import search

__all__ = ["search"]
