"""Tiny problems are solved without numba, and get the answers that compiled kernels give."""

import json
import os
import random
import subprocess
import sys

import ellipsolve

SCRIPT = """
import json, sys
import ellipsolve
from ellipsolve.solver import startup

startup._SECONDS_BEFORE_LOADING = startup._SECONDS_BEFORE_COMPILING = 1e9
answers = []
for fields, options in json.load(sys.stdin):
    result = ellipsolve.solve(ellipsolve.Problem(**fields), **options)
    answers.append([result.verdict, str(result.objective), "numba" in sys.modules])
print(json.dumps(answers))
"""


def tiny_problem(seed):

    draw = random.Random(seed)
    n, m = draw.randint(1, 4), draw.randint(1, 5)
    fields = {
        "A": [[draw.randint(-3, 5) for _ in range(n)] for _ in range(m)],
        "b": [draw.randint(-2, 9) for _ in range(m)],
        "relations": [draw.choice(["<=", "<=", "<=", ">=", "="]) for _ in range(m)],
        "c": [draw.randint(-5, 3) for _ in range(n)],
        "bounds": [draw.choice([[0, None], [0, 7], [None, None]]) for _ in range(n)],
    }
    if seed % 4 == 1:
        fields |= {"integer": True, "bounds": [0, 9]}
    elif seed % 4 == 2:
        fields["Q"] = [[i * (i == j) for j in range(n)] for i in range(n)]
    options = [{}, {"explain": True}, {"tolerance": 1e-9}, {}, {}][seed % 5]
    return fields, options


def test_interpreted_kernels_give_the_same_answers():
    cases = [tiny_problem(seed) for seed in range(60)]
    printed = subprocess.check_output(
        [sys.executable, "-c", SCRIPT], input=json.dumps(cases), text=True
    )
    results = [
        ellipsolve.solve(ellipsolve.Problem(**fields), **options) for fields, options in cases
    ]
    assert json.loads(printed) == [[r.verdict, str(r.objective), False] for r in results]


def test_the_first_run_of_the_textbook_example_compiles_nothing(tmp_path, pytestconfig):
    command = [sys.executable, "-X", "importtime", "-m", "ellipsolve", "solve"]
    run = subprocess.run(
        [*command, pytestconfig.rootpath / "examples" / "textbook.json"],
        env=os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)},
        capture_output=True,
        text=True,
        check=True,
    )
    assert "300/7" in run.stdout
    assert " numba" not in run.stderr
