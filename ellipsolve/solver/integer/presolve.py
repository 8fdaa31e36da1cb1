"""Tightens bounds and coefficients at the root, exactly. Floats only say where to look."""

import math
from collections.abc import Callable

import numpy as np
from gmpy2 import mpq

from ellipsolve.model import Row, Terms
from ellipsolve.rational import ZERO
from ellipsolve.result import Node
from ellipsolve.solver.compiled import Floats
from ellipsolve.solver.integer.cuts.rounding import divisor_cut
from ellipsolve.solver.integer.facts import Facts, Lemma, Reason, farkas
from ellipsolve.solver.integer.relaxation import Relaxation, owners
from ellipsolve.solver.integer.tree.state import LOWER, UPPER

_MOST_PASSES = 30
# A continuous variable's bound is worth a node if it takes this share off its range.
_WORTHWHILE = 0.05
_LARGEST_BOUND = 1e9


def round_bounds(facts: Facts) -> None:
    for j, is_integer in enumerate(facts.is_integer):
        for side, bound, rounded in (
            (LOWER, facts.lower[j], math.ceil),
            (UPPER, facts.upper[j], math.floor),
        ):
            if is_integer and bound is not None and bound.denominator != 1:
                facts.narrow(side, j, mpq(rounded(bound)), lambda _: [farkas({})])


def tighten_bounds(relaxation: Relaxation, poll: Callable[[], None]) -> None:
    """In the facts, and in the relaxation. Version 1 can narrow only integer variables."""
    facts, lp = relaxation.facts, relaxation.lp
    for _ in range(_MOST_PASSES):
        poll()
        known = len(facts.lemmas)
        for (i, sign), columns in _promising(relaxation).items():
            _narrow_by(facts, relaxation.rows[i], sign, columns)
        for lemma in facts.lemmas[known:]:
            assert lemma.bound is not None
            side, j = lemma.bound
            value: mpq = (facts.lower, facts.upper)[side][j]
            (lp.lower, lp.upper)[side][j] = float(value) / relaxation.units.columns[j]
        if len(facts.lemmas) == known:
            return


def tightened_rows(relaxation: Relaxation) -> Relaxation:
    """Without the rows that the bounds imply; in version 2, with stronger rows for weaker."""
    facts, lp, n = relaxation.facts, relaxation.lp, relaxation.width
    (most, _, _), (least, _, _) = _reach(relaxation, 1), _reach(relaxation, -1)
    spare = np.stack([-least - lp.lower[n:], lp.upper[n:] - most])
    spare[np.isinf(np.stack([lp.lower[n:], lp.upper[n:]]))] = np.inf
    kept = np.asarray(spare.min(axis=0) < 1e-9)
    largest = np.zeros(relaxation.height)
    matrix, is_moving = relaxation.matrix, (relaxation.is_integer & (lp.lower < lp.upper))[:n]
    np.maximum.at(largest, owners(matrix), np.abs(matrix.data) * is_moving[matrix.indices])
    added = []
    for i in np.flatnonzero(kept).tolist():
        row, lemmas = relaxation.rows[i], []
        if spare[:, i].min() > -1e-9 and all(_is_implied(facts, row, sign) for sign in (1, -1)):
            kept[i] = False
        elif facts.version > 1 and largest[i]:
            lemmas = divisor_cut(facts, row)
            if (
                not lemmas
                and spare[:, i].max() == np.inf
                and -spare[:, i].min() < largest[i] - 1e-6
            ):
                lemmas = _smaller_coefficients(facts, row, 1 if row.upper is None else -1)
                kept[i] = not lemmas
        facts.lemmas += lemmas
        added += [lemma.row for lemma in lemmas]
    return relaxation.changed(kept, added)


def _reach(relaxation: Relaxation, sign: int) -> tuple[Floats, Floats, Floats]:
    """The most that sign·row can be; by entry, the same without it; and sign·entry."""
    matrix, lp = relaxation.matrix, relaxation.lp
    rows, a = owners(matrix), sign * matrix.data
    own = a * np.where(a > 0, lp.upper[matrix.indices], lp.lower[matrix.indices])
    is_endless = np.isinf(own)
    finite = np.where(is_endless, 0.0, own)
    total, endless = (np.bincount(rows, part, relaxation.height) for part in (finite, is_endless))
    others = np.where(endless[rows] > is_endless, np.inf, total[rows] - finite)
    return np.where(endless > 0, np.inf, total), others, a


def _promising(relaxation: Relaxation) -> dict[tuple[int, int], list[int]]:
    """By row and sign, the variables to which it seems to give the best new bound."""
    matrix, lp, n = relaxation.matrix, relaxation.lp, relaxation.width
    rows, columns = owners(matrix), matrix.indices
    is_integer, lower, upper = relaxation.is_integer[columns], lp.lower[columns], lp.upper[columns]
    found: dict[tuple[int, int], list[int]] = {}
    for sign, sides in ((1, lp.lower[n:]), (-1, -lp.upper[n:])):
        _, others, a = _reach(relaxation, sign)
        # In terms of sign(a)·x, which has to be at least `least`.
        least, bottom = (sides[rows] - others) / np.abs(a), np.where(a > 0, lower, -upper)
        span = np.where(np.isfinite(upper - lower), upper - lower, 1 + np.abs(least))
        wanted = np.where(is_integer, np.maximum(1e-6, 1e-3 * span - 1), _WORTHWHILE * span + 1e-6)
        is_gain = (least - bottom > wanted) & (np.abs(least) < _LARGEST_BOUND)
        entries = np.flatnonzero(is_gain & (is_integer | (relaxation.facts.version > 1)))
        entries = entries[np.argsort(-least[entries], kind="stable")]
        best = entries[np.unique(2 * columns[entries] + (a[entries] > 0), return_index=True)[1]]
        for i, j in zip(rows[best].tolist(), columns[best].tolist(), strict=True):
            found.setdefault((i, sign), []).append(j)
    return found


def _side(row: Row, sign: int) -> mpq:
    """What sign·row has to be at least."""
    side = row.lower if sign > 0 else row.upper
    assert side is not None
    return sign * side


def _tops(facts: Facts, terms: Terms, sign: int) -> tuple[Terms, list[int]]:
    """The most that each term of sign·row can be; and the variables for which there is no most."""
    tops, endless = {}, []
    for j, a in terms.items():
        bound = facts.upper[j] if sign * a > 0 else facts.lower[j]
        if bound is None:
            endless.append(j)
        elif bound:
            tops[j] = sign * a * bound
    return tops, endless


def _narrow_by(facts: Facts, row: Row, sign: int, columns: list[int]) -> None:
    tops, endless = _tops(facts, row.terms, sign)
    shortfall = _side(row, sign) - sum(tops.values(), ZERO)
    for j in columns:
        if endless in ([], [j]):
            a = sign * row.terms[j]
            least = (shortfall + tops.get(j, ZERO)) / abs(a)
            if facts.is_integer[j]:
                least = mpq(math.ceil(least))
            elif least.denominator.bit_length() > 200:
                least = mpq(math.floor(least * 2**30), 2**30)
            side, old, new = (LOWER, facts.lower[j], 1) if a > 0 else (UPPER, facts.upper[j], -1)
            if old is None or least > new * old:
                weight = ZERO if facts.is_integer[j] else abs(a)
                facts.narrow(side, j, new * least, _by_one_row(row.name, -sign, weight))


def _by_one_row(name: str, weight: int, own_weight: mpq) -> Reason:
    return lambda own: [farkas({name: weight, own: own_weight})]


def _is_implied(facts: Facts, row: Row, sign: int) -> bool:
    side = row.upper if sign > 0 else row.lower
    tops, endless = _tops(facts, row.terms, sign)
    return side is None or (not endless and sum(tops.values(), ZERO) <= sign * side)


def _smaller_coefficients(facts: Facts, row: Row, sign: int) -> list[Lemma]:
    """With each variable measured from its worst bound, sign·row reads Σ aⱼtⱼ ≥ s. An integer
    variable that meets this alone needs no more than s for its coefficient."""
    tops, endless = _tops(facts, row.terms, -sign)
    need = _side(row, sign) + sum(tops.values(), ZERO)
    terms = {j: sign * a for j, a in row.terms.items()}
    large = {j: a for j, a in terms.items() if facts.is_integer[j] and abs(a) > need}
    large = {j: a for j, a in large.items() if not facts.is_fixed(j)}
    if endless or need <= 0 or not large:
        return []
    steps = {j: mpq(1 if a > 0 else -1) for j, a in large.items()}
    rest = sum((-tops.get(j, ZERO) / abs(a) for j, a in large.items()), ZERO)
    terms |= {j: step * need for j, step in steps.items()}
    at = need * (1 + rest) - sum((top for j, top in tops.items() if j not in large), ZERO)

    def reason(own: str) -> list[Node]:
        split, largest = facts.split(steps, rest), max(map(abs, large.values()))
        none = farkas({own: 1, row.name: -sign, split.name: largest - need})
        return [split, none, farkas({own: 1, split.name: -need})]

    return [facts.cut(terms, at, reason)]
