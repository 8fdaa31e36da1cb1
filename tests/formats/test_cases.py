"""Small models of the kinds that other solvers get wrong, each with its exact answer."""

import json
from fractions import Fraction
from pathlib import Path

import pytest

import ellipsolve

CASES = Path(__file__).parent.parent / "cases"
FILES = sorted([*CASES.glob("*.mps"), *CASES.glob("*.lp")])
MODELS = sorted(CASES.glob("*.json"))


def assert_expected(problem, statement):
    expected = json.loads(statement.read_text())["expected"]
    result = ellipsolve.solve(problem)
    assert result.verdict == expected["verdict"]
    if "objective" in expected:
        assert result.objective == Fraction(expected["objective"])
    assert ellipsolve.check(problem, result)


def constraints(problem):
    """Every one-sided limit on a row, whatever the rows are called and however they are paired."""
    return sorted(
        (sorted(row.terms.items()), side, limit)
        for row in problem.model.rows
        for side, limit in (("lower", row.lower), ("upper", row.upper))
        if limit is not None
    )


def test_the_cases_are_there():
    assert (len(FILES), len(MODELS)) == (5, 21)


@pytest.mark.parametrize("path", MODELS, ids=lambda path: path.stem)
def test_json_case(path):
    assert_expected(ellipsolve.read(path), path)


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.stem)
def test_file_case_reads_as_its_json_twin_and_gets_its_answer(path):
    statement = path.with_suffix(".expected.json")
    problem, twin = ellipsolve.read(path), ellipsolve.read(statement)
    assert constraints(problem) == constraints(twin)
    for field in ("sense", "offset", "bounds"):
        assert problem.to_json().get(field) == twin.to_json().get(field)
    assert problem.model.cost == twin.model.cost
    assert_expected(problem, statement)
