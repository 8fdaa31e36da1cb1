import csv
import io
from fractions import Fraction

import pytest

from ellipsolve import Problem, Result, solve
from ellipsolve.tables import solution_csv, solution_json

WORKSHOP = Problem(
    sense="max",
    c=[12, 15],
    A=[[4, 3], [2, 5], [1, 1]],
    b=[12, 10, 9],
    rows=["wood", "labour", "room"],
    bounds=[0, None],
)


def parsed(text):
    assert text.startswith("\ufeffkind,")
    return list(csv.DictReader(io.StringIO(text[1:], newline="")))


def test_lines_hold_activity_slack_price_and_range():
    tables = solution_json(WORKSHOP, solve(WORKSHOP, explain=True))
    assert tables["rows"][0] == {
        "name": "wood",
        "value": "12",
        "upper": "12",
        "slack": "0",
        "price": "15/7",
        "range": ["6", "20"],
    }
    room = tables["rows"][2]
    assert (room["value"], room["slack"], room["price"]) == ("23/7", "40/7", "0")
    assert room["range"] == ["23/7", None]
    first = tables["variables"][0]
    assert (first["value"], first["cost"], first["range"]) == ("15/7", "12", ["6", "20"])


def test_csv_has_decimals_and_keeps_fractions_from_becoming_dates():
    result = solve(WORKSHOP)
    lines = parsed(solution_csv(WORKSHOP, result))
    assert [line["kind"] for line in lines] == ["variable"] * 2 + ["row"] * 3
    assert (float(lines[0]["value"]), lines[0]["exact_value"]) == (15 / 7, "'15/7")
    assert (lines[2]["lower"], lines[2]["upper"], lines[2]["exact_value"]) == ("", "12", "12")
    assert parsed(solution_csv(WORKSHOP, result, "rows")) == lines[2:]


@pytest.mark.parametrize(
    ("name", "cell"),
    [(name, f"'{name}") for name in ("=1+1", "+a", "-a", "@SUM(A1)", "007", "1-2", "1e5", "'a")]
    + [(name, name) for name in ('x("a",b)', "größe", "木材", "12", "2nd", "a=b")],
)
def test_names_stay_text(name, cell):
    problem = Problem(variables=[name], A=[[1]], b=[1])
    result = Result("feasible", x={name: Fraction(-1)})
    line = parsed(solution_csv(problem, result))[0]
    assert (line["name"], line["value"], line["exact_value"]) == (cell, "-1", "-1")


def test_numbers_beyond_floats_and_beyond_a_cell():
    problem = Problem(A=[[1, 1]], b=[1])
    x = {"x1": Fraction(-(10**40_000)), "x2": Fraction(1, 10**400)}
    huge, tiny, _ = parsed(solution_csv(problem, Result("feasible", x=x)))
    assert (huge["value"].replace(".0", ""), huge["exact_value"]) == ("-1e+40000", "")
    assert tiny["value"].replace(".0", "") == "1e-400"


def test_without_a_point_only_the_data_are_listed():
    assert solution_json(WORKSHOP, Result("unknown", reason="time_limit"))["rows"][0] == {
        "name": "wood",
        "upper": "12",
    }
