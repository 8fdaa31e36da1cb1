"""Convex quadratic objectives."""

from ellipsolve.solver.quadratic.finish import finish_quadratic
from ellipsolve.solver.quadratic.mending import mended_point

__all__ = ["finish_quadratic", "mended_point"]
