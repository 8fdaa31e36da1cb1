"""What a caller gives as `separate=`."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any, TypeAlias

from ellipsolve.errors import Fault, InvalidProblem
from ellipsolve.result import Vector

# The fields of `add`: `A`, `b`, and perhaps `relations` and `rows`.
Rows: TypeAlias = Mapping[str, Any]
Separate: TypeAlias = Callable[[Vector], Rows | Sequence[Rows] | None]


@dataclass(frozen=True)
class Oracle:
    """`separate(x)` returns rows of the problem that the point x breaks, or nothing.

    With integer variables it is asked about fractional points too, unless `whole_only` is set.
    After `round_limit` solves whose answers it has rejected, the verdict is `unknown`. By default
    that is after 1,000, or sooner if the answers have all but stopped moving.
    """

    separate: Separate
    _: KW_ONLY
    whole_only: bool = False
    round_limit: int | None = None

    def __post_init__(self) -> None:
        if not callable(self.separate):
            message = f"The oracle is of type {type(self.separate).__name__} and cannot be called."
            fix = "Give a function that takes a point and returns the rows that it breaks."
            raise InvalidProblem(Fault(message, fix, "/separate"))
        limit = self.round_limit
        if limit is not None and (type(limit) is not int or limit < 1):
            message = f"The round_limit is {limit!r}."
            raise InvalidProblem(Fault(message, "Give a whole number above 0.", "/separate"))
