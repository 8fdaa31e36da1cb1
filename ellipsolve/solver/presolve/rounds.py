"""Applies the rules in rounds, until a round gains little."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ellipsolve.solver.compiled import Integers, kernel
from ellipsolve.solver.presolve.columns import column_step
from ellipsolve.solver.presolve.dependent import dependent_equations
from ellipsolve.solver.presolve.dominated import dominated
from ellipsolve.solver.presolve.numbers import Numbers, inverse, times
from ellipsolve.solver.presolve.parallel import parallel_lines, parallel_step
from ellipsolve.solver.presolve.reduction import Reduction
from ellipsolve.solver.presolve.remainder import remainder_of
from ellipsolve.solver.presolve.rows import row_step
from ellipsolve.solver.presolve.steps import DROP, FIX, SUBSTITUTE, Step, apply, no_step
from ellipsolve.solver.presolve.work import (
    CONTRADICTION,
    CREDIT,
    ENTRIES,
    GONE,
    LENGTH,
    NOTED,
    QUEUE_END,
    QUEUE_START,
    QUEUED,
    STEPS,
    VARIABLES_LEFT,
    WIDTH,
    Record,
    Work,
    work_on,
)
from ellipsolve.solver.scaling import Scaled

_MOST_ROUNDS = 8
# Another round follows one that removed this share of the quantities left.
_WORTH_A_ROUND = 0.03
# The log shows the centres of a program this small, and should show the user's own.
_MOST_VARIABLES_LEFT_ALONE = 10
_SHORTEST_DENSE_LINE = 20
_EACH, _PARALLEL, _GIVEN = range(3)


class _Pass(NamedTuple):
    """`lines` are quantities. Below each is, for _PARALLEL, whether it is a multiple of the one
    before, with the leading entries in `leads`; and for _GIVEN, its side."""

    kind: int
    lines: Integers
    leads: Numbers


def presolve(scaled: Scaled, poll: Callable[[], None]) -> Reduction | None:
    """None if the program is best solved as it is."""
    if min(scaled.width, len(scaled.frame.columns)) <= _MOST_VARIABLES_LEFT_ALONE:
        return None
    if _is_dense(scaled) or not scaled.fits_floats:
        return None
    w, record = work_on(scaled)

    def run(
        kind: int, lines: Integers, sides: Integers | int = 0, leads: Numbers = w.entries
    ) -> None:
        poll()
        _run(w, record, _Pass(kind, np.stack(np.broadcast_arrays(lines, sides)), leads))

    for _ in range(_MOST_ROUNDS):
        left, before = np.flatnonzero(w.lines[:, GONE] == 0), w.counts[STEPS]
        run(_EACH, left[::-1])
        cheap = w.counts[STEPS]
        for rows in (True, False):
            lines, leads = parallel_lines(w, rows=rows)
            run(_PARALLEL, lines[0], lines[1], leads)
        run(_GIVEN, *dominated(remainder_of(w)))
        gain = w.counts[STEPS] - cheap
        if w.counts[CONTRADICTION] >= 0 or gain <= _WORTH_A_ROUND * (len(left) - cheap + before):
            break
    if w.counts[CONTRADICTION] < 0:
        run(_GIVEN, dependent_equations(remainder_of(w), poll))
    if not w.counts[STEPS] and w.counts[CONTRADICTION] < 0:
        return None
    return Reduction(scaled, w, record)


def _is_dense(scaled: Scaled) -> bool:
    """With no short line, the rules find little, and a dense factorisation gains little by it."""
    lengths = np.diff(scaled.starts), np.bincount(scaled.columns, minlength=scaled.width)
    is_full = 2 * len(scaled.values) > scaled.width * scaled.height
    return is_full and all(part.min() >= _SHORTEST_DENSE_LINE for part in lengths)


@kernel
def _run(w: Work, record: Record, task: _Pass) -> None:
    """The pass's own lines, and then all that their changes have touched."""
    counts, lines, at, partner = w.counts, task.lines, 0, 0
    forced = forced_end = 0
    while counts[CONTRADICTION] < 0 and (counts[CREDIT] > 0 or forced < forced_end):
        kind, step = task.kind, no_step()
        if forced < forced_end:
            # No other rule may use these first: the row's dual needs them to be nonbasic.
            kind, k = _EACH, record.indices[forced]
            forced, at = forced + 1, at - 1
        elif at < lines.shape[1]:
            k = lines[0, at]
        elif counts[QUEUE_START] != counts[QUEUE_END]:
            kind, k = _EACH, w.queue[counts[QUEUE_START]]
            counts[QUEUE_START] = (counts[QUEUE_START] + 1) % len(w.queue)
            w.lines[k, QUEUED] = 0
        else:
            return
        if kind == _PARALLEL:
            if lines[1, at] and not w.lines[lines[0, partner], GONE]:
                factor = times(task.leads[at], inverse(task.leads[partner]))
                step = parallel_step(w, k, lines[0, partner], factor)
            if (
                not lines[1, at]
                or w.lines[lines[0, partner], GONE]
                or (step.kind >= 0 and step.gone != k)
            ):
                partner = at
        elif kind == _GIVEN:
            step = Step(FIX if k < counts[WIDTH] else DROP, k, k, lines[1, at], 0j)
        elif not w.lines[k, GONE]:
            step = column_step(w, k) if k < counts[WIDTH] else row_step(w, k)
        at += 1
        # With no variable left there would be no ellipsoid.
        is_last = step.gone < counts[WIDTH] and counts[VARIABLES_LEFT] == 1
        fill = (w.lines[step.gone, LENGTH] - 1) * w.lines[step.other, LENGTH]
        is_full = step.kind == SUBSTITUTE and counts[ENTRIES] + fill > len(w.entries)
        if step.kind >= 0 and not (is_last or is_full):
            noted = counts[NOTED]
            apply(w, record, step)
            if step.kind == DROP and step.side:
                forced, forced_end = noted, counts[NOTED]
