"""One step: factor the ellipsoid, find its centre, and search on with the same factors."""

from collections.abc import Callable

import numpy as np

from ellipsolve.solver.linear.cholesky.graph import Flags, multiply
from ellipsolve.solver.multicut import directions
from ellipsolve.solver.multicut.directions import Cut, Direction, Softening
from ellipsolve.solver.multicut.point import Point, Reading, Totals, price, read
from ellipsolve.solver.multicut.sides import Region
from ellipsolve.solver.multicut.start import first_point
from ellipsolve.solver.multicut.tune import T

_CLEARLY_FASTER = 3.0

Lengths = tuple[float, float]


class Weighting:
    """A point that meets the loosened sides, and weights on those sides."""

    def __init__(self, region: Region, caution: float) -> None:
        self.region, self._factors = region, region.factors
        size, count = len(region.places), len(region.sides.owner)
        self.point = first_point(region, caution)
        self.reading = Reading(*np.zeros((5, size)), np.zeros(count))
        self.cut = Cut(
            region.quantities,
            region.sides,
            self.point,
            self.reading,
            np.zeros(size),
            np.zeros(count),
        )
        self.to_centre, self._best, self._trial = (
            Direction(np.zeros(count), np.zeros(size), Point(np.zeros(size), *np.zeros((2, count))))
            for _ in range(3)
        )
        self._no_diagonal, self._count = np.zeros(size), max(count, 1)
        self._centre_lengths = (0.0, 0.0)
        self._corrections = int(
            min(T.maxcorr, T.corr + np.log2(max(1, region.factors.solves_per_factorisation / 2)))
        )
        self.totals = self._read()
        self.solves = 0
        self._floor = T.qleast if region.is_curved else T.least

    @property
    def mean_product(self) -> float:
        """μ."""
        return self.totals.gap / self._count

    def shape(self) -> None:
        """Factor the ellipsoid of the present weights, and find its centre."""
        mu, totals = self.mean_product, self.totals
        X, Y = max(totals.largest_value, 1.0), max(totals.largest_price, 1e-30)
        softening = Softening(
            T.box * mu,
            T.free * mu,
            self._floor * T.pf * Y / X,
            min(T.eq * mu / Y / Y, 1e-6 * X / Y),
            self._floor * T.df * X / Y,
        )
        directions.stiffen(self.cut, softening, self._factors.diagonal)
        self._factors.factor()
        self._centre_lengths = self._find(self.to_centre)

    def move(self, poll: Callable[[], None]) -> None:
        """Go as far towards the centre as keeps all products weight·slack of a like size."""
        point, straight, (primal, dual) = self.point, self.to_centre.change, self._centre_lengths
        gap = self.totals.gap
        left = (point.slacks + primal * straight.slacks) @ (point.weights + dual * straight.weights)
        target = self.mean_product * min(1.0, max(left / gap, 1e-3) ** T.power) if gap else 0.0
        # The way to the centre bends by the product of its two changes.
        aims = np.multiply(straight.slacks, straight.weights, out=self._best.aims)
        if T.second and min(primal, dual) < T.second:
            aims *= (
                max(primal * dual, min(primal, dual)) / T.second
                if 0
                else min(primal, dual) / T.second
            )
        np.subtract(target, aims, out=aims)
        lengths = self._find(self._best)
        for _ in range(self._corrections):
            if min(lengths) > 0.9:
                break
            poll()
            further = (min(1.0, 1.2 * lengths[0] + T.reach), min(1.0, 1.2 * lengths[1] + T.reach))
            directions.recentre(point, self._best, further, target, self._trial.aims)
            reached = self._find(self._trial)
            gain = sum(reached) - sum(lengths)
            if gain > 0:
                self._best, self._trial, lengths = self._trial, self._best, reached
            if not gain > 0.1 * T.reach:
                break
        before, after = self._factors.refine(
            self._best.side, self._best.change.unknowns, self._tolerances()
        )
        self.errs = before, after
        if after < before:
            lengths = self._lengths(self._best)
        if after > T.bad:
            self._floor = min(self._floor * T.up, T.top)
        share = min(T.frac, max(0.9, 1 - T.blk * (1 - min(lengths)) - 0.0))
        self.lengths = lengths = (share * lengths[0], share * lengths[1])
        directions.advance(self.region.quantities, point, self._best.change, lengths, point)
        self.totals = self._read()

    def tight(self) -> Flags:
        """By quantity. As the products fall, a tight side loses its slack, and any other its weight.

        The last move shows which, whatever the side's units. Where both fell alike, size decides.
        """
        (_, slacks, weights), change = self.point, self._best.change
        slack_fall = 1 - self.lengths[0] * change.slacks / slacks
        weight_fall = 1 - self.lengths[1] * change.weights / weights
        ratio = slack_fall / weight_fall
        is_tight = (ratio > _CLEARLY_FASTER) | ((ratio > 1 / _CLEARLY_FASTER) & (slacks < weights))
        quantities = self.region.quantities
        return (self.region.total(is_tight * 1.0) > 0) | (quantities.lower == quantities.upper)

    def _find(self, direction: Direction) -> Lengths:
        self.solves += 1
        directions.pose(self.cut, direction)
        self._factors.solve(direction.change.unknowns)
        return self._lengths(direction)

    def _lengths(self, direction: Direction) -> Lengths:
        slack_loss, weight_loss = directions.follow(self.cut, direction)
        if self.region.is_curved:
            slack_loss = weight_loss = max(slack_loss, weight_loss)
        return 1 / max(1.0, slack_loss), 1 / max(1.0, weight_loss)

    def _tolerances(self) -> np.ndarray:
        totals, mu = self.totals, self.mean_product
        for_rows = max(totals.most_loosening, mu / (1e-30 + totals.largest_price), 1e-14)
        for_variables = max(
            totals.most_unmet,
            mu / (1 + totals.largest_value),
            1e-15 * totals.largest_price + 1e-300,
        )
        return np.where(self.region.quantities.is_variable, T.tol * for_variables, T.tol * for_rows)

    def _read(self) -> Totals:
        region, point, reading = self.region, self.point, self.reading
        price(region.quantities, region.sides, point, reading.prices)
        multiply(region.matrix, self._no_diagonal, point.unknowns, reading.coupled)
        if region.is_curved:
            multiply(region.coupling, region.quantities.curvature, point.unknowns, reading.bent)
        return Totals(*read(region.quantities, region.sides, point, reading))
