"""The tests that Pyomo installs for its solvers, run on the plug-in.

Pyomo runs each model with and without symbolic labels, which make no difference here.
"""

import json
import unittest
from types import SimpleNamespace
from unittest import mock

import pyomo.environ as pyo
import pytest
from pyomo.contrib.solver.tests.solvers import test_solvers as newer
from pyomo.solvers.tests import testcases
from pyomo.solvers.tests.models.base import all_models

from ellipsolve import InputError
from ellipsolve.plugins.pyomo.contrib import EllipsolveV2

# On import, these would look for every solver that Pyomo knows.
with mock.patch.object(testcases, "generate_scenarios", return_value=[]):
    from pyomo.solvers.tests.checks import test_no_solution_behavior, test_pickle, test_writers

pytestmark = pytest.mark.filterwarnings("ignore")

CAPABLE = ({"linear", "integer"}, {"linear", "quadratic_objective"})
MODELS = {
    name: model
    for name, model in all_models().items()
    if any(model.capabilities <= kinds for kinds in CAPABLE)
}
LEFT_OUT = {"test_node_limit": "passes an option of HiGHS's own"}


def scenario(model):
    solver = SimpleNamespace(import_suffixes=["dual", "rc", "slack"], io_options={}, options={})
    limits = [None] * 3
    return SimpleNamespace(
        model=model, testcase=solver, status="ok", demo_limits=limits, exclude_suffixes={}
    )


def without_matrices(model):
    """Pyomo cannot hand compiled constraints to HiGHS."""
    if model.component("Amatrix") is None:
        return model
    plain = pyo.ConcreteModel()
    plain.goal = pyo.Objective(expr=model.obj.expr, sense=model.obj.sense)
    plain.rows = pyo.ConstraintList()
    for row in model.Amatrix.values():
        if row.variables:
            plain.rows.add((row.lb, row.body, row.ub))
    return plain


def with_baseline(model, path):
    """Pyomo does not install its expected solutions, so HiGHS makes them."""
    # A kernel model shares that of the model which it restates.
    twin = next(each for each in MODELS.values() if each.description == model.description)()
    suffixes = [] if "integer" in model.capabilities else ["dual", "rc"]
    twin.generate_model(suffixes)
    twin.warmstart_model()
    if not twin.solve_should_fail:
        pyo.SolverFactory("highs").solve(without_matrices(twin.model))
        twin.save_current_solution(path, suffixes=twin.test_suffixes)
        defaults = {"suffix defaults": {suffix: [0] for suffix in suffixes}}
        path.write_text(json.dumps(json.loads(path.read_text()) | defaults))

    def build():
        case = model()
        case.results_file = path
        return case

    return build


@pytest.mark.parametrize("name", MODELS)
def test_models(name, tmp_path, monkeypatch):
    monkeypatch.setattr(test_writers, "thisDir", tmp_path)
    case = scenario(with_baseline(MODELS[name], tmp_path / "baseline.json"))
    test_writers.create_method(name, name, "ellipsolve", "python", case, True)(unittest.TestCase())


@pytest.mark.parametrize("name", [name for name in MODELS if MODELS[name].test_pickling])
def test_pickling(name):
    case = scenario(MODELS[name])
    test_pickle.create_method(name, "ellipsolve", "python", case, True)(unittest.TestCase())


@pytest.mark.parametrize("name", [name for name in MODELS if MODELS[name]().solve_should_fail])
def test_no_solution(name):
    case = scenario(MODELS[name])
    test_no_solution_behavior.create_method(name, "ellipsolve", "python", case)(unittest.TestCase())


@pytest.mark.parametrize("name", sorted(all_models().keys() - MODELS.keys()))
def test_other_models_are_refused(name):
    case = all_models(name)()
    case.generate_model()
    with pytest.raises(InputError, match=r"is quadratic|is not supported"):
        pyo.SolverFactory("ellipsolve").solve(case.model)


def for_highs():
    """HiGHS solves the same kinds of model, so its tests are those that apply."""
    for owner in (newer.TestDualSignConvention, newer.TestSolvers, newer.TestLegacySolverInterface):
        for name, method in vars(owner).items():
            if name.endswith("_highs") and method.place_as.__name__ not in LEFT_OUT:
                yield pytest.param(owner, method.place_as, id=method.place_as.__qualname__)


@pytest.mark.parametrize(("owner", "function"), list(for_highs()))
def test_newer_interface(owner, function, monkeypatch):
    ours = ("ellipsolve", EllipsolveV2)
    # Or their duals are not checked.
    monkeypatch.setattr(newer, "dual_solvers", [ours])
    presolve = [None] if "use_presolve" in function.__code__.co_varnames else []
    function(owner(), *ours, *presolve)
