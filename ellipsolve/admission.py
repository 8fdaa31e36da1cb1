"""What a model has to meet before it is solved, wherever it came from."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from gmpy2 import mpq

from ellipsolve.allowances import LARGEST_TOLERANCE, advice, exactly, quadratic_unit, short
from ellipsolve.curvature import is_cheap_to_decide, require_convex, seems_nearly_convex
from ellipsolve.errors import Fault, InvalidProblem, pointer_to, quoted
from ellipsolve.limits import Limits
from ellipsolve.model import Model, Row, Terms
from ellipsolve.rational import ZERO

# As a share of Q's largest entry.
_HARMLESS_ASYMMETRY = mpq(1, 10**12)


@dataclass(frozen=True)
class Admitted:
    """A model that some tolerance lets through, and what is left to ask once that is known."""

    model: Model
    pointer: str
    warnings: list[str] = field(default_factory=list)
    # The tolerance that Q's asymmetry needs, and the refusal for less.
    asymmetry: tuple[mpq, Fault] | None = None
    # A Q that may take more work than this to decide is left to the solve.
    most_work: int = 0

    def require_symmetric(self, tolerance: float) -> None:
        if self.asymmetry is not None and self.asymmetry[0] > exactly(tolerance):
            raise InvalidProblem(self.asymmetry[1])

    def require_convex(self, tolerance: float) -> None:
        if self.most_work and is_cheap_to_decide(self.model.quadratic, self.most_work):
            require_convex(self.model, tolerance, f"{self.pointer}/Q")


def admit(model: Model, limits: Limits, pointer: str = "") -> Admitted:
    """Raise unless the model is within the limits and of a kind that has an exact proof."""
    _enforce_size(model, limits, f"{pointer}/A")
    if faults := list(_mixed_kinds(model, model.rows, pointer)):
        raise InvalidProblem(faults)
    if not model.quadratic:
        return Admitted(model, pointer)
    admitted = replace(_with_symmetric_q(model, pointer), most_work=limits.max_convexity_work)
    admitted.require_symmetric(LARGEST_TOLERANCE)
    if admitted.most_work and not seems_nearly_convex(admitted.model):
        admitted.require_convex(LARGEST_TOLERANCE)
    return admitted


def admit_rows(model: Model, added: list[Row], limits: Limits, pointer: str) -> None:
    """Raise unless a model that was admitted without the rows at `pointer` may have them too."""
    _enforce_size(model, limits, f"{pointer}/A")
    strict = [row for row in added if row.strict]
    if strict and (fault := next(_mixed_kinds(model, strict, pointer), None)):
        raise InvalidProblem(replace(fault, pointer=f"{pointer}/relations"))


def _enforce_size(model: Model, limits: Limits, pointer: str) -> None:
    nonzeros = model.nonzeros + sum(map(len, model.quadratic.values()))
    limits.enforce("max_rows", len(model.rows), "rows", pointer=pointer)
    limits.enforce("max_variables", len(model.variables), "variables", pointer=pointer)
    limits.enforce("max_nonzeros", nonzeros, "non-zeros", pointer=pointer)


def _mixed_kinds(model: Model, rows: list[Row], pointer: str) -> Iterator[Fault]:
    strict = next((quoted(row.name) for row in rows if row.strict), None)
    if strict and model.has_integers:
        yield Fault(
            f"Row {strict} is strict, and strict rows cannot go with integer variables.",
            "Use <= or >=: with whole coefficients and variables, a < b is the same as a <= b - 1.",
            f"{pointer}/integer",
        )
    if strict and model.quadratic:
        yield Fault(
            f"Row {strict} is strict, and strict rows cannot go with a quadratic objective (Q).",
            "Use <= or >=, with a small margin in the right-hand side if you need one.",
            f"{pointer}/Q",
        )
    if model.quadratic and model.has_integers:
        yield Fault(
            "Integer variables cannot go with a quadratic objective (Q).",
            "Let the variables be continuous, or make the objective linear.",
            f"{pointer}/Q",
        )


def _with_symmetric_q(model: Model, pointer: str) -> Admitted:
    quadratic, none = model.quadratic, Terms()
    uneven = [
        (abs(value - mirror), i, j, (value + mirror) / 2)
        for i, terms in quadratic.items()
        for j, value in terms.items()
        if (mirror := quadratic.get(j, none).get(i, ZERO)) != value
    ]
    if not uneven:
        return Admitted(model, pointer)
    means = {i: dict(terms) for i, terms in quadratic.items()}
    for _, i, j, mean in uneven:
        means[i][j] = means.setdefault(j, {})[i] = mean
    rows = {i: {j: mean for j, mean in terms.items() if mean} for i, terms in means.items()}
    averaged = replace(model, quadratic={i: terms for i, terms in rows.items() if terms})

    gap, i, j, _ = max(uneven, key=lambda entry: entry[0])
    share = gap / quadratic_unit(model)
    first, second = quoted(model.variables[i].name), quoted(model.variables[j].name)
    message = (
        f"Q is not symmetric: its entry ({first}, {second}) is {short(quadratic[i][j], 17)}, "
        f"but ({second}, {first}) is {short(quadratic.get(j, none).get(i, ZERO), 17)}."
    )
    warning = f"{message} Q's triangles were averaged, which changes no objective value"
    if share <= _HARMLESS_ASYMMETRY:
        return Admitted(averaged, pointer, [f"{warning} and needs no `tolerance`."])
    fix = "Give both triangles. Putting their mean in both leaves ½ xᵀQx as it is."
    if share <= exactly(LARGEST_TOLERANCE):
        fix += f" If rounding is the cause, solve with {advice(share)}, which does that."
    fault = Fault(message, fix, pointer_to(pointer, "Q", i))
    return Admitted(averaged, pointer, [f"{warning}."], (share, fault))
