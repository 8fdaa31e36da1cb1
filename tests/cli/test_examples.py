"""Each example does what its own comment says."""

import runpy
from fractions import Fraction
from pathlib import Path

import highspy
import pytest

import ellipsolve

EXAMPLES = Path(__file__).parent.parent.parent / "examples"


def solved(name, **options):
    problem = ellipsolve.read(EXAMPLES / name)
    result = ellipsolve.solve(problem, **options)
    assert problem.warnings == []
    assert ellipsolve.check(problem, result)
    return result


def in_floats(name):
    highs = highspy.Highs()
    highs.silent()
    highs.readModel(str(EXAMPLES / name))
    highs.run()
    return highs


def test_textbook():
    assert solved("textbook.json").objective == Fraction(300, 7)


@pytest.mark.parametrize("name", ["blend.lp", "workshop.lp", "portfolio.lp"])
def test_optimum_agrees_with_highs(name):
    result = solved(name)
    assert result.verdict == "optimal"
    assert float(result.objective) == pytest.approx(in_floats(name).getObjectiveValue())


def test_schedule():
    conflict = solved("schedule.lp", explain=True).conflict
    assert set(conflict.rows) == {
        "wednesday_cover",
        "thursday_cover",
        "ana_contract",
        "ben_contract",
    }


def test_float_trap():
    assert solved("float-trap.lp").objective == 10**10
    assert in_floats("float-trap.lp").getModelStatus() == highspy.HighsModelStatus.kUnbounded


def test_complementarity(capsys):
    solution = runpy.run_path(str(EXAMPLES / "complementarity.py"))["solution"]
    assert [height == 0 for height in solution.z] == [force > 0 for force in solution.w]
    assert capsys.readouterr().out.count("height     0") == solution.z.count(0) > 0
