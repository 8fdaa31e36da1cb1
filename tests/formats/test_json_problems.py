import json
import subprocess
import sys
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
import scipy.sparse

from ellipsolve import Options, Problem, Result
from ellipsolve.errors import InvalidProblem, ParseError
from ellipsolve.formats import decode, read_problem
from ellipsolve.formats.schema import TEXTBOOK


def read(**changes):
    return read_problem(json.dumps(TEXTBOOK | changes))


def faults(**changes):
    with pytest.raises(InvalidProblem) as caught:
        read(**changes)
    return caught.value.faults


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("0.1", "1/10"),
        ("1e20", "1" + "0" * 20),
        ("1E+2", "100"),
        ("-2.50e-1", "-1/4"),
        (
            "0.12345678901234567890123456789012345",
            "2469135780246913578024691357802469/2" + "0" * 34,
        ),
        ("7" * 5000, "7" * 5000),
        ("1e-400", "1/1" + "0" * 400),
        ('"2/6"', "1/3"),
        ('"-.5"', "-1/2"),
        ('"+5."', "5"),
        ('" 1 / 4\\u00a0"', "1/4"),
        ('"\\u22123"', "-3"),
        ('"0.5/-2"', "-1/4"),
        ('"010"', "10"),
    ],
    ids=lambda text: text[:12],
)
def test_numbers_are_read_exactly(text, value):
    assert read_problem(f'{{"A": [[{text}]], "b": [0]}}').to_json()["A"] == [{"x1": value}]


@pytest.mark.parametrize(
    ("number", "cause"),
    [
        ("1,5", "comma"),
        ("1.234,5", "comma"),
        ("1 000", "thousands"),
        ("1_000", "thousands"),
        ("1/0", "zero"),
        ("nan", "NaN"),
        ("inf", "not finite"),
        ("", "not a number"),
        ("0x10", "not a number"),
        ("١٢", "not a number"),
        ("1/2/3", "not a number"),
        (True, "true"),
        (None, "null"),
        ([1], "list"),
    ],
)
def test_bad_numbers_name_their_cause(number, cause):
    [fault] = faults(A=[[4, 3], [1, number]])
    assert fault.pointer == "/A/1/1"
    assert cause in fault.message


def test_bad_numbers_are_found_among_many_different_ones():
    many = [f"{k}.5" for k in range(60_000)]
    assert Problem(A=[many, many], b=[0, 0]).model.rows[1].terms[59_999] == Fraction("59999.5")
    with pytest.raises(InvalidProblem, match="/A/1/59999"):
        Problem(A=[many, [*many[1:], "1 2"]], b=[0, 0])


@pytest.mark.parametrize(
    ("changes", "pointer", "words"),
    [
        ({"bound": [0, 1]}, "/bound", "Did you mean 'bounds'?"),
        ({"objective": [1, 1]}, "/objective", "Did you mean 'c'?"),
        ({"sense": "best"}, "/sense", "'min' or 'max'"),
        ({"A": [[4, 3], [2]]}, "/A/1", "1 coefficients for 2 variables"),
        ({"A": [4, 3]}, "/A/0", "coefficients belong"),
        ({"A": None}, "/A", "list"),
        ({"b": [12]}, "/b", "1 right-hand sides for 2 rows"),
        ({"b": [12, [1, 2]]}, "/b/1", "one number"),
        ({"c": {"x1": 1, "x3": 1}}, "/c/x3", "no variable 'x3'"),
        ({"relations": ["<=", "!="]}, "/relations/1", "not a relation"),
        ({"relations": "between"}, "/b/0", "[low, high]"),
        ({"relations": "between", "b": [[0, 1], [2, 1]]}, "/b/1", "exceeds"),
        ({"bounds": [[0, 1]]}, "/bounds", "1 pairs of bounds for 2"),
        ({"bounds": [0]}, "/bounds", "pair"),
        ({"bounds": [False, None]}, "/bounds/0", "false"),
        ({"variables": ["a", "a"]}, "/variables/1", "twice"),
        ({"variables": ["a", 1]}, "/variables/1", "not a name"),
        ({"rows": ["a", "\ud800"]}, "/rows/1", "surrogate"),
        ({"integer": ["x11"]}, "/integer/0", "Did you mean 'x1'?"),
        ({"integer": True, "relations": "<"}, "/integer", "strict"),
        ({"Q": [[-1, 0], [0, 0]], "relations": "<"}, "/Q", "strict"),
        ({"Q": [[-1, 0], [0, 0]], "integer": True}, "/Q", "Integer"),
        ({"Q": [[-2, 1], [0, -2]]}, "/Q/0", "('x1', 'x2') is 1, but ('x2', 'x1') is 0"),
        ({"Q": [[0, 0], [0, 1]]}, "/Q", "d = {'x2': 1}"),
        ({"Q": [[-1, 0]]}, "/Q", "1 rows for 2 variables"),
    ],
)
def test_faults_give_their_place_and_a_mend(changes, pointer, words):
    fault = faults(**changes)[0]
    assert fault.pointer == pointer
    assert words in str(fault)
    assert fault.fix
    json.dumps(fault.to_json(), ensure_ascii=False).encode()


def test_every_fault_is_listed():
    found = faults(A=[[4, "x"], [None, 5]], b=[12, True], bounds=["low", None])
    assert [fault.pointer for fault in found] == ["/A/0/1", "/A/1/0", "/b/1", "/bounds/0"]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('{"A": [[NaN]], "b": [1]}', "/A/0/0: NaN"),
        ('{"A": [{"x": 1, "x": 2}], "b": [1]}', "/A/0/x: The key 'x' is repeated"),
        ('{"A": [[1]],\n "b": [1,]}', "line 2.*comma"),
        ('{"A": [[1/3]], "b": [1]}', "fraction in quotes"),
        ("{'A': []}", "double quotes"),
        ('{"A": [[1]], "b"', "ends too early"),
        ("", "empty"),
    ],
)
def test_text_that_is_not_json(text, words):
    with pytest.raises(ParseError, match=words):
        read_problem(text)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_loose_spellings_read_as_clean_ones(encoding):
    loose = TEXTBOOK | {"sense": " Maximize", "relations": ["≤", "=="], "b": [" 12 ", "10\t"]}
    data = json.dumps(loose | {"bounds": ["0", "Inf"]}, ensure_ascii=False).encode(encoding)
    assert read_problem(decode(data)) == read(relations=["<=", "="])


@pytest.mark.parametrize(
    ("fields", "names"),
    [
        ({"A": [{"b": 1}, {"a": 1, "b": 1}], "c": {"z": 1, "a": 1}}, ["b", "a", "z"]),
        ({"A": [{"y": 1, "x": 1}], "c": [1, 2]}, ["y", "x"]),
        ({"A": [[1, 2], {"x2": 1, "x1": 1}]}, ["x1", "x2"]),
        ({"A": [{"x2": 1}], "c": [1, 2, 3]}, ["x1", "x2", "x3"]),
        ({"A": [{"b": 1}], "variables": ["a", "b"]}, ["a", "b"]),
        ({"A": [], "bounds": [[0, 1], [0, 1]]}, ["x1", "x2"]),
        ({"A": [], "c": {"\x1b[2J\n": 1}}, ["\x1b[2J\n"]),
    ],
)
def test_names_of_variables(fields, names):
    assert Problem(b=[1] * len(fields["A"]), **fields).to_json()["variables"] == names


def test_an_order_of_variables_that_is_in_doubt_gets_a_warning():
    fields = {"A": [{"x": 1, "y": 1}], "b": [1], "bounds": [[0, 1], [2, 3]]}
    assert Problem(c={"x": 1, "y": 1}, **fields).warnings == []
    assert "Give `variables`" in Problem(c={"y": 1, "x": 1}, **fields).warnings[0]


def test_crossed_bounds_are_legal():
    assert read(bounds=[2, 1]).to_json()["bounds"] == [["2", "1"], ["2", "1"]]


@pytest.mark.parametrize(
    "matrix",
    [
        ((Fraction(1, 10), 0), (Decimal(0), "3")),
        np.array([[0.1, 0], [0, 3]]),
        np.array([[0.1, 0], [0, 3]], dtype=np.float32),
        [np.array([0.1, 0]), [np.int8(0), np.float32(3)]],
        scipy.sparse.csc_array(np.array([[0.1, 0], [0, 3]])),
        scipy.sparse.coo_matrix(([0.1, 1, 2], ([0, 1, 1], [0, 1, 1]))),
    ],
)
def test_python_values(matrix):
    problem = Problem(A=matrix, b=np.arange(2), bounds=np.array([[0, np.inf], [-np.inf, 0.3]]))
    assert problem == Problem(A=[["1/10", 0], [0, 3]], b=[0, 1], bounds=[[0, None], [None, "0.3"]])


@pytest.mark.parametrize("matrix", [np.array([[np.nan]]), np.array([[True]]), [[1j]], [[np.True_]]])
def test_python_values_that_are_no_numbers(matrix):
    with pytest.raises(InvalidProblem, match="/A/0/0"):
        Problem(A=matrix, b=[1])


def test_long_python_integers():
    problem = Problem(A=[[10**5000]], b=[Fraction(1, 10**5000)], bounds=[0, 10**5000])
    assert Problem.from_json(problem.to_json()) == problem


def test_reading_imports_no_numerical_package():
    code = (
        "import sys, ellipsolve; ellipsolve.Problem(A=[[1]], b=[1]); ellipsolve.Client;"
        "print({'numpy', 'scipy', 'numba'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"


def test_free_variables_get_a_warning_only_where_they_may_surprise():
    negative = Result("optimal", x={"x1": Fraction(1), "x2": Fraction(-1)})
    free = Problem.from_json(read(bounds=None).to_json())
    assert "'x2' came out negative" in free.warnings_for(negative)[0]
    assert "unbounded" in free.warnings_for(Result("unbounded"))[0]
    assert free.warnings_for(Result("optimal", x={"x1": Fraction(1), "x2": Fraction(0)})) == []
    assert read(bounds=[None, None]).warnings_for(negative) == []
    assert read(bounds=None, c=None).warnings_for(negative) == []


def test_options_that_do_not_fit():
    quadratic = read(Q=[[-1, 0], [0, -1]])
    quadratic.require_supported(Options(method="deep-cut", precision_bits=100))
    with pytest.raises(InvalidProblem, match="/options/method"):
        quadratic.require_supported(Options(method="khachiyan"))
    with pytest.raises(InvalidProblem, match="/options/precision_bits"):
        read().require_supported(Options(method="multi-cut", precision_bits=100))
