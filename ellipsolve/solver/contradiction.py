"""Makes Farkas weights exact without a vertex: most stay as they are, and a few are solved for."""

from collections.abc import Callable

import numpy as np

from ellipsolve.solver.arrays.rationals import Rationals
from ellipsolve.solver.arrays.wholes import product, wholes_of
from ellipsolve.solver.compiled import Floats, Integers
from ellipsolve.solver.linear.lines import Lines, gathered
from ellipsolve.solver.linear.markowitz import factor
from ellipsolve.solver.linear.square import Singular, SquareSystem
from ellipsolve.solver.program import Empty
from ellipsolve.solver.scaling import Scaled

# Weights keep this many bits of the largest, and get this many rounds of correction. Few bits are
# tried first, for a proof that reads well.
_TRIES = ((10, 2), (40, 10))
_NEAR = 1e-9


def exact_contradiction(scaled: Scaled, weights: Floats, poll: Callable[[], None]) -> Empty | None:
    """From weights on the quantities that nearly contradict. A variable's price must not lean on a
    bound that it lacks, so where it is near zero, rows' weights are moved to make it zero."""
    n, duals = scaled.width, weights[scaled.width :]
    duals = np.where(np.isfinite(np.where(duals > 0, scaled.lower[n:], scaled.upper[n:])), duals, 0)
    if not 0 < (largest := np.abs(duals).max(initial=0)) < np.inf:
        return None
    for bits, rounds in _TRIES:
        wholes = np.rint(duals / largest * 2.0**bits)
        if found := _contradiction(scaled, wholes, rounds, poll):
            return found
    return None


def _contradiction(
    scaled: Scaled, wholes: Floats, rounds: int, poll: Callable[[], None]
) -> Empty | None:
    program, n = scaled.program, scaled.width
    terms = scaled.values * wholes[scaled.row_of]
    prices, sizes = (np.bincount(scaled.columns, part, n) for part in (-terms, np.abs(terms)))
    pinned = (scaled.lower[:n] == -np.inf) & (prices > -_NEAR * sizes)
    pinned |= (scaled.upper[:n] == np.inf) & (prices < _NEAR * sizes)
    pinned &= sizes > 0
    weights = np.concatenate((np.where(pinned, 0.0, prices), wholes))
    sides = np.where(weights > 0, scaled.lower, np.where(weights < 0, scaled.upper, 0.0))
    if not weights @ sides > 0:
        return None
    exponents = np.where(wholes != 0, -scaled.exponents[n:], 0)
    given = _times_powers(wholes.astype(np.int64), exponents - exponents.min())
    for _ in range(rounds):
        poll()
        try:
            duals = _with_zero_prices(scaled, given, wholes, np.flatnonzero(pinned), poll)
        except Singular:
            return None
        exact = (-program.matrix.transposed_times(duals)).followed_by(duals)
        signs, (lower, upper) = exact.signs(), program.sides
        lacking = ((signs > 0) & ~lower.present) | ((signs < 0) & ~upper.present)
        if not lacking.any():
            rising, falling = np.flatnonzero(signs > 0), np.flatnonzero(signs < 0)
            leant_on = lower.values[rising].followed_by(upper.values[falling])
            bound = exact[rising].followed_by(exact[falling]).dot(leant_on)
            return Empty(duals.terms()) if bound > 0 else None
        if not (lacking[n:].any() or (lacking[:n] & ~pinned).any()):
            return None
        pinned |= lacking[:n]
        wholes = np.where(lacking[n:], 0.0, wholes)
        given = np.where(lacking[n:], 0, given)
    return None


def _with_zero_prices(
    scaled: Scaled, given: np.ndarray, sizes: Floats, pinned: Integers, poll: Callable[[], None]
) -> Rationals:
    """A multiple of the duals. Those that move are the ones that matter most to each price."""
    matrix, ones = scaled.program.matrix, np.ones(len(given), np.int64)
    if not len(pinned):
        return Rationals(given, ones)
    columns, rows = _pivots(gathered(scaled.by_column, pinned), sizes)
    kept = given.copy()
    kept[rows] = 0
    side = -matrix.transposed_times(Rationals(kept, ones))[pinned[columns]]
    moved, scale = SquareSystem(matrix.part(rows, pinned[columns]), poll).solution(
        side, transposed=True
    )
    return Rationals(kept, ones).times(scale) - -moved.spread(rows, len(given))


def _pivots(equations: Lines, sizes: Floats) -> tuple[Integers, Integers]:
    """Independent equations, and an unknown for each, with a liking for those of large size."""
    starts, indices, values = equations
    values, count = values * sizes[indices], len(starts) - 1
    owners = np.repeat(np.arange(count), np.diff(starts))
    largest = np.zeros(count)
    np.maximum.at(largest, owners, np.abs(values))
    live = values != 0
    starts = np.concatenate(([0], np.cumsum(live)))[starts]
    factors = factor(
        len(sizes),
        starts,
        indices[live],
        (values / np.maximum(largest, 1e-300)[owners])[live],
        1e-11,
    )
    return factors.columns, factors.rows


def _times_powers(wholes: Integers, exponents: Integers) -> np.ndarray:
    return product(wholes, wholes_of([1 << exponent for exponent in exponents.tolist()]))
