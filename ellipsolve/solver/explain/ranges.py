"""How far each cost and right-hand side can move alone while the basis stays optimal."""

from collections.abc import Iterable
from dataclasses import replace

from gmpy2 import mpq

from ellipsolve.checker.claims import Claims
from ellipsolve.model import Limit, Model
from ellipsolve.rational import ONE, ZERO, to_fraction
from ellipsolve.result import Interval, Ranges, Result
from ellipsolve.solver.finish import with_basis
from ellipsolve.solver.finish.basis import Basis
from ellipsolve.solver.monitor import Monitor
from ellipsolve.solver.program import Optimum, Program
from ellipsolve.solver.reporting import result_of
from ellipsolve.solver.scaling import Scaled

# Each is (room, rate): a change δ is allowed while room + δ·rate ≥ 0.
_Conditions = Iterable[tuple[mpq, mpq]]


def with_ranges(model: Model, result: Result, monitor: Monitor) -> Result:
    """The point and duals become the basis's own. With strict rows they stay, and the ranges are
    those of the problem with the rows closed."""
    program, claims = Program.from_model(model), Claims(model)
    x = claims.feasible_point(result.x, "x")
    duals = {i: model.sign * y for i, y in claims.by_row(result.duals, "duals").items()}
    optimum, nonbasic = with_basis(Scaled(program), Optimum(x, duals), monitor)
    basis = Basis(program, nonbasic, monitor.poll)
    costs, sides = {}, {}
    for j, variable in enumerate(model.variables):
        monitor.poll()
        cost = (model.cost or {}).get(j, ZERO)
        costs[variable.name] = _interval(cost, _cost_conditions(basis, j, model.sign))
    for k, row in enumerate(model.rows, program.width):
        monitor.poll()
        sides[row.name] = _interval(*_side_conditions(basis, k))
    if not model.has_strict_rows:
        result = result_of(model, optimum)
    return replace(result, ranges=Ranges(costs, sides))


def _cost_conditions(basis: Basis, j: int, sign: int) -> _Conditions:
    """No price may come to favour a move that its quantity can make."""
    prices, price_scale = basis.prices
    rates, scale = ({j: ONE}, ONE) if j in basis.nonbasic else basis.express({j: ONE})
    for k, rate in rates.items():
        for way in (1, -1):
            if basis.can_move(k, way):
                yield way * prices.get(k, ZERO) * scale, way * sign * rate * price_scale


def _side_conditions(basis: Basis, k: int) -> tuple[mpq, _Conditions]:
    """The side that is ranged, which of two is the nearer; and what keeps the point feasible."""
    program, (values, scale) = basis.program, basis.point
    lower, upper, value = program.lower[k], program.upper[k], values[k] / scale
    moves_upper = lower is None or (upper is not None and upper - value <= value - lower)
    moves_lower = program.is_fixed(k) or not moves_upper
    side = upper if moves_upper else lower
    follows = basis.nonbasic.get(k) == side
    edge, edge_scale = (
        (basis.edge(k).values.tolist(), basis.edge(k).scale) if follows else ([], ONE)
    )
    conditions = []
    for other in {k, *(other for other, rate in enumerate(edge) if rate)}:
        limits: list[tuple[int, Limit, bool]] = [
            (1, program.lower[other], moves_lower),
            (-1, program.upper[other], moves_upper),
        ]
        for way, limit, moves in limits:
            if limit is not None:
                rate = (edge[other] if follows else ZERO) - (other == k and moves) * edge_scale
                room = (values[other] - limit * scale) * edge_scale
                conditions.append((way * room, way * rate * scale))
    return side, conditions


def _interval(at: mpq, conditions: _Conditions) -> Interval:
    falls: list[mpq] = []
    rises: list[mpq] = []
    for room, rate in conditions:
        if rate:
            (falls if rate > 0 else rises).append(-room / rate)
    return (
        to_fraction(at + max(falls)) if falls else None,
        to_fraction(at + min(rises)) if rises else None,
    )
