"""One phase of deep cuts: from a box around the variables to an estimate of the optimum."""

import math
from typing import Any

import gmpy2
import numpy as np

from ellipsolve.solver.compiled import Reals
from ellipsolve.solver.deepcut import kernel
from ellipsolve.solver.deepcut.subspace import Subspace, filled, number
from ellipsolve.solver.estimate import Ending, Estimate
from ellipsolve.solver.monitor import Monitor
from ellipsolve.solver.phase import Phase, Snapshot, log10_ball_volume
from ellipsolve.solver.scaling import Scaled

# Multiplications between looks at the clock: a few milliseconds in either arithmetic.
_FLOAT_WORK_PER_POLL = 10**7
_MPFR_WORK_PER_POLL = 10**4
# Rows of this many floats fill whole vector registers.
_LANES = 8


def search(scaled: Scaled, monitor: Monitor, box_bits: int, bits: int) -> Estimate:
    """Search a box that reaches 2^box_bits times as far as the sides do."""
    monitor.use_precision(bits)
    with gmpy2.context(precision=bits), np.errstate(all="ignore"):
        return Search(scaled, monitor, box_bits, bits).run()


def starting_state(
    normals: Reals, lower: Reals, upper: Reals, cost: Reals, curvature: Reals, bits: int
) -> kernel.Cutting:
    """The smallest ellipsoid around the box, which is the first rows."""
    n = normals.shape[1]
    padded = n + -n % (_LANES if bits == 53 else 1)

    def widened(matrix: Reals) -> Reals:
        wide = filled((len(matrix), padded), 0, bits)
        wide[:, : matrix.shape[1]] = matrix
        return wide

    semi_axes = (upper[:n] - lower[:n]) * number(n, bits) ** 0.5 / 2
    numbers = filled(6, 1, bits)
    numbers[kernel.LOG_VOLUME] = sum(map(gmpy2.log, semi_axes))
    numbers[kernel.BOUND] = -math.inf
    numbers[kernel.TOLERANCE] = number(1, bits, -bits * 4 // 7)
    numbers[kernel.FINEST] = number(1, bits, -min(bits // 3, 500))
    (center,) = widened((lower[None, :n] + upper[:n]) / 2)
    state = kernel.Cutting(
        normals=widened(normals),
        lower=lower,
        upper=upper,
        cost=cost,
        curvature=widened(curvature),
        center=center,
        factor=widened(np.diag(semi_axes)),
        best=center.copy(),
        numbers=numbers,
        counts=np.zeros(4, np.int64),
        gradient=filled(padded, 0, bits),
        image=filled(padded, 0, bits),
    )
    # Python indexes lists several times faster than arrays of objects.
    return kernel.Cutting(*(aligned(array) if bits == 53 else array.tolist() for array in state))


def aligned(array: Reals) -> Reals:
    """A copy that starts on a cache line, so that no vector load straddles two."""
    room = np.empty(array.size + _LANES, array.dtype)
    skip = -room.ctypes.data // room.itemsize % _LANES
    copy = room[skip : skip + array.size].reshape(array.shape)
    copy[...] = array
    return copy


class Search:
    def __init__(self, scaled: Scaled, monitor: Monitor, box_bits: int, bits: int) -> None:
        self._scaled, self._monitor, self._bits = scaled, monitor, bits
        self._space = space = Subspace.of(scaled, bits, monitor)
        free, n = space.free, len(space.free)
        # Loosening gives the region a volume where rows leave it flat.
        self._slack = slack = number(1, bits, -bits * 5 // 8)
        lower = space.lower - space.origin - slack * (1 + abs(space.lower))
        upper = space.upper - space.origin + slack * (1 + abs(space.upper))
        norms = (space.slopes * space.slopes).sum(axis=1) ** 0.5
        varies = (norms > slack * slack).astype(bool)
        self._contradicted = bool(((lower > 0) | (upper < 0))[~varies].any())
        varies &= (lower > -math.inf) | (upper < math.inf)
        varies[free] = False
        rows = np.concatenate((free, np.flatnonzero(varies)))
        self._names = [scaled.program.names[k] for k in rows.tolist()]
        lower, upper = lower[rows] / norms[rows], upper[rows] / norms[rows]

        self._radius = number(max([1, *lower, *-upper]), bits, box_bits)
        self._boxed_below, self._boxed_above = lower[:n] < -self._radius, upper[:n] > self._radius
        lower[:n][self._boxed_below], upper[:n][self._boxed_above] = -self._radius, self._radius
        normals = space.slopes[rows] / norms[rows, None]
        self._state = starting_state(normals, lower, upper, space.cost, space.curvature, bits)
        # By then the ellipsoid is smaller than the ball that loosening puts around any solution.
        self._most_steps = int(2 * (n + 1) ** 2 * (2 * bits + gmpy2.log(self._radius)))

        # The map from z to the program's own variables, for the log.
        units = np.array([number(1, bits, e) for e in scaled.exponents[: scaled.width].tolist()])
        self._origin = space.origin[: scaled.width] * units
        self._slopes = space.slopes[: scaled.width] * units[:, None]
        self._cost_unit = number(1, bits, scaled.cost_exponent)
        self._log10_unit = log10_ball_volume(n) + math.log10(2) * int(scaled.exponents[free].sum())

    def run(self) -> Estimate:
        state, monitor = self._state, self._monitor
        with Phase(monitor, self._scaled.program.frame, self._describe) as phase:
            try:
                if len(state.factor) and not self._contradicted:
                    self._cut(phase)
                if not state.counts[kernel.STEPS]:
                    # Trying the first centre against every row settled it.
                    phase.advance(monitor.allowed_steps(1))
            finally:
                self._offer_best_point()
        found = state.counts[kernel.FOUND] or not len(state.factor)
        z = np.array(state.best if found else state.center)[: len(state.factor)]
        values = self._space.values(z)
        if not all(map(gmpy2.is_finite, values)):
            values = values.copy()
            values[:] = 0
        if self._contradicted or not found:
            return Estimate(Ending.EMPTY, values, bits=self._bits)
        edge = self._radius * 0.99
        leans = ((self._boxed_below & (z < -edge)) | (self._boxed_above & (z > edge))).any()
        return Estimate(Ending.LEANING if leans else Ending.CONVERGED, values, bits=self._bits)

    def _cut(self, phase: Phase) -> None:
        state, counts = self._state, self._state.counts
        in_floats = self._bits == 53
        cut = kernel.cut_in_floats if in_floats else kernel.cut_repeatedly
        work = _FLOAT_WORK_PER_POLL if in_floats else _MPFR_WORK_PER_POLL
        chunk = 1 + work // (len(state.factor) * (len(state.lower) + 3 * len(state.factor)))
        status, done = kernel.RUNNING, 0
        while status == kernel.RUNNING and done < self._most_steps:
            status = cut(state, self._monitor.allowed_steps(chunk))
            before, done = done, int(counts[kernel.STEPS])
            phase.advance(done - before)

    def _offer_best_point(self) -> None:
        scaled = self._scaled
        if self._state.counts[kernel.FOUND]:
            values = self._space.values(self._state.best[: len(self._state.factor)])
            if all(map(gmpy2.is_finite, values)):
                self._monitor.offer(scaled.program.frame, lambda j: scaled.exact(j, values[j]))

    def _describe(self, with_center: bool, with_shape: bool) -> Snapshot:
        state = self._state
        scale, log_volume, best, bound, *_ = np.asarray(state.numbers).tolist()
        steps, row, found, _ = np.asarray(state.counts).tolist()
        cut = "objective" if steps else "all"
        if steps and row >= 0:
            cut = self._names[row]
        snapshot = Snapshot(float(log_volume) / math.log(10) + self._log10_unit, cut)
        if found:
            snapshot.objective, snapshot.bound = self._objective(best), self._objective(bound)
        if with_center:
            snapshot.center = (
                self._origin + self._slopes.dot(state.center[: len(state.factor)])
            ).tolist()
        if with_shape:
            factor = self._slopes.dot(state.factor) * scale if len(state.factor) else self._slopes
            snapshot.shape = factor.dot(factor.T).tolist()
        return snapshot

    def _objective(self, value: Any) -> Any:
        return (value + self._space.constant) * self._cost_unit
