"""How a caller watches a solve and stops it."""

from typing import TYPE_CHECKING, NotRequired, Protocol, TypedDict

if TYPE_CHECKING:
    from ellipsolve.result import Result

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
    """Watches one solve. Besides the two methods below, it may have any of these:

    - `should_finish() -> bool` is polled like `should_stop`. True ends the solve as a time limit
      does, with its best point and the reason `interrupted`.
    - `so_far(result)` receives the newest feasible point, about once a second.
    - `concluding()` is called when only the check remains.
    - `proved(result)` receives the checked verdict before any explanation is begun.
    """

    def record(self, entry: LogEntry) -> None:
        """Receive a log entry. The solver has already thinned the log."""

    def should_stop(self) -> bool:
        """Polled very often, so keep it cheap. True makes the solve raise `Stopped`."""


class Stopped(Exception):
    """The observer asked the solve to stop."""

    # The verdict, if it was proved by then; otherwise `unknown`, with the best point.
    result: "Result | None" = None
