from fractions import Fraction

import numpy as np
import pytest
import scipy.optimize
import scipy.sparse

from ellipsolve import InputError, linprog


def assert_agree(ours, theirs, *, duals=True):
    assert (ours.status, ours.success) == (theirs.status, theirs.success)
    if not theirs.success:
        assert ours.x is ours.fun is None
        return
    for field in ("x", "fun", "slack", "con"):
        assert ours[field] == pytest.approx(theirs[field], abs=1e-6)
    for part in ("ineqlin", "eqlin", "lower", "upper") if duals else ():
        assert ours[part].marginals == pytest.approx(theirs[part].marginals, abs=1e-6)
        assert ours[part].residual == pytest.approx(theirs[part].residual, abs=1e-6)


def test_agrees_with_highs(model, by_highs, url):
    assert_agree(linprog(**model, url=url), by_highs, duals="integrality" not in model)


@pytest.mark.parametrize(
    "arguments",
    [
        {},
        {"bounds": None},
        {"bounds": []},
        {"bounds": [(-1, np.inf)]},
        {"bounds": np.array([[np.nan, 3], [-2, np.nan]]), "c": [-1, 2]},
        {"bounds": (3, 2)},
        {"bounds": [(0, 1), (np.inf, np.inf)]},
        {"A_eq": np.array([[True, False]]), "b_eq": [2]},
        {"c": [[-1], [-2]], "A_ub": scipy.sparse.csr_array([[1, 1]]), "b_ub": 3},
        {"c": 1, "A_eq": [[2]], "b_eq": [[3]], "method": "highs-ds"},
        {"A_ub": np.zeros((0, 2)), "b_ub": []},
    ],
)
def test_takes_what_scipy_takes(arguments):
    arguments = {"c": [1, 2]} | arguments
    assert_agree(linprog(**arguments), scipy.optimize.linprog(**arguments))


def test_the_exact_result_comes_along():
    report = linprog([-1], [[Fraction(3, 7)]], [0.1], bounds=scipy.optimize.Bounds(0, 9))
    assert report.exact.objective == Fraction(-7, 30)


def test_a_limit_meant_for_simplex_steps_does_not_stop_the_textbook_example():
    report = linprog([-12, -15], [[4, 3], [2, 5]], [12, 10], options={"maxiter": 100})
    assert report.exact.objective == Fraction(-300, 7)


def test_what_is_no_number_is_a_type_error_and_an_input_error():
    with pytest.raises(TypeError, match="'hello' is not a number") as caught:
        linprog([1], A_eq=[[1]], b_eq="hello")
    assert isinstance(caught.value, InputError)


def test_options():
    with pytest.warns(scipy.optimize.OptimizeWarning, match="presolve"):
        report = linprog(
            [-12, -15],
            [[4, 3], [2, 5]],
            [12, 10],
            method="khachiyan",
            options={"maxiter": 1, "presolve": True},
        )
    assert (report.status, report.success) == (1, False)


@pytest.mark.parametrize(
    "arguments",
    [{"A_ub": [[1]]}, {"integrality": 2}, {"A_ub": [[1]], "b_ub": np.inf}, {"method": "newton"}],
)
def test_bad_arguments(arguments):
    with pytest.raises(ValueError, match=r"b_ub|semi-continuous|newton"):
        linprog([1], **arguments)
