import pytest

from ellipsolve import Problem
from ellipsolve.errors import InputError
from ellipsolve.formats import read_problem

FIELDS = {
    "sense": "max",
    "c": {"x": 3, "y": 2},
    "A": [{"x": 2, "y": 1}],
    "b": [8],
    "rows": ["R1"],
    "bounds": [0, None],
}
START = "max: 3x + 2y;\n2x + y <= 8;\n"


@pytest.mark.parametrize(
    ("text", "changes", "warning"),
    [
        (START, {}, None),
        ("/* a\n plan; */ MAXIMISE: 3 x+2*y; // gain\nR1:8>=2 x- -y;", {}, None),
        ("max: 3x + 2y;\n3x + 1 < x - y + 9;\n", {}, None),
        ("max: 3x + 4 + 2y + 1;\n2x + y <= 8;", {"offset": 5}, None),
        ("min: ;\n2x + y <= 8;", {"sense": "min", "c": {}}, None),
        ("max: 3x + 2y;\n9 >= 2x + y + 1 >= -1;", {"relations": "between", "b": [[-2, 8]]}, None),
        (START + "R1: >= 1;", {"relations": "between", "b": [[1, 8]]}, None),
        (START + "c: x >= 1;", {"A": [[2, 1], [1, 0]], "b": [8, 1], "relations": ["<=", ">="],
                                "rows": ["R1", "c"], "variables": ["x", "y"]}, None),
        (START + "3x >= 2; -y >= -8;", {"bounds": [["2/3", None], [0, 8]]}, None),
        (START + "-1 <= -2x <= 8; y = 1;", {"bounds": [[-4, 0.5], [1, 1]]}, None),
        (START + "x >= -1e30; -Inf <= y <= 1;", {"bounds": [[None, None], [None, 1]]}, None),
        (START + "x <= 3; x <= 5;", {"bounds": [[0, 3], [0, None]]}, "tighter"),
        (START + "x <= -3;", {"bounds": [[0, -3], [0, None]]}, "cross"),
        (START + "int x y;\nfree y;", {"integer": True, "bounds": [[0, None], [None, None]]}, None),
        (START + "y <= 5;\nbin x,y;", {"integer": True, "bounds": [0, 1]}, "replaced"),
        (START + "x + y <= 1e30;", {}, "limit nothing"),
    ],
)  # fmt: skip
def test_statements(text, changes, warning):
    problem = read_problem(text)
    assert problem == Problem(**FIELDS | changes)
    assert [warning in each for each in problem.warnings] == ([True] if warning else [])


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        ("3x + 2y;\nx + y <= 4;", 1, "min: or max:"),
        (START + "x + y <= 4\nx - y <= 2;", 4, "semicolon"),
        (START + "x + y <= 4", 3, "semicolon"),
        (START + "3 x y >= 2;", 3, "a sign"),
        (START + "2 (x + y) >= 2;", 3, "parentheses"),
        (START + "x^2 + y <= 2;", 3, "squares"),
        (START + "x/3 + y <= 2;", 3, "divided"),
        (START + "1 <= x + y >= 0;", 3, "range"),
        (START + "R1: <= 1;", 3, "already"),
        (START + "-R1 >= -9;", 3, "is a row"),
        (START + "/* open", 3, "never ends"),
        (START + "min: x;", 3, "Multiple objectives"),
        (START + "sec x;", 3, "Semi-continuous"),
        (START + "sos2\ns: x:1,y:2;", 4, "SOS"),
    ],
)
def test_refusals(text, line, words):
    with pytest.raises(InputError, match=f"^line {line}: .*{words}"):
        read_problem(text)
