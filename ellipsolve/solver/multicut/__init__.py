"""Every row cuts at once."""

import numpy as np

from ellipsolve.solver.estimate import Estimate
from ellipsolve.solver.jit.interpreter import stop_interpreting
from ellipsolve.solver.monitor import Monitor
from ellipsolve.solver.scaling import FloatProgram

BOX_BITS = (10, 20, 32)


def search(scaled: FloatProgram, monitor: Monitor, box_bits: int) -> Estimate:
    """Search a box that reaches 2^box_bits times as far as the sides do."""
    # This brings in numba and SciPy, which the smallest problems do without.
    from ellipsolve.solver.multicut.course import Course

    stop_interpreting()
    monitor.use_precision(53)
    with np.errstate(all="ignore"):
        return Course(scaled, monitor, box_bits).run()
