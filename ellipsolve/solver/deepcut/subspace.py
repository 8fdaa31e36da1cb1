"""A program as dense arrays of a chosen precision, with its equalities solved for."""

from dataclasses import dataclass
from typing import Any

import gmpy2
import numpy as np

from ellipsolve.model import Limit, Terms
from ellipsolve.solver.compiled import Integers, Reals
from ellipsolve.solver.monitor import Monitor
from ellipsolve.solver.scaling import Scaled


def number(value: Any, bits: int, exponent: int = 0) -> Any:
    """value·2^exponent, as a float for 53 bits and otherwise as an MPFR number."""
    exact = gmpy2.mpfr(value, bits)
    exact = gmpy2.mul_2exp(exact, exponent) if exponent >= 0 else gmpy2.div_2exp(exact, -exponent)
    return float(exact) if bits == 53 else exact


def filled(shape: int | tuple[int, int], value: float, bits: int) -> Reals:
    return np.full(shape, number(value, bits), dtype=float if bits == 53 else object)


@dataclass(frozen=True)
class Subspace:
    """The quantities are origin + slopes·z, where z holds the variables that stay `free`.

    The objective is constant + cost·z + ½ zᵀ·curvature·z.
    """

    free: Integers
    origin: Reals
    slopes: Reals
    lower: Reals
    upper: Reals
    constant: Any
    cost: Reals
    curvature: Reals

    @classmethod
    def of(cls, scaled: Scaled, bits: int, monitor: Monitor) -> "Subspace":
        program, n = scaled.program, scaled.width
        rows, lower, upper, cost = _arrays(scaled, bits)
        slopes = np.vstack((filled((n, n), 0, bits) + np.eye(n, dtype=int), rows))
        origin = filled(len(lower), 0, bits)
        free = np.arange(n)
        equalities = [k for k in range(len(lower)) if program.is_fixed(k)]
        noise = number(1, bits, -bits * 7 // 8)
        while equalities and len(free):
            monitor.poll()
            # Complete pivoting keeps the slopes small.
            sizes = np.abs(slopes[equalities])
            position, j = divmod(int(np.argmax(sizes)), len(free))
            if sizes[position, j] <= noise:
                break
            k = equalities.pop(position)
            column = slopes[:, j] / slopes[k, j]
            origin = origin + column * (lower[k] - origin[k])
            slopes = np.delete(slopes - np.outer(column, slopes[k]), j, axis=1)
            slopes[k], origin[k] = slopes[k] * 0, lower[k]
            free = np.delete(free, j)
        slopes[equalities] *= 0

        constant, curvature = cost @ origin[:n], filled((0, len(free)), 0, bits)
        if program.quadratic:
            shifts = scaled.cost_exponent - scaled.exponents[:n]
            square = _matrix(scaled, bits, program.quadratic, shifts)
            pull = square @ origin[:n]
            constant, cost = constant + pull @ origin[:n] / 2, cost + pull
            curvature = slopes[:n].T @ square @ slopes[:n]
        return cls(free, origin, slopes, lower, upper, constant, cost @ slopes[:n], curvature)

    def values(self, z: Reals) -> Reals:
        return self.origin + self.slopes @ z if len(z) else self.origin


def _arrays(scaled: Scaled, bits: int) -> tuple[Reals, Reals, Reals, Reals]:
    """The rows, both sides and the cost."""
    if bits == 53:
        return scaled.dense(), scaled.lower, scaled.upper, scaled.cost
    program, exponents = scaled.program, scaled.exponents.tolist()

    def sides(limits: list[Limit], absent: str) -> Reals:
        pairs = zip(limits, exponents, strict=True)
        return np.array([number(absent if s is None else s, bits, -e) for s, e in pairs], object)

    rows = _matrix(scaled, bits, dict(enumerate(program.rows)), scaled.exponents[scaled.width :])
    (cost,) = _matrix(scaled, bits, {0: program.cost}, np.array([scaled.cost_exponent]))
    return rows, sides(program.lower, "-inf"), sides(program.upper, "inf"), cost


def _matrix(scaled: Scaled, bits: int, rows: dict[int, Terms], units: Integers) -> Reals:
    """Forms in the scaled variables, each in units of a power of two."""
    matrix = filled((len(units), scaled.width), 0, bits)
    for i, terms in rows.items():
        for j, value in terms.items():
            matrix[i, j] = number(value, bits, int(scaled.exponents[j] - units[i]))
    return matrix
