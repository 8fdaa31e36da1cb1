"""The one exact, sparse form of a problem: readers produce it, solver and checker consume it."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from operator import mul
from typing import TypeAlias

from gmpy2 import mpq

from ellipsolve.rational import ZERO

# Non-zero coefficients by variable position.
Terms = dict[int, mpq]
# One side of a range; None is no limit.
Limit: TypeAlias = mpq | None


def dot(terms: Terms, vector: Sequence[mpq]) -> mpq:
    return sum(map(mul, terms.values(), map(vector.__getitem__, terms)), ZERO)


@dataclass(frozen=True, slots=True)
class Variable:
    """Its bounds may cross, which makes the problem infeasible."""

    name: str
    lower: Limit = None
    upper: Limit = None
    integer: bool = False


@dataclass(frozen=True, slots=True)
class Row:
    """lower ≤ terms·x ≤ upper, with at least one side, and lower ≤ upper.

    A strict row has exactly one side.
    """

    name: str
    terms: Terms
    lower: Limit = None
    upper: Limit = None
    strict: bool = False


@dataclass(frozen=True, slots=True)
class Model:
    """Optimise offset + cost·x + ½ xᵀQx; with `cost` None, only ask for a feasible point.

    `quadratic` holds the non-empty rows of the symmetric Q, both triangles. Where it has any,
    `cost` is not None.
    """

    variables: list[Variable]
    rows: list[Row]
    cost: Terms | None = None
    maximize: bool = False
    offset: mpq = ZERO
    quadratic: dict[int, Terms] = field(default_factory=dict)

    @property
    def has_integers(self) -> bool:
        return any(variable.integer for variable in self.variables)

    @property
    def has_strict_rows(self) -> bool:
        return any(row.strict for row in self.rows)

    @property
    def nonzeros(self) -> int:
        return sum(len(row.terms) for row in self.rows)

    @property
    def sign(self) -> int:
        """What to multiply the objective by so that lower is better."""
        return -1 if self.maximize else 1
