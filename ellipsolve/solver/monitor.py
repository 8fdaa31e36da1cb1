"""Keeps one solve's clock, counts and limits, and thins its log."""

import gc
from collections import defaultdict, deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from gmpy2 import mpq

from ellipsolve.options import Options
from ellipsolve.progress import LogEntry, Observer, Stopped, Thinning
from ellipsolve.result import Reason
from ellipsolve.solver.compiled import solving_clock
from ellipsolve.solver.program import Frame

# The garbage collector is paused during a solve, so a long one sweeps what is new now and then.
_SECONDS_BETWEEN_SWEEPS = 2.0


class Undecided(Exception):
    """The solve ends with the verdict `unknown`."""

    def __init__(self, reason: Reason) -> None:
        super().__init__(reason)
        self.reason = reason


class Monitor:
    def __init__(self, options: Options, observer: Observer | None = None) -> None:
        self.options = options
        self.iterations = 0
        self.phases = 0
        self.pivots = 0
        # The pivots, among those, that corrected a basis rather than walked to a first one.
        self.repair_pivots = 0
        self.precision_bits = 0
        # Time to keep back from the limit.
        self.reserved_seconds = 0.0
        self.extra_stats: dict[str, Any] = {}
        self._offers: deque[tuple[Frame, Callable[[int], mpq]]] = deque(maxlen=4)
        self._observer = observer
        self._should_finish: Callable[[], bool] | None = getattr(observer, "should_finish", None)
        self._started = solving_clock()
        self._stage_seconds: dict[str, float] = defaultdict(float)
        self._next_sweep = _SECONDS_BETWEEN_SWEEPS
        self._thinning = Thinning()

    @property
    def seconds(self) -> float:
        return solving_clock() - self._started

    @property
    def is_observed(self) -> bool:
        return self._observer is not None

    def poll(self) -> None:
        """Raise if the solve has to end. Every loop that can run long calls this."""
        if self._observer is not None and self._observer.should_stop():
            raise Stopped
        if self._should_finish is not None and self._should_finish():
            raise Undecided("interrupted")
        seconds, limit = self.seconds, self.options.time_limit
        if limit is not None and seconds + self.reserved_seconds >= limit:
            raise Undecided("time_limit")
        if seconds >= self._next_sweep:
            self._next_sweep = seconds + _SECONDS_BETWEEN_SWEEPS
            gc.collect(0)

    def allowed_steps(self, wanted: int) -> int:
        """How many steps may run before the next log entry or the iteration limit; at least 1."""
        self.poll()
        if self.options.iteration_limit is not None:
            wanted = min(wanted, self.options.iteration_limit - self.iterations)
            if wanted <= 0:
                raise Undecided("iteration_limit")
        if self._observer is not None:
            wanted = min(wanted, max(1, self._thinning.next_logged - self.iterations))
        return wanted

    def count_pivots(self, count: int, *, repair: bool) -> None:
        self.pivots += count
        self.repair_pivots += count if repair else 0

    def offer(self, frame: Frame, value_of_column: Callable[[int], mpq]) -> None:
        """Note a point that seems feasible, in case the solve ends undecided."""
        self._offers.appendleft((frame, value_of_column))

    def offered_points(self) -> Iterator[list[mpq]]:
        """The latest offers in the user's variables, newest first. They are still unchecked."""
        for frame, value_of_column in self._offers:
            yield frame.point(value_of_column)

    def use_precision(self, bits: int) -> None:
        self.precision_bits = max(self.precision_bits, bits)

    @property
    def entry_is_due(self) -> bool:
        return self._observer is not None and self._thinning.is_due(self.iterations)

    def record(self, entry: LogEntry, *, ends_phase: bool = False) -> None:
        if self._observer is not None and self._thinning.takes(entry, ends_phase=ends_phase):
            self._observer.record(entry)

    @contextmanager
    def stage(self, name: str) -> Iterator[None]:
        """Charge the time inside to a stage, less what stages within it take."""
        since = self.seconds - sum(self._stage_seconds.values())
        try:
            yield
        finally:
            spent = self.seconds - sum(self._stage_seconds.values()) - since
            self._stage_seconds[name] += spent

    def stats(self) -> dict[str, Any]:
        return {
            "iterations": self.iterations,
            "pivots": self.pivots,
            "repair_pivots": self.repair_pivots,
            "precision_bits": self.precision_bits or self.options.precision_bits or 53,
            "seconds": round(self.seconds, 6),
            "stage_seconds": {name: round(s, 6) for name, s in self._stage_seconds.items()},
            **self.extra_stats,
        }
