"""The `pyomo` command imports this, and then knows `--solver=ellipsolve`.

It does so whichever solver it is asked for, so the plug-in itself is loaded only once it is chosen.
"""

from typing import Any

from pyomo.opt import SolverFactory


def _solver(**keywords: Any) -> Any:
    from ellipsolve.plugins.pyomo import Ellipsolve

    return Ellipsolve(**keywords)


if "ellipsolve" not in SolverFactory:
    SolverFactory.register("ellipsolve", doc="Exact solving by the ellipsoid method")(_solver)
