"""One step: factor the ellipsoid, find its centre, and search on with the same factors."""

import numpy as np

from ellipsolve.solver.linear.cholesky.graph import multiply
from ellipsolve.solver.multicut import directions
from ellipsolve.solver.multicut.directions import Cut, Direction, Softening
from ellipsolve.solver.multicut.point import Point, Reading, Totals, price, read
from ellipsolve.solver.multicut.sides import Region
from ellipsolve.solver.multicut.start import first_point
from ellipsolve.solver.multicut.tune import T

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

    @property
    def mean_product(self) -> float:
        """μ."""
        return self.totals.gap / self._count

    def shape(self) -> None:
        """Factor the ellipsoid of the present weights, and find its centre."""
        mu, totals = self.mean_product, self.totals
        quad = self.region.coupling is not None
        X, Y = max(totals.largest_value, 1.0), max(totals.largest_price, 1e-30)
        softening = Softening(
            T.box * mu,
            T.free * mu,
            (T.qleast if quad else T.least) * Y / X,
            max((T.qeq if quad else T.eqmin) * X / Y, min(T.eq * mu / Y / Y, 1e-6 * X / Y)),
        )
        directions.stiffen(self.cut, softening, self._factors.diagonal)
        self._factors.factor()
        self._centre_lengths = self._find(self.to_centre)

    def move(self) -> None:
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
            further = (min(1.0, 1.2 * lengths[0] + T.reach), min(1.0, 1.2 * lengths[1] + T.reach))
            directions.recentre(point, self._best, further, target, self._trial.aims)
            reached = self._find(self._trial)
            gain = sum(reached) - sum(lengths)
            if gain > 0:
                self._best, self._trial, lengths = self._trial, self._best, reached
            if not gain > 0.1 * T.reach:
                break
        if self._factors.refine(self._best.side, self._best.change.unknowns, self._tolerances()):
            lengths = self._lengths(self._best)
        share = min(T.frac, max(0.9, 1 - T.blk * (1 - min(lengths)) - 0.0))
        self.lengths = lengths = (share * lengths[0], share * lengths[1])
        directions.advance(self.region.quantities, point, self._best.change, lengths, point)
        self.totals = self._read()

    def _find(self, direction: Direction) -> Lengths:
        self.solves += 1
        directions.pose(self.cut, direction)
        self._factors.solve(direction.change.unknowns)
        return self._lengths(direction)

    def _lengths(self, direction: Direction) -> Lengths:
        slack_loss, weight_loss = directions.follow(self.cut, direction)
        if self.region.coupling is not None and T.same:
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
        multiply(self._factors.lower, self._no_diagonal, point.unknowns, reading.coupled)
        if region.coupling is not None:
            multiply(region.coupling, region.quantities.curvature, point.unknowns, reading.bent)
        return Totals(*read(region.quantities, region.sides, point, reading))
