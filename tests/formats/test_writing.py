import json
import re
import shutil
import subprocess
from fractions import Fraction

import highspy
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import ellipsolve
from ellipsolve import Problem
from ellipsolve.errors import InvalidProblem
from ellipsolve.formats import FORMATS, read_problem, write_problem

AWKWARD = ["a b", "a_b", "end", "RHS", "obj", "1", "e1", "$x", "*", "inf", "'MARKER'", "é", "a\nb"]
NAMES = st.sampled_from(AWKWARD) | st.text(min_size=1, max_size=4)
NUMBERS = (
    st.integers(-3, 3).map(Fraction)
    | st.fractions(-100, 100, max_denominator=40)
    | st.builds(lambda m, e: m * Fraction(10) ** e, st.integers(-99, 99), st.integers(-50, 15))
)


@st.composite
def problems(draw):
    def some(elements, count):
        return draw(st.lists(elements, min_size=count, max_size=count))

    variables = draw(st.lists(NAMES, unique=True, max_size=4))
    rows = draw(st.lists(NAMES, unique=True, max_size=4))
    n, limit = len(variables), st.none() | NUMBERS
    relations = some(st.sampled_from(["<=", ">=", "=", "between"]), len(rows))
    fields = {"sense": draw(st.sampled_from(["min", "max"])), "offset": draw(NUMBERS)}
    if draw(st.booleans()):
        fields["c"] = some(NUMBERS, n)
    if draw(st.booleans()):
        g, sign = some(NUMBERS, n), -1 if fields["sense"] == "max" else 1
        fields["Q"] = [[sign * a * b for a in g] for b in g]
    else:
        fields["integer"] = [name for name in variables if draw(st.booleans())]
    return Problem(
        A=[some(NUMBERS, n) for _ in rows],
        b=[sorted(some(NUMBERS, 2)) if each == "between" else draw(NUMBERS) for each in relations],
        bounds=some(st.tuples(limit, limit), n),
        relations=relations,
        variables=variables,
        rows=rows,
        **fields,
    )


@settings(max_examples=150, derandomize=True, deadline=None, database=None)
@given(problems())
def test_what_is_written_reads_back_the_same(problem):
    for format in FORMATS:
        assert read_problem(write_problem(problem, format)) == problem


@pytest.mark.parametrize("format", ["mps", "lp"])
@pytest.mark.parametrize("fields", [{"relations": "<"}, {"b": ["1e30"]}, {"bounds": ["-1e40", 0]}])
def test_what_a_format_cannot_hold_is_refused(format, fields):
    with pytest.raises(InvalidProblem, match=r"cannot hold.*Use JSON"):
        write_problem(Problem(**{"A": [[1]], "b": [1]} | fields), format)


@pytest.mark.parametrize("name", ["a.json", "a.MPS", "a.lp", "a.mps.gz"])
def test_files(tmp_path, name):
    ellipsolve.write(MIXED, tmp_path / name)
    assert ellipsolve.read((tmp_path / name).rename(tmp_path / "unnamed")) == MIXED


def test_a_refused_write_leaves_the_old_file(tmp_path):
    (path := tmp_path / "a.lp").write_text("old")
    with pytest.raises(InvalidProblem):
        ellipsolve.write(Problem(A=[[1]], b=[1], relations="<"), path)
    assert path.read_text() == "old"


# Every kind of row and bound, under names that neither format allows.
MIXED_FIELDS = {
    "variables": ["a b", "end", "3", "é", "inflow", "idle"],
    "rows": ["a range", "obj", "st", "empty"],
    "c": [1, -2, "0.5", "1e-3", -1, 0],
    "A": [[1, 1, 0, 0, 0, 0], [0, 1, -1, 0, 1, 0], ["2.5", 0, 1, 1, 0, 0], {}],
    "relations": ["between", "<=", "=", ">="],
    "b": [[-4, "6.5"], "20.5", 3, -1],
    "bounds": [[None, None], [None, -1], [-5, 8], [2, 2], [0, None], [0, 1]],
}
NO_ROWS = {"A": [], "b": [], "relations": [], "rows": [], "bounds": [0, 1]}
MIXED = Problem(**MIXED_FIELDS)


def by_highs(path):
    highs = highspy.Highs()
    highs.silent()
    assert highs.readModel(str(path)) != highspy.HighsStatus.kError
    highs.run()
    return highs.getObjectiveValue()


def by_glpsol(path):
    flag = "--lp" if path.suffix == ".lp" else "--freemps"
    subprocess.run(["glpsol", flag, path, "-o", f"{path}.out"], check=True, capture_output=True)
    return float(
        re.search(r"Objective: .* = (\S+)", path.with_name(f"{path.name}.out").read_text())[1]
    )


def by_esolver(path):
    command = ["esolver", *["-L"] * (path.suffix == ".lp"), "-O", f"{path}.out", path]
    subprocess.run(command, check=True, capture_output=True)
    return Fraction(re.search(r"Value = (\S+)", path.with_name(f"{path.name}.out").read_text())[1])


@pytest.mark.parametrize("suffix", ["mps", "lp"])
@pytest.mark.parametrize(
    ("peer", "changes"),
    [
        (by_highs, {}),
        (by_highs, {"sense": "max", "offset": "2.5", "bounds": [-9, 9]}),
        (by_highs, {"integer": ["inflow", "end"]}),
        (by_highs, {"Q": [{"a b": 2, "end": 1}, {"a b": 1, "end": 2}, {}, {}, {}, {}]}),
        (by_glpsol, {}),
        (by_glpsol, NO_ROWS),
        (by_esolver, NO_ROWS),
        (by_glpsol, {"integer": ["inflow", "end"]}),
        (by_esolver, {}),
        (by_esolver, {"sense": "max", "bounds": [-9, 9]}),
    ],
    ids=lambda value: getattr(value, "__name__", None) or json.dumps(list(value)),
)
def test_other_solvers_read_what_is_written(tmp_path, suffix, peer, changes):
    program = peer.__name__.removeprefix("by_")
    if peer is not by_highs and not shutil.which(program):
        pytest.skip(f"{program} is not installed")
    problem = Problem(**MIXED_FIELDS | changes)
    ellipsolve.write(problem, path := tmp_path / f"model.{suffix}")
    assert float(peer(path)) == pytest.approx(float(ellipsolve.solve(problem).objective), abs=1e-5)


@pytest.mark.skipif(not shutil.which("glpsol"), reason="glpsol is not installed")
def test_a_constant_in_an_lp_file_reaches_readers_that_take_none(tmp_path):
    ellipsolve.write(Problem(**MIXED_FIELDS, offset=100), path := tmp_path / "model.lp")
    assert by_glpsol(path) == pytest.approx(100 + float(ellipsolve.solve(MIXED).objective))
