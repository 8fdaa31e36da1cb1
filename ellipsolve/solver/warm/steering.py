"""Pivots in floats, from the basis of the problem before to one that suits this one."""

import numpy as np

from ellipsolve.solver.compiled import Integers
from ellipsolve.solver.finish.crossover import push_loose
from ellipsolve.solver.finish.floating import Factored, FloatBasis, Repair
from ellipsolve.solver.monitor import Monitor
from ellipsolve.solver.scaling import FloatProgram
from ellipsolve.solver.standing import AT_LOWER, AT_UPPER, BASIC, Standing


class TooChanged(Exception):
    """The start is so far off that the ellipsoids are the quicker way."""


def most_pivots(program: FloatProgram) -> int:
    """About as many as take the time of a run of ellipsoids."""
    return 200 + program.height // 10


def steered(
    program: FloatProgram, places: Integers, monitor: Monitor, factored: Factored | None = None
) -> tuple[FloatBasis, Repair]:
    """`factored` is for this very basis."""
    with monitor.stage("basis"), np.errstate(all="ignore"):
        floats, zeros = FloatBasis(program, monitor), np.zeros(len(places))
        # A quantity whose side is gone goes to its other one.
        places = np.where((places == AT_LOWER) & np.isinf(program.lower), AT_UPPER, places)
        places = np.where((places == AT_UPPER) & np.isinf(program.upper), AT_LOWER, places)
        values = np.clip(zeros, program.lower, program.upper)
        floats.adopt(Standing(values, zeros, places), factored)
        # A tight row that is gone leaves one basic quantity too many.
        if ((floats.quantities.place < 0) & (places == BASIC)).any():
            floats.recompute()
            push_loose(floats)
        ending = floats.repair(most_pivots=most_pivots(program))
        if ending is Repair.GAVE_UP:
            raise TooChanged
        if ending is Repair.OPTIMAL:
            floats.polish()
        return floats, ending
