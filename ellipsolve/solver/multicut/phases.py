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
    is_empty = estimate.ending is Ending.EMPTY
    if first.conflict.is_free_of_the_box if is_empty else first.least_error <= _USABLE_ERROR:
        return estimate
    # Steps can jam where no point is feasible, which the least violation has no reason to do.
    if is_empty or not first.was_feasible:
        factors = factors_for(scaled, monitor.poll, curved=False) if curved else region.factors
        elastic = Course(Region(scaled, factors, elastic=True), monitor, reach, caution)
        violation = elastic.run()
        if elastic.conflict.leaning < first.conflict.leaning:
            return violation
        if is_empty and not elastic.was_feasible:
            return estimate
    if estimate.ending is Ending.LEANING:
        return estimate
    # Steps also jam when the first slacks and weights are too small for the answer.
    second = Course(region, monitor, _MORE_CAUTION * reach, _MORE_CAUTION * caution)
    other = second.run()
    better = other.ending is not Ending.CONVERGED or second.least_error < first.least_error
    return other if better or is_empty else estimate
