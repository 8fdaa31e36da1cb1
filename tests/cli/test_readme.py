"""The README's sessions print what it says they do. `…` stands for anything."""

import os
import re
import subprocess
import sys
from pathlib import Path

from ellipsolve.client.client import DEFAULT_URL
from tests.support.processes import environment


def test_every_command_gives_its_output(service_url, pytestconfig, tmp_path):
    (tmp_path / "examples").symlink_to(pytestconfig.rootpath / "examples")
    readme = (pytestconfig.rootpath / "README.md").read_text()
    sessions = "".join(re.findall(r"```console\n(.*?)```", readme, re.DOTALL))
    steps = re.findall(r"^\$ (.*\n(?:  .*\n)*)((?:[^$].*\n)*)", sessions, re.MULTILINE)
    assert len(steps) == 4
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    for command, shown in steps:
        output = subprocess.check_output(
            ["sh", "-c", command.replace(DEFAULT_URL, service_url)],
            cwd=tmp_path,
            env=environment() | {"PATH": path, "no_proxy": "*"},
            text=True,
        )
        pattern = ".*".join(re.escape(piece.strip()) for piece in shown.split("…"))
        assert re.fullmatch(pattern, output.strip(), re.DOTALL), output
