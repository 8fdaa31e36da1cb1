import subprocess
import sys

SCRIPT = """
from numba.core import event
from ellipsolve import read, solve
from ellipsolve.solver import warm_up
from tests.solver.test_multi_cut import SHAPES

warm_up()
with event.install_recorder("numba:compiler_lock") as compiled:
    for make in SHAPES.values():
        solve(make())
    for name in ("portfolio", "workshop", "schedule", "blend"):
        solve(read(f"examples/{name}.lp"), explain=True)
print(len(compiled.buffer))
"""


def test_nothing_is_left_to_compile_in_a_job(pytestconfig):
    command = [sys.executable, "-c", SCRIPT]
    assert subprocess.check_output(command, cwd=pytestconfig.rootpath, text=True) == "0\n"
