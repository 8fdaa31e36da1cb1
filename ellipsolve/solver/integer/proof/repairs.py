"""Prepares the mending of rounded weights, for variables that lack a bound."""

import numpy as np

from ellipsolve.solver.compiled import Floats
from ellipsolve.solver.integer.proof.certify import Repairs
from ellipsolve.solver.integer.relaxation import Mask, Relaxation, owners
from ellipsolve.solver.integer.simplex.state import Records, record

_REPAIR = record("on row", "entry")
_MOST_LEVELS = 200


def repairs_for(relaxation: Relaxation) -> Repairs:
    lp, n = relaxation.lp, relaxation.width
    lacks_lower, lacks_upper = np.isinf(lp.lower[:n]), np.isinf(lp.upper[:n])
    way = lacks_upper * 1.0 - lacks_lower
    by_cost = way * lp.cost > 0
    is_open = lacks_lower | lacks_upper
    # First what the rows bound alone, and then what they do once the costs bound the rest.
    alone = _bounding_rows(relaxation, way, is_open)
    by_cost &= is_open
    is_open &= ~by_cost
    rows = np.concatenate([alone, _bounding_rows(relaxation, way, is_open)])[::-1].copy()
    column_sums = abs(relaxation.matrix).sum(axis=0)
    shrinkage = 8 * (column_sums[by_cost] / np.abs(lp.cost[by_cost])).max(initial=0.0)
    return Repairs(_grains(relaxation, lacks_lower | lacks_upper), rows, float(shrinkage))


def _bounding_rows(relaxation: Relaxation, way: Floats, is_open: Mask) -> Records:
    """A side of a row bounds its variables, once none of them can relieve it without end.

    Closes those variables in `is_open`.
    """
    matrix, lp, n = relaxation.matrix, relaxation.lp, relaxation.width
    entries = np.flatnonzero(is_open[matrix.indices])
    rows, columns, values = owners(matrix)[entries], matrix.indices[entries], matrix.data[entries]
    found = [np.empty(0, _REPAIR)]
    for _ in range(_MOST_LEVELS):
        levels = len(found)
        for sign, sides in ((1, lp.upper[n:]), (-1, lp.lower[n:])):
            relieves = is_open[columns] & (sign * values * way[columns] <= 0)
            is_firm = np.isfinite(sides) & (np.bincount(rows, relieves, len(sides)) == 0)
            bounded = np.flatnonzero(is_open[columns] & is_firm[rows])
            bounded = bounded[np.argsort(np.diff(matrix.indptr)[rows[bounded]], kind="stable")]
            bounded = bounded[np.unique(columns[bounded], return_index=True)[1]]
            if len(bounded):
                fields = [columns[bounded], rows[bounded], values[bounded]]
                found.append(np.asarray(np.rec.fromarrays(fields, dtype=_REPAIR)).view(_REPAIR))
                is_open[columns[bounded]] = False
        if len(found) == levels:
            break
    return np.concatenate(found).astype(_REPAIR)


def _grains(relaxation: Relaxation, wanted: Mask) -> Floats:
    matrix, lp, facts = relaxation.matrix, relaxation.lp, relaxation.facts
    grains = np.where(wanted, _lowest_bit(lp.cost), 0.0)
    np.minimum.at(grains, matrix.indices, _lowest_bit(matrix.data))
    columns = set(np.flatnonzero(wanted).tolist())
    for terms in [facts.cost, *(row.terms for row in relaxation.rows)] if columns else []:
        grains[[j for j in terms.keys() & columns if float(terms[j]) != terms[j]]] = 0.0
    return grains


def _lowest_bit(values: Floats) -> Floats:
    fractions, exponents = np.frexp(values)
    digits = np.ldexp(fractions, 53).astype(np.int64)
    return np.where(digits != 0, np.ldexp((digits & -digits).astype(float), exponents - 53), 1.0)
