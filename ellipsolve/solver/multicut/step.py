"""One step: factor the ellipsoid, find its centre, and search on with the same factors."""

import math
from collections.abc import Callable

import numpy as np

from ellipsolve.solver.compiled import Floats
from ellipsolve.solver.linear.cholesky.graph import Flags, multiply
from ellipsolve.solver.multicut import directions
from ellipsolve.solver.multicut.directions import Cut, Direction
from ellipsolve.solver.multicut.point import Point, Reading, Totals, price, read
from ellipsolve.solver.multicut.sides import Region
from ellipsolve.solver.multicut.softening import Softener
from ellipsolve.solver.multicut.start import first_point

_FEWEST_CORRECTIONS, _MOST_CORRECTIONS = 2, 5
# A correction tries to lengthen the step by this much. Past a long step there is no need of one.
_FURTHER, _LONG = 0.2, 0.9
# A step keeps this share of the way to the nearest zero: after a full one, and after a short one.
_LEAST_KEPT, _MOST_KEPT = 5e-4, 0.05
# A direction may miss its equations by this share of what it sets out to mend. One that misses by
# many times that calls for more softening, and one that is far off is not taken.
_TOLERANCE, _POOR, _USELESS = 0.05, 10.0, 1e4
_CLEARLY_FASTER = 3.0

# For the values and slacks, and for the prices and weights.
Lengths = tuple[float, float]


class Weighting:
    """A point that meets the loosened sides, and weights on those sides."""

    def __init__(self, region: Region, caution: float) -> None:
        self.region, self._factors = region, region.factors
        size, count = len(region.places), len(region.sides.owner)
        self.point = point = first_point(region, caution)
        self.reading = reading = Reading._make([*np.zeros((5, size)), np.zeros(count)])
        give, nearness = np.zeros(size), np.zeros(count)
        self.cut = Cut(region.quantities, region.sides, point, reading, give, nearness)
        self.to_centre, self._best, self._trial = (
            Direction(np.zeros(count), np.zeros(size), Point(np.zeros(size), *np.zeros((2, count))))
            for _ in range(3)
        )
        self._no_diagonal, self._count = np.zeros(size), max(count, 1)
        self._softener = Softener(curved=region.is_curved)
        self._centre_lengths = self._taken = (0.0, 0.0)
        # The dearer a factorisation is, the more directions it is worth.
        more = int(math.log2(max(1, self._factors.solves_per_factorisation / 2)))
        self._corrections = min(_FEWEST_CORRECTIONS + more, _MOST_CORRECTIONS)
        self.totals = self._read()

    @property
    def mean_product(self) -> float:
        """μ, the mean of weight·slack."""
        return self.totals.gap / self._count

    def shape(self) -> None:
        """Factor the ellipsoid of the present weights, and find its centre."""
        softening = self._softener.at(self.totals, self.mean_product)
        directions.stiffen(self.cut, softening, self._factors.diagonal)
        self._factors.factor()
        self._centre_lengths = self._find(self.to_centre)

    def move(self, poll: Callable[[], None]) -> None:
        """Go as far towards the centre as keeps all products of a like size."""
        lengths = self._corrected(poll)
        _, side, change = self._best
        before, after = self._factors.refine(side, change.unknowns, self._tolerances(), poll)
        if not after < _USELESS and self._softener.increase(100):
            self._taken = (0.0, 0.0)
            return
        if after > _POOR:
            self._softener.increase(10)
        if after < before:
            lengths = self._lengths(self._best)
        share = 1 - max(_LEAST_KEPT, _MOST_KEPT * (1 - min(lengths)))
        self._taken = (share * lengths[0], share * lengths[1])
        directions.advance(self.region.quantities.is_variable, self.point, change, self._taken)
        self.totals = self._read()

    def tight(self) -> tuple[Flags, bool]:
        """Which quantities end on a side, and whether none is in doubt.

        As the products fall, a tight side loses its slack, and any other its weight. The last move
        shows which, whatever the side's units. Where both fell alike, the smaller is taken to go.
        """
        (_, slacks, weights), change = self.point, self._best.change
        slack_fall = 1 - self._taken[0] * change.slacks / slacks
        ratio = slack_fall / (1 - self._taken[1] * change.weights / weights)
        is_small = slacks < weights
        is_tight = ratio > np.where(is_small, 1 / _CLEARLY_FASTER, _CLEARLY_FASTER)
        is_sharp = (np.where(is_small, ratio, 1 / ratio) > _CLEARLY_FASTER).all()
        is_fixed = self.region.quantities.lower == self.region.quantities.upper
        return is_fixed | (self.region.total(is_tight.astype(np.float64)) > 0), bool(is_sharp)

    def _corrected(self, poll: Callable[[], None]) -> Lengths:
        """Mehrotra's second direction, then Gondzio's corrections for as long as they pay."""
        point, straight, (primal, dual) = self.point, self.to_centre.change, self._centre_lengths
        left = (point.slacks + primal * straight.slacks) @ (point.weights + dual * straight.weights)
        target = (
            self.mean_product * min(1.0, max(1e-3, float(left) / (self.totals.gap or 1.0))) ** 3
        )
        # The way to the centre bends by the product of its two changes.
        np.subtract(target, straight.slacks * straight.weights, out=self._best.aims)
        lengths = self._find(self._best)
        for _ in range(self._corrections):
            if min(lengths) > _LONG:
                break
            poll()
            primal, dual = (min(1.0, length + _FURTHER * (1 + length)) for length in lengths)
            directions.recentre(point, self._best, (primal, dual), target, self._trial.aims)
            reached = self._find(self._trial)
            if (gain := sum(reached) - sum(lengths)) > 0:
                self._best, self._trial, lengths = self._trial, self._best, reached
            if not gain > _FURTHER / 10:
                break
        return lengths

    def _find(self, direction: Direction) -> Lengths:
        directions.pose(self.cut, direction)
        self._factors.solve(direction.change.unknowns)
        return self._lengths(direction)

    def _lengths(self, direction: Direction) -> Lengths:
        """How far it can go before a slack or a weight reaches zero, up to 1."""
        slack_loss, weight_loss = directions.follow(self.cut, direction)
        # Q ties the gradient to the values, so both have to go equally far.
        if self.region.is_curved:
            slack_loss = weight_loss = max(slack_loss, weight_loss)
        return 1 / max(1.0, slack_loss), 1 / max(1.0, weight_loss)

    def _tolerances(self) -> Floats:
        totals, mu = self.totals, self.mean_product
        value, largest_price = 1 + totals.largest_value, max(totals.largest_price, 1e-30)
        for_rows = _TOLERANCE * max(totals.most_loosening, mu / largest_price, 1e-14)
        for_variables = _TOLERANCE * max(totals.most_unmet, mu / value, 1e-15 * largest_price)
        return np.where(self.region.quantities.is_variable, for_variables, for_rows)

    def _read(self) -> Totals:
        region, point, reading = self.region, self.point, self.reading
        price(region.quantities, region.sides, point, reading.prices)
        multiply(region.matrix, self._no_diagonal, point.unknowns, reading.coupled)
        if region.is_curved:
            multiply(region.coupling, region.quantities.curvature, point.unknowns, reading.bent)
        return Totals(*read(region.quantities, region.sides, point, reading))
