"""Clients that others' tools make from openapi.yaml. Those tools are fetched on the first run."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

CHECKOUT = Path(__file__).parents[2]
PROGRAMS = Path(__file__).parent / "clients"
SPEC = CHECKOUT / "openapi.yaml"
UV = CHECKOUT / ".tools/bin/uv"
# The body's options must not be overridden by defaults that the client sends in the query.
EXPECTED = "300/7 multi-cut true\n"


def run(folder, *command):
    env = os.environ | {"no_proxy": f"127.0.0.1,{os.environ.get('no_proxy', '')}"}
    done = subprocess.run(command, cwd=folder, env=env, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout + done.stderr


@pytest.mark.skipif(not UV.exists(), reason="run `make setup`")
def test_python(service_url, tmp_path):
    # It is kept out of the project's lock file, where it would hold httpx back.
    generator = (UV, "tool", "run", "--python", sys.executable, "openapi-python-client==0.29.1")
    (tmp_path / "config.yaml").write_text("post_hooks: []")
    arguments = "--meta none --output-path generated --config config.yaml"
    output = run(tmp_path, *generator, "generate", "--path", SPEC, *arguments.split())
    # It knows neither plain text as a body nor YAML as a reply, and must leave out nothing else.
    assert output.count("WARNING") == output.count("Unsupported content")
    shutil.copy(PROGRAMS / "solve.py", tmp_path)
    assert run(tmp_path, sys.executable, "solve.py", service_url) == EXPECTED


@pytest.mark.skipif(not shutil.which("npm"), reason="npm is not installed")
def test_typescript(service_url, tmp_path):
    for name in ("package.json", "solve.ts"):
        shutil.copy(PROGRAMS / name, tmp_path)
    flags = "--prefer-offline --ignore-scripts --no-audit --no-fund"
    run(tmp_path, "npm", "install", *flags.split())
    run(tmp_path, "node_modules/.bin/openapi-typescript", SPEC, "--output", "api.ts")
    flags = "--strict --skipLibCheck --target es2022 --module nodenext"
    run(tmp_path, "node_modules/.bin/tsc", *flags.split(), "solve.ts")
    assert run(tmp_path, "node", "solve.js", service_url) == EXPECTED
