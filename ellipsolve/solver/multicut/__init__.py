"""Every row cuts at once."""

from ellipsolve.solver.multicut.search import BOX_BITS, search

__all__ = ["BOX_BITS", "search"]
