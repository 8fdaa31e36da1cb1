"""The first answer under a tolerance: as a rule that to the problem as it is written, but not
where rounding that can be seen beforehand would make that one slow to reach."""

from collections.abc import Sequence

from gmpy2 import mpq

from ellipsolve.model import Model
from ellipsolve.result import Result
from ellipsolve.solver.kinds import Decider
from ellipsolve.solver.nearby import whole
from ellipsolve.solver.nearby.digits import SINGLE, typical_noise
from ellipsolve.solver.nearby.signs import is_plainly_sound
from ellipsolve.solver.program import same

# With fewer equations or free variables, exact pivots cost little.
_FEWEST_LINES = 30
_SAMPLE = 20


def first_answer(model: Model, tolerance: mpq, decider: Decider) -> tuple[Model, Result]:
    if model.has_integers:
        return whole.first_answer(model, tolerance, decider)
    found = None
    if model.cost and not model.has_strict_rows:
        found = _without_redundant_lines(model, tolerance, decider)
    # Rows that floats did not pick out may spoil that answer in their turn.
    if found is None or not is_plainly_sound(*found, tolerance):
        return model, decider.decide(model)
    return found


def _without_redundant_lines(
    model: Model, tolerance: mpq, decider: Decider
) -> tuple[Model, Result] | None:
    rows, found = model.rows, None
    equations = [i for i, row in enumerate(rows) if same(row.lower, row.upper)]
    if len(equations) >= _FEWEST_LINES and _seem_rounded(model, equations):
        from ellipsolve.solver.nearby.dependent import without_redundant_rows

        found = without_redundant_rows(model, equations, tolerance, decider)
    free = [j for j, v in enumerate(model.variables) if v.lower is None and v.upper is None]
    if (
        not (found or model.quadratic)
        and len(free) >= _FEWEST_LINES
        and _seem_rounded(model, range(len(rows)))
    ):
        from ellipsolve.solver.nearby.dependent import without_redundant_columns

        found = without_redundant_columns(model, free, tolerance, decider)
    return found


def _seem_rounded(model: Model, rows: Sequence[int]) -> bool:
    """By a sample, and only for the precision of floats: shorter numbers are quick to solve."""
    sample = rows[:: 1 + len(rows) // _SAMPLE]
    return any(typical_noise(model.rows[i].terms.values(), SINGLE) for i in sample)
