"""Solving from Pyomo: answers beside HiGHS's, statuses, options and both interfaces."""

import json
import math
import pickle
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import numpy as np
import pyomo.environ as pyo
import pytest
from pyomo.common.errors import ApplicationError
from pyomo.contrib.solver.common import factory, util

import ellipsolve
import ellipsolve.plugins.pyomo

Condition = pyo.TerminationCondition


def with_suffixes(m):
    for name in ("dual", "rc", "slack"):
        m.add_component(name, pyo.Suffix(direction=pyo.Suffix.IMPORT))
    return m


def chairs():
    m = pyo.ConcreteModel()
    m.make = pyo.Var(["chairs", "stools"], domain=pyo.NonNegativeReals)
    m.unused = pyo.Var(initialize=7)
    m.profit = pyo.Objective(expr=5 * m.make["chairs"] + m.make["stools"] + 1, sense=pyo.maximize)
    m.wood = pyo.Constraint(expr=3 * m.make["chairs"] + m.make["stools"] <= 10)
    m.order = pyo.Constraint(expr=m.make["chairs"] >= 1)
    m.room = pyo.Constraint(expr=(-1, m.make["stools"], 4))
    return with_suffixes(m)


def random_model(seed, kind):
    """Generic data, so that the optimum and its duals are unique."""
    random = np.random.default_rng(seed)
    m, inside = pyo.ConcreteModel(), random.integers(0, 3, 7)
    m.x = pyo.Var(range(7), bounds=lambda _, j: (-j % 3 - 2, 3 + j % 2))

    def form():
        return sum(a * m.x[j] for j, a in enumerate(random.normal(size=7).round(3)))

    for j, x in m.x.items():
        x.domain = pyo.Integers if kind == "integer" and j % 2 else pyo.Reals
        x.value = int(inside[j])
    m.x[6].fix()
    m.rows = pyo.ConstraintList()
    for below, above in [(0, 0), (1, 1), (0.5, 2), (None, 1), (1, None)]:
        body = form() + 1
        at = round(pyo.value(body), 3)
        sides = (None if below is None else at - below, None if above is None else at + above)
        m.rows.add((sides[0], body, sides[1]))
    m.rows.add(form() <= form() + 9)
    sense = pyo.maximize if seed % 2 else pyo.minimize
    squares = sum((form() - 1) ** 2 for _ in range(7)) if kind == "quadratic" else 0
    m.goal = pyo.Objective(expr=form() + 2.5 + int(sense) * squares / 8, sense=sense)
    return m if kind == "integer" else with_suffixes(m)


def figures(m):
    free = [x for x in m.x.values() if not x.fixed]
    found = [pyo.value(m.goal), *(x.value for x in free)]
    if m.component("dual") is not None:
        found += [*(m.dual[row] for row in m.rows.values()), *(m.rc[x] for x in free)]
    return found


@pytest.mark.parametrize("kind", ["linear", "integer", "quadratic"])
@pytest.mark.parametrize("seed", range(2))
def test_agrees_with_highs(seed, kind, url):
    ours, theirs = random_model(seed, kind), random_model(seed, kind)
    results = pyo.SolverFactory("ellipsolve", url=url).solve(ours)
    pyo.assert_optimal_termination(results)
    pyo.SolverFactory("highs").solve(theirs, options={"mip_rel_gap": 0})
    assert figures(ours) == pytest.approx(figures(theirs), abs=1e-4)
    assert results.problem.lower_bound == results.problem.upper_bound
    assert results.problem.lower_bound == pytest.approx(pyo.value(theirs.goal))


@pytest.mark.parametrize("name", ["ellipsolve", "ellipsolve_v2"])
def test_suffixes_and_the_exact_result(name):
    m = chairs()
    with pyo.SolverFactory(name) as solver:
        assert solver.available()
        assert solver.version() >= (0, 1)
        solver.solve(m, symbolic_solver_labels=True)
    assert solver.result.x == {"make[chairs]": Fraction(10, 3), "make[stools]": 0}
    assert ellipsolve.check(solver.problem, solver.result)
    assert [m.dual[row] for row in (m.wood, m.order, m.room)] == [5 / 3, 0, 0]
    assert [m.slack[row] for row in (m.wood, m.order, m.room)] == [0, -7 / 3, 4]
    assert [m.rc[x] for x in m.make.values()] == [0, -2 / 3]
    assert (m.make["chairs"].stale, m.unused.stale, m.unused.value) == (False, True, 7)


def test_loading_later(capsys):
    m = chairs()
    results = pyo.SolverFactory("ellipsolve").solve(m, load_solutions=False)
    assert (m.make["chairs"].value, len(m.dual)) == (None, 0)
    m, results = pickle.loads(pickle.dumps((m, results)))
    m.solutions.load_from(results)
    assert (m.make["chairs"].value, m.dual[m.wood]) == (10 / 3, 5 / 3)
    m.solutions.store_to(results)
    results.write(format="json")
    assert "make[chairs]" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("change", "condition"),
    [
        (lambda m: m.make["chairs"].setub(0.5), Condition.infeasible),
        (lambda m: m.make["stools"].setlb(5), Condition.infeasible),
        (lambda m: m.wood.deactivate(), Condition.unbounded),
    ],
)
def test_no_solution_leaves_nothing_that_passes_for_one(change, condition, caplog):
    m, solver = chairs(), pyo.SolverFactory("ellipsolve")
    solver.solve(m)
    change(m)
    results = solver.solve(m)
    assert (results.solver.status, results.solver.termination_condition) == ("warning", condition)
    assert (len(m.dual), len(m.rc), m.make["chairs"].stale) == (0, 0, True)
    assert f"No solution is available: {condition}" in caplog.text


def test_without_an_objective():
    m = chairs()
    m.profit.deactivate()
    results = pyo.SolverFactory("ellipsolve").solve(m)
    pyo.assert_optimal_termination(results)
    assert (results.problem.number_of_objectives, m.dual[m.wood]) == (0, 0)
    assert m.make["chairs"].value >= 1


def test_integers_have_no_duals(caplog):
    m = chairs()
    m.make.domain = pyo.NonNegativeIntegers
    for name in ("ellipsolve", "ellipsolve_v2"):
        pyo.SolverFactory(name).solve(m)
        assert (pyo.value(m.profit), len(m.dual), m.slack[m.order]) == (17, 0, -2)
    assert "no duals" in caplog.text


WEIGHTS = np.random.default_rng(0).integers(1, 100, (6, 40))


def market_split(totals=None, sense=pyo.minimize):
    """Proving the choice that is nearest to half of each total takes ages."""
    totals = WEIGHTS.sum(axis=1) // 2 if totals is None else totals
    m = pyo.ConcreteModel()
    m.x = pyo.Var(range(40), domain=pyo.Binary)
    m.miss = pyo.Var(range(6), [1, -1], bounds=(0, None))
    m.rows = pyo.ConstraintList()
    for i, weights in enumerate(WEIGHTS):
        chosen = sum(weight * m.x[j] for j, weight in enumerate(weights))
        m.rows.add(chosen + m.miss[i, 1] - m.miss[i, -1] == totals[i])
    m.goal = pyo.Objective(expr=int(sense) * (100 + sum(m.miss.values())), sense=sense)
    return m


@pytest.mark.parametrize(
    ("at_first", "later"),
    [
        ({"options": {"mipgap": 0.9}}, {"timelimit": None}),
        ({"gap": 0}, {"options": {"MIPGap": 0.9}}),
        ({}, {"options_string": "mip_rel_gap=0.9 threads=4"}),
        ({}, {"abs_gap": 900}),
    ],
)
def test_gaps(at_first, later):
    m, solver = market_split(), pyo.SolverFactory("ellipsolve", **at_first)
    results = solver.solve(m, **later)
    pyo.assert_optimal_termination(results)
    assert solver.result.verdict == "feasible"
    assert 100 == results.problem.lower_bound < results.problem.upper_bound == pyo.value(m.goal)


def test_a_limit_keeps_the_best_point_and_the_bound():
    m, solver = market_split(sense=pyo.maximize), pyo.SolverFactory("ellipsolve")
    solver.options["iteration_limit"] = 1000
    results = solver.solve(m)
    assert results.solver.status == "aborted"
    assert results.solver.termination_condition == Condition.maxIterations
    assert pyo.value(m.goal) == results.problem.lower_bound < results.problem.upper_bound == -100


def test_no_time_at_all():
    m, solver = market_split(), pyo.SolverFactory("ellipsolve")
    results = solver.solve(m, timelimit=0)
    assert results.solver.termination_condition == Condition.maxTimeLimit
    assert (results.problem.upper_bound, m.x[0].value) == (math.inf, None)
    pyo.assert_optimal_termination(solver.solve(chairs(), timelimit=math.inf))


def test_warm_start():
    hidden = np.random.default_rng(1).integers(0, 2, 40)
    m = market_split(WEIGHTS @ hidden)
    m.x.set_values(dict(enumerate(hidden)))
    newer = factory.SolverFactory("ellipsolve", solver_options={"iteration_limit": 200})
    assert newer.solve(m, warmstart_discrete_vars=True).incumbent_objective == 100
    solver = pyo.SolverFactory("ellipsolve", iteration_limit=200)
    assert solver.solve(m, warmstart=True).problem.upper_bound == 100


def test_a_changed_model_starts_from_an_earlier_result(url):
    m, solver = random_model(0, "linear"), pyo.SolverFactory("ellipsolve", url=url)
    solver.solve(m)
    m.x[6].value += 0.001
    solver.solve(m, start=solver.result)
    started = solver.result
    solver.solve(m)
    assert started.objective == solver.result.objective
    assert url or started.stats["iterations"] < solver.result.stats["iterations"]


def test_tee_and_logfile(url, capsys, tmp_path):
    solver = pyo.SolverFactory("ellipsolve")
    solver.solve(chairs(), url=url)
    assert capsys.readouterr().out == ""
    solver.solve(chairs(), tee=True, logfile=tmp_path / "log", options={"url": url})
    size, heading, first, *_, last = (shown := capsys.readouterr().out).splitlines()
    assert size == "ellipsolve: 3 rows, 2 variables (0 integer), 4 non-zeros"
    assert (heading.split()[0], first.split()[0].isdigit()) == ("iteration", True)
    assert last.startswith("ellipsolve: optimal, objective 17.66")
    assert (tmp_path / "log").read_text() == shown


@pytest.mark.parametrize("name", ["ellipsolve", "ellipsolve_v2"])
def test_a_mistaken_option_is_named(name):
    with pytest.raises(ellipsolve.InputError, match="Did you mean 'tolerance'"):
        pyo.SolverFactory(name, options={"tolerence": 0}).solve(chairs())


def test_a_failure_of_the_service_is_pyomos_error(service_url):
    with pytest.raises(ApplicationError):
        pyo.SolverFactory("ellipsolve").solve(chairs(), url=f"{service_url}/elsewhere")


def test_the_newer_interface(service_url):
    solver = factory.SolverFactory("ellipsolve", url=service_url, api_key="secret")
    results = solver.solve(market_split(), rel_gap=0.9)
    assert 100 == results.objective_bound < results.incumbent_objective
    assert "secret" not in str(results.solver_config.value())
    assert solver.config.api_key == "secret"
    m = chairs()
    m.bad = pyo.Constraint(expr=m.unused**2 <= 1)
    with pytest.raises(util.IncompatibleModelError, match="'bad' is quadratic"):
        solver.solve(m)


ABSTRACT = """
from pyomo.environ import *
model = AbstractModel()
model.foods = Set()
model.price = Param(model.foods)
model.buy = Var(model.foods, within=NonNegativeReals)
model.cost = Objective(rule=lambda m: summation(m.price, m.buy))
model.need = Constraint(rule=lambda m: 4 * summation(m.buy) >= 1)
"""


def test_the_pyomo_command_finds_the_solver_by_itself(tmp_path):
    (tmp_path / "diet.py").write_text(ABSTRACT)
    (tmp_path / "diet.dat").write_text("set foods := oats milk; param price := oats 2 milk 3;")
    command = [Path(sys.executable).with_name("pyomo"), "solve", "--solver=ellipsolve"]
    flags = ["--solver-suffix=dual", "--json", "--file-determinism=20"]
    subprocess.run([*command, *flags, "diet.py", "diet.dat"], cwd=tmp_path, check=True)
    solution = json.loads((tmp_path / "results.json").read_text())["Solution"][1]
    assert solution["Variable"]["buy[oats]"] == {"Value": 0.25}
    assert solution["Constraint"]["need"] == {"Dual": 0.5}
