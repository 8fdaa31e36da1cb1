"""What each verdict has to show."""

from functools import cache
from operator import mul

from gmpy2 import mpq

from ellipsolve.checker.claims import Claims, Rejected, Scaled, known, require
from ellipsolve.checker.convexity import concave_direction
from ellipsolve.checker.tree import confirm_tree
from ellipsolve.checker.whole import plain
from ellipsolve.model import Model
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
                _stated_objective(claims, result, x)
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
    claims.feasible_point(result.x, "x")
    ray = claims.recession_ray(result.ray)
    require(not any(claims.products(claims.model.quadratic.values(), ray)), "Q·ray is not zero")
    require(sum(map(mul, claims.cost.values, ray)) < 0, "the ray does not improve the objective")


def _optimal(claims: Claims, result: Result) -> None:
    tangent = _stated_objective(claims, result, claims.feasible_point(result.x, "x"))
    objective = mpq(result.objective)
    if result.bound is not None:
        require(claims.model.sign * (objective - mpq(result.bound)) >= 0, "x is better than bound")
    if result.tree is not None:
        confirm_tree(claims, result.tree, objective)
    else:
        _tight_duals(claims, result, *tangent)


def _unattained(claims: Claims, result: Result) -> None:
    require(not claims.model.has_integers, "a problem with integer variables cannot be unattained")
    claims.feasible_point(result.x, "x")
    limit_point = claims.feasible_point(result.limit_point, "limit_point", closed=True)
    _tight_duals(claims, result, *_stated_objective(claims, result, limit_point))
    require(claims.weighs_strict_row(result.duals), "no strict row has a non-zero dual")


def _stated_objective(claims: Claims, result: Result, x: Scaled) -> tuple[Scaled, mpq]:
    """Returns the gradient c + Qx, as a cost to minimise, and the value of that cost at x."""
    model, gradient, cost = claims.model, claims.cost, claims.cost.values
    height = linear = mpq(sum(map(mul, cost, x.values))) / (claims.whole.factor * x.scale)
    if model.quadratic:
        gradient = Scaled([c * x.scale for c in cost], x.scale)
        products = claims.products(model.quadratic.values(), x.values)
        for j, product in zip(model.quadratic, products, strict=True):
            gradient.values[j] += model.sign * product
        height = mpq(sum(map(mul, gradient.values, x.values))) / (claims.whole.factor * x.scale**2)
    objective = model.offset + model.sign * (linear + height) / 2
    matches = result.objective is not None and mpq(result.objective) == objective
    require(matches, "objective is not the value at the point")
    return gradient, height


def _tight_duals(claims: Claims, result: Result, gradient: Scaled, height: mpq) -> None:
    """A convex objective is least at x when its gradient there, as a linear cost, is."""
    sign = claims.model.sign
    bound, (reduced, scale) = claims.lower_bound(gradient, result.duals, "duals", sign)
    require(bound == height, "the duals' bound falls short of the objective")
    stated, columns = [0] * len(reduced), claims.columns
    factor = cache(lambda denominator: plain(mpq(sign * scale, denominator)))
    for name, value in known(result.reduced_costs, columns, "reduced_costs", "variable").items():
        numerator, denominator = value.as_integer_ratio()
        stated[columns[name]] = numerator * factor(denominator)
    require(reduced == stated, "reduced_costs is not c + Qx − Aᵀy")
