"""A vector of rationals, as two arrays of whole numbers."""

from collections.abc import Sequence
from dataclasses import dataclass
from operator import attrgetter
from typing import Any

import gmpy2
import numpy as np
from gmpy2 import mpq
from numpy.typing import NDArray

from ellipsolve.model import Limit, Terms
from ellipsolve.solver.arrays.wholes import (
    Wholes,
    difference,
    is_short,
    modest_multiple,
    objects_of,
    product,
    signs,
    wholes_of,
)
from ellipsolve.solver.compiled import Floats, Integers

# Below this, finding the equal numbers costs more than converting each.
_WORTH_SHARING = 100
_numerator, _denominator = attrgetter("numerator"), attrgetter("denominator")


@dataclass(frozen=True, slots=True)
class Rationals:
    """Denominators are positive. Arithmetic leaves common factors in, which spares the gcds."""

    numerators: Wholes
    denominators: Wholes

    @classmethod
    def of(cls, numbers: Sequence[Any]) -> "Rationals":
        if len(numbers) < _WORTH_SHARING:
            return cls.of_each(numbers)
        # Converting is slow, and the readers share one object among equal numbers.
        pool, codes = pooled(numbers)
        return cls.of_each(pool)[codes]

    @classmethod
    def of_each(cls, numbers: Sequence[Any]) -> "Rationals":
        return cls(*(wholes_of(list(map(part, numbers))) for part in (_numerator, _denominator)))

    @classmethod
    def of_terms(cls, terms: Terms, length: int) -> "Rationals":
        places = np.fromiter(terms, np.int64, len(terms))
        return cls.of(list(terms.values())).spread(places, length)

    @classmethod
    def of_limits(cls, limits: Sequence[Limit]) -> tuple["Rationals", NDArray[np.bool_]]:
        """With zeros for those that are absent; and which are present."""
        pool, codes = pooled(limits)
        present = np.array([limit is not None for limit in pool], bool)
        return cls.of_each([limit or 0 for limit in pool])[codes], present[codes]

    def __len__(self) -> int:
        return len(self.numerators)

    def __getitem__(self, places: Any) -> "Rationals":
        return Rationals(self.numerators[places], self.denominators[places])

    def __sub__(self, other: "Rationals") -> "Rationals":
        left = product(self.numerators, other.denominators)
        right = product(other.numerators, self.denominators)
        return Rationals(difference(left, right), product(self.denominators, other.denominators))

    def __neg__(self) -> "Rationals":
        return Rationals(-self.numerators, self.denominators)

    def times(self, whole: Any) -> "Rationals":
        return Rationals(product(self.numerators, wholes_of([whole])), self.denominators)

    def dot(self, other: "Rationals") -> mpq:
        live = np.flatnonzero((self.numerators != 0) & (other.numerators != 0))
        products = Rationals(
            product(self.numerators[live], other.numerators[live]),
            product(self.denominators[live], other.denominators[live]),
        )
        values, common = products.over_one_denominator()
        return mpq(sum(values.tolist()), common)

    def signs(self) -> Integers:
        return signs(self.numerators)

    def compared_with(self, other: "Rationals") -> Integers:
        """The sign of each difference."""
        return (self - other).signs()

    def spread(self, places: Integers, length: int) -> "Rationals":
        """A longer vector that has these entries at those places, and zeros elsewhere."""
        numerators = np.zeros(length, self.numerators.dtype)
        denominators = np.ones(length, self.denominators.dtype)
        numerators[places], denominators[places] = self.numerators, self.denominators
        return Rationals(numerators, denominators)

    def followed_by(self, other: "Rationals") -> "Rationals":
        return Rationals(
            np.concatenate((self.numerators, other.numerators)),
            np.concatenate((self.denominators, other.denominators)),
        )

    def over_one_denominator(self) -> tuple[Wholes, Any]:
        """Numerators and their denominator. If that would be very long: the rationals, and 1."""
        common = modest_multiple(self.denominators)
        if common is None:
            return objects_of(self.tolist()), 1
        if common == 1:
            return self.numerators, 1
        return product(self.numerators, wholes_of([common]) // self.denominators), common

    def tolist(self) -> list[mpq]:
        """In lowest terms. Short numbers that are written alike share one object."""
        numerators, denominators = self.numerators, self.denominators
        if len(self) < _WORTH_SHARING or not is_short(numerators, denominators):
            return list(map(mpq, numerators.tolist(), denominators.tolist()))
        order = np.lexsort((denominators, numerators))
        new = np.ones(len(self), bool)
        new[1:] = (np.diff(numerators[order]) != 0) | (np.diff(denominators[order]) != 0)
        firsts, codes = order[new], np.empty(len(self), np.int64)
        codes[order] = np.cumsum(new) - 1
        pool = list(map(mpq, numerators[firsts].tolist(), denominators[firsts].tolist()))
        return list(objects_of(pool)[codes].tolist())

    def terms(self) -> Terms:
        live = np.flatnonzero(self.numerators)
        return dict(zip(live.tolist(), self[live].tolist(), strict=True))

    def split(self) -> tuple[Floats, Integers]:
        """Each number as fraction × 2^exponent, whether or not it is in the range of floats."""
        (top, top_exponents), (bottom, bottom_exponents) = map(
            _split, (self.numerators, self.denominators)
        )
        fractions, exponents = np.frexp(top / bottom)
        return fractions, np.where(top != 0, top_exponents - bottom_exponents + exponents, 0)


def pooled(items: Sequence[Any]) -> tuple[list[Any], Integers]:
    """The distinct objects, or all if they are few; and for each item its place among them."""
    if len(items) < _WORTH_SHARING:
        return list(items), np.arange(len(items))
    identities = np.fromiter(map(id, items), np.int64, len(items))
    distinct, codes = np.unique(identities, return_inverse=True)
    examples = np.empty(len(distinct), np.int64)
    examples[codes] = np.arange(len(items))
    return list(map(items.__getitem__, examples.tolist())), codes


def _split(wholes: Wholes) -> tuple[Floats, Integers]:
    try:
        floats = wholes.astype(float)
    except OverflowError:
        floats = np.array([np.inf])
    if np.isfinite(floats).all():
        fractions, exponents = np.frexp(floats)
        return fractions, exponents.astype(np.int64)
    shifts = [max(0, gmpy2.bit_length(whole) - 62) for whole in wholes.tolist()]
    tops = np.fromiter(wholes >> objects_of(shifts), np.int64, len(wholes))
    fractions, exponents = np.frexp(tops.astype(float))
    return fractions, exponents + np.array(shifts, np.int64)
