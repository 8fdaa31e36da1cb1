"""What each verdict has to show."""

from gmpy2 import mpq

from ellipsolve.checker.claims import Claims, Rejected, require
from ellipsolve.checker.convexity import concave_direction
from ellipsolve.checker.tangent import Tangent, tangent_at
from ellipsolve.checker.tree import confirm_tree
from ellipsolve.model import Model, Terms, dot
from ellipsolve.result import Result


def confirm(model: Model, result: Result, *, convex: bool = False) -> None:
    """Raise `Rejected` unless the result's proof holds."""
    claims = Claims(model)
    if result.verdict in ("optimal", "unattained", "unbounded"):
        require(model.cost is not None, f"a problem with no objective cannot be {result.verdict}")
    if result.verdict in ("optimal", "unattained") and not convex:
        require(concave_direction(model) is None, "the objective is not convex for its sense")
    match result.verdict:
        case "unknown" if result.x is None:
            _proved_bound(claims, result)
        case "feasible" | "unknown":
            x = claims.feasible_point(result.x, "x")
            if result.objective is not None:
                _stated_objective(model, result, x)
            _proved_bound(claims, result)
        case "infeasible":
            _infeasible(claims, result)
        case "unbounded":
            _unbounded(claims, result)
        case "optimal":
            _optimal(claims, result)
        case "unattained":
            _unattained(claims, result)
        case _:
            raise Rejected(f"{result.verdict!r} is not a verdict")


def _proved_bound(claims: Claims, result: Result) -> None:
    """In version 1, an `unknown` states its bound without a tree, and so claims nothing by it."""
    if result.bound is None or (result.verdict == "unknown" and result.tree is None):
        return
    require(claims.model.cost is not None, "a problem with no objective has no bound")
    require(result.tree is not None, "bound comes without the tree that proves it")
    confirm_tree(claims, result.tree or [], mpq(result.bound))


def _infeasible(claims: Claims, result: Result) -> None:
    if any(map(claims.bounds_cross, claims.columns.values())):
        return
    if result.tree is not None:
        confirm_tree(claims, result.tree, None)
    else:
        claims.contradiction(result.farkas)


def _unbounded(claims: Claims, result: Result) -> None:
    model = claims.model
    claims.feasible_point(result.x, "x")
    ray = claims.recession_ray(result.ray)
    require(not any(dot(terms, ray) for terms in model.quadratic.values()), "Q·ray is not zero")
    require(model.sign * dot(model.cost or {}, ray) < 0, "the ray does not improve the objective")


def _optimal(claims: Claims, result: Result) -> None:
    x = claims.feasible_point(result.x, "x")
    tangent = _stated_objective(claims.model, result, x)
    objective = tangent.objective
    if result.bound is not None:
        require(claims.model.sign * (objective - mpq(result.bound)) >= 0, "x is better than bound")
    if result.tree is not None:
        confirm_tree(claims, result.tree, objective)
    else:
        _tight_duals(claims, result, tangent)


def _unattained(claims: Claims, result: Result) -> None:
    model = claims.model
    require(not model.has_integers, "a problem with integer variables cannot be unattained")
    claims.feasible_point(result.x, "x")
    limit_point = claims.feasible_point(result.limit_point, "limit_point", closed=True)
    duals = _tight_duals(claims, result, _stated_objective(model, result, limit_point))
    require(any(model.rows[i].strict for i in duals), "no strict row has a non-zero dual")


def _stated_objective(model: Model, result: Result, x: list[mpq]) -> Tangent:
    tangent = tangent_at(model, x)
    matches = result.objective is not None and mpq(result.objective) == tangent.objective
    require(matches, "objective is not the value at the point")
    return tangent


def _tight_duals(claims: Claims, result: Result, tangent: Tangent) -> Terms:
    """A convex objective is least at x when its gradient there, as a linear cost, is."""
    sign = claims.model.sign
    gradient, duals, stated = (
        terms if sign > 0 else {j: -value for j, value in terms.items()}
        for terms in (
            tangent.gradient,
            claims.by_row(result.duals, "duals"),
            claims.by_variable(result.reduced_costs, "reduced_costs"),
        )
    )
    bound, reduced, scale = claims.scaled_bound(gradient, tangent.scale, duals)
    tight = bound * tangent.scale == sign * tangent.height * scale
    require(tight, "the duals' bound falls short of the objective")
    if scale != 1:
        stated = {j: value * scale for j, value in stated.items()}
    require(reduced == stated, "reduced_costs is not c + Qx − Aᵀy")
    return duals
