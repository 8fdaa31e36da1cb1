"""Ellipsoids in floating point find the answer; rational arithmetic proves it."""

from ellipsolve.solver.driver import solve_model
from ellipsolve.solver.warmup import warm_up

__all__ = ["solve_model", "warm_up"]
