"""The client with `base` and `changes`, against a real service."""

import json
from fractions import Fraction

import numpy as np
import pytest
import scipy.sparse

from ellipsolve import Client, Options, Problem
from ellipsolve.client import NotFound, ProofRejected
from ellipsolve.errors import InvalidProblem
from ellipsolve.formats.schema import TEXTBOOK
from tests.client.test_client import relayed

MORE = {"b": {"r1": 14}}


@pytest.fixture(scope="module")
def client(service_url):
    with Client(service_url) as client:
        yield client


@pytest.fixture(scope="module")
def base(client):
    return client.wait(client.submit(TEXTBOOK, tolerance=1e-9, explain=True))


@pytest.mark.parametrize("by_id", [False, True])
def test_python_values_arrive_exactly(client, base, by_id):
    changes = {
        "b": {"r1": Fraction(10**5000 + 1, 10**4999)},
        "c": np.array([0.1, 2], np.float32),
        "bounds": {"x2": (np.int64(0), np.inf)},
        "add": {"A": scipy.sparse.csr_array([[0, 1.5]]), "b": np.ones(1)},
        "remove": {"r2"},
    }
    job = client.wait(client.submit(base=base.id if by_id else base, changes=changes))
    assert (job.base, job.result.verdict) == (base.id, "optimal")
    assert client.problem(job) == Problem(**TEXTBOOK).changed(**changes)
    assert job.problem == (None if by_id else client.problem(job))


def test_only_the_options_that_are_given_override_the_bases(client, base):
    kept = client.submit(base=base, changes=MORE, time_limit=9)
    assert (kept.tolerance, kept.options["tolerance"], kept.options["explain"]) == (
        1e-9,
        1e-9,
        True,
    )
    reset = client.submit(options=Options(explain=False), base=base, tolerance=0)
    assert (reset.tolerance, reset.options["tolerance"], reset.options["explain"]) == (0, 0, False)


def test_a_batch_of_scenarios_and_a_scenario_on_one_of_them(client, base):
    changes = ({"b": {"r1": side}} for side in (12, 14))
    batch = client.wait_batch(client.submit_batch(base=base, changes=changes, labels="ab"))
    assert [job.result.objective * 7 for job in batch.jobs] == [300, 330]
    assert client.solve(base=batch.jobs[1], changes={"c": {"x2": 0}}).objective == 42


def test_the_proof_of_another_scenario_is_rejected(service_url, client, base):
    unchanged = base.result.to_json()

    def swap(method, status, body):
        reply = json.loads(body)
        if reply.get("result"):
            reply["result"] = unchanged
        return status, json.dumps(reply).encode()

    with relayed(service_url, swap) as deceived, pytest.raises(ProofRejected):
        deceived.solve(base=base, changes=MORE)


def test_misuse_is_refused_with_the_mend(client, base):
    for arguments, words in [
        ({}, "no problem"),
        ({"problem": TEXTBOOK, "base": base}, "both"),
        ({"problem": TEXTBOOK, "changes": MORE}, "needs a `base`"),
        ({"base": base.result}, "job that `submit`"),
        ({"base": base, "changes": {"b": {"r11": 1}}}, "/changes/b/r11.*'r1'"),
        ({"base": base.id, "changes": {"b": {"r11": 1}}}, "/changes/b/r11.*'r1'"),
    ]:
        with pytest.raises(InvalidProblem, match=words):
            client.submit(**arguments)
    with pytest.raises(InvalidProblem, match="as a list"):
        client.submit_batch(base=base, changes=MORE)
    with pytest.raises(NotFound, match="/base: There is no job 'gone'"):
        client.solve(base="gone", changes=MORE)
