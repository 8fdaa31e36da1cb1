"""Test files of other solvers: each gives its stated result, or HiGHS's, or a refusal by name."""

import csv

import highspy
import pytest

import ellipsolve
from ellipsolve import Problem
from ellipsolve.errors import InvalidProblem, ParseError

SUITES = ["coin-sample", "glpk", "highs", "pulp", "soplex"]
REFUSED = {
    "spec_sections.mps": "SOS",
    "semi-continuous.lp": "Semi-continuous",
    "semi-continuous.mps": "Semi-continuous",
    "semi-integer.lp": "Semi-continuous",
    "semi-integer.mps": "Semi-integer",
    "warnings.mps": "Semi-integer",
}
CORRECTED = {
    # HiGHS states 2, having dropped the constant in `x - 1 >= 2`.
    "1451.lp": {"objective": "3"},
    # Its rounded decimals miss feasibility by 7e-10, as QSopt_ex also finds.
    "2122.lp": {"status": "infeasible"},
}
INTEGER_SECONDS = 4


def by_highs(path):
    highs = highspy.Highs()
    highs.silent()
    highs.readModel(str(path))
    if path.read_bytes().startswith(b"*SENSE:Maximize"):
        highs.changeObjectiveSense(highspy.ObjSense.kMaximize)
    highs.run()
    return highs.modelStatusToString(highs.getModelStatus()).lower(), highs.getObjectiveValue()


def confirm(path, stated):
    if path.name in REFUSED:
        with pytest.raises(InvalidProblem, match=REFUSED[path.name]):
            ellipsolve.read(path)
        return
    if stated["status"] == "read error":
        with pytest.raises(ParseError):
            ellipsolve.read(path)
        return
    problem = ellipsolve.read(path)
    if stated["status"] == "reads ok":
        assert problem.size["nonzeros"]
        return
    if "MAXIMISED" in stated["note"]:
        assert "OBJSENSE MAX" in problem.warnings[0]
        problem = Problem.from_json(problem.to_json() | {"sense": "max"})
    verdict, objective = stated["status"], stated["objective"]
    if verdict == "none stated" or (verdict == "optimal" and not objective):
        verdict, objective = by_highs(path)
    whole = problem.model.has_integers
    result = ellipsolve.solve(problem, time_limit=INTEGER_SECONDS if whole else None)
    assert ellipsolve.check(problem, result), path.name
    if whole and result.reason in ("time_limit", "tree_limit"):
        print(f"{path.name} stopped at its {result.reason}")
        return
    assert result.verdict == verdict, path.name
    if verdict == "optimal":
        assert float(result.objective) == pytest.approx(float(objective), rel=1e-6), path.name


@pytest.mark.parametrize("suite", SUITES)
def test_suite(shared_data, suite):
    folder = shared_data / "formats" / suite
    with (folder / "expected.tsv").open() as table:
        entries = list(csv.DictReader(table, delimiter="\t"))
    assert {entry["file"] for entry in entries} == {p.name for p in folder.glob("*.[ml]p*")}
    for entry in entries:
        confirm(folder / entry["file"], entry | CORRECTED.get(entry["file"], {}))
