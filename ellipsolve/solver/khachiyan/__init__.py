"""Khachiyan's 1979 algorithm: central cuts from the ball of radius 2^L, in MPFR."""

from ellipsolve.solver.khachiyan.method import Khachiyan

__all__ = ["Khachiyan"]
