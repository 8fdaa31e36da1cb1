"""Every row cuts at once."""

import numpy as np

from ellipsolve.solver.estimate import Estimate
from ellipsolve.solver.jit.clock import paused
from ellipsolve.solver.jit.interpreter import stop_interpreting
from ellipsolve.solver.monitor import Monitor
from ellipsolve.solver.offers import keep_time_for_offers
from ellipsolve.solver.scaling import FloatProgram
from ellipsolve.solver.threads import one_blas_thread

BOX_BITS = (10, 20, 32)


def search(scaled: FloatProgram, monitor: Monitor, box_bits: int) -> Estimate:
    """Search a box that reaches 2^box_bits times as far as the sides do, and grows if need be."""
    # This brings in numba and SciPy, which the smallest problems do without.
    with paused():
        from ellipsolve.solver.multicut.phases import run_phases

    stop_interpreting()
    monitor.use_precision(53)
    keep_time_for_offers(scaled, monitor)
    with np.errstate(all="ignore"), one_blas_thread():
        return run_phases(scaled, monitor, 2.0**box_bits, 2.0 ** (box_bits - BOX_BITS[0]))
