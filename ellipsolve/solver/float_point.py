"""A point in floats, which gives the exact value of each variable when it is asked."""

from functools import cached_property

import numpy as np
from gmpy2 import mpq

from ellipsolve.solver.compiled import Floats
from ellipsolve.solver.scaling import FloatProgram


class FloatPoint:
    """`x` is in the scaled units of `scaled`, and the exact values are in its program's."""

    def __init__(self, scaled: FloatProgram, x: Floats) -> None:
        self._scaled, self.x = scaled, x

    def __call__(self, j: int) -> mpq:
        return self.exact[j]

    @cached_property
    def exact(self) -> list[mpq]:
        shifts = self._scaled.exponents[: len(self.x)].astype(np.int32)
        with np.errstate(all="ignore"):
            unscaled = np.ldexp(self.x, shifts)
            in_range = np.ldexp(unscaled, -shifts) == self.x
        values = list(map(mpq, np.where(in_range, unscaled, 0.0).tolist()))
        for j in np.flatnonzero(~in_range).tolist():
            values[j] = self._scaled.exact(j, self.x[j])
        return values
