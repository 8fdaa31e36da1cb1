"""Rationals that share one long factor in their denominators, as the entries of a solution do."""

from fractions import Fraction
from types import SimpleNamespace
from typing import Any, NamedTuple

import numpy as np
from gmpy2 import gcd, mpq, mpz, primorial

from ellipsolve.rational import ZERO, to_fraction
from ellipsolve.solver.arrays.rationals import Rationals
from ellipsolve.solver.arrays.wholes import product, wholes_of

# From this length on, a gcd costs several times a product and a remainder.
_BATCHES_PAY_FROM_BITS = 4000
_BATCH, _SAMPLE, _SMALL_PRIMES = 32, 12, 20_000
_Pair = tuple[Any, Any]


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
        codes: dict[_Pair, int] = {}
        places = [codes.setdefault(pair, len(codes)) for pair in pairs]
        pool = _lowest_terms(list(codes), scale)
        entries = [ZERO] * len(values)
        for at, place in zip(live.tolist(), places, strict=True):
            entries[at] = pool[place]
        return entries


def _lowest_terms(pairs: list[_Pair], scale: mpz) -> list[mpq]:
    """Each top/(bottom·scale). Where tops have little in common with the scale, one gcd with their
    product shows it for many.

    Others belong to a part of the system with a shorter determinant, and would spoil a product.
    They are told by a long factor of the scale that they have, and are done apart, without it.
    """
    if scale.bit_length() < _BATCHES_PAY_FROM_BITS or len(pairs) < _BATCH:
        return [mpq(top, bottom * scale) for top, bottom in pairs]
    sample = pairs[:: len(pairs) // _SAMPLE]
    factors = [_rough_part(gcd(top, scale)) for top, _ in sample]
    long = [factor for factor in factors if 8 * factor.bit_length() > scale.bit_length()]
    telling = gcd(*long) if long else mpz(1)
    if telling.bit_length() < 256:
        return _in_batches(pairs, scale)
    divided = [divmod(top, telling) for top, _ in pairs]
    inner = [(top, pair[1]) for (top, rest), pair in zip(divided, pairs, strict=True) if not rest]
    outer = [pair for (_, rest), pair in zip(divided, pairs, strict=True) if rest]
    parts = iter(_lowest_terms(inner, scale // telling)), iter(_in_batches(outer, scale))
    return [next(parts[bool(rest)]) for _, rest in divided]


def _rough_part(number: mpz) -> mpz:
    """Without its small primes, in which the entries of one part differ."""
    small = gcd(number, primorial(_SMALL_PRIMES))
    while small > 1:
        number //= small
        small = gcd(number, small * small)
    return number


def _in_batches(pairs: list[_Pair], scale: mpz) -> list[mpq]:
    values: list[mpq] = []
    spoilt = 0
    for first in range(0, len(pairs), _BATCH):
        batch, common = pairs[first : first + _BATCH], scale
        if 2 * _BATCH * spoilt <= first + 4 * _BATCH:
            total = mpz(1)
            for top, _ in batch:
                total = total * top % scale
            common = gcd(total, scale)
        if 2 * common.bit_length() > scale.bit_length():
            spoilt += 1
            values += [mpq(top, bottom * scale) for top, bottom in batch]
        else:
            values += [_reduced(top, bottom, scale, common) for top, bottom in batch]
    return values


def _reduced(top: Any, bottom: Any, scale: mpz, common: mpz) -> mpq:
    """top/(bottom·scale), given a divisor of the scale that has all it shares with `top`."""
    divisor = gcd(top, common * bottom)
    terms: Any = SimpleNamespace(numerator=top // divisor, denominator=bottom * scale // divisor)
    # gmpy2 takes a Fraction's terms as they are, and would look for a gcd in any others.
    lowest: Fraction = to_fraction(terms)
    return mpq(lowest)
