"""The plug-ins' default tolerance. Any Python warning would fail these tests."""

from fractions import Fraction

import cvxpy as cp
import pytest

from ellipsolve import linprog
from ellipsolve.plugins.cvxpy import Ellipsolve


def two_totals(first, second, **keywords):
    return linprog([1, 2], A_eq=[[1, 1], [1, 1]], b_eq=[first, second], **keywords)


def test_a_move_is_made_and_reported(url):
    report = two_totals(0.3, 0.1 + 0.2, url=url)
    assert (report.status, report.fun) == (0, pytest.approx(0.3))
    assert "nearby problem" in report.message
    assert "moved by 4e-17" in report.message


def test_a_tolerance_that_is_given_holds():
    report = two_totals(0.3, 0.1 + 0.2, options={"tolerance": 0})
    assert (report.status, "tolerance" in report.message) == (2, True)
    assert two_totals(1, 1.00001, options={"tolerance": 1e-4}).status == 0


@pytest.mark.parametrize(
    ("second", "status"),
    [(1.0000000000001, 2), (1.00000000000001, 0), (1 + Fraction(1, 3 * 10**20), 2)],
    ids=["14 digits", "15 digits", "no decimal"],
)
def test_only_long_decimals_bring_a_tolerance(second, status):
    assert two_totals(1, second).status == status


def test_cvxpy_with_bounds_that_rounding_has_crossed():
    x = cp.Variable()
    problem = cp.Problem(cp.Minimize(x), [x >= 0.1 + 0.2, x <= 0.3])
    assert problem.solve(solver=Ellipsolve()) == pytest.approx(0.3)
    assert "nearby problem" in problem.solution.attr["message"]
    problem.solve(solver=Ellipsolve(), tolerance=0)
    assert problem.status == cp.INFEASIBLE
