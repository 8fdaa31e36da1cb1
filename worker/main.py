"""Starts one worker in this process."""

import gc
import logging
import os
import signal
import sys
from functools import partial
from types import FrameType

from ellipsolve.worker.child import ChildSlot
from ellipsolve.worker.logs import configure_logging
from ellipsolve.worker.rq_worker import SolverWorker
from ellipsolve.worker.settings import WorkerSettings
from ellipsolve.worker.stopping import DRAIN, StopRequest
from ellipsolve.worker.store import Store

log = logging.getLogger(__name__)

_EXIT_SECONDS = 8
_THREAD_VARIABLES = (
    "OMP_NUM_THREADS",
    "OPENBLAS_NUM_THREADS",
    "MKL_NUM_THREADS",
    "VECLIB_MAXIMUM_THREADS",
    "NUMBA_NUM_THREADS",
)


def run_worker(redis_url: str, settings: WorkerSettings) -> None:
    """Returns after one of the signals of `StopRequest`."""
    for signum in (signal.SIGINT, signal.SIGTERM, DRAIN):
        signal.signal(signum, _exit_at_once)
    configure_logging(settings)
    # BLAS reads these once, as NumPy is imported.
    os.environ.update(dict.fromkeys(_THREAD_VARIABLES, str(settings.solver_threads or 1)))
    from ellipsolve.solver import warm_up
    from ellipsolve.worker.solving import fork_solver

    warm_up()
    # Otherwise each collection in the solving process would copy the pages that it shares.
    gc.freeze()
    solver = ChildSlot(partial(fork_solver, settings.niceness), settings.solve_memory_mb)
    stop = StopRequest(settings.drain_seconds, _EXIT_SECONDS)
    signal.signal(DRAIN, stop.note)
    worker = SolverWorker(Store(redis_url), solver, settings.solve_memory_mb, stop)
    log.info("worker ready", extra={"worker": worker.name})
    worker.work()
    if not stop.is_requested:
        # RQ has logged the error that ended its loop.
        sys.exit(1)


def _exit_at_once(signum: int, frame: FrameType | None) -> None:
    """While kernels compile there is no job to hand back."""
    os._exit(0)
