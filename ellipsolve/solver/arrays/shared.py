"""Rationals that share one long factor in their denominators, as the entries of a solution do."""

from fractions import Fraction
from types import SimpleNamespace
from typing import Any, NamedTuple

import numpy as np
from gmpy2 import gcd, mpq, mpz

from ellipsolve.rational import ZERO, to_fraction
from ellipsolve.solver.arrays.rationals import Rationals
from ellipsolve.solver.arrays.wholes import product, wholes_of

# From this length on, a gcd costs several times a product and a remainder.
_BATCHES_PAY_FROM_BITS = 4000
_BATCH = 48


class Shared(NamedTuple):
    """The vector values/scale. Keeping the scale apart spares a long gcd at every sum."""

    values: Rationals
    scale: mpz

    def tolist(self) -> list[mpq]:
        """In lowest terms."""
        values, scale = self
        if scale.bit_length() < 30:
            scales = product(values.denominators, wholes_of([scale]))
            return Rationals(values.numerators, scales).tolist()
        live = np.flatnonzero(values.numerators)
        pairs = list(
            zip(values.numerators[live].tolist(), values.denominators[live].tolist(), strict=True)
        )
        # Equal entries are common, and a hash is cheap beside a gcd.
        codes: dict[tuple[Any, Any], int] = {}
        places = [codes.setdefault(pair, len(codes)) for pair in pairs]
        pool = _LowestTerms(scale).of(list(codes))
        entries = [ZERO] * len(values)
        for at, place in zip(live.tolist(), places, strict=True):
            entries[at] = pool[place]
        return entries


class _LowestTerms:
    """Most numerators have little in common with the scale. One gcd with their product shows it.

    The others belong to a part of the system with a shorter determinant. They would spoil a
    product, so they are told by a factor of the scale that they all have, and go one by one.
    """

    def __init__(self, scale: mpz) -> None:
        self._scale, self._telling = scale, scale
        self._credit = 3 if scale.bit_length() >= _BATCHES_PAY_FROM_BITS else 0

    def of(self, pairs: list[tuple[Any, Any]]) -> list[mpq]:
        batches = range(0, len(pairs), _BATCH)
        return [value for first in batches for value in self._batch(pairs[first : first + _BATCH])]

    def _batch(self, pairs: list[tuple[Any, Any]]) -> list[mpq]:
        scale = self._scale
        if not self._credit:
            return [mpq(top, bottom * scale) for top, bottom in pairs]
        apart = [not top % self._telling for top, _ in pairs]
        total = mpz(1)
        for (top, _), is_apart in zip(pairs, apart, strict=True):
            total = total if is_apart else total * top % scale
        common = gcd(total, scale)
        if self._is_long(common):
            self._credit -= 1
            values = [mpq(top, bottom * scale) for top, bottom in pairs]
            self._learn(values)
            return values
        self._credit += 1
        return [
            mpq(top, bottom * scale) if is_apart else _reduced(top, bottom, scale, common)
            for (top, bottom), is_apart in zip(pairs, apart, strict=True)
        ]

    def _learn(self, values: list[mpq]) -> None:
        for value in values:
            lost = self._scale // gcd(self._scale, value.denominator)
            if self._is_long(lost) and (shared := gcd(self._telling, lost)).bit_length() > 500:
                self._telling = shared

    def _is_long(self, factor: mpz) -> bool:
        return bool(3 * factor.bit_length() > self._scale.bit_length())


def _reduced(top: Any, bottom: Any, scale: mpz, common: mpz) -> mpq:
    """top/(bottom·scale), given a divisor of the scale that has all it shares with `top`."""
    divisor = gcd(top, common * bottom)
    terms: Any = SimpleNamespace(numerator=top // divisor, denominator=bottom * scale // divisor)
    # gmpy2 takes a Fraction's terms as they are, and would look for a gcd in any others.
    lowest: Fraction = to_fraction(terms)
    return mpq(lowest)
