"""What an observer can learn beyond the log, if it has the method for it."""

from collections.abc import Callable
from typing import Any

from ellipsolve.progress import LogEntry, Observer, tell
from ellipsolve.result import Result, Vector
from ellipsolve.solver.compiled import solving_clock

# Checking the best point so far waits this long, and this many times as long as it last took.
_LEAST_SECONDS_APART, _PATIENCE = 1.0, 40


class _Relay:
    def __init__(self, observer: Observer) -> None:
        self._observer = observer

    def __getattr__(self, name: str) -> Any:
        return getattr(self._observer, name)

    def record(self, entry: LogEntry) -> None:
        self._observer.record(entry)

    def should_stop(self) -> bool:
        return self._observer.should_stop()


class Unlogged(_Relay):
    """For work on the side, whose log would not lead to the answer."""

    def record(self, entry: LogEntry) -> None:
        pass


class KeptInformed(_Relay):
    """Passes the best point to the observer's `so_far` now and then."""

    def __init__(self, observer: Observer, best: Callable[[], Result]) -> None:
        super().__init__(observer)
        self._best = best
        self._told: Vector | None = None
        self._due = solving_clock() + _LEAST_SECONDS_APART

    def should_stop(self) -> bool:
        if (started := solving_clock()) >= self._due:
            self._due = float("inf")
            result = self._best()
            if result.x is not None and result.x != self._told:
                self._told = result.x
                tell(self._observer, "so_far", result)
            now = solving_clock()
            self._due = now + max(_LEAST_SECONDS_APART, _PATIENCE * (now - started))
        return self._observer.should_stop()
