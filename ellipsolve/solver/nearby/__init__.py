"""Rounded data: tells whether an answer is sound, and finds the nearby problem whose answer is.

Nearly every answer is plainly sound, so only what shows that is loaded beforehand.
"""

from ellipsolve.allowances import exactly
from ellipsolve.model import Model
from ellipsolve.progress import Observer
from ellipsolve.result import Result
from ellipsolve.solver.kinds import Decider
from ellipsolve.solver.nearby.signs import is_plainly_sound


def sound_answer(
    written: Model, convex: Model, decider: Decider, observer: Observer | None
) -> tuple[Model, Result]:
    """The model that the answer is about, and the answer, with a warning if it is not sound.

    `convex` is the model as it is `written`, but for what its Q has gained on the diagonal.
    """
    if tolerance := exactly(decider.monitor.options.tolerance):
        from ellipsolve.solver.nearby.first import first_answer

        model, result = first_answer(convex, tolerance, decider)
    else:
        model, result = convex, decider.decide(convex)
    with decider.monitor.stage("check"):
        if is_plainly_sound(model, result, tolerance):
            return model, result
    from ellipsolve.solver.nearby.settling import settled

    return settled(written, model, result, decider, observer)
