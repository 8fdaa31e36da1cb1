"""Runs under PuLP 3 with the other tests, and under PuLP 4 through .ci/pulp4-check."""

import json
import random
from fractions import Fraction

import pulp
import pytest

from ellipsolve.plugins.pulp import Ellipsolve

SCIPY_STATUSES = {1: 0, -1: 2, -2: 3}


def status_of(outcome):
    return int(getattr(outcome, "status", outcome))


def built(model, sign):
    lp = pulp.LpProblem("model", pulp.LpMinimize if sign > 0 else pulp.LpMaximize)
    kinds = ["Integer" if whole else "Continuous" for whole in model.get("integrality", [0] * 6)]
    x = [lp.add_variable(f"x{j}", *model["bounds"][j], kind) for j, kind in enumerate(kinds)]
    lp += pulp.lpDot((sign * model["c"]).tolist(), x) + 7
    for row, side in zip(model["A_ub"].tolist(), model["b_ub"].tolist(), strict=True):
        lp += -pulp.lpDot(row, x) >= -side
    for row, side in zip(model["A_eq"].tolist(), model["b_eq"].tolist(), strict=True):
        lp += pulp.lpDot(row, x) == side
    return lp, x


@pytest.mark.parametrize("sign", [1, -1], ids=["min", "max"])
def test_agrees_with_highs(model, by_highs, url, sign):
    lp, x = built(model, sign)
    assert SCIPY_STATUSES[status_of(lp.solve(Ellipsolve(url=url)))] == by_highs.status
    if not by_highs.success:
        return
    assert pulp.value(lp.objective) == pytest.approx(sign * by_highs.fun + 7)
    assert [each.value() for each in x] == pytest.approx(by_highs.x, abs=1e-6)
    rows = lp.constraints()
    assert [row.slack for row in rows] == pytest.approx([*-by_highs.slack, 0, 0], abs=1e-6)
    if "integrality" not in model:
        prices = [*-by_highs.ineqlin.marginals, *by_highs.eqlin.marginals]
        assert [sign * row.pi for row in rows] == pytest.approx(prices, abs=1e-6)
        reduced = by_highs.lower.marginals + by_highs.upper.marginals
        assert [sign * each.dj for each in x] == pytest.approx(reduced, abs=1e-6)


def textbook(kind="Continuous"):
    lp = pulp.LpProblem("textbook", pulp.LpMaximize)
    x, y = lp.add_variable("x", 0, None, kind), lp.add_variable("y", 0, None, kind)
    lp += 12 * x + 15 * y
    lp += 4 * x + 3 * y <= 12, "wood"
    lp += 2 * x + 5 * y <= 10, "labour"
    return lp, x


def test_the_exact_result_is_in_the_models_names():
    solver = Ellipsolve(mip=False)
    textbook("Integer")[0].solve(solver)
    assert solver.result.duals == {"wood": Fraction(15, 7), "labour": Fraction(12, 7)}


def test_solving_again_after_a_change():
    (lp, x), solver = textbook(), Ellipsolve()
    lp.solve(solver)
    lp += x <= 0
    lp.solve(solver.copy())
    assert pulp.value(lp.objective) == 30


def test_no_objective():
    lp = pulp.LpProblem("feasibility")
    x = lp.add_variable("x", cat="Binary")
    lp += 2 * x >= 1
    assert (status_of(lp.solve(Ellipsolve())), x.value()) == (1, 1)


def test_a_limit_is_never_called_optimal():
    outcome = textbook()[0].solve(Ellipsolve(method="khachiyan", iteration_limit=1))
    stopped = pulp.LpSolveStatus.IterationLimit if hasattr(outcome, "status") else 0
    assert status_of(outcome) == stopped


def test_a_saved_solver_comes_back_with_its_options_and_without_its_key():
    solver = Ellipsolve(timeLimit=60, gapRel=0.25, method="multi-cut", api_key="secret")
    saved = json.dumps(solver.toDict())
    assert "secret" not in saved
    loaded = pulp.getSolverFromDict(json.loads(saved))
    assert loaded.toDict() == solver.toDict()
    textbook()[0].solve(loaded)
    assert loaded.result.method == "multi-cut"


def test_special_ordered_sets_are_refused_rather_than_dropped():
    lp, x = textbook()
    if hasattr(lp, "add_sos_group"):
        lp.add_sos_group(pulp._rustcore.SosKind.Sos1, "set", {x: 1})
    else:
        lp.sos1["set"] = {x: 1}
    with pytest.raises(pulp.PulpSolverError, match="SOS"):
        lp.solve(Ellipsolve())


def test_duals_stay_with_their_constraints_past_an_infinite_side():
    lp = pulp.LpProblem("open", pulp.LpMaximize)
    x = lp.add_variable("x", 0)
    lp += 5 * x
    lp += x <= 9, "endless"
    lp += 2 * x <= 4, "wood"
    endless, wood = lp.constraints()
    try:
        endless.changeRHS(float("inf"))
    except (pulp.PulpError, ValueError):
        pytest.skip("this PuLP allows no infinite side")
    lp.solve(Ellipsolve())
    assert (wood.pi, wood.slack) == (2.5, 0)


def test_a_second_objective_after_a_rounded_first():
    lp, solver = pulp.LpProblem("sequence", pulp.LpMaximize), Ellipsolve()
    x, y = lp.add_variable("x", 0), lp.add_variable("y", 0, 1)
    # The float nearest to 5/7 is above it, so as written the second solve has no point.
    lp += 7 * x <= 5
    assert list(map(status_of, lp.sequentialSolve([x + 0, y + 0], solver=solver))) == [1, 1]
    assert (x.value(), y.value()) == (pytest.approx(5 / 7), 1)
    assert "nearby problem" in solver.message


def test_refusals_are_pulps_errors():
    with pytest.raises(pulp.PulpSolverError, match="precision_bits"):
        textbook()[0].solve(Ellipsolve(method="multi-cut", precision_bits=64))


def market_split(total):
    """Six weighted sums of forty choices, each to come near its `total(weights)`."""
    draw = random.Random(0).randint
    lp = pulp.LpProblem("split")
    choices = [lp.add_variable(f"x{j}", cat="Binary") for j in range(40)]
    misses = [lp.add_variable(f"miss{i}", 0) for i in range(12)]
    lp += pulp.lpSum(misses) + 100
    for over, under in zip(misses[:6], misses[6:], strict=True):
        weights = [draw(1, 99) for _ in choices]
        lp += pulp.lpDot(weights, choices) - over + under == total(weights)
    return lp, choices


@pytest.mark.parametrize("gap", [{"gapRel": 0.5}, {"gapAbs": 100}])
def test_a_gap_is_told_from_an_optimum(gap):
    lp, solver = market_split(lambda weights: sum(weights) // 2)[0], Ellipsolve(**gap)
    outcome = lp.solve(solver)
    assert (solver.result.verdict, solver.result.bound) == ("feasible", 100)
    assert 100 < pulp.value(lp.objective) <= 200
    if hasattr(outcome, "status"):
        assert (outcome.status, outcome.best_bound) == (pulp.LpSolveStatus.GapLimit, 100)
    else:
        assert (outcome, lp.sol_status) == (1, pulp.LpSolutionIntegerFeasible)


def test_a_warm_start():
    lp, choices = market_split(
        lambda weights: sum(w for j, w in enumerate(weights) if j**2 % 7 < 2)
    )
    for j, choice in enumerate(choices):
        choice.setInitialValue(int(j**2 % 7 < 2))
    assert status_of(lp.solve(Ellipsolve(warmStart=True, iteration_limit=200))) == 1
    assert pulp.value(lp.objective) == 100
