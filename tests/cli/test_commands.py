"""`ellipsolve solve` and `ellipsolve check`."""

import gzip
import json
import os
import pty
import signal
import subprocess
import sys
import uuid

import httpx
import pytest

from ellipsolve import Client
from tests.cli.running import EXAMPLES, TEXTBOOK, run
from tests.support.endless import ENDLESS
from tests.support.processes import ellipsolve_command, environment, free_port


def test_a_readable_result(place):
    outcome = run("solve", TEXTBOOK, *place)
    assert (outcome.exit_code, outcome.stderr) == (0, "")
    assert outcome.stdout.startswith("optimal\nobjective: 300/7 ≈ 42.85714286\n")
    assert "x1        15/7" in outcome.stdout


def test_a_saved_result_checks_until_it_is_changed(tmp_path, place):
    saved = run("solve", EXAMPLES / "blend.lp", "--json", *place).stdout
    (path := tmp_path / "result.json").write_text(saved, encoding="utf-16")
    outcome = run("check", EXAMPLES / "blend.lp", path)
    assert (outcome.exit_code, outcome.stdout) == (0, "valid: the verdict optimal is proved\n")
    changed = json.dumps(json.loads(saved) | {"objective": "267"})
    outcome = run("check", EXAMPLES / "blend.lp", "-", "--json", input=changed)
    assert outcome.exit_code == 1
    assert "objective" in json.loads(outcome.stdout)["reason"]


def test_check_takes_a_whole_job(service_url):
    job = httpx.post(f"{service_url}/v1/jobs?wait=60", content=TEXTBOOK.read_bytes(), timeout=90)
    assert run("check", TEXTBOOK, "-", input=job.content).exit_code == 0
    assert run("check", TEXTBOOK, "-", input='{"status": "queued", "result": null}').exit_code == 2


def test_explanations(place):
    outcome = run("solve", EXAMPLES / "schedule.lp", "--explain", *place)
    assert outcome.exit_code == 0
    assert "any fewer can:\n  row " in outcome.stdout
    assert "Loosening every row by" in outcome.stdout
    assert "cost from" in run("solve", TEXTBOOK, "--explain", *place).stdout


def test_flags_override_the_options_in_the_file():
    document = json.loads(TEXTBOOK.read_text())
    document["options"] = {"method": "khachiyan", "precision_bits": 53}
    outcome = run("solve", "-", "--json", input=json.dumps(document))
    assert (outcome.exit_code, json.loads(outcome.stdout)["reason"]) == (3, "precision_lost")
    outcome = run("solve", "-", "--method", "deep-cut", input=json.dumps(document))
    assert (outcome.exit_code, "deep-cut" in outcome.stdout) == (0, True)


def test_warnings_go_to_standard_error_and_into_json():
    outcome = run("solve", "-", "--json", input=gzip.compress(b'{"A": [], "b": [], "c": [1]}'))
    [warning] = json.loads(outcome.stdout)["warnings"]
    assert "`bounds` is absent" in warning
    assert outcome.stderr == f"warning: {warning}\n"


def test_names_and_long_numbers_stay_readable():
    problem = {"A": [{"\x1b[2J\n\u202e": 3}], "relations": "=", "b": ["1e5000"]}
    output = run("solve", "-", input=json.dumps(problem), color=True).stdout
    assert r"\x1b[2J\n\u202e  ≈ 3.333333333e+4999" in output
    assert all(line.isprintable() and len(line) < 100 for line in output.split("\n"))


@pytest.mark.parametrize(
    ("arguments", "given", "words"),
    [
        (["missing.lp"], "", "missing.lp: No such file"),
        ([EXAMPLES], "", "directory"),
        (["-"], "Minimize\n x y\nEnd\n", "standard input: line 2:"),
        (["-", "--format", "mps"], "Minimize\n x\nEnd\n", "line 1:"),
        (["-"], '{"problem": {"A": [], "b": []}, "option": {}}', "Did you mean 'options'?"),
        (["-"], '{"problem": {"A": [], "b": []}, "method": "auto"}', 'into "options"'),
        ([TEXTBOOK, "--time-limit", "-1"], "", "greater than 0"),
        ([EXAMPLES / "portfolio.lp", "--method", "khachiyan"], "", "Use auto or deep-cut"),
    ],
)
def test_bad_input(arguments, given, words):
    outcome = run("solve", *arguments, input=given)
    assert (outcome.exit_code, outcome.stdout) == (2, "")
    assert words in outcome.stderr


def test_no_service():
    outcome = run("solve", TEXTBOOK, env={"ELLIPSOLVE_URL": f"http://127.0.0.1:{free_port()}"})
    assert outcome.exit_code == 4
    assert "ellipsolve serve" in outcome.stderr


@pytest.mark.parametrize("arguments", [["--help"], ["solve", "--help"], ["check", TEXTBOOK, "-"]])
def test_help_and_check_load_nothing_slow(arguments):
    command = [sys.executable, "-X", "importtime", *ellipsolve_command(*arguments)[1:]]
    done = subprocess.run(command, input='{"verdict": "unknown"}', capture_output=True, text=True)
    loaded = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert done.returncode == 0
    assert "click" in loaded
    assert not loaded & {"numpy", "numba", "scipy", "flint", "flask", "httpx", "rich"}


def test_progress_on_a_terminal_and_ctrl_c(tmp_path, place):
    options = {name: value for name, value in ENDLESS.items() if name != "problem"}
    submission = {"problem": ENDLESS["problem"], "options": options, "label": uuid.uuid4().hex}
    (path := tmp_path / "endless.json").write_text(json.dumps(submission))
    screen, terminal = pty.openpty()
    command, shown = ellipsolve_command("solve", path, *place), b""
    with subprocess.Popen(
        command, stderr=terminal, env=environment() | {"TERM": "xterm"}
    ) as solving:
        os.close(terminal)
        while b"volume 10^" not in shown:
            shown += os.read(screen, 4096)
        solving.send_signal(signal.SIGINT)
    os.close(screen)
    assert solving.returncode == 130
    if place:
        with Client(place[1]) as client:
            [job] = [job for job in client.jobs() if job.label == submission["label"]]
            assert client.wait(job).status == "canceled"
