"""Convex quadratic objectives."""

from ellipsolve.solver.quadratic.finish import finish_quadratic

__all__ = ["finish_quadratic"]
