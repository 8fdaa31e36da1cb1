"""Whatever a bulk reader accepts, it reads as the reader that goes step by step does."""

import random
from dataclasses import replace

import numpy as np
import pytest
import scipy.sparse

import ellipsolve
from ellipsolve.errors import LimitExceeded
from ellipsolve.formats import decode, entries, read_problem, words
from ellipsolve.formats.lp import bulk as lp_bulk
from ellipsolve.formats.mps.bulk import read_in_bulk
from ellipsolve.formats.mps.reader import read_by_lines
from ellipsolve.limits import DEFAULT_LIMITS, Limits
from tests.formats.test_fuzz import ROUNDS, damaged

NUMBERS = "1 -1 1. 0 -0.0 .5 -.25 +3 2.50 1e3 1D-2 1/3 7e-45 123456789.123456789"
LARGE = "1e30 -1e30 1e25 1e+100 Inf -infinity"


def seeded_mps(draw):
    stems = ["r", "größe", "a_long_name_of_three_words", "a*b", "ROWS"]
    rows = [f"{draw.choice(stems)}{i}" for i in range(draw.randint(2, 6))]
    columns = [f"{draw.choice(stems)}{j}" for j in range(draw.randint(2, 6))]
    blank = draw.choice([" ", "\t", "     "])

    def number(more=""):
        return draw.choice((NUMBERS + (f" {more}" if draw.random() < 0.3 else "")).split())

    def records(first, names, more=""):
        pairs = [f"{name}{blank}{number(more)}" for name in names]
        step = draw.choice([1, 2])
        return [f" {first} {blank.join(pairs[k : k + step])}" for k in range(0, len(pairs), step)]

    def some(names):
        return draw.sample(names, draw.randint(1, len(names)))

    lines = [draw.choice(["NAME a b", "*SENSE:Maximize", "OBJSENSE\n MAX", "NAME\n"]), "ROWS"]
    lines += [f" {draw.choice('LLGGEEN') if i != 1 else 'N'} {row} " for i, row in enumerate(rows)]
    entries = [line for column in columns for line in records(column, some(rows))]
    if draw.random() < 0.2:
        draw.shuffle(entries)
    for mark in ("* a remark", "", " M 'MARKER' 'INTORG'", " M 'MARKER' 'INTEND'"):
        entries.insert(draw.randint(0, len(entries)), mark)
    name = draw.choice(["", "SET"])
    lines += ["COLUMNS", *entries, "RHS", *records(name, some(rows), LARGE)]
    lines += ["RANGES", *records(name, some(rows), LARGE)] * draw.randint(0, 1)
    lines.append("BOUNDS")
    for column in some(columns):
        for kind in draw.choice(["UP", "LO UP", "MI UI", "FX", "FR", "BV", "LI PL"]).split():
            valued = kind in ("UP", "LO", "UI", "LI", "FX") or (name and draw.random() < 0.3)
            lines.append(f" {kind} {name} {column} {number(LARGE) if valued else ''}")
    if section := draw.choice(["", "QUADOBJ", "QMATRIX"]):
        lines.append(section)
        for j, column in enumerate(columns):
            lines += records(column, some(columns[j:]))
    return "\n".join([*lines, "ENDATA", ""])


def assert_same(bulk, careful, text):
    # The text of a model shows the order of its terms too.
    assert repr(bulk.model()) == repr(careful.model()), text
    assert (bulk.warnings, bulk.quadratic_line) == (careful.warnings, careful.quadratic_line), text


def test_seeded_and_damaged_mps_files():
    draw, read = random.Random(0), 0
    for round in range(ROUNDS):
        text = seeded_mps(draw)
        text = damaged(text, draw) if round % 4 else text
        if "\0" not in text and (bulk := read_in_bulk(text, DEFAULT_LIMITS)):
            assert_same(bulk, read_by_lines(text, DEFAULT_LIMITS), text)
            read += 1
    assert ROUNDS / 8 < read < ROUNDS


@pytest.mark.parametrize("name", ["netlib/boeing1.mps", "integer/gen.mps", "quadratic/VALUES.QPS"])
def test_public_files(shared_data, name):
    text = decode((shared_data / f"{name}.gz").read_bytes())
    assert_same(read_in_bulk(text, DEFAULT_LIMITS), read_by_lines(text, DEFAULT_LIMITS), name)


def long_mps(count):
    entries = "".join(f" column{j} row{j % 50} {j % 7 + 1} cost 1\n" for j in range(count))
    rows = "".join(f" L row{i}\n" for i in range(50))
    return f"ROWS\n N cost\n{rows}COLUMNS\n{entries}ENDATA\n"


def assert_arrays_hold(model):
    starts, columns, codes, pool = model.arrays
    for i, terms in enumerate([*(row.terms for row in model.rows), model.cost]):
        assert list(terms) == columns[starts[i] : starts[i + 1]].tolist()
        values = [pool[code] for code in codes[starts[i] : starts[i + 1]]]
        assert list(map(id, terms.values())) == list(map(id, values))


def test_the_arrays_hold_the_rows_and_the_cost_and_are_never_stale():
    model = read_problem(long_mps(20_000)).model
    assert_arrays_hold(model)
    assert replace(model, cost=None).arrays is None
    assert replace(model) == model


@pytest.mark.parametrize(
    "limit",
    [{"max_rows": 49}, {"max_variables": 999}, {"max_nonzeros": 999}, {"max_name_length": 8}],
)
def test_limits_hold_in_long_files(limit):
    with pytest.raises(LimitExceeded, match=f"^line .*{next(iter(limit))}"):
        read_problem(long_mps(1000), limits=Limits(**limit))


def test_a_fault_in_a_long_file_has_its_line():
    with pytest.raises(ellipsolve.InputError, match=r"^line 554: There is no row 'rwo0'"):
        read_problem(long_mps(1000).replace("column500 row0", "column500 rwo0"))


def seeded_lp(draw):
    names = ["x", "y2", "z[1,a]", "flow(a,b)", "a_long_name_of_three_words", "e1"]

    def number():
        return draw.choice(NUMBERS.replace("1D-2", "").split()).lstrip("+-")

    def term(name):
        sign = draw.choice("+-")
        start = draw.choice([sign, f"{sign} {number()}", f"{sign}{number()}"])
        return f"{start} {name}" + draw.choice([" ", " ", "\n  "])

    lines = ["Minimize", " obj: y2", "Subject To"]
    for i in range(draw.randint(1, 5)):
        terms = "".join(map(term, draw.sample(names, draw.randint(1, 4)))).removeprefix("+ ")
        side = draw.choice(["", "-", "+"]) + number()
        label = draw.choice(["", f"c{i}: ", "same: "])
        lines.append(f" {label}{terms}{draw.choice(['<=', '>=', '='])} {side}")
    forms = ["{} <= 4", "-1.5 <= {}", "-inf <= {} <= -2", "{} = 3", "{} >= 0.25", "{} free"]
    bounds = [" " + draw.choice(forms).format(name) for name in draw.sample(names, 3)]
    return "\n".join([*lines, "Bounds", *bounds, "End", ""])


def outcome_of(read, *arguments, **named):
    try:
        problem = read(*arguments, **named)
    except ellipsolve.InputError as error:
        return str(error)
    return repr(problem.model), problem.warnings


def test_seeded_and_damaged_lp_files(monkeypatch):
    draw, in_bulk, rows_in_bulk = random.Random(0), [], lp_bulk.rows_in_bulk
    texts = [seeded_lp(draw) for _ in range(ROUNDS // 2)]
    texts = [damaged(text, draw) if k % 4 else text for k, text in enumerate(texts)]

    def recorded(text, draft):
        in_bulk.append(rows_in_bulk(text, draft))
        return in_bulk[-1]

    monkeypatch.setattr(lp_bulk, "rows_in_bulk", recorded)
    monkeypatch.setattr("ellipsolve.formats.draft._SHORTEST_IN_BULK", 0)
    quick = [outcome_of(read_problem, text) for text in texts]
    assert len(texts) / 4 < sum(map(bool, in_bulk)) < len(texts)
    monkeypatch.undo()
    monkeypatch.setattr("ellipsolve.formats.lp.reader._Reader._plain_bounds", lambda _: None)
    for text, outcome in zip(texts, quick, strict=True):
        assert outcome == outcome_of(read_problem, text), text


@pytest.mark.parametrize("kind", [np.int64, np.float64, np.float32])
def test_matrices_read_as_their_lists_do(kind, monkeypatch):
    draw = np.random.default_rng(0)
    matrix = (draw.integers(-30, 30, (400, 60)) * (draw.random((400, 60)) < 0.2) / 10).astype(kind)
    listed = [[str(entry) for entry in row] for row in matrix]
    named = [{f"x{j + 1}": text for j, text in enumerate(row)} for row in listed]
    bounds = [(-np.inf if j % 2 else j, None if j % 3 else 0.5) for j in range(60)]
    fields = {"b": np.arange(400), "c": np.arange(60), "relations": ["<=", "="] * 200}
    problems = [
        ellipsolve.Problem(A=given, bounds=bounds, **fields)
        for given in (matrix, scipy.sparse.csc_array(matrix), listed, named)
    ]
    assert_arrays_hold(problems[0].model)
    assert_arrays_hold(problems[1].model)
    monkeypatch.setattr("ellipsolve.formats.json.values.Values.at_once", lambda *_: None)
    assert problems == [ellipsolve.Problem(A=listed, bounds=bounds, **fields)] * 4


def test_a_fault_in_a_large_matrix_has_its_place():
    matrix = np.ones((40, 40))
    matrix[7, 9] = np.nan
    for given in (matrix, matrix.tolist(), scipy.sparse.csr_array(matrix)):
        with pytest.raises(ellipsolve.InputError, match=r"^/A/7/9: NaN"):
            ellipsolve.Problem(A=given, b=[1] * 40)


@pytest.mark.parametrize("format", ["mps", "lp"])
def test_the_size_of_the_blocks_changes_nothing(monkeypatch, tmp_path, format):
    matrix = np.random.default_rng(0).integers(-20, 20, (60, 90)) / 4
    problem = ellipsolve.Problem(A=matrix, b=[1] * 60, c=[1] * 90, bounds=[0, None])
    ellipsolve.write(problem, path := tmp_path / f"model.{format}")
    monkeypatch.setattr(words, "_BLOCK", 37)
    monkeypatch.setattr(entries, "_BLOCK", 41)
    by_rows = []
    monkeypatch.setattr(
        entries, "_stable_order", lambda rows: by_rows.append(rows) or rows.argsort(kind="stable")
    )
    assert ellipsolve.read(path).model == problem.model
    assert by_rows, "it was not read in bulk"
