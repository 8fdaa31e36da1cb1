"""The installed SciPy's own tests of `linprog` with HiGHS, run on `ellipsolve.linprog`."""

import pytest
from scipy.optimize.tests import test_linprog as theirs

import ellipsolve

LEFT_OUT = {
    "test_bug_20336": "is marked as failing in SciPy",
    "test_crossover": "reads HiGHS's count of crossover iterations",
    "test_integrality_without_highs": "is for the methods that ignore integrality",
    "test_invalid_option_values": "expects HiGHS's warnings about its options",
    "test_marginals": "takes 260 solves; test_linprog.py compares marginals with HiGHS's",
    "test_mip_rel_gap_passdown": "expects HiGHS's order of finding points",
    "test_semi_continuous": "needs semi-continuous variables",
}


class Linear(theirs.LinprogHiGHSTests):
    def __init__(self):
        # With presolve, several tests would also demand an answer in no iterations.
        self.method, self.options = "highs", {"presolve": False}

    def test_unknown_options(self):
        # Or else the warning about `presolve` would satisfy the test.
        self.options = {}
        super().test_unknown_options()


SUITES = {
    name: suite
    for suite in (Linear, theirs.TestLinprogHiGHSMIP)
    for name in dir(suite)
    if name.startswith("test_") and name not in LEFT_OUT
}


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("name", SUITES)
def test_passes(name, monkeypatch):
    monkeypatch.setattr(theirs, "linprog", ellipsolve.linprog)
    getattr(SUITES[name](), name)()
