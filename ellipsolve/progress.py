"""How a caller watches a solve and stops it."""

from typing import NotRequired, Protocol, TypedDict

# A solve logs every one of its first iterations, and never more entries than this in all.
FULLY_LOGGED_ITERATIONS = 1000
MAX_LOG_ENTRIES = 4900


class LogEntry(TypedDict):
    """One iteration. Numbers are finite floats in the user's units, or None."""

    # Counts runs of shrinking ellipsoids from 1; `goal` says what this run looks for.
    phase: int
    goal: str
    # Counts through the whole solve.
    iteration: int
    log10_volume: float | None
    cut: str | None
    objective: float | None
    bound: float | None
    seconds: float
    # In the order of the variables: the centre with at most 10 of them, the matrix B with 2.
    center: NotRequired[list[float]]
    shape: NotRequired[list[list[float]]]
    # In branch and bound, where there is no ellipsoid: nodes solved and the relative gap.
    nodes: NotRequired[int]
    gap: NotRequired[float | None]


class Observer(Protocol):
    def record(self, entry: LogEntry) -> None:
        """Receive a log entry. The solver has already thinned the log."""

    def should_stop(self) -> bool:
        """Polled very often, so keep it cheap. True makes the solve raise `Stopped`."""


class Stopped(Exception):
    """The observer asked the solve to stop."""
