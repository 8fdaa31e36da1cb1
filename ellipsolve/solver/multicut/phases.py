"""One phase nearly always settles a program. These are the others, for when it does not."""

from ellipsolve.solver.estimate import Ending, Estimate
from ellipsolve.solver.monitor import Monitor
from ellipsolve.solver.multicut.course import Course
from ellipsolve.solver.multicut.sides import Region
from ellipsolve.solver.multicut.system import factors_for
from ellipsolve.solver.scaling import FloatProgram

# A larger error would leave the finish more pivots than a second phase costs.
_USABLE_ERROR = 1e-4
_MORE_CAUTION = 1e3


def run_phases(scaled: FloatProgram, monitor: Monitor, reach: float, caution: float) -> Estimate:
    curved = bool(scaled.quadratic)
    region = Region(scaled, factors_for(scaled, monitor.poll, curved=curved))
    first = Course(region, monitor, reach, caution)
    estimate = first.run()
    if (
        first.conflict.is_free_of_the_box
        or first.least_error <= _USABLE_ERROR
        and first.was_feasible
    ):
        return estimate
    # Steps can jam where no point is feasible, which the least violation has no reason to do.
    if not first.was_feasible and (
        estimate.ending is Ending.EMPTY or first.least_error > _USABLE_ERROR
    ):
        factors = factors_for(scaled, monitor.poll, curved=False) if curved else region.factors
        elastic = Course(Region(scaled, factors, elastic=True), monitor, reach, caution)
        conflict = elastic.run()
        if conflict.ending is Ending.EMPTY:
            return conflict if elastic.conflict.leaning < first.conflict.leaning else estimate
        if estimate.ending is Ending.EMPTY and not elastic.was_feasible:
            return estimate
    if estimate.ending is Ending.LEANING or first.least_error <= _USABLE_ERROR:
        return estimate
    # Steps also jam when the first slacks and weights are too small for the answer.
    farther = _MORE_CAUTION
    second = Course(region, monitor, farther * reach, farther * caution)
    other = second.run()
    better = other.ending is not Ending.CONVERGED or second.least_error < first.least_error
    return other if better else estimate
