"""Confirms a result against its problem in exact arithmetic, with no help from the solver."""

from dataclasses import dataclass

from ellipsolve.checker.claims import Rejected
from ellipsolve.checker.nearby import nearby_model
from ellipsolve.checker.verdicts import confirm
from ellipsolve.model import Model
from ellipsolve.result import Result


@dataclass(frozen=True, slots=True)
class Check:
    """True when the proof holds; otherwise `reason` names the first thing that fails."""

    valid: bool
    reason: str | None = None

    def __bool__(self) -> bool:
        return self.valid


def check_result(
    model: Model, result: Result, tolerance: float = 0, *, convex: bool = False
) -> Check:
    """`tolerance` bounds the moves in `nearby`. A caller that has already put the result's Q to
    `concave_direction` says so with `convex`."""
    try:
        if result.nearby is not None:
            model = nearby_model(model, result.nearby, tolerance)
        confirm(model, result, convex=convex)
    except Rejected as rejection:
        return Check(False, str(rejection))
    return Check(True)
