"""A solver for Pyomo: once this is imported, `SolverFactory("ellipsolve")` finds it."""

from pyomo.environ import SolverFactory
from pyomo.version import version_info

from ellipsolve.plugins.pyomo.classic import Ellipsolve

__all__ = ["Ellipsolve"]

_DOC = "Exact linear, integer and convex quadratic programming by the ellipsoid method"

SolverFactory.register("ellipsolve", doc=_DOC)(Ellipsolve)

# Until this version, the newer interface changed its classes from one release to the next.
if version_info >= (6, 10, 1):
    from pyomo.contrib.solver.common.factory import SolverFactory as NewerFactory

    from ellipsolve.plugins.pyomo.contrib import EllipsolveV2

    NewerFactory.register("ellipsolve", legacy_name="ellipsolve_v2", doc=_DOC)(EllipsolveV2)
