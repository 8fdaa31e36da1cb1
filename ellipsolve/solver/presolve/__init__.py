"""Shrinks a program for the ellipsoids, and carries what they find back to the user's own rows.

The rules decide exactly (see `numbers`), but no proof leans on them: the finish works on the whole
program. A rule that meets a contradiction leaves it for the ellipsoids to prove.
"""

from ellipsolve.solver.presolve.reduction import Reduction
from ellipsolve.solver.presolve.rounds import presolve

__all__ = ["Reduction", "presolve"]
