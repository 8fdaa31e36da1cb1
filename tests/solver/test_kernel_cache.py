"""Kernels are compiled once, by one process, and again exactly when what they depend on changes."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from ellipsolve.solver.jit import store

PARTS = """
from typing import NamedTuple
from ellipsolve.solver.compiled import kernel_part

STEP = 1
UNUSED = 1

class Pair(NamedTuple):
    first: int
    second: int

@kernel_part
def stepped(pair):
    return 10 * pair.first + STEP
"""
KERNELS = """
import parts
from ellipsolve.solver.compiled import kernel

@kernel
def inner(pair):
    return parts.stepped(pair)

@kernel
def outer(pair):
    return inner(pair) + 100

print(outer(parts.Pair(first=2, second=3)))
"""


@pytest.fixture
def start(tmp_path):
    (tmp_path / "parts.py").write_text(PARTS)
    (tmp_path / "kernels.py").write_text(KERNELS)
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    command = [sys.executable, "-B", "kernels.py"]
    return lambda: subprocess.Popen(command, cwd=tmp_path, env=environment, **pipes)


def outcome(process):
    """The value, and whether it said that it was compiling."""
    out, errors = process.communicate()
    assert process.returncode == 0, errors
    return int(out), errors.count("is compiling")


def test_an_edit_renews_a_kernel_only_if_it_reaches_it(tmp_path, start):
    def after(old, new):
        path = tmp_path / "parts.py"
        path.write_text(path.read_text().replace(old, new))
        return outcome(start())

    assert outcome(start()) == (121, 1)
    assert after("UNUSED = 1", "# A remark.\nUNUSED = 2") == (121, 0)
    assert after("STEP = 1", "STEP = 2") == (122, 1)
    assert after("first: int\n    second: int", "second: int\n    first: int") == (122, 1)
    assert after("10 * pair", "20 * pair") == (142, 1)


def test_processes_that_start_together_leave_a_whole_cache_and_damage_is_mended(tmp_path, start):
    processes = [start(), start()]
    assert [outcome(process)[0] for process in processes] == [121, 121]
    files = list((tmp_path / "ellipsolve").iterdir())
    assert sorted(path.name.partition("-")[0] for path in files) == [
        "__main__.inner",
        "__main__.outer",
    ]
    for path in files:
        path.write_bytes(path.read_bytes()[:100])
    assert [outcome(start()) for _ in range(2)] == [(121, 1), (121, 0)]


def test_an_installation_that_cannot_be_written_keeps_its_kernels_with_the_user(
    tmp_path, monkeypatch
):
    # Nobody, not even root, can make a folder below a file.
    (tmp_path / "installed").touch()
    monkeypatch.setattr(store, "__file__", str(tmp_path / "installed" / "store.py"))
    monkeypatch.delenv("NUMBA_CACHE_DIR", raising=False)
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    assert store.writable_folder.__wrapped__() == Path(tmp_path, "cache/ellipsolve/kernels")
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "installed"))
    monkeypatch.setattr(store.tempfile, "tempdir", str(tmp_path))
    folder = store.writable_folder.__wrapped__()
    assert (folder.parent, folder.stat().st_mode & 0o777) == (tmp_path, 0o700)
    folder.chmod(0o777)
    assert store.writable_folder.__wrapped__() is None
