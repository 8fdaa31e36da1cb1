"""A basis by position, as the solver has it, and by name, as a result keeps it."""

from itertools import repeat
from typing import NamedTuple

import numpy as np

from ellipsolve.result import Basis
from ellipsolve.solver.arrays.matrix import Matrix
from ellipsolve.solver.compiled import Integers
from ellipsolve.solver.finish.floating import Factored
from ellipsolve.solver.finish.system import BasisSystem
from ellipsolve.solver.scaling import FloatProgram
from ellipsolve.solver.standing import AT_LOWER, AT_UPPER, BASIC, BETWEEN
from ellipsolve.solver.warm.recheck import Answer

_PLACES = {"u": AT_UPPER, "b": BASIC, "l": AT_LOWER, "n": BETWEEN}
_LETTERS = np.frombuffer("".join(sorted(_PLACES, key=_PLACES.__getitem__)).encode(), np.uint8)
_BY_LETTER = np.array([_PLACES.get(chr(code), BASIC) for code in range(128)])


class Kept(NamedTuple):
    """A confirmed answer, with the arrays of its model and the factors of its basis."""

    answer: Answer
    matrix: Matrix
    floats: FloatProgram
    system: BasisSystem | None = None
    factored: Factored | None = None


def basis_of(
    variables: list[str], rows: list[str], places: Integers, kept: Kept | None = None
) -> Basis:
    return Basis(variables, rows, _LETTERS[places - AT_UPPER].tobytes().decode(), kept)


def places_in(basis: Basis, variables: list[str], rows: list[str]) -> Integers:
    """For those quantities. A row that is new is basic, and a variable that is new is not."""
    letters, n = basis.places, len(basis.variables)
    if variables != basis.variables or rows != basis.rows:
        of_variable = dict(zip(basis.variables, letters[:n], strict=True)).get
        of_row = dict(zip(basis.rows, letters[n:], strict=True)).get
        letters = "".join(
            (*map(of_variable, variables, repeat("l")), *map(of_row, rows, repeat("b")))
        )
    return np.asarray(_BY_LETTER[np.frombuffer(letters.encode(), np.uint8)])
