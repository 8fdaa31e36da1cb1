"""Rounded data: tells whether an answer is sound, and finds the nearby problem whose answer is."""

from ellipsolve.solver.nearby.answer import sound_answer
from ellipsolve.solver.nearby.diagonal import NotConvex, convex_model
from ellipsolve.solver.nearby.listing import moves_between

__all__ = ["NotConvex", "convex_model", "moves_between", "sound_answer"]
