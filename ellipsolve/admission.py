"""What a model has to meet before it is solved, wherever it came from."""

from collections.abc import Iterator

from gmpy2 import lcm, mpz

from ellipsolve.checker.convexity import concave_direction
from ellipsolve.errors import Fault, InvalidProblem, LimitExceeded, pointer_to, quoted
from ellipsolve.limits import Limits
from ellipsolve.model import Model, Terms
from ellipsolve.rational import ZERO, to_text

_DIRECTION_ENTRIES_SHOWN = 50


def admit(model: Model, limits: Limits, pointer: str = "") -> None:
    """Raise unless the model is within the limits and of a kind that has an exact proof."""
    nonzeros = model.nonzeros + sum(map(len, model.quadratic.values()))
    limits.enforce("max_rows", len(model.rows), "rows", pointer=f"{pointer}/A")
    limits.enforce("max_variables", len(model.variables), "variables", pointer=f"{pointer}/A")
    limits.enforce("max_nonzeros", nonzeros, "non-zeros", pointer=f"{pointer}/A")
    if faults := [*_mixed_kinds(model, pointer), *_asymmetry(model, pointer)]:
        raise InvalidProblem(faults)
    if model.quadratic:
        _require_convex(model, limits, f"{pointer}/Q")


def _mixed_kinds(model: Model, pointer: str) -> Iterator[Fault]:
    strict = next((quoted(row.name) for row in model.rows if row.strict), None)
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


def _asymmetry(model: Model, pointer: str) -> Iterator[Fault]:
    for i, terms in model.quadratic.items():
        for j, value in terms.items():
            mirror = model.quadratic.get(j, {}).get(i, ZERO)
            if mirror != value:
                first, second = quoted(model.variables[i].name), quoted(model.variables[j].name)
                yield Fault(
                    f"Q is not symmetric: its entry ({first}, {second}) is {to_text(value)}, "
                    f"but ({second}, {first}) is {to_text(mirror)}.",
                    "Give both triangles. Putting their mean in both leaves ½ xᵀQx as it is.",
                    pointer_to(pointer, "Q", i),
                )
                return


def _require_convex(model: Model, limits: Limits, pointer: str) -> None:
    if _elimination_exceeds(model.quadratic, limits.max_convexity_work):
        message = "Q is too large and dense for its convexity to be decided exactly in good time."
        fix = "Use fewer variables or shorter numbers in Q, or raise max_convexity_work."
        raise LimitExceeded(Fault(message, fix, pointer))
    direction = concave_direction(model)
    if direction is None:
        return
    entries = [f"{quoted(model.variables[j].name)}: {d}" for j, d in sorted(direction.items())]
    if len(entries) > _DIRECTION_ENTRIES_SHOWN:
        entries[_DIRECTION_ENTRIES_SHOWN:] = ["…"]
    goal, sign, needed = ("max", ">", "negative") if model.maximize else ("min", "<", "positive")
    raise InvalidProblem(
        Fault(
            f"The quadratic objective is not convex for the sense {goal}: "
            f"dᵀQd {sign} 0 along the direction d = {{{', '.join(entries)}}}.",
            f"Q has to be {needed} semidefinite. Check the sense and Q's signs; "
            "if rounding is the cause, strengthen Q's diagonal a little.",
            pointer,
        )
    )


def _elimination_exceeds(quadratic: dict[int, Terms], budget: int) -> bool:
    """Estimate the work of `concave_direction` by following its elimination on the pattern alone.

    An entry met at a pivot is a ratio of minors of the rows eliminated into it, so by Hadamard's
    bound its length is about the sum of theirs.
    """
    order = sorted(quadratic, key=lambda i: len(quadratic[i]))
    rank = {i: position for position, i in enumerate(order)}
    later = [{rank[j] for j in quadratic[i] if rank[j] > rank[i]} for i in order]
    bits = [0] * len(order)
    work = 0.0
    for position, i in enumerate(order):
        pattern = later[position]
        bits[position] += _row_bits(quadratic[i])
        work += len(pattern) ** 2 * (1 + (bits[position] / 100) ** 1.25)
        if work > budget:
            return True
        if pattern:
            parent = min(pattern)
            later[parent] |= pattern - {parent}
            bits[parent] += bits[position]
            pattern.clear()
    return False


def _row_bits(terms: Terms) -> int:
    """The length of a row's entries once it is scaled to whole numbers, or a little more."""
    scale, overflow = mpz(1), 0
    for denominator in {value.denominator for value in terms.values()}:
        scale = lcm(scale, denominator)
        if scale.bit_length() > 4096:
            scale, overflow = mpz(1), overflow + scale.bit_length()
    return int(overflow + (max(map(abs, terms.values())) * scale).numerator.bit_length())
