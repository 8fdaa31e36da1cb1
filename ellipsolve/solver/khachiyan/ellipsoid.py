"""The ellipsoid {x : (x − z)ᵀB⁻¹(x − z) ≤ 1} and its central cut, in the current MPFR precision."""

import math

import gmpy2
import numpy as np

from ellipsolve.solver.compiled import Reals


class Breakdown(Exception):
    """Rounding has spoilt the run."""


class Ellipsoid:
    def __init__(self, dimension: int, radius_bits: int) -> None:
        """The ball of radius 2^radius_bits around the origin."""
        self.center = np.full(dimension, gmpy2.mpfr(0), object)
        self.shape = np.diag(np.full(dimension, gmpy2.exp2(2 * radius_bits), object))

    def axis(self, normal: Reals) -> Reals:
        """Ba/√(aᵀBa): from the centre to the point that is farthest along the normal a."""
        image = self.shape.dot(normal)
        square = normal.dot(image)
        if not square > 0:
            raise Breakdown
        return np.asarray(image / gmpy2.sqrt(square))

    def cut(self, axis: Reals) -> None:
        """Become the smallest ellipsoid around the half that lies against the axis."""
        n = len(self.center)
        self.center = self.center - axis / (n + 1)
        if n == 1:
            self.shape = self.shape / 4
        else:
            outer = np.multiply.outer(axis, axis) * (gmpy2.mpfr(2) / (n + 1))
            self.shape = (self.shape - outer) * (gmpy2.mpfr(n * n) / (n * n - 1))


def log10_volume_ratio(n: int) -> float:
    """Every cut multiplies the volume by n/(n+1) · (n²/(n²−1))^((n−1)/2)."""
    stretch = (n - 1) / 2 * math.log10(n * n / (n * n - 1)) if n > 1 else 0.0
    return math.log10(n / (n + 1)) + stretch
