import gzip
import textwrap

import pytest

from ellipsolve import Problem
from ellipsolve.errors import InvalidProblem, ParseError
from ellipsolve.formats import decode, read_problem

PLAIN = """\
NAME          PLAIN
ROWS
 N  COST
 L  CAP
 G  NEED
COLUMNS
    X         COST               1.5   CAP                  2
    X         NEED                 1
    Y         COST                -1   NEED               0.1
RHS
    RHS       CAP                 10   NEED                 1
BOUNDS
 UP BND       Y                    4
ENDATA
"""
FIELDS = {
    "variables": ["X", "Y"],
    "rows": ["CAP", "NEED"],
    "c": [1.5, -1],
    "A": [[2, 0], [1, 0.1]],
    "relations": ["<=", ">="],
    "b": [10, 1],
    "bounds": [[0, None], [0, 4]],
}


def edited(*replacements, text=PLAIN):
    for old, new in zip(replacements[::2], replacements[1::2], strict=True):
        assert old in text
        text = text.replace(old, new)
    return text


def with_bounds(*cards):
    return edited(" UP BND       Y                    4\n", "".join(f" {card}\n" for card in cards))


SAME = {
    "plain": PLAIN,
    "tabs": "\n".join("\t".join(line.split(" ")) for line in PLAIN.split("\n")),
    "no indent": "\n".join(" ".join(line.split()) for line in PLAIN.split("\n")),
    "indented": textwrap.indent(PLAIN, "    "),
    "lower case": edited("ROWS", "rows", "COLUMNS", "Columns", " UP", " up", " L ", " l "),
    "no name": edited("NAME          PLAIN\n", ""),
    "comment lines": edited("RHS\n", "\n* X CAP 9\n   \n*X CAP 9\nRHS\n"),
    "comment fields": edited(" L  CAP", " L  CAP  $ tons", "   1\n", "   1   $ at least\n"),
    "blank column": edited("    X         NEED", "              NEED"),
    "blank sets": edited("    RHS   ", "          ", "BND", "   "),
    "spellings": edited("1.5", "3/2", "  10", " 1D1", "0.1", "+.1", "  4\n", " 4.\n"),
    "infinite bounds": with_bounds("UP BND Y 4", "UP BND X 1e30"),
    "zero entry": edited("RHS\n", "    Y         CAP                0.0\nRHS\n"),
    "scattered column": edited(
        "    X         NEED                 1\n", "", "RHS\n", " X NEED 1\nRHS\n"
    ),
    "sequence numbers": "".join(f"{line:72}{k:08}\n" for k, line in enumerate(PLAIN.splitlines())),
    "empty special section": edited("ENDATA", "SOS\nRANGES\nENDATA"),
    "no last line end": PLAIN.rstrip(),
}


@pytest.mark.parametrize("text", SAME.values(), ids=SAME)
def test_ways_of_writing_the_same_problem(text):
    problem = read_problem(text)
    assert problem == Problem(**FIELDS)
    assert problem.warnings == []


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_ways_of_saving_it(encoding, line_end):
    data = edited("NEED", "CAFÉ", "\n", line_end).encode(encoding)
    expected = Problem(**FIELDS | {"rows": ["CAP", "CAFÉ"]})
    assert read_problem(decode(data)) == read_problem(decode(gzip.compress(data))) == expected


@pytest.mark.parametrize(
    ("text", "changes"),
    [
        (edited("ROWS", "OBJSENSE\n    MAX\nROWS"), {"sense": "max"}),
        (edited("ROWS", "OBJSENSE MAXIMIZE\nROWS"), {"sense": "max"}),
        ("OBJSENSE\nmax\n" + PLAIN, {"sense": "max"}),
        (edited("BOUNDS", " RHS COST 7\nBOUNDS"), {"offset": -7}),
        (
            edited("NEED", "N  D", "    X  ", "    X 1", "BND  ", "B N D"),
            {"rows": ["CAP", "N  D"], "variables": ["X 1", "Y"]},
        ),
        (
            edited("    X   ", "    NAME", "CAP", "$CP"),
            {"variables": ["NAME", "Y"], "rows": ["$CP", "NEED"]},
        ),
        (
            edited("BOUNDS", "RANGES\n R CAP -3 NEED 2\nBOUNDS"),
            {"relations": "between", "b": [[7, 10], [1, 3]]},
        ),
        (edited(" L  CAP", " E  CAP", "BOUNDS", "RANGES\n R CAP -1e30\nBOUNDS"), {}),
        (
            edited("ROWS", "OBJNAME CAP\nROWS", " L  CAP", " N  CAP"),
            {
                "c": [2, 0],
                "offset": -10,
                "A": [[1, 0.1]],
                "b": [1],
                "relations": ">=",
                "rows": ["NEED"],
            },
        ),
    ],
)
def test_sections(text, changes):
    assert read_problem(text) == Problem(**FIELDS | changes)


@pytest.mark.parametrize(
    ("cards", "bounds", "integer", "warning"),
    [
        (["LO B Y -2"], [-2, None], False, None),
        (["FX B Y 3"], [3, 3], False, None),
        (["FR B Y"], [None, None], False, None),
        (["MI B Y", "UP B Y 5"], [None, 5], False, None),
        (["MI Y 0"], [None, None], False, None),
        (["PL B Y"], [0, None], False, None),
        (["LO B Y -Inf", "UP B Y +infinity"], [None, None], False, None),
        (["BV B Y 1.0"], [0, 1], True, None),
        (["LI B Y 2", "UI B Y 9"], [2, 9], True, None),
        (["UP B Y 0"], [0, 0], False, None),
        (["UP B Y -1", "LO B Y 0"], [0, -1], False, None),
        (["UP B Y -1"], [None, -1], False, "negative UP"),
        (["UP B Y 1e20"], [0, 10**20], False, "stay finite"),
        (["UP B Y 1", "UP B Y 2"], [0, 2], False, "given twice"),
        (["UP B Y 1", "UP OTHER Y 2"], [0, 1], False, "'OTHER'"),
    ],
)
def test_bound_types(cards, bounds, integer, warning):
    problem = read_problem(with_bounds(*cards))
    changes = {"bounds": [[0, None], bounds], "integer": ["Y"] * integer}
    assert problem == Problem(**FIELDS | changes)
    assert [warning in each for each in problem.warnings] == ([True] if warning else [])


def test_marked_columns_are_binary_unless_they_have_a_bound():
    text = edited(
        "COLUMNS", "COLUMNS\n M 'MARKER' 'INTORG'", "RHS\n", " M 'MARKER' 'INTEND'\nRHS\n"
    )
    problem = read_problem(text)
    assert problem == Problem(**FIELDS | {"integer": True, "bounds": [[0, 1], [0, 4]]})
    assert "binary" in problem.warnings[0]


def test_a_sense_in_a_comment_gets_a_warning():
    problem = read_problem("* Maximize the profit\n" + PLAIN)
    assert not problem.model.maximize
    assert "OBJSENSE MAX" in problem.warnings[0]


@pytest.mark.parametrize(
    "section",
    [
        "QUADOBJ\n X X 2\n Y X -1\n Y Y 4\nENDATA",
        "QMATRIX\n X X 2\n X Y -1\n Y X -1\n Y Y 4\nENDATA",
        "QSECTION COST\n X X 2 Y -1\n Y Y 4\nENDATA",
        "QSECTION\n X X 2\n X Y -1\n Y X -1\n Y Y 4\nENDATA",
        "ENDATA\nNAME PLAIN\nQMATRIX\n X X 2\n X Y -1\n Y X -1\n Y Y 4\nENDATA",
    ],
)
def test_quadratic_objectives(section):
    assert read_problem(edited("ENDATA", section)) == Problem(**FIELDS, Q=[[2, -1], [-1, 4]])


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        (with_bounds("SC BND Y 4"), 13, "Semi-continuous"),
        (with_bounds("SI BND Y 4"), 13, "Semi-integer"),
        (with_bounds("LO BND Y 1e30"), 13, "infinity"),
        (edited("ENDATA", "SOS\n S1 set\n  X 1\nENDATA"), 14, "SOS"),
        (edited("COLUMNS", "COLUMNS\n S1 s 'MARKER' 'SOSORG'"), 7, "SOS"),
        (edited("ENDATA", "QCMATRIX CAP\n X X 1\nENDATA"), 14, "Quadratic constraints"),
        (edited("ENDATA", "QSECTION CAP\n X X 1\nENDATA"), 14, "Quadratic constraints"),
        (edited("ENDATA", "CSECTION k 0.0 QUAD\n X\nENDATA"), 14, "Cone"),
        (edited("ENDATA", "INDICATORS\n IF CAP Y 1\nENDATA"), 14, "Indicator"),
        (edited("ENDATA", "QMATRIX\n X Y 1\nENDATA"), 14, "not symmetric"),
        (edited("ENDATA", "QUADOBJ\n X X -1\nENDATA"), 14, "not convex"),
        (edited("ENDATA", " BV BND X\nQUADOBJ\n X X 1\nENDATA"), 15, "Integer"),
    ],
)
def test_refusals_by_name(text, line, words):
    with pytest.raises(InvalidProblem, match=f"^line {line}: .*{words}"):
        read_problem(text)


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        (edited(" G  NEED", " G  CAP"), 5, "twice"),
        (edited(" G  NEED", " Q  NEED"), 5, "N, L, G or E"),
        (edited("1.5", "1,5"), 7, "comma"),
        (edited("X         NEED", "X         NEDE"), 8, "Did you mean 'NEED'"),
        (edited("X         NEED", "X         CAP "), 8, "second entry"),
        (edited("NEED                 1\n    Y", "NEED\n    Y"), 8, "a row and a value"),
        (edited("RHS\n", "              CAP\nRHS\n"), 10, "a row and a value"),
        (edited("RHS\n", "RSH\n"), 10, "section"),
        (edited("10   NEED", "10   CAP "), 11, "two values"),
        (with_bounds("UP BND 4"), 13, "no column 'BND'"),
        (with_bounds("XX BND Y 4"), 13, "neither a bound"),
        (edited("ENDATA\n", ""), 13, "ENDATA"),
        (edited("ROWS", "OBJSENSE\n UP\nROWS"), 3, "MIN or MAX"),
        (edited("NEED", "N  D", "  4\n", "  ?\n"), 13, "not a number"),
        (edited("0.1", "0.1\0"), 9, "no text"),
    ],
)
def test_errors_give_the_line(text, line, words):
    with pytest.raises(ParseError, match=f"^line {line}: .*{words}"):
        read_problem(text)
