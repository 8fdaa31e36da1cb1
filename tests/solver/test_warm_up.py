"""Warming up loads every kernel, for every set of argument types that solves use."""

import json
import subprocess
import sys

import pytest

SCRIPT = """
import importlib, json, pkgutil, random
from ellipsolve import Problem, read, solve, solver
from ellipsolve.solver.jit.fingerprint import reached
from ellipsolve.solver.jit.kernel import KERNELS
from tests.solver.test_interpreted import tiny_problem
from tests.solver.test_multi_cut import SHAPES

def loaded():
    return {f"{kernel.name}{types}" for kernel in KERNELS for types in kernel.signatures}

solver.warm_up()
before = loaded()
for module in pkgutil.walk_packages(solver.__path__, "ellipsolve.solver."):
    importlib.import_module(module.name)
covered = reached([kernel for kernel in KERNELS if kernel.signatures])
missed = [kernel.name for kernel in KERNELS if kernel.py_func not in covered]

for make in SHAPES.values():
    solve(make())
for name in ("portfolio", "workshop", "schedule", "blend"):
    solve(read(f"examples/{name}.lp"), explain=True)
draw = random.Random(0).randint
weights = [[draw(10, 99) for _ in range(14)] for _ in range(3)]
values = [sum(column) + draw(0, 30) for column in zip(*weights)]
solve(Problem(A=weights, b=[350] * 3, c=values, sense="max", bounds=[0, 1], integer=True))
for fields, options in map(tiny_problem, range(40)):
    solve(Problem(**fields), **options)
    if "Q" not in fields:
        solve(Problem(**fields), method="multi-cut")
print(json.dumps({"missed": missed, "late": sorted(loaded() - before)}))
"""


@pytest.fixture(scope="module")
def report(pytestconfig):
    command = [sys.executable, "-c", SCRIPT]
    return json.loads(subprocess.check_output(command, cwd=pytestconfig.rootpath, text=True))


def test_every_kernel_is_reached(report):
    assert report["missed"] == []


def test_nothing_is_left_to_compile_in_a_job(report):
    assert report["late"] == []
