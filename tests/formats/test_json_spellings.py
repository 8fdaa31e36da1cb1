"""Other ways to state a JSON problem: SciPy's fields, bounds by name, infinities, a file's text."""

import json
from math import inf

import numpy as np
import pytest
import scipy.sparse

from ellipsolve import Problem
from ellipsolve.errors import InputError
from ellipsolve.formats import read_problem

LINPROG = {"c": [1, 2], "A_ub": [[1, 1], [1, 0]], "b_ub": [4, 3], "A_eq": [[1, -1]], "b_eq": [1]}
OWN = {"c": [1, 2], "A": [[1, 1], [1, 0], [1, -1]], "b": [4, 3, 1], "relations": ["<=", "<=", "="]}


def read(fields):
    return read_problem(json.dumps({"problem": fields}))


@pytest.mark.parametrize(
    ("given", "bounds"),
    [
        (None, [0, None]),
        ([None, 5], [None, 5]),
        ([[-inf, 5]], [None, 5]),
        ([[1, inf], [None, None]], [[1, None], [None, None]]),
        ({"x2": [1, 2]}, [[0, None], [1, 2]]),
    ],
)
def test_scipy_fields(given, bounds):
    problem = read(LINPROG | {"bounds": given})
    assert problem == Problem(**OWN, bounds=bounds)
    assert problem.warnings == []


def test_scipy_fields_as_arrays():
    arrays = {"A_ub": scipy.sparse.csr_array(LINPROG["A_ub"]), "b_ub": np.array([4, 3])}
    assert Problem.from_json(LINPROG | arrays) == read(LINPROG)


def test_bounds_by_name_leave_the_rest_free_and_say_so():
    problem = read(OWN | {"bounds": {"x1": [0, 4]}})
    assert problem == Problem(**OWN, bounds=[[0, 4], [None, None]])
    assert "negative: 'x2'" in problem.warnings[0]


def test_infinite_sides():
    changes = {"relations": [">", "between", "between"], "b": [-inf, ["-inf", 3], [1, None]]}
    kept = {"A": OWN["A"][1:], "b": [3, 1], "relations": ["<=", ">="], "rows": ["r2", "r3"]}
    assert read(OWN | changes) == Problem(**OWN | kept)


@pytest.mark.parametrize(
    ("fields", "place", "words"),
    [
        (LINPROG | {"A_eq": [[1, "?"]]}, "/A_eq/0/1", "not a number"),
        (LINPROG | {"b_ub": [4, -inf]}, "/b_ub/1", "No point"),
        (LINPROG | {"b_eq": None}, "/b_eq", "0 right-hand sides for 1 rows"),
        (LINPROG | {"A": []}, "/A", "cannot go with"),
        (OWN | {"b": [4, 3, inf]}, "/b/2", "No point"),
        (OWN | {"c": [inf, 1]}, "/c/0", "not finite"),
        (OWN | {"bounds": {"x3": [0, 1]}}, "/bounds/x3", "no variable"),
        (OWN | {"bounds": {"x1": 0}}, "/bounds/x1", "pair"),
        ("Maximize\n x y\nEnd\n", ", line 2", "a sign"),
        (json.dumps(OWN), "", "inside a string"),
    ],
)
def test_faults(fields, place, words):
    with pytest.raises(InputError, match=f"^/problem{place}: .*{words}"):
        read(fields)


def test_a_problem_may_be_the_text_of_a_file():
    text = "Maximize\r\n x\r\nSubject To\r\n x <= 1\r\nEnd\r\n"
    assert read(text) == read_problem(text)
