"""Whatever a bulk reader accepts, it reads as the reader that goes step by step does."""

import random
from dataclasses import replace

import pytest

import ellipsolve
from ellipsolve.errors import LimitExceeded
from ellipsolve.formats import decode, read_problem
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


def test_the_arrays_hold_the_rows_and_the_cost_and_are_never_stale():
    model = read_problem(long_mps(20_000)).model
    starts, columns, codes, pool = model.arrays
    for i, terms in enumerate([*(row.terms for row in model.rows), model.cost]):
        assert list(terms) == columns[starts[i] : starts[i + 1]].tolist()
        values = [pool[code] for code in codes[starts[i] : starts[i + 1]]]
        assert list(map(id, terms.values())) == list(map(id, values))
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
