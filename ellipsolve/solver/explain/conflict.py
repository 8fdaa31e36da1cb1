"""An irreducible conflict, and the least loosening of the rows that would mend the problem."""

from dataclasses import replace
from fractions import Fraction

from ellipsolve.model import Model, Row, Variable
from ellipsolve.rational import ONE, ZERO, to_fraction
from ellipsolve.result import Conflict, Result
from ellipsolve.solver.auxiliary import Loosened
from ellipsolve.solver.claims import Claims
from ellipsolve.solver.explain.circuit import irreducible
from ellipsolve.solver.integer import solve_integer
from ellipsolve.solver.monitor import Monitor, Undecided
from ellipsolve.solver.program import Empty, Optimum, Program, Solve
from ellipsolve.solver.reporting import result_of

# Without its bounds, an integer problem may have a search that never ends.
_MOST_NODES_IN_A_TRIAL = 5000


def with_conflict(model: Model, result: Result, solve: Solve, monitor: Monitor) -> Result:
    claims = Claims(model)
    for j, variable in enumerate(model.variables):
        if claims.bounds_cross(j):
            return replace(result, conflict=Conflict([], [variable.name]))
    program = replace(Program.from_model(model), quadratic={})
    n = program.width
    loosened = Loosened(program, dict.fromkeys(range(len(model.rows)), ONE), ZERO, "relaxation")
    if model.has_integers:
        members = _integer_conflict(model, result, solve, monitor)
        relaxation = _integer_relaxation(model, loosened.program, solve, monitor)
    else:
        optimum = solve(loosened.program)
        assert isinstance(optimum, Optimum)
        least, _, duals = loosened.read(optimum)
        # Those duals are a vertex's, and so nearly irreducible; the verdict's may weigh every row.
        if not least:
            duals = {i: -weight for i, weight in claims.by_row(result.farkas, "farkas").items()}
        strict = {n + i for i, row in enumerate(model.rows) if row.strict}
        weights = irreducible(program, program.prices(duals, {}), strict, monitor.poll)
        result = result_of(model, Empty({k - n: w for k, w in weights.items() if k >= n}))
        members, relaxation = sorted(weights), to_fraction(least)
    rows = [program.names[k] for k in members if k >= n]
    bounds = [program.names[k] for k in members if k < n]
    return replace(result, conflict=Conflict(rows, bounds, relaxation))


def _integer_conflict(model: Model, result: Result, solve: Solve, monitor: Monitor) -> list[int]:
    """Leave out one member after another, for good if the rest still has no whole point."""
    n = len(model.variables)
    used = {name for leaf in result.tree or [] for name in getattr(leaf, "farkas", None) or {}}
    members = {n + i for i, row in enumerate(model.rows) if row.name in used}
    members |= {j for j, v in enumerate(model.variables) if (v.lower, v.upper) != (None, None)}
    for k in sorted(members, reverse=True):
        rest = members - {k}
        trial = Model(
            [
                v if j in rest else Variable(v.name, integer=v.integer)
                for j, v in enumerate(model.variables)
            ],
            [row for i, row in enumerate(model.rows) if n + i in rest],
        )
        if _decided(trial, solve, monitor).verdict == "infeasible":
            members = rest
    return sorted(members)


def _integer_relaxation(
    model: Model, loosened: Program, solve: Solve, monitor: Monitor
) -> Fraction | None:
    """None if the bounds alone leave no whole point."""
    n = loosened.width
    wholes = [variable.integer for variable in model.variables] + [False]
    sides = list(zip(loosened.lower, loosened.upper, strict=True))
    trial = Model(
        [Variable(f"x{j}", *sides[j], integer) for j, integer in enumerate(wholes)],
        [Row(f"r{i}", terms, *sides[n + i]) for i, terms in enumerate(loosened.rows)],
        loosened.cost,
    )
    return _decided(trial, solve, monitor).objective


def _decided(model: Model, solve: Solve, monitor: Monitor) -> Result:
    result = solve_integer(model, solve, monitor, _MOST_NODES_IN_A_TRIAL)
    if result.reason is not None:
        raise Undecided(result.reason)
    return result
