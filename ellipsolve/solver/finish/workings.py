"""What the finish had made by the time it ended, for a later solve to go on from."""

from typing import NamedTuple

from ellipsolve.solver.compiled import Integers
from ellipsolve.solver.finish.floating import Factored
from ellipsolve.solver.finish.system import BasisSystem
from ellipsolve.solver.scaling import FloatProgram


class Workings(NamedTuple):
    # Where each quantity stands.
    places: Integers
    system: BasisSystem | None = None
    floats: FloatProgram | None = None
    factored: Factored | None = None
