"""Ellipsoids in floating point find the answer; rational arithmetic proves it."""

from ellipsolve.solver.startup import solve_model, warm_up

__all__ = ["solve_model", "warm_up"]
