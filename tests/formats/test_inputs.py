"""Files as people and tools write them, each with its right optimum or its refusal."""

import csv
import json
import re
from fractions import Fraction
from pathlib import Path

import pytest

import ellipsolve
from ellipsolve.errors import ParseError

INPUTS = Path(__file__).parent.parent / "cases" / "inputs"
ENTRIES = list(csv.DictReader((INPUTS / "expected.tsv").read_text().splitlines(), delimiter="\t"))
# Where the table allows either outcome, these are refused: the line, and words of the fault.
REFUSED = {
    "pasted-superscript-two.lp": (2, r"'x²'.*\^ 2"),
    "pasted-em-dash.lp": (4, "'x—y'"),
    "pasted-non-breaking-hyphen.lp": (4, "'y‑x'"),
    "pasted-comma-list.lp": (5, "'x,y'.*of its own"),
    "pasted-division.lp": (4, "'x/3'.*1/3 x"),
    "pasted-function-call.lp": (4, r"'abs\(x-y\)'"),
    "stray-semicolon.lp": (2, "'y;'.*semicolon"),
}


def test_the_inputs_are_there():
    assert len(ENTRIES) == 32


@pytest.mark.parametrize("entry", ENTRIES, ids=lambda entry: entry["file"])
def test_input(entry):
    path = INPUTS / entry["file"]
    if path.name in REFUSED:
        assert entry["outcome"] in ("either", "refused")
        with pytest.raises(ParseError, match="^line {}: .*{}".format(*REFUSED[path.name])):
            ellipsolve.read(path)
        return
    problem = ellipsolve.read(path)
    assert ellipsolve.solve(problem).objective == Fraction(entry["objective"])
    if entry["outcome"] == "warned":
        word = re.search('"(.*)"', entry["note"])[1]
        assert any(word in warning for warning in problem.warnings)


def test_an_infinite_right_side_switches_a_row_off():
    path = INPUTS / "infinite-right-side.json"
    problem, expected = ellipsolve.read(path), json.loads(path.read_text())["expected"]
    assert ellipsolve.solve(problem).objective == Fraction(expected["objective"])
    assert [row.name for row in problem.model.rows] == ["r1", "r3"]
    assert problem.warnings == ["Rows that limit nothing were left out: 'r2'."]
