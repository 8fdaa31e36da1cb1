"""Rows on demand through a real service."""

import subprocess
import sys
import uuid
from fractions import Fraction
from functools import partial

import pytest

from ellipsolve import Client, InputError, Oracle, Stopped
from tests.support.hidden_rows import checked, cross_polytope, disc, weighted_sum
from tests.support.solving import Log

BOX = weighted_sum(2, bounds=[-5, 5])


@pytest.fixture
def client(service_url):
    with Client(service_url) as client:
        yield client


@pytest.fixture
def label():
    return uuid.uuid4().hex


def labelled(client, label):
    return [job for job in client.jobs() if job.label == label]


def test_rounds_are_scenarios_and_only_the_last_stays(client, label):
    log = Log()
    result = client.solve(weighted_sum(3), separate=cross_polytope, observer=log, label=label)
    assert (checked(result).objective, result.stats["separation"]) == (3, "rounds")
    assert result.stats["rounds"] == log[-1]["round"] > 2
    assert [entry["iteration"] for entry in log] == sorted(entry["iteration"] for entry in log)
    assert checked(client.solve(BOX)).problem is BOX
    [last] = labelled(client, label)
    assert last.base is not None
    assert client.get(last).result.objective == 3


def test_integers(client, label):
    oracle = partial(cross_polytope, radius=Fraction(7, 2))
    problem = weighted_sum(2, integer=True, bounds=[0, 9])
    result = client.solve(problem, separate=oracle, proof_version=2, label=label)
    assert checked(result).objective == 6
    assert len(labelled(client, label)) == 1


def test_a_base_that_is_gone_is_sent_again(client, label):
    def oracle(x):
        client.delete(*labelled(client, label))
        return cross_polytope(x)

    assert checked(client.solve(BOX, separate=oracle, label=label)).objective == 2


def test_a_conflict(client):
    problem = BOX.changed(add={"rows": ["far"], "A": [[1, 1]], "relations": ">=", "b": [3]})
    result = checked(client.solve(problem, separate=cross_polytope, explain=True))
    assert sorted(result.conflict.rows) == ["far", "oracle1"]


def test_limits_and_stopping(client):
    result = checked(client.solve(BOX, separate=Oracle(disc, round_limit=2), time_limit=60))
    assert (result.reason, result.x) == ("iteration_limit", None)
    assert result.bound**2 > 5
    with pytest.raises(Stopped) as caught:
        client.solve(BOX, separate=disc, observer=Log(stop_after=1))
    assert caught.value.result.x is None


def test_it_needs_the_problem(client):
    with pytest.raises(InputError, match="needs the problem"):
        client.solve(base="any", separate=disc)


def test_the_solver_is_never_imported(service_url):
    program = f"""
import sys, ellipsolve
problem = ellipsolve.Problem(A=[], b=[], c=[-1], bounds=[0, 9])
oracle = lambda x: {{"A": [[1]], "b": [2]}} if x["x1"] > 2 else None
assert ellipsolve.Client({service_url!r}).solve(problem, separate=oracle).objective == -2
assert not {{"numba", "ellipsolve.solver"}} & sys.modules.keys()
"""
    subprocess.run([sys.executable, "-c", program], check=True)
