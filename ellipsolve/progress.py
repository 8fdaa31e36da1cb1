"""How a caller watches a solve and stops it."""

from typing import TYPE_CHECKING, Literal, NotRequired, Protocol, TypedDict

if TYPE_CHECKING:
    from ellipsolve.result import Result

# A solve logs every one of its first iterations, and never more entries than this in all.
FULLY_LOGGED_ITERATIONS = 1000
MAX_LOG_ENTRIES = 4900
# Past the fully logged iterations, each entry comes this much later than the one before:
# 460 entries for each power of ten.
_THINNING = 1.005
_ENTRIES_KEPT_FOR_PHASE_ENDS = 400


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
    # With an oracle: where it is being asked, and how many rounds have begun.
    separation: NotRequired[Literal["centers", "rounds"]]
    round: NotRequired[int]
    # At the end of a round, whose `cut` is the first of these rows.
    rows_added: NotRequired[int]


class Thinning:
    """Keeps a log within its size."""

    def __init__(self) -> None:
        self.entries = 0
        self.next_logged = 1

    def is_due(self, iteration: int) -> bool:
        return iteration >= self.next_logged

    def takes(self, entry: LogEntry, *, ends_phase: bool) -> bool:
        """Whether there is room for the entry, which then counts as logged."""
        iteration = entry["iteration"]
        is_early = iteration < FULLY_LOGGED_ITERATIONS
        self.next_logged = (iteration if is_early else int(iteration * _THINNING)) + 1
        has_room = self.entries < MAX_LOG_ENTRIES - (not ends_phase) * _ENTRIES_KEPT_FOR_PHASE_ENDS
        self.entries += has_room
        return has_room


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


def tell(observer: Observer | None, event: str, *details: "Result") -> None:
    """Call one of the methods that an observer may have."""
    if method := getattr(observer, event, None):
        method(*details)


class Stopped(Exception):
    """The observer asked the solve to stop."""

    # The verdict, if it was proved by then; otherwise `unknown`, with the best point.
    result: "Result | None" = None
