"""An integer problem whose sides shut out whole points by rounding."""

from fractions import Fraction
from functools import partial

from gmpy2 import mpq

from ellipsolve.checker import check_result
from ellipsolve.checker.tree import objective_spacing
from ellipsolve.model import Model
from ellipsolve.result import Result
from ellipsolve.solver.kinds import Decider
from ellipsolve.solver.monitor import Undecided
from ellipsolve.solver.nearby.finding import Doubt, Finding, visibly_differ
from ellipsolve.solver.nearby.levels import WARNED_UP_TO, levels_up_to, most_noise, reach_of
from ellipsolve.solver.nearby.room import Kind, Room, Step
from ellipsolve.solver.nearby.signs import VISIBLE, objective_size
from ellipsolve.solver.nearby.tightening import tightened

# For a problem with a side that is just off whole, which can make a simple search endless.
_MOST_NODES_AS_WRITTEN = 2000


def first_answer(model: Model, tolerance: mpq, decider: Decider) -> tuple[Model, Result]:
    room, step = Room(model, most_noise(tolerance)), _last_digits(tolerance)
    if not room.has_side_just_off_whole(step):
        return model, decider.decide(model)
    result = decider.decide(model, _MOST_NODES_AS_WRITTEN)
    if result.reason != "tree_limit":
        return model, result
    result = decider.decide(loose := room.loosened(step))
    return (model, result) if result.x is None else tightened(room, step, loose, result, decider)


def doubt(model: Model, result: Result, tolerance: mpq) -> Doubt | None:
    if result.verdict == "unknown":
        return None
    room = Room(model, most_noise(tolerance))
    widest = room.loosened(_last_digits(reach_of(tolerance)))
    is_narrow = not _tree_holds(room, widest, result)
    if result.verdict == "infeasible" and (is_narrow or tolerance):
        cause = "The proof of infeasibility shuts out whole points by a narrow margin."
        return Doubt(cause, partial(_settle_infeasible, room, result))
    if is_narrow:
        cause = "The proof of the optimum shuts out whole points by the last digits of the data."
        return Doubt(cause, partial(_settle_optimum, room, widest, result))
    return None


def _last_digits(tolerance: mpq) -> Step:
    return Step(tolerance, Kind.ROUNDED, last_digits=True)


def _tree_holds(room: Room, loose: Model, result: Result) -> bool:
    model = room.model
    if loose is model:
        return True
    from ellipsolve.solver.nearby.trees import tree_holds

    cutoff = None
    if (best := _best_possible(result)) is not None:
        unseen = mpq(_threshold(room)) * objective_size(model, best)
        cutoff = model.sign * (mpq(best) - model.offset) - max(unseen, objective_spacing(model))
    return tree_holds(loose, result.tree or [], cutoff, float(room.last_digits))


def _best_possible(result: Result) -> Fraction | None:
    return result.objective if result.verdict == "optimal" else result.bound


def _threshold(room: Room) -> float:
    """A continuous variable passes on any loosening. That is no jump, and does not count."""
    if all(variable.integer for variable in room.model.variables):
        return VISIBLE
    return max(VISIBLE, 10 * float(min(room.last_digits, WARNED_UP_TO)))


def _settle_optimum(
    room: Room, widest: Model, result: Result, tolerance: mpq, decider: Decider
) -> Finding | None:
    step, model = _last_digits(tolerance), room.model
    loose = room.loosened(step)
    if loose == widest or not _tree_holds(room, loose, result):
        found = decider.decide(loose)
        if found.reason is not None:
            raise Undecided(found.reason)
        best = _best_possible(result)
        if _is_better(room, found, best):
            tight, found = tightened(room, step, loose, found, decider)
            if tight is not model and _is_better(room, found, best):
                return Finding(tight, found, room.share_moved(tight))
    return Finding(model, result) if loose == widest else None


def _is_better(room: Room, found: Result, best: Fraction | None) -> bool:
    model = room.model
    if found.objective is None or best is None or model.sign * (found.objective - best) >= 0:
        return False
    return visibly_differ(model, best, found.objective, _threshold(room))


def _settle_infeasible(room: Room, result: Result, tolerance: mpq, decider: Decider) -> Finding:
    def attempt(step: Step) -> tuple[Step, Model, Result] | None:
        """Keeps the latest proof of infeasibility, which may cover further steps."""
        nonlocal result
        loose = room.loosened(step)
        if loose is room.model or check_result(loose, result):
            return None
        found = decider.decide(loose)
        if found.x is not None:
            return step, loose, found
        if found.reason is not None:
            raise Undecided(found.reason)
        result = found
        return None

    # Rounding is the likeliest cause, and next that nothing helps.
    *lesser, widest = (Step(level, Kind.BOUND) for level in levels_up_to(tolerance))
    success = attempt(_last_digits(tolerance))
    if success is None and (success := attempt(widest)):
        success = next(filter(None, map(attempt, lesser)), success)
    if success is None:
        return Finding(room.model, result)
    tight, found = tightened(room, *success, decider)
    return Finding(tight, found, room.share_moved(tight))
