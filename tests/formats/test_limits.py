import json

import pytest

from ellipsolve import Problem
from ellipsolve.errors import LimitExceeded
from ellipsolve.formats import FORMATS, parse_json, read_problem, write_problem
from ellipsolve.limits import Limits

SQUARE = Problem(A=[[123456] * 4] * 4, b=[1] * 4, c=[1] * 4, variables=["a", "b", "c", "long_name"])


@pytest.mark.parametrize("format", FORMATS)
@pytest.mark.parametrize(
    ("limit", "needed"),
    [
        ("max_rows", 4),
        ("max_variables", 4),
        ("max_nonzeros", 16),
        ("max_digits", 6),
        ("max_name_length", 9),
    ],
)
def test_each_limit_holds_exactly(format, limit, needed):
    text = write_problem(SQUARE, format)
    assert read_problem(text, format, Limits(**{limit: needed})) == SQUARE
    with pytest.raises(LimitExceeded, match=limit) as caught:
        read_problem(text, format, Limits(**{limit: needed - 1}))
    [fault] = caught.value.faults
    assert fault.pointer if format == "json" else fault.line


def with_coefficients(format, number, count):
    names = [f"x{j}" for j in range(count)]
    if format == "mps":
        return "ROWS\n L r\nCOLUMNS\n" + "".join(f" {x} r {number}\n" for x in names) + "ENDATA\n"
    if format == "lp":
        return "min\nst\n r: " + " + ".join(f"{number} {x}" for x in names) + " <= 1\nend\n"
    return f'{{"A": [[{",".join([number] * count)}]], "b": [1]}}'


@pytest.mark.parametrize("format", FORMATS)
@pytest.mark.parametrize(
    ("number", "count", "limit"),
    [
        ("1e1000000000", 1, "max_exponent"),
        ("1e-" + "9" * 5000, 1, "max_exponent"),
        ("9" * 60_000, 1, "max_digits"),
        ("1e19999", 6000, "max_expanded_digits"),
    ],
    ids=["exponent", "long exponent", "digits", "many exponents"],
)
def test_huge_numbers_are_refused(format, number, count, limit):
    with pytest.raises(LimitExceeded, match=limit):
        read_problem(with_coefficients(format, number, count))


@pytest.mark.parametrize(
    "text", ["[" * 100_000, "[" * 33 + "]" * 33, '{"a":' * 5000, "[[]," * 5000]
)
def test_deep_nesting(text):
    with pytest.raises(LimitExceeded, match="nesting"):
        parse_json(text)


def test_brackets_in_strings_are_no_structure():
    names = ['\\"' + "[," * 100, "{" * 100 + "\\"]
    limits = Limits(max_nesting=1, max_json_containers=1, max_json_values=2)
    assert parse_json(json.dumps(names), limits) == names
    with pytest.raises(LimitExceeded, match="max_json_containers"):
        parse_json("[[],[]]", limits)
    with pytest.raises(LimitExceeded, match="max_json_values"):
        parse_json("[1,2,3,4]", limits)


def test_a_long_sparse_q_is_admitted():
    names = [f"x{j}" for j in range(2000)]
    chain = [dict.fromkeys(names[max(j - 1, 0) : j + 2], -1) | {x: 2} for j, x in enumerate(names)]
    assert Problem(A=[], b=[], Q=chain).size["quadratic_nonzeros"] == 5998
