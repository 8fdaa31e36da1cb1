"""Confirms a result against its problem in exact arithmetic, with no help from the solver."""

from dataclasses import dataclass

from ellipsolve.checker.claims import Rejected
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


def check_result(model: Model, result: Result) -> Check:
    try:
        confirm(model, result)
    except Rejected as rejection:
        return Check(False, str(rejection))
    return Check(True)
