"""Rationals that share one long factor in their denominators, as the entries of a solution do."""

from collections.abc import Callable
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
_BATCH, _MOST_SPLITS, _SMALL_PRIMES = 48, 6, 20_000
_Pair = tuple[Any, Any]


class Shared(NamedTuple):
    """The vector values/scale. Keeping the scale apart spares a long gcd at every sum."""

    values: Rationals
    scale: mpz

    def tolist(self, poll: Callable[[], None] = lambda: None) -> list[mpq]:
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
        pool = _lowest_terms(list(codes), scale, poll)
        entries = [ZERO] * len(values)
        for at, place in zip(live.tolist(), places, strict=True):
            entries[at] = pool[place]
        return entries


def _lowest_terms(pairs: list[_Pair], scale: mpz, poll: Callable[[], None]) -> list[mpq]:
    """Each top/(bottom·scale). Where tops have little in common with the scale, one gcd with their
    product shows it for many.

    Others belong to a part of the system with a shorter determinant, and would spoil a product.
    They are told by a long factor of the scale that they have, and are done apart, without it.
    """
    values: list[mpq] = [ZERO] * len(pairs)
    waiting, telling = list(range(len(pairs))), scale
    splits_left = _MOST_SPLITS if scale.bit_length() >= _BATCHES_PAY_FROM_BITS else 0
    while splits_left and len(waiting) >= _BATCH:
        poll()
        batch, total = [waiting.pop() for _ in range(_BATCH)], mpz(1)
        for at in batch:
            total = total * pairs[at][0] % scale
        common = gcd(total, scale)
        for at in batch:
            values[at] = _reduced(*pairs[at], scale, common)
        if 3 * common.bit_length() < scale.bit_length():
            continue
        lost = (scale // gcd(scale, values[at].denominator) for at in batch)
        long = (factor for factor in lost if 6 * factor.bit_length() > scale.bit_length())
        telling, splits_left = _rough_part(gcd(telling, *long)), splits_left - 1
        if 12 * telling.bit_length() < scale.bit_length():
            break
        divided = {at: divmod(pairs[at][0], telling) for at in waiting}
        waiting = [at for at, (_, rest) in divided.items() if rest]
        inner = {at: (top, pairs[at][1]) for at, (top, rest) in divided.items() if not rest}
        for at, value in zip(
            inner, _lowest_terms(list(inner.values()), scale // telling, poll), strict=True
        ):
            values[at] = value
    for count, at in enumerate(waiting, 1):
        if not count % _BATCH:
            poll()
        values[at] = mpq(pairs[at][0], pairs[at][1] * scale)
    return values


def _rough_part(number: mpz) -> mpz:
    """Without its small primes, in which the entries of one part differ."""
    small = gcd(number, primorial(_SMALL_PRIMES))
    while small > 1:
        number //= small
        small = gcd(number, small * small)
    return number


def _reduced(top: Any, bottom: Any, scale: mpz, common: mpz) -> mpq:
    """top/(bottom·scale), given a divisor of the scale that has all it shares with `top`."""
    divisor = gcd(top, common * bottom)
    terms: Any = SimpleNamespace(numerator=top // divisor, denominator=bottom * scale // divisor)
    # gmpy2 takes a Fraction's terms as they are, and would look for a gcd in any others.
    lowest: Fraction = to_fraction(terms)
    return mpq(lowest)
