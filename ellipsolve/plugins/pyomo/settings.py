"""Options as Pyomo's users spell them."""

import math
from collections.abc import Mapping
from typing import Any

# Those of HiGHS, Gurobi, CPLEX, CBC and GLPK, in lower case and without underscores.
_SPELLINGS = {
    "gap": ("mipgap", "miprelgap", "relgap", "ratiogap", "ratio", "miptolerancesmipgap"),
    "absolute_gap": ("mipgapabs", "mipabsgap", "absgap", "absmipgap", "allowablegap"),
    "time_limit": ("timelimit", "tmlim", "seconds", "sec"),
    "iteration_limit": ("iterationlimit", "maxiter"),
}
_ALIASES = {spelling: name for name, spellings in _SPELLINGS.items() for spelling in spellings}
# No time at all is a limit to Pyomo, and a mistake to `Options`.
_SHORTEST_TIME = 1e-9


def merged(*layers: Mapping[str, Any]) -> dict[str, Any]:
    """Under ellipsolve's names. Later ones override earlier ones, and None is as good as absent."""
    fields = {
        _ALIASES.get(str(name).lower().replace("_", ""), name): value
        for layer in layers
        for name, value in layer.items()
        if value is not None
    }
    if fields.get("time_limit") == math.inf:
        del fields["time_limit"]
    elif fields.get("time_limit") == 0:
        fields["time_limit"] = _SHORTEST_TIME
    # Scripts set it for any solver, and it changes no answer.
    return {name: value for name, value in fields.items() if str(name).lower() != "threads"}
