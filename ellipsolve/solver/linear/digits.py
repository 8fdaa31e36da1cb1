"""Whole numbers to and from their digits in a prime base. Digits lie between about ±p/2."""

from functools import cache

import numpy as np
from gmpy2 import mpz
from numpy.typing import NDArray

from ellipsolve.solver.arrays.wholes import Wholes, is_short, objects_of
from ellipsolve.solver.compiled import Floats, Integers, kernel
from ellipsolve.solver.linear.residues import whole_residues

# A kernel joins this many digits, in limbs of 32 bits; GMP joins the rest.
_GROUP = 32
_HALF_BITS, _LIMB_BITS = 25, 32


def digits_of(wholes: Wholes, base: int) -> Floats:
    """Row t holds each number's digit of base^t."""
    rows: list[Floats] = []
    while not rows or wholes.any():
        rows.append(whole_residues(wholes, base))
        wholes = (wholes - rows[-1].astype(np.int64)) // base
        if not is_short(wholes) and np.abs(wholes).max(initial=0) < base:
            wholes = wholes.astype(np.int64)
    return np.array(rows)


def assembled(digits: Floats, base: int) -> Wholes:
    """Each column's Σ digitₜ·baseᵗ. Joining neighbours keeps the long products few."""
    groups = range(0, len(digits), _GROUP)
    parts = [_group_values(digits[first : first + _GROUP], base) for first in groups]
    unit = objects_of([mpz(base) ** _GROUP])
    while len(parts) > 1:
        joined = [low + high * unit for low, high in zip(parts[::2], parts[1::2], strict=False)]
        parts, unit = joined + parts[2 * len(joined) :], unit * unit
    return parts[0]


def _group_values(digits: Floats, base: int) -> Wholes:
    powers = _powers(base)
    limbs = np.empty((digits.shape[1], _limbs_for(len(digits))), np.uint32)
    _join(digits, powers, np.zeros(limbs.shape[1], np.int64), limbs)
    words = limbs.astype("<u4", copy=False).view(f"V{4 * limbs.shape[1]}").ravel().tolist()
    return objects_of([mpz.from_bytes(word, "little", signed=True) for word in words])


def _limbs_for(digits: int) -> int:
    return 2 * _HALF_BITS * digits // _LIMB_BITS + 2


@cache
def _powers(base: int) -> Integers:
    """The limbs of baseᵗ and of 2^25·baseᵗ, in turn."""
    length = 4 * _limbs_for(_GROUP)
    numbers = (base**t << shift for t in range(_GROUP) for shift in (0, _HALF_BITS))
    data = b"".join(number.to_bytes(length, "little") for number in numbers)
    return np.frombuffer(data, "<u4").astype(np.int64).reshape(2 * _GROUP, -1)


@kernel
def _join(digits: Floats, powers: Integers, totals: Integers, limbs: NDArray[np.uint32]) -> None:
    """In two's complement. Each total is of 32 products below 2^57 and 32 below 2^56."""
    for i in range(len(limbs)):
        for t in range(len(digits)):
            digit, low_power, high_power = int(digits[t, i]), powers[2 * t], powers[2 * t + 1]
            low, high = digit & ((1 << _HALF_BITS) - 1), digit >> _HALF_BITS
            for at in range(min(len(totals), 2 * _HALF_BITS * (t + 1) // _LIMB_BITS + 1)):
                totals[at] += low * low_power[at] + high * high_power[at]
        carry = 0
        for at in range(len(totals)):
            carry += totals[at]
            limbs[i, at], totals[at] = carry & ((1 << _LIMB_BITS) - 1), 0
            carry >>= _LIMB_BITS
