"""Rounds one variable after another, propagating and solving again, and backs out of dead ends."""

from ellipsolve.solver.integer.heuristics.scout import Scout
from ellipsolve.solver.integer.relaxation import Relaxation
from ellipsolve.solver.integer.tree.state import HIGHEST, NEAREST


def dive(scout: Scout, at: Relaxation, most_work: float) -> None:
    for rule in (HIGHEST, NEAREST):
        scout.search(at, 100 + 2 * int(at.is_integer.sum()), most_work / 2, rule)
