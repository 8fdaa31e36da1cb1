"""Arrays of whole numbers that never wrap round.

An array is of int64 while that is sure to hold every entry, and of objects otherwise. The same
expression runs on both, so the results are identical.
"""

from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np
from gmpy2 import lcm, mpz
from numpy.typing import NDArray

Wholes: TypeAlias = NDArray[Any]

# A sum or difference of two numbers below this still fits.
ROOM = 2.0**62
# Python goes through this many entries sooner than NumPy starts.
FEW = 32


def wholes_of(numbers: Sequence[Any]) -> Wholes:
    try:
        short = np.fromiter(numbers, np.int64, len(numbers))
        if largest(short) < ROOM:
            return short
    except OverflowError:
        pass
    return objects_of(numbers)


def objects_of(items: Sequence[Any]) -> NDArray[Any]:
    return np.fromiter(items, object, len(items))


def is_short(*arrays: Wholes) -> bool:
    return not any(array.dtype.hasobject for array in arrays)


def largest(short: Wholes) -> float:
    if len(short) <= FEW:
        return float(max(map(abs, short.tolist()), default=0))
    return max(float(short.max(initial=0)), -float(short.min(initial=0)))


def product(left: Wholes, right: Wholes) -> Wholes:
    """Either may have a single entry, which then multiplies all of the other's."""
    if is_short(left, right):
        if largest(left) * largest(right) < ROOM or largest(left.astype(float) * right) < ROOM:
            return np.asarray(left * right)
    elif is_short(right) and len(right) in (1, len(left)) and (right == 1).all():
        return left
    return np.asarray(left.astype(object, copy=False) * right.astype(object, copy=False))


def difference(left: Wholes, right: Wholes) -> Wholes:
    result = np.asarray(left - right)
    return result.astype(object) if is_short(result) and largest(result) >= ROOM else result


def signs(wholes: Wholes) -> NDArray[np.int64]:
    if is_short(wholes):
        return np.asarray(np.sign(wholes))
    return np.asarray((wholes > 0).astype(np.int64) - (wholes < 0))


def distinct(wholes: Wholes) -> list[Any]:
    if len(wholes) <= FEW or not is_short(wholes):
        return list(set(wholes.tolist()))
    ordered = np.sort(wholes)
    return list(ordered[np.flatnonzero(np.diff(ordered, append=ordered[-1:] + 1))].tolist())


def modest_multiple(denominators: Wholes) -> mpz | None:
    """The least common multiple, unless it is far longer than the longest of them."""
    values = distinct(denominators)
    most_bits, multiple = 2 * max(values, default=1).bit_length() + 512, mpz(1)
    for first in range(0, len(values), 16):
        multiple = lcm(multiple, *values[first : first + 16])
        if multiple.bit_length() > most_bits:
            return None
    return multiple
