"""What the command offers for real models: tolerances, gaps, tables, pipes and Ctrl-C."""

import bz2
import csv
import io
import json
import lzma
import os
import pty
import re
import signal
import subprocess
import zipfile

import pytest

from tests.cli.running import TEXTBOOK, run
from tests.support.awkward import ROUNDED, market_split
from tests.support.processes import ellipsolve_command, environment


def saved(folder, name, document):
    (path := folder / name).write_text(json.dumps(document))
    return path


def test_a_tolerance_is_advised_then_used_and_checked(tmp_path, place):
    problem = saved(tmp_path, "rounded.json", ROUNDED)
    exact = run("solve", problem, *place)
    assert exact.stdout.startswith("infeasible")
    advised = re.search(r"--tolerance (\S+)", exact.stderr)[1]

    readable = run("solve", problem, "--tolerance", advised, *place).stdout
    assert readable.startswith("optimal")
    assert "exact for a nearby problem" in readable
    assert "as written" in readable

    result = run("solve", problem, "--tolerance", advised, "--json", *place).stdout
    refused = run("check", problem, "-", input=result)
    assert (refused.exit_code, "--tolerance" in refused.stderr) == (1, True)
    accepted = run("check", problem, "-", "--tolerance", advised, input=result)
    assert (accepted.exit_code, "nearby problem" in accepted.stdout) == (0, True)
    assert run("check", problem, "-", "--tolerance", "nan", input=result).exit_code == 2


def test_csv_is_alone_on_standard_output(place):
    outcome = run("solve", TEXTBOOK, "--csv", "--explain", *place)
    lines = list(csv.DictReader(io.StringIO(outcome.stdout_bytes.decode("utf-8-sig"))))
    assert [(line["name"], float(line["price"])) for line in lines[2:]] == [
        ("r1", 15 / 7),
        ("r2", 12 / 7),
    ]
    assert (lines[2]["range_from"], lines[2]["range_to"]) == ("6", "20")
    assert outcome.stderr.startswith("optimal\n")
    assert run("solve", TEXTBOOK, "--csv", "--json").exit_code == 2


def test_ranges_are_decimals():
    problem = {"sense": "max", "c": [1, 1], "A": [[3, 1], [1, 7]], "b": [1, 1], "bounds": [0, None]}
    output = run("solve", "-", "--explain", input=json.dumps(problem)).stdout
    assert re.search(r"x1 +0\.1428571429 +\(1/7\) +3\n", output)


def zipped(data):
    with zipfile.ZipFile(archive := io.BytesIO(), "w") as files:
        files.writestr("model.lp", data)
    return archive.getvalue()


@pytest.mark.parametrize("pack", [bytes, bz2.compress, lzma.compress, zipped])
def test_packed_files_in_lp_solves_format(pack):
    outcome = run("solve", "-", input=pack(b"/* chairs */\nmax: 5x;\nwood: 3x <= 10;\n"))
    assert outcome.stdout.startswith("optimal\nobjective: 50/3")


def test_an_option_outside_options_draws_a_warning():
    outcome = run("solve", "-", input=json.dumps({"problem": {"A": [], "b": []}, "gap": 0.1}))
    assert (outcome.exit_code, "'gap' has no effect" in outcome.stderr) == (0, True)


def test_a_reader_that_leaves_early_changes_nothing():
    for flags in ([], ["--json"], ["--csv"]):
        reader, writer = os.pipe()
        os.close(reader)
        command = ellipsolve_command("solve", TEXTBOOK, *flags)
        done = subprocess.run(command, stdout=writer, stderr=subprocess.PIPE, env=environment())
        os.close(writer)
        assert (done.returncode, b"Error" in done.stderr) == (0, False)


def test_ctrl_c_in_an_integer_search_prints_the_best_point_and_bound(tmp_path):
    command = ellipsolve_command("solve", saved(tmp_path, "split.json", market_split()))
    (screen, terminal), shown = pty.openpty(), b""
    settings = environment() | {"TERM": "xterm", "COLUMNS": "200"}
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=terminal, env=settings
    ) as solving:
        os.close(terminal)
        while b"gap" not in shown:
            shown += os.read(screen, 4096)
        solving.send_signal(signal.SIGINT)
        output = solving.stdout.read().decode()
    os.close(screen)
    assert solving.returncode == 130
    assert re.match(
        r"unknown: .*interrupted\nobjective: .*\nbound: .*\ngap: .*%\n\nvariable", output
    )
