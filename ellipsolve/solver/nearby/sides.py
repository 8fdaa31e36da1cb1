"""A continuous problem whose sides leave no point, or cut off the optimum, by rounding."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

from gmpy2 import mpq

from ellipsolve.allowances import short
from ellipsolve.checker.claims import Rejected
from ellipsolve.errors import quoted, some_of
from ellipsolve.model import Model
from ellipsolve.rational import ONE, ZERO
from ellipsolve.result import Result
from ellipsolve.solver.claims import Claims
from ellipsolve.solver.kinds import Decider, has_crossed_bounds
from ellipsolve.solver.nearby.finding import Doubt, Finding, visibly_differ
from ellipsolve.solver.nearby.levels import levels_up_to, most_noise, reach_of
from ellipsolve.solver.nearby.room import Kind, Room, Step
from ellipsolve.solver.nearby.signs import Sign, strongest_in_rows
from ellipsolve.solver.nearby.tightening import tightened


def doubt(model: Model, result: Result, tolerance: mpq) -> Doubt | None:
    if result.verdict == "infeasible":
        return _doubt_of_infeasible(Room(model, most_noise(tolerance)), result, tolerance)
    sign = strongest_in_rows(model, result, tolerance)
    if sign is None or not sign.is_strong:
        return None
    cause = (
        f"The optimum hangs on the last digits of row {quoted(sign.name)}, "
        f"whose dual is {short(sign.value)}."
    )
    room = Room(model, most_noise(tolerance))
    return Doubt(cause, partial(_settle_optimum, room, result, sign), sign.is_grave)


def _settle_optimum(
    room: Room, result: Result, sign: Sign, tolerance: mpq, decider: Decider
) -> Finding | None:
    for level in sign.levels(tolerance):
        step = Step(level, Kind.ROUNDED)
        found = decider.decide(loose := room.loosened(step))
        if sign.persists_as(strongest_in_rows(room.model, found, tolerance)):
            continue
        model, found = tightened(room, step, loose, found, decider)
        if model is room.model or not visibly_differ(
            model, result.objective, found.objective, sign.threshold
        ):
            return Finding(room.model, result)
        return Finding(model, found, level)
    return None


@dataclass(frozen=True)
class _Contradiction:
    """The sides, with these weights by (quantity, way), add up to 0 ≥ `margin`, or 0 > it."""

    weights: dict[tuple[int, int], mpq]
    margin: mpq
    is_strict: bool = False

    def survives(self, loss: mpq) -> bool:
        return bool(loss < self.margin or (self.is_strict and loss == self.margin))

    def losses(self, room: Room, step: Step) -> Iterator[mpq]:
        return (weight * room.gives(*side, step) for side, weight in self.weights.items())


def _doubt_of_infeasible(room: Room, result: Result, tolerance: mpq) -> Doubt | None:
    try:
        proof = _contradiction(room, room.model, result)
    except Rejected:
        return None
    # Without a margin it is the strictness of a row that leaves no point, and not rounding.
    if not (proof.margin or tolerance):
        return None
    size = sum(weight * room.greatest_unit(*side) for side, weight in proof.weights.items())
    if proof.survives(reach_of(tolerance) * size):
        return None
    rows = [room.quantities[k].name for k, _ in proof.weights if k >= room.width]
    if rows:
        share = short(proof.margin / size)
        cause = f"The proof of infeasibility, from {some_of(rows)}, has a margin of only {share}."
    else:
        name = quoted(room.quantities[next(iter(proof.weights))[0]].name)
        cause = f"The bounds of {name} cross, but only by {short(proof.margin)}."
    return Doubt(cause, partial(_settle_infeasible, room, result, proof))


def _settle_infeasible(
    room: Room, result: Result, proof: _Contradiction, tolerance: mpq, decider: Decider
) -> Finding:
    """Each proof shows which steps are too small to try. The last one is the strongest."""
    first: tuple[Step, Model, Result] | None = None
    sign: Sign | None = None
    for level in levels_up_to(tolerance):
        for kind in Kind:
            # While there is more to give, one side alone should do, so that few need to move.
            step, total = Step(level, kind), sum if level == tolerance else max
            if sign is not None and (kind > Kind.ROUNDED or level not in sign.levels(tolerance)):
                continue
            if sign is None and proof.survives(total(proof.losses(room, step))):
                continue
            step = step if first is None else Step(level, first[0].kind)
            found = decider.decide(loose := room.loosened(step))
            if found.verdict == "infeasible":
                result, proof = found, _contradiction(room, loose, found)
                continue
            # The first points to be let in may still hang on the last digits.
            sign = strongest_in_rows(room.model, found, tolerance)
            if sign is None or not sign.is_strong:
                return Finding(*tightened(room, step, loose, found, decider), level)
            first = first or (step, loose, found)
    if first is None:
        return Finding(room.model, result)
    return Finding(*tightened(room, *first, decider), first[0].level)


def _contradiction(room: Room, solved: Model, result: Result) -> _Contradiction:
    """The proof that `solved` is infeasible, read on the sides as they are written."""
    model, n = room.model, room.width
    if has_crossed_bounds(solved):
        crossed = filter(Claims(solved).bounds_cross, range(n))
        gaps = {j: room.value(j, -1) - room.value(j, 1) for j in crossed}
        j = max(gaps, key=lambda j: gaps[j] / room.unit(j, 1))
        return _Contradiction({(j, -1): ONE, (j, 1): ONE}, gaps[j])
    claims = Claims(model)
    duals = {i: -weight for i, weight in claims.by_row(result.farkas, "farkas").items()}
    margin, reduced = claims.lower_bound({}, duals)
    prices = {n + i: dual for i, dual in duals.items()} | reduced
    weights = {(k, -1 if price > ZERO else 1): abs(price) for k, price in prices.items()}
    return _Contradiction(weights, margin, any(model.rows[i].strict for i in duals))
