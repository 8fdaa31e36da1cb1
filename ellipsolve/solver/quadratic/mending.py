"""An exactly feasible point near one that is only nearly so, for a solve that has run out.

No centre in floats meets an equality exactly. With no objective, the finish parks all the variables
that it can where they are, and solves the tight rows for the others.
"""

from contextlib import suppress
from dataclasses import replace

import numpy as np
from gmpy2 import mpq

from ellipsolve.model import Model
from ellipsolve.options import Options
from ellipsolve.solver.arrays.rationals import Rationals
from ellipsolve.solver.estimate import Ending, Estimate
from ellipsolve.solver.finish.exact import TooFar
from ellipsolve.solver.monitor import Monitor, Undecided
from ellipsolve.solver.program import Optimum, Outcome, Program
from ellipsolve.solver.quadratic.finish import finish_quadratic
from ellipsolve.solver.scaling import Scaled


def mended_point(model: Model, x: list[mpq], seconds: float) -> list[mpq] | None:
    """None if none is found within the seconds. Integers and strict rows are not heeded."""
    monitor = Monitor(Options(time_limit=seconds))
    program = Program.from_model(replace(model, cost=None, quadratic={}))
    with suppress(Undecided, TooFar):
        scaled = Scaled(program)
        monitor.poll()
        point = scaled.shrunk_all(Rationals.of_each(x))
        values = np.concatenate((point, scaled.matrix @ point))
        monitor.poll()
        outcome = finish_quadratic(scaled, Estimate(Ending.CONVERGED, values), monitor, 0, _give_up)
        assert isinstance(outcome, Optimum)
        return outcome.x
    return None


def _give_up(program: Program) -> Outcome:
    raise TooFar
