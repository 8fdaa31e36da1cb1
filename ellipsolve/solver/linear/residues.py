"""Arithmetic modulo a prime, in floats between -p/2 and p/2. A modulus of 0 is ordinary floating
point, so that one kernel serves both."""

import numpy as np

from ellipsolve.solver.compiled import kernel_part


@kernel_part
def reduced(value: float, modulus: float) -> float:
    return value - modulus * np.rint(value * (1 / modulus)) if modulus else value


@kernel_part
def reciprocal_of(value: float, modulus: float) -> float:
    if not modulus:
        return 1 / value
    power, exponent = 1.0, int(modulus) - 2
    while exponent:
        if exponent & 1:
            power = reduced(power * value, modulus)
        value = reduced(value * value, modulus)
        exponent >>= 1
    return power
