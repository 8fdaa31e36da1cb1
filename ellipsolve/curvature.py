"""Whether Q is convex, and if not, how little on its diagonal would make it so."""

from bisect import bisect_left
from collections.abc import Callable
from dataclasses import replace
from heapq import nlargest

from gmpy2 import lcm, mpq, mpz

from ellipsolve.allowances import (
    LARGEST_TOLERANCE,
    advice,
    exactly,
    largest,
    power_of_ten_below,
    quadratic_unit,
    short,
)
from ellipsolve.checker.convexity import concave_direction
from ellipsolve.convexity import blocks
from ellipsolve.errors import Fault, InvalidProblem, quoted
from ellipsolve.model import Model, Terms

_DIRECTION_ENTRIES_SHOWN = 5
# As a share of a block's largest entry. Rounding to doubles stays far below it, but with less,
# floats cannot tell the mended Q from a singular one, and the exact finish takes far longer.
_FIRST_SHIFT = mpq(1, 10**11)
_LARGEST_SCREENED = 800

Poll = Callable[[], None]


def seems_nearly_convex(model: Model) -> bool:
    """True if floats show that the largest tolerance is enough, which spares an exact test."""
    coupled = {i: row for i, row in model.quadratic.items() if len(row) > 1 or i not in row}
    alone = (row[i] for i, row in model.quadratic.items() if i not in coupled)
    if len(coupled) > _LARGEST_SCREENED or any(model.sign * entry < 0 for entry in alone):
        return False
    if not coupled:
        return True
    import numpy as np

    places, scale = {i: place for place, i in enumerate(coupled)}, quadratic_unit(model)
    matrix = np.zeros((len(places), len(places)))
    for i, row in coupled.items():
        matrix[places[i], [places[j] for j in row]] = [float(q / scale) for q in row.values()]
    try:
        np.linalg.cholesky(model.sign * matrix + np.eye(len(places)) * LARGEST_TOLERANCE / 2)
    except np.linalg.LinAlgError:
        return False
    return True


def shifted(model: Model, shift: mpq) -> Model:
    """With the diagonal of each of Q's rows strengthened."""
    if not shift:
        return model
    gain = model.sign * shift
    rows = {i: row | {i: row.get(i, 0) + gain} for i, row in model.quadratic.items()}
    return replace(model, quadratic=rows)


def require_convex(model: Model, tolerance: float, pointer: str) -> None:
    shift = exactly(tolerance) * quadratic_unit(model)
    if direction := concave_direction(shifted(model, shift)):
        shifts = None if tolerance == LARGEST_TOLERANCE else least_shifts(model, LARGEST_TOLERANCE)
        raise InvalidProblem(replace(not_convex(model, direction, shifts), pointer=pointer))


def least_shifts(model: Model, tolerance: float, poll: Poll = lambda: None) -> Terms | None:
    """By variable, what its diagonal entry has to gain; None if the allowance is not enough."""
    allowance = exactly(tolerance) * quadratic_unit(model)
    shifts: Terms = {}
    parts = list(blocks(model.quadratic))
    for block in parts:
        part = replace(model, quadratic=block)
        if len(parts) == 1 or concave_direction(part, poll):
            if (shift := _least_shift(part, allowance, poll)) is None:
                return None
            shifts |= dict.fromkeys(block, shift)
    return shifts


def _least_shift(part: Model, allowance: mpq, poll: Poll) -> mpq | None:
    """A power of ten if one will do, since that lengthens the entries least."""

    def is_enough(shift: mpq) -> bool:
        return concave_direction(shifted(part, shift), poll) is None

    steps = [power_of_ten_below(_FIRST_SHIFT * quadratic_unit(part))]
    while steps[-1] < allowance:
        steps.append(10 * steps[-1])
    steps[-1] = allowance
    if is_enough(steps[0]):
        return steps[0]
    first = bisect_left(steps, True, lo=1, key=is_enough)
    return steps[first] if first < len(steps) else None


def not_convex(model: Model, direction: Terms, shifts: Terms | None) -> Fault:
    """`shifts` are those that the largest tolerance finds."""
    goal, sign, needed = ("max", ">", "negative") if model.maximize else ("min", "<", "positive")
    message = f"The quadratic objective is not convex for the sense {goal}"
    if shifts is not None:
        shift = largest(shifts.values())
        return Fault(
            f"{message}, but so narrowly that rounding may be the cause: "
            f"a change of {short(shift)} on Q's diagonal mends it.",
            f"Solve with {advice(shift / quadratic_unit(model))}, which makes that change "
            "and lists it in `nearby`.",
        )
    shown = nlargest(_DIRECTION_ENTRIES_SHOWN, direction, key=lambda j: abs(direction[j]))
    entries = [
        f"{quoted(model.variables[j].name)}: {short(direction[j], 4)}" for j in sorted(shown)
    ]
    entries += ["…"] * (len(direction) > len(shown))
    return Fault(
        f"{message}: dᵀQd {sign} 0 along the direction d = {{{', '.join(entries)}}}.",
        f"Q has to be {needed} semidefinite. Check the sense and Q's signs.",
    )


def is_cheap_to_decide(quadratic: dict[int, Terms], budget: int) -> bool:
    """Estimate the most work, that of exact elimination, by following it on the pattern alone.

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
            return False
        if pattern:
            parent = min(pattern)
            later[parent] |= pattern - {parent}
            bits[parent] += bits[position]
            pattern.clear()
    return True


def _row_bits(terms: Terms) -> int:
    """The length of a row's entries once it is scaled to whole numbers, or a little more."""
    scale, overflow = mpz(1), 0
    for denominator in {value.denominator for value in terms.values()}:
        scale = lcm(scale, denominator)
        if scale.bit_length() > 4096:
            scale, overflow = mpz(1), overflow + scale.bit_length()
    return int(overflow + (max(map(abs, terms.values())) * scale).numerator.bit_length())
