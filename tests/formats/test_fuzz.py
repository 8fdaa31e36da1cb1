"""Damaged files are read or refused with a place, never crashed on.

ELLIPSOLVE_FUZZ_ROUNDS sets the length of a run.
"""

import os
import random
import re
from pathlib import Path

import pytest

import ellipsolve
from ellipsolve.errors import InputError, InvalidProblem
from ellipsolve.formats import FORMATS, decode, read_problem, write_problem

ROOT = Path(__file__).parent.parent.parent
ROUNDS = int(os.environ.get("ELLIPSOLVE_FUZZ_ROUNDS", "4000"))
WORDS = (
    "ROWS COLUMNS RHS RANGES BOUNDS ENDATA OBJSENSE OBJNAME NAME QUADOBJ QMATRIX QSECTION SOS "
    "'MARKER' 'INTORG' N E UP MI BV FR SC MAX min st bounds gen bin end free inf -inf 1e30 -1e30 "
    '0 -1 . 1/0 1e99999 1,5 $ * \\ + - <= >= = < : [ ] /2 ^2 -> { } , " null true [] {} "between" '
    '"\\ud800" é ² \x00 \x0c \x85'
)


def samples(format):
    paths = [*ROOT.glob("tests/cases/*.mps"), *ROOT.glob("examples/[bfsw]*.lp")]
    quadratic = ellipsolve.Problem(
        A=[{"a b": 1, "y": "1/3"}], b=[[0, 1]], relations="between", Q=[[2, 1], [1, 2]]
    )
    problems = [quadratic, *map(ellipsolve.read, sorted(paths))]
    originals = [path.read_text() for path in sorted(paths) if path.suffix == f".{format}"]
    return originals + [write_problem(problem, format) for problem in problems]


def damaged(text, draw):
    pieces = re.split(draw.choice([r"(\s+)", r"(\n)", r"(\W)"]), text)
    for _ in range(draw.randint(1, 3)):
        place, word = draw.randrange(len(pieces)), draw.choice(WORDS.split(" "))
        pieces[place] = draw.choice(
            ["", word, f" {word} ", f"\n{word}\n", draw.choice(pieces), pieces[place] * 2]
        )
    return "".join(pieces)


def outcome(text, format):
    try:
        return read_problem(decode(text.encode()), format)
    except InputError as error:
        return error


@pytest.mark.parametrize("format", FORMATS)
def test_damaged_files(format):
    draw, texts, accepted = random.Random(ROUNDS), samples(format), 0
    for _ in range(ROUNDS):
        text = damaged(draw.choice(texts), draw)
        problem = outcome(text, format)
        if isinstance(problem, InputError):
            fault = problem.faults[0]
            assert fault.fix, text
            assert fault.pointer is not None or 1 <= fault.line <= text.count("\n") + 1, text
            continue
        accepted += 1
        assert ellipsolve.Problem.from_json(problem.to_json()) == problem, text
        try:
            written = write_problem(problem, format)
        except InvalidProblem:
            continue
        assert read_problem(written) == problem, text
    assert 0 < accepted < ROUNDS
