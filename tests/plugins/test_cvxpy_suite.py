"""The installed CVXPY's own tests of LP, MILP and QP solvers, run on the plug-in."""

import inspect

import numpy as np
import pytest
from cvxpy.tests import solver_test_helpers as standard
from cvxpy.tests import test_qp_solvers as qp

from ellipsolve.plugins.cvxpy import Ellipsolve

LEFT_OUT = {"test_lp_7": "needs SDPA", "norm_2": "needs a cone", "mat_norm_2": "needs a cone"}
pytestmark = pytest.mark.filterwarnings("ignore")


def needing_only_a_solver(owner, prefix):
    for name in list(vars(owner)):
        function = getattr(owner, name)
        if name.startswith(prefix) and name not in LEFT_OUT and inspect.isroutine(function):
            parameters = inspect.signature(function).parameters.values()
            required = {each.name for each in parameters if each.default is each.empty}
            if required - {"self", "kwargs"} == {"solver"}:
                yield function


@pytest.mark.parametrize(
    "function",
    [
        *needing_only_a_solver(standard.StandardTestLPs, "test_"),
        *needing_only_a_solver(standard.StandardTestQPs, "test_"),
        *needing_only_a_solver(standard.StandardTestInfeasibleProblems, "test_lp_"),
        *needing_only_a_solver(qp, "test_"),
    ],
)
def test_standard_problems(function):
    np.random.seed(0)
    function(Ellipsolve())


def test_quadratic_problems():
    """In one run and in order, since some go on from another's random numbers."""
    case = qp.TestQp()
    case.setUp()
    case.solvers = [Ellipsolve()]
    for function in needing_only_a_solver(qp.QPTestBase, ""):
        function(case, case.solvers[0])
    case.test_parametric()
