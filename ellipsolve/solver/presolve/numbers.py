"""A rational as two machine words, however long it is: its float, and its residue modulo a prime.

Residues tell whether two numbers are equal, and floats which is the larger. Where they differ by
less than floats can see, neither holds, and the rule that asked is not applied. The pair is stored
as a complex number, with the float as its real part.
"""

import math
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from ellipsolve.solver.compiled import kernel_part
from ellipsolve.solver.linear import residues

Numbers: TypeAlias = NDArray[np.complex128]

PRIME = float(residues.PRIMES[0])
INFINITY = complex(math.inf, 0.0)
# Of the size of the terms that went into two floats, the least difference that is no rounding.
_CLEAR = 1e-11


@kernel_part
def plus(left: complex, right: complex) -> complex:
    value, residue = left.real + right.real, residues.reduced(left.imag + right.imag, PRIME)
    if not abs(value) < math.inf:
        return complex(value, 0.0)
    return complex(value if residue else 0.0, residue)


@kernel_part
def times(left: complex, right: complex) -> complex:
    return complex(left.real * right.real, residues.times(left.imag, right.imag, PRIME))


@kernel_part
def inverse(number: complex) -> complex:
    return complex(1 / number.real, residues.reciprocal_of(number.imag, PRIME))


@kernel_part
def is_finite(number: complex) -> bool:
    return abs(number.real) < math.inf


@kernel_part
def excess(left: complex, right: complex, size: float) -> float:
    """left − right: 0 if they are equal, and NaN if floats cannot tell the sign.

    `size` is that of any terms that have cancelled in them.
    """
    gap = left.real - right.real
    if abs(gap) == math.inf or abs(gap) > _CLEAR * (size + abs(left.real) + abs(right.real)):
        return gap
    return math.nan if residues.reduced(left.imag - right.imag, PRIME) or gap != gap else 0.0
