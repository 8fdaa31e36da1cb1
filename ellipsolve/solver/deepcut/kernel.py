"""The deep-cut loop. numba compiles it for float64; for MPFR the same code runs as Python.

The ellipsoid is {z + scale·Ju : |u| ≤ 1}. Keeping the factor J, rather than B = scale²·JJᵀ, means
that B cannot become indefinite.
"""

import math
from typing import NamedTuple

from ellipsolve.solver.compiled import Integers, Reals, kernel, kernel_part
from ellipsolve.solver.deepcut.formulas import slice_ellipsoid, sqrt

RUNNING, CONVERGED, EXHAUSTED = range(3)
# Places in `numbers`. FINEST is the thinnest slice that the precision can carry.
SCALE, LOG_VOLUME, BEST, BOUND, TOLERANCE, FINEST = range(6)
# Places in `counts`.
STEPS, LAST_CUT, FOUND, LAST_ROW = range(4)


class Cutting(NamedTuple):
    """Minimise cost·z + ½ zᵀ·curvature·z subject to lower ≤ normals·z ≤ upper.

    The first rows are the box around z. `curvature` is empty for a linear cost. LAST_CUT is a row,
    or -1 for the objective. Vectors along z may be padded with zeros; `factor` has n rows.
    """

    normals: Reals
    lower: Reals
    upper: Reals
    cost: Reals
    curvature: Reals
    center: Reals
    factor: Reals
    best: Reals
    numbers: Reals
    counts: Integers
    # Room to work in: the objective's gradient, and g = Jᵀa for the cut's normal a.
    gradient: Reals
    image: Reals


@kernel_part
def _combine(matrix: Reals, weights: Reals, out: Reals) -> None:
    """out = matrixᵀ·weights. Four rows at a time keeps the loads ahead of the stores."""
    count = len(matrix)
    for j in range(len(out)):
        out[j] = 0
    for i in range(0, count - 3, 4):
        a, b, c, d = weights[i], weights[i + 1], weights[i + 2], weights[i + 3]
        first, second, third, fourth = matrix[i], matrix[i + 1], matrix[i + 2], matrix[i + 3]
        for j in range(len(out)):
            out[j] += a * first[j] + b * second[j] + c * third[j] + d * fourth[j]
    for i in range(count - count % 4, count):
        a, first = weights[i], matrix[i]
        for j in range(len(out)):
            out[j] += a * first[j]


@kernel_part
def _dot(left: Reals, right: Reals) -> float:
    total = 0.0
    for j in range(len(left)):
        total += left[j] * right[j]
    return total


@kernel_part
def _next_violated(state: Cutting) -> int:
    """Rows take turns. Seeking the most violated one costs more than the steps that it saves."""
    lower, upper, row = state.lower, state.upper, state.counts[LAST_ROW]
    for _ in range(len(lower)):
        row = row + 1 if row + 1 < len(lower) else 0
        if not lower[row] <= _dot(state.center, state.normals[row]) <= upper[row]:
            state.counts[LAST_ROW] = row
            return int(row)
    return -1


@kernel_part
def _overgrown(state: Cutting) -> int:
    """One coordinate in turn, if the ellipsoid far outreaches its box there.

    Directions that no row cuts stretch at every step, until rounding swamps the thin ones.
    """
    n = len(state.factor)
    j = state.counts[STEPS] % n
    reach = state.numbers[SCALE] ** 2 * _dot(state.factor[j], state.factor[j])
    return int(j) if reach > 4 * n * (state.upper[j] - state.lower[j]) ** 2 else -1


@kernel_part
def _objective(state: Cutting) -> float:
    """The objective at the centre. Leaves its gradient in `gradient`."""
    _combine(state.curvature, state.center, state.gradient)
    value = _dot(state.cost, state.center) + _dot(state.center, state.gradient) / 2
    for j in range(len(state.cost)):
        state.gradient[j] += state.cost[j]
    return value


@kernel_part
def _shrink(state: Cutting, length: float, near: float, far: float) -> None:
    """Keep the slice near ≤ t ≤ far, where t = −u·g/length and `length` is ±|g|."""
    n, factor, image, numbers = len(state.factor), state.factor, state.image, state.numbers
    middle, half = (near + far) / 2, max((far - near) / 2, numbers[FINEST])
    shift, along, across = slice_ellipsoid(n, middle - half, min(middle + half, 1.0))
    move, squeeze = shift * numbers[SCALE] / length, (1 - along / across) / (length * length)
    center = state.center
    for i in range(0, n - 3, 4):
        a = b = c = d = 0.0
        for j in range(len(image)):
            g = image[j]
            a, b = a + factor[i][j] * g, b + factor[i + 1][j] * g
            c, d = c + factor[i + 2][j] * g, d + factor[i + 3][j] * g
        center[i] -= move * a
        center[i + 1] -= move * b
        center[i + 2] -= move * c
        center[i + 3] -= move * d
        a, b, c, d = a * squeeze, b * squeeze, c * squeeze, d * squeeze
        for j in range(len(image)):
            g = image[j]
            factor[i][j] -= a * g
            factor[i + 1][j] -= b * g
            factor[i + 2][j] -= c * g
            factor[i + 3][j] -= d * g
    for i in range(n - n % 4, n):
        a = _dot(factor[i], image)
        center[i] -= move * a
        for j in range(len(image)):
            factor[i][j] -= squeeze * a * image[j]
    numbers[SCALE] *= across
    numbers[LOG_VOLUME] += math.log(along * across ** (n - 1))


@kernel_part
def cut_repeatedly(state: Cutting, steps: int) -> int:
    numbers, counts = state.numbers, state.counts
    for _ in range(steps):
        row = _next_violated(state)
        if row < 0:
            value = _objective(state)
            if not counts[FOUND] or value < numbers[BEST]:
                counts[FOUND], numbers[BEST] = 1, value
                for j in range(len(state.center)):
                    state.best[j] = state.center[j]
            above, below = value - numbers[BEST], -math.inf
        overgrown = _overgrown(state)
        row = row if overgrown < 0 else overgrown
        normal = state.gradient if row < 0 else state.normals[row]
        if row >= 0:
            value = _dot(state.center, normal)
            above, below = value - state.upper[row], state.lower[row] - value
        _combine(state.factor, normal, state.image)
        length = sqrt(_dot(state.image, state.image))
        reach = numbers[SCALE] * length
        if row < 0:
            # By convexity, no point of the ellipsoid is below the tangent plane at its centre.
            numbers[BOUND] = max(numbers[BOUND], min(value - reach, numbers[BEST]))
            if numbers[BEST] - numbers[BOUND] <= numbers[TOLERANCE] * (abs(numbers[BEST]) + 1e-3):
                return CONVERGED
        if below > above:
            above, below, length = below, above, -length
        if not above < reach < math.inf or not reach > 0:
            return EXHAUSTED
        _shrink(state, length, above / reach, min(-below / reach, 1.0))
        counts[STEPS] += 1
        counts[LAST_CUT] = row
    return RUNNING


@kernel
def cut_in_floats(state: Cutting, steps: int) -> int:
    return cut_repeatedly(state, steps)
