"""Gaps, starts, versions of the proof and VIPR, from the command."""

import json

from tests.cli.running import EXAMPLES, TEXTBOOK, run
from tests.support.awkward import market_split
from tests.support.vipr import Certificate

# 6x − 9y = 4, which no branch on a single variable ever settles.
INDIVISIBLE = json.dumps({"A": [[6, -9]], "relations": "=", "b": [4], "integer": True})


def test_only_a_proof_that_is_handed_over_stays_in_version_1(place):
    limit = ["--iteration-limit", 5000, *place]
    assert run("solve", "-", *limit, input=INDIVISIBLE).stdout.startswith("infeasible")
    plain = run("solve", "-", "--json", *limit, input=INDIVISIBLE)
    assert (plain.exit_code, "proof_version" in plain.stderr) == (3, True)
    asked = run("solve", "-", "--json", "--proof-version", 2, *limit, input=INDIVISIBLE)
    assert json.loads(asked.stdout)["verdict"] == "infeasible"


def test_a_gap_and_a_start(tmp_path, place):
    (problem := tmp_path / "split.json").write_text(json.dumps(market_split()))
    (result := tmp_path / "result.json").write_text(
        run("solve", problem, "--gap", 0.5, "--json", *place).stdout
    )
    assert "feasible is proved, and no point is better than" in run("check", problem, result).stdout

    first = json.loads(result.read_text())
    again = run("solve", problem, "--absolute-gap", 1e6, "--start", result, *place)
    assert (again.exit_code, again.stderr) == (0, "")
    assert again.stdout.startswith("feasible: this point is within the gap")
    assert int(again.stdout.splitlines()[1].split()[1]) <= int(first["objective"])

    assert run("solve", problem, "--start", "-", input='{"x0": "many"}').exit_code == 2


def test_vipr(tmp_path, place):
    path = tmp_path / "proof.vipr"
    assert run("solve", EXAMPLES / "workshop.lp", "--vipr", path, *place).exit_code == 0
    assert Certificate(path.read_text()).optimum is not None


def test_vipr_is_refused_where_there_can_be_none(tmp_path):
    path = tmp_path / "proof.vipr"
    for problem, target in ((EXAMPLES / "portfolio.lp", path), (TEXTBOOK, path / "deeper")):
        outcome = run("solve", problem, "--vipr", target)
        assert (outcome.exit_code, outcome.stdout) == (2, "")
    unbounded = run("solve", "-", "--vipr", path, input='{"A": [], "b": [], "c": [1]}')
    assert (unbounded.exit_code, "was not written" in unbounded.stderr) == (2, True)
    assert not path.exists()
