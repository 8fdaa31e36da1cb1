"""Arithmetic modulo a prime, in floats between about -p/2 and p/2. A modulus of 0 is ordinary
floating point, so that one kernel serves both."""

import numpy as np

from ellipsolve.solver.arrays.rationals import Rationals
from ellipsolve.solver.arrays.wholes import Wholes
from ellipsolve.solver.compiled import Floats, compiled_as, kernel, kernel_part

# The largest below 2^50: a float then finds the quotient of a product to within one.
PRIMES = (1125899906842597, 1125899906842589, 1125899906842573)


@kernel_part
def reduced(value: float, modulus: float) -> float:
    """For a sum of a few residues."""
    return value - modulus * np.rint(value * (1 / modulus)) if modulus else value


@kernel_part
def wrapped(value: float) -> np.uint64:
    """A whole float modulo 2^64. Only unsigned sums are sure to wrap round."""
    return np.uint64(np.int64(value))


def _times_in_words(left: float, right: float, modulus: float) -> float:
    """The remainder is small, so it comes out right although both products wrap round."""
    if not modulus:
        return left * right
    quotient = np.rint(left * right * (1 / modulus))
    return float(np.int64(wrapped(left) * wrapped(right) - wrapped(quotient) * wrapped(modulus)))


@compiled_as(_times_in_words)
def times(left: float, right: float, modulus: float) -> float:
    if not modulus:
        return left * right
    return reduced(float(int(left) * int(right) % int(modulus)), modulus)


@kernel_part
def reciprocal_of(value: float, modulus: float) -> float:
    """Modulo a prime, by Euclid's algorithm; that of 0 is then 0."""
    if not modulus:
        return 1 / value
    high, low, before, current = int(modulus), abs(int(value)), 0, 1
    while low:
        quotient = high // low
        high, low, before, current = (
            low,
            high - quotient * low,
            current,
            before - quotient * current,
        )
    return float(before if value > 0 else -before)


def whole_residues(wholes: Wholes, prime: int) -> Floats:
    rest = (wholes % prime).astype(np.int64)
    return np.where(rest > prime // 2, rest - prime, rest).astype(float)


def residues_of(numbers: Rationals, prime: int) -> Floats:
    residues = whole_residues(numbers.numerators, prime)
    _divide(residues, whole_residues(numbers.denominators, prime), float(prime), np.zeros((2, 61)))
    return residues


@kernel
def _divide(values: Floats, divisors: Floats, prime: float, known: Floats) -> None:
    """`known` remembers reciprocals: data have few denominators."""
    for at in range(len(values)):
        if divisors[at] != 1:
            slot = int(divisors[at]) % known.shape[1]
            if known[0, slot] != divisors[at]:
                known[0, slot], known[1, slot] = divisors[at], reciprocal_of(divisors[at], prime)
            values[at] = times(values[at], known[1, slot], prime)
