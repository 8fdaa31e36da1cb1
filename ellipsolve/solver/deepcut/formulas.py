"""The smallest ellipsoid around a slice of the unit ball."""

import math
from typing import Any

import gmpy2
import numpy as np

from ellipsolve.solver.compiled import compiled_as, kernel_part


def _processor_sqrt(value: Any) -> Any:
    return math.sqrt(value)


@compiled_as(_processor_sqrt)
def sqrt(value: Any) -> Any:
    """The processor's square root for its own floats, and otherwise MPFR's."""
    return np.sqrt(value) if isinstance(value, np.float64) else gmpy2.sqrt(value)


@kernel_part
def slice_ellipsoid(n: int, near: float, far: float) -> tuple[float, float, float]:
    """For the slice near ≤ t ≤ far of the ball in n dimensions, where t is one coordinate:
    the new centre's t, the semi-axis along t, and the semi-axis across it.

    far = 1 is a deep cut, and near = 0 as well is Khachiyan's central cut. The slice has to be
    worth cutting to: near·far > −1/n.

    For any w ≥ 1 the slice satisfies |u|² − 1 + (w − 1)(t − near)(t − far) ≤ 0. With the slice's
    middle m, half-width h and e = 1 − h² − m², that ellipsoid's volume is least at the root of
    (n − 1)h²w² − ew − (n + 1)m² = 0.
    """
    m, h = (near + far) / 2, (far - near) / 2
    if n == 1:
        return m, h, h
    e = 1 - h * h - m * m
    spread = (e + sqrt(e * e + 4 * (n * n - 1) * h * h * m * m)) / (2 * (n - 1))  # h²w
    flatten = h * h / spread  # 1/w
    across_squared = e + spread + m * m * flatten
    return m * (1 - flatten), sqrt(across_squared * flatten), sqrt(across_squared)
