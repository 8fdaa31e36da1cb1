"""Names are kept, and mathematics typed where a name goes is read as meant or refused."""

import pytest

from ellipsolve import Problem
from ellipsolve.errors import ParseError
from ellipsolve.formats import read_problem, write_problem
from ellipsolve.formats.slips import is_slip

PULP = "\\* plan *\\\nMaximize\nOBJ: 3 x + 2 y\nSubject To\nc1: {} <= 8\nc2: x + y <= 6\nEnd\n"
TYPED = "Maximize\n obj: 3 x + 2 y\nSubject To\n c2: x + y <= 6\n c1: {} <= 8\nEnd\n"


@pytest.mark.parametrize(
    ("pasted", "meant"),
    [
        ("2×x + y", "2 x + y"),
        ("2 × x + 3 · y", "2 x + 3 y"),
        ("2⋅x+0.5∗y", "2 x + 0.5 y"),
        ("½x − ¾ y", "0.5 x - 0.75 y"),
        ("x — y", "x - y"),
        ("‑x ‐2y", "- x - 2 y"),
        ("x–y", "x - y"),
        ("x ＋ y", "x + y"),
        ("\u200bx\u2060 +\ufeff 2\u200by\u200e", "x + 2 y"),
        ("2\u00a0x\u2009+ y", "2 x + y"),
    ],
)
def test_typography_is_read_as_meant(pasted, meant):
    assert read_problem(TYPED.format(pasted)) == read_problem(TYPED.format(meant))


NOT_NAMES = (
    "x² y³ z² x⁻¹ √x 1½x x×y x·y x÷3 x/3 z/3 x/y 2x/3 x,y x,z x;y y; y, y. x! |x| |z| |x-y| ‖x‖ "
    '50%x 50%z $3x $x €3x £x "x" “x” x—y x‑2y x―z x±y x\u00ad x\u200by x\x01 abs(x) abs(z) '
    "abs(x-y) max(x,y) min(x,0) sqrt(x) log(x) k(x+y) x(1-y) x(y 1_000x ｘ х 𝑥 "
    "x／2 x＊y xーy （x） ⌊x⌋ ‘x’ x\u3164 x\ufe0f x\u2800 2\\cdot \\frac{1}{2}x"
)


@pytest.mark.parametrize("word", NOT_NAMES.split(" "))
def test_mathematics_is_no_name(word):
    with pytest.raises(ParseError, match=r"^line 5: "):
        read_problem(TYPED.format(f"{word} + y"))


@pytest.mark.parametrize("word", ["x²", "x/3", "|x|", "abs(x)", "x,y", "y;", "x—y", "50%x"])
def test_nor_where_it_was_typed_into_a_written_file(word):
    with pytest.raises(ParseError, match=r"^line 5: "):
        read_problem(PULP.format(f"{word} + y"))


@pytest.mark.parametrize("word", ["xy", "x.y", "x&y", "f(x)", "#x", "'x'"])
def test_a_name_made_of_other_variables_draws_a_warning(word):
    [warning] = read_problem(TYPED.format(f"{word} + y")).warnings
    assert warning.endswith(f"not as formulas: {word!r}.")


def test_terms_typed_into_a_written_file():
    assert read_problem(PULP.format("2x+3*y")) == read_problem(PULP.format("2 x + 3 y"))


NAMES = (
    "x(1,2) a/b größe 数量 ジョン・スミス データー col·legi area_m² Mon—Fri x₁ x' Δx ∆t a→b rate% "
    "$cost x#1 x@2 x.1 x{1} ~r_1 a&b flow(a,b) log(oak) x(-1) x(2020-01) flow(a->b) a->b a<->b "
    "x[a->b] x[a<=b] x[t[1],2] x[1][2] x[i-1] x[08:00] x(08:00) x((1,2),3) staff_08:00 a::b "
    "end[1] bin(1) می\u200cخواهم हिन्दी"
)


@pytest.mark.parametrize("name", NAMES.split(" "))
@pytest.mark.parametrize("label", ["", "c:", "{}:"])
def test_names_are_kept(name, label):
    label = label.format(name) + " " * (len(label) > 2)
    text = (
        f"Minimize\n 2 {name} + x\nSubject To\n {label}{name} + x >= 1\n x - 3{name} <= 5\n"
        f"Bounds\n {name} <= 3\nGeneral\n {name}\nEnd\n"
    )
    problem = read_problem(text)
    assert problem == Problem(
        variables=[name, "x"],
        rows=[label.strip().removesuffix(":") or "r1", "r2"],
        c=[2, 1],
        A=[[1, 1], [-3, 1]],
        relations=[">=", "<="],
        b=[1, 5],
        bounds=[[0, 3], [0, None]],
        integer=[name],
    )
    assert problem.warnings == []


def test_written_files_read_back_whatever_their_names():
    names = ["x", "y", "x,y", "abs(x)", "x(y", "y.", "x!", "_000x"]
    problem = Problem(variables=names, A=[{"x": -1}], b=[1], c=[-1] * len(names))
    assert read_problem(write_problem(problem, "lp")) == problem


@pytest.mark.parametrize("name", ["end", "gen", "bin", "st", "max", "bound", "free", "semi"])
@pytest.mark.parametrize("objective", ["{}", "obj: {}", "y + 2 {}", "{} + y"])
def test_a_keyword_is_a_name_where_it_first_appears(name, objective):
    def read(objective, row):
        text = f"Minimize\n {objective}\nSubject To\n y >= 1\n {row} + y >= 2\nEnd\n"
        return read_problem(text).model

    for stated in (objective, "y"):
        model, plain = read(stated.format(name), name), read(stated.format("v"), "v")
        assert (model.rows, model.cost, model.offset) == (plain.rows, plain.cost, plain.offset)


def test_a_word_that_could_be_a_section_or_a_variable_is_refused():
    with pytest.raises(ParseError, match=r"^line 7: 'bin' could be"):
        read_problem("Minimize\nx + y + bin\nSubject To\nx + y >= 1\nGeneral\nx\nbin\ny\nEnd\n")


def test_repeated_row_names():
    problem = read_problem("max\n x\nst\n a: x <= 3\n a: x <= 2\n a_2: x <= 1\nend")
    assert [(row.name, row.upper) for row in problem.model.rows] == [
        ("a", 3),
        ("a_2_", 2),
        ("a_2", 1),
    ]
    assert "repeat a name" in problem.warnings[0]


@pytest.mark.parametrize(
    "pair",
    ["mlik milk", "mik milk", "millk milk", "nilk milk", "Milk milk", "X x", "x_1 x1", "xl x1"],
)
def test_a_slip_draws_a_warning(pair):
    slip, name = pair.split()
    text = f"min\n 5 {slip} + z\nst\n {name} + z >= 1\n {name} - z <= 4\nend"
    fields = {"c": {slip: 5}, "A": [{name: 1}, {name: 2}], "b": [1, 4]}
    for problem in (read_problem(text), Problem(**fields)):
        [warning] = problem.warnings
        assert f"{slip!r} occurs only once, and may be a slip for {name!r}" in warning


@pytest.mark.parametrize(
    "pair", ["x y", "x1 x2", "x1 x12", "ship_a ship_b", "slackA slackB", "x_1_12 x_11_2", "xy yx"]
)
def test_names_that_differ_by_an_index_are_no_slips(pair):
    assert not is_slip(*pair.split())


def test_a_file_that_lost_its_line_ends_is_told_how_to_send_it():
    for text in (TYPED.format("x"), PULP.format("x"), "max: x;\n// most\nx <= 1;\n"):
        with pytest.raises(ParseError, match="--data-binary"):
            read_problem(text.replace("\n", ""))
