"""A system of inequalities with whole data, and the numbers that the theory derives from it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from operator import mul
from typing import NamedTuple

from gmpy2 import mpq, mpz

from ellipsolve.rational import ZERO


class Inequality(NamedTuple):
    """normal·x ≤ side."""

    name: str
    normal: list[mpz]
    side: mpz

    def rate(self, vector: Sequence[mpq]) -> mpq:
        return sum(map(mul, self.normal, vector), ZERO)


@dataclass(frozen=True)
class System:
    """Ax < b if `strict`, otherwise Ax ≤ b."""

    dimension: int
    rows: list[Inequality]
    strict: bool = False

    @cached_property
    def input_size(self) -> int:
        """L = Σ log₂(|aᵢⱼ| + 1) + Σ log₂(|bᵢ| + 1) + log₂(mn) + 1, rounded up."""
        factors = [
            abs(entry) + 1 for row in self.rows for entry in (*row.normal, row.side) if entry
        ]
        factors.append(mpz(max(1, len(self.rows) * self.dimension)))
        while len(factors) > 1:
            # In rounds, because one running product would take quadratic time.
            factors = [math.prod(factors[at : at + 8]) for at in range(0, len(factors), 8)]
        return int((factors[0] - 1).bit_length()) + 1

    @property
    def step_bound(self) -> int:
        """This many steps without a solution prove that there is none.

        Each step multiplies the volume by less than 2^(−1/(2(n+1))). A closed system, loosened by
        2^−L, holds a ball of radius 2^−2L around each solution: 2^−3nL of the first ball's volume.
        """
        n = self.dimension
        return (4 * (n + 1) ** 2 if self.strict else 6 * n * (n + 1)) * self.input_size

    def holds_at(self, x: Sequence[mpq]) -> bool:
        if self.strict:
            return all(row.rate(x) < row.side for row in self.rows)
        return all(row.rate(x) <= row.side for row in self.rows)
