"""The tests that PuLP 3 installs for every solver, run on the plug-in."""

import unittest

import pytest

from ellipsolve.plugins.pulp import Ellipsolve

theirs = pytest.importorskip("pulp.tests.test_pulp")
# These tests choose what to check by the solver's name, so the plug-in borrows one that they know.
ALIASES = {
    "test_dual_variables_reduced_costs": "HiGHS",
    "test_repeated_name": "PULP_CBC_CMD",
    "test_sequential_solve": "GUROBI",
}


class Suite(theirs.BaseSolverTest.PuLPTest):
    __test__ = False
    solveInst = Ellipsolve

    def setUp(self):
        super().setUp()
        self.solver.name = ALIASES.get(self._testMethodName, self.solver.name)


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("name", unittest.defaultTestLoader.getTestCaseNames(Suite))
def test_passes(name, tmp_path, monkeypatch):
    # They write files where they run.
    monkeypatch.chdir(tmp_path)
    Suite(name).debug()
