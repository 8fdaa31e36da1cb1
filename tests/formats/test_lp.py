import pytest

from ellipsolve import Problem
from ellipsolve.errors import InvalidProblem, ParseError
from ellipsolve.formats import read_problem

FIELDS = {"c": {"x": 1, "y": -2.5}, "A": [{"x": 3, "y": 1}], "b": [4], "bounds": [0, None]}


def lp(objective="x - 2.5 y", rows="3 x + y <= 4", rest=""):
    return f"Minimize\n {objective}\nSubject To\n {rows}\n{rest}\nEnd\n"


@pytest.mark.parametrize(
    "text",
    [
        lp(),
        "min x-2.5y st 3x+y<=4 end",
        "MINIMISE\ncost : +1 x -25e-1 y\nsuch that\nr1:3 * x + y =< +4\nEND",
        "\\ note\nminimum \\ st\n x − 5/2 y\ns.t.\n 3\n x +\n y\n ≤\n 4\nend",
        lp(rest="bounds\ngen\nsemi\nsos"),
        lp("x - y - 1.5 y", "x + 2 x - - y + 0 x <= 4"),
        lp(rows="4 >= 3 x + y"),
        lp(rows="-inf <= 3 x + y <= 4"),
        lp(rest="Bounds\n 0 <= x <= +Infinity\n y <= 1e30"),
        "Problem\n name\n" + lp(),
    ],
)
def test_ways_of_writing_the_same_problem(text):
    problem = read_problem(text)
    assert problem == Problem(**FIELDS)
    assert problem.warnings == []


@pytest.mark.parametrize(
    ("text", "changes", "warning"),
    [
        (lp("3 + x - 2.5 y - 1"), {"offset": 2}, None),
        (lp("obj:"), {"c": {}}, None),
        (lp("obj: 7"), {"c": {}, "offset": 7}, None),
        ("Subject To\n 3 x + y <= 4\nEnd", {"c": None}, None),
        (lp(rows="3 x + 1 + y <= 5"), {}, "constant on the left"),
        (lp(rows="3 x + y < 4"), {}, "strict rows need JSON"),
        (lp(rows="3 x + y <= 4\n x <= 1e30"), {}, "limit nothing"),
        (
            lp(rows="end: -1 <= 3 x + y <= 4"),
            {"rows": ["end"], "relations": "between", "b": [[-1, 4]]},
            None,
        ),
        (
            lp(rows="3 x + y <= 4\n r1: 0 x <= 1"),
            {"A": [[3, 1], {}], "b": [4, 1], "rows": ["r1_", "r1"], "variables": ["x", "y"]},
            None,
        ),
        (lp(rest="Bounds\n x free\n -1 <= y <= 2"), {"bounds": [[None, None], [-1, 2]]}, None),
        (lp(rest="Bounds\n x = - 3\n 2 >= y"), {"bounds": [[-3, -3], [0, 2]]}, None),
        (lp(rest="Bounds\n x <= -1"), {"bounds": [[0, -1], [0, None]]}, "cross"),
        (
            lp(rest="Generals\n x\nBinaries\n y"),
            {"integer": True, "bounds": [[0, None], [0, 1]]},
            None,
        ),
        (lp(rest="Bounds\n y = 1\nBin y"), {"integer": ["y"], "bounds": [[0, None], [1, 1]]}, None),
        (lp(rest="General\n z"), {"integer": ["z"], "variables": ["x", "y", "z"]}, "'z'"),
        (lp("x - 2.5 y + [ 2 x^2 - 2 x * y + 4 y ^ 2 ] / 2"), {"Q": [[2, -1], [-1, 4]]}, None),
        (lp("- [ -x*x ]/2 + x - 2.5 y"), {"Q": [[1, 0], [0, 0]]}, None),
        (lp("x - 2.5 y + [ x ^ 2 ]"), {"Q": [[2, 0], [0, 0]]}, "/ 2"),
    ],
)
def test_features(text, changes, warning):
    problem = read_problem(text)
    assert problem == Problem(**FIELDS | changes)
    assert [warning in each for each in problem.warnings] == ([True] if warning else [])


@pytest.mark.parametrize(
    "name", ["x[1,2]", "flow(a,b)", "x_1.0", "größe", "e1", "inflow", "bin", "st", "end", "max"]
)
def test_names(name):
    text = lp(f"2 {name} + y", f"{name} + y >= 1", f"Bounds\n {name} <= 3\nGeneral\n {name}\n y")
    fields = {"c": [2, 1], "A": [[1, 1]], "relations": ">=", "b": [1], "integer": True}
    assert read_problem(text) == Problem(
        variables=[name, "y"], bounds=[[0, 3], [0, None]], **fields
    )


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        (lp(rest="Semi-Continuous\n x"), 6, "Semi-continuous"),
        (lp(rest="SOS\n s: S1:: x:1 y:2"), 6, "SOS"),
        (lp(rows="x + [ y ^ 2 ] <= 1"), 4, "Quadratic constraints"),
        (lp(rows="c: x = 1 -> y <= 1"), 4, "Indicator"),
        (lp(rest="General Constraints\n g: x = ABS ( y )"), 6, "General constraints"),
        (lp("[ x * y ] / 2"), 2, "not convex"),
        (lp(rows="2 <= x <= 1"), 4, "exceeds"),
    ],
)
def test_refusals_by_name(text, line, words):
    with pytest.raises(InvalidProblem, match=f"^line {line}: .*{words}"):
        read_problem(text)


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        (lp("x y"), 2, "a sign"),
        (lp("1,5x"), 2, "comma"),
        (lp("x +"), 3, "a term"),
        (lp("x * y"), 2, "products"),
        (lp("[ x ^ 3 ] / 2"), 2, "Inside"),
        (lp("3 (x + y)"), 2, "parentheses"),
        (lp(rows="x + y"), 6, "relation"),
        (lp(rows="x <= y"), 4, "a number"),
        (lp(rows="x <= 1,5"), 4, "comma"),
        (lp(rows="x <= 2 + y\n - x <= 3"), 4, "on the left"),
        (lp(rows="1 <= x >= 0"), 4, "range"),
        (lp(rows="x <= 1\n y + 1/0 x <= 1"), 5, "zero"),
        (lp(rest="Bounds\n x + y <= 1"), 6, "Subject To"),
        (lp().removesuffix("End\n"), 4, "without End"),
        (lp(rows="x + y <= 4;"), 4, "lp_solve"),
    ],
)
def test_errors_give_the_line(text, line, words):
    with pytest.raises(ParseError, match=f"^line {line}: .*{words}"):
        read_problem(text)
