"""The client against a real service. A relay on loopback stands in for a bad network."""

import json
import socket
import threading
import time
import uuid
from contextlib import contextmanager
from fractions import Fraction
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import httpx
import numpy as np
import pytest
import scipy.sparse

from ellipsolve import Client, Problem, Stopped
from ellipsolve.client import (
    Busy,
    JobCanceled,
    NotFound,
    ProofRejected,
    ServiceError,
    StateConflict,
    Unauthorized,
    Unreachable,
    WaitTimeout,
)
from ellipsolve.errors import InvalidProblem
from ellipsolve.formats.schema import TEXTBOOK
from tests.support.endless import ENDLESS
from tests.support.processes import Service, free_port


@pytest.fixture
def client(service_url):
    with Client(service_url) as client:
        yield client


@contextmanager
def relayed(service_url, meddle, **settings):
    """`meddle(method, status, body)` gives the status and body to pass on, or None to hang up."""

    class Relay(BaseHTTPRequestHandler):
        def relay(self):
            body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
            headers = {name: value for name, value in self.headers.items() if name != "Host"}
            url = service_url + self.path
            reply = httpx.request(self.command, url, content=body, headers=headers, timeout=60)
            if passed := meddle(self.command, reply.status_code, reply.content):
                self.send_response(passed[0])
                self.send_header("Retry-After", "0")
                self.end_headers()
                self.wfile.write(passed[1])

        do_GET = do_POST = do_DELETE = relay

    with ThreadingHTTPServer(("127.0.0.1", 0), Relay) as server:
        threading.Thread(target=server.serve_forever, args=(0.02,)).start()
        try:
            with Client(f"127.0.0.1:{server.server_port}", **settings) as client:
                yield client
        finally:
            server.shutdown()


def test_solve(client):
    result = client.solve(TEXTBOOK, method="khachiyan")
    assert (result.objective, result.method) == (Fraction(300, 7), "khachiyan")
    assert result.x == {"x1": Fraction(15, 7), "x2": Fraction(8, 7)}


def test_arrays_integers_and_q(client):
    arrays = TEXTBOOK | {"A": scipy.sparse.csr_array(TEXTBOOK["A"]), "c": np.array([0.1, 0.2])}
    assert client.solve(arrays).objective == Fraction(31, 70)
    assert client.solve(TEXTBOOK | {"integer": True}).objective == 39
    assert client.solve({"A": [], "b": [], "c": [-1], "Q": np.array([[3]])}).x["x1"] == Fraction(
        1, 3
    )


def test_a_large_body_and_a_long_answer(client):
    side = Fraction(7**40_000, 3**80_000)
    assert client.solve({"A": [[1]], "b": [side], "c": [-1]}).x == {"x1": side}


def test_a_job_from_submission_to_deletion(client):
    submitted = client.submit(TEXTBOOK, label="mine")
    entries = list(client.follow(submitted))
    assert [entry["seq"] for entry in entries] == list(range(1, len(entries) + 1))
    assert list(client.follow(submitted, after=len(entries) - 1)) == entries[-1:]
    job = client.wait(submitted.id)
    assert (job.status, job.label, job.result.objective) == ("finished", "mine", Fraction(300, 7))
    assert job.created_at <= job.ended_at
    assert client.cancel(job).status == "finished"
    assert client.problem(job) == Problem(**TEXTBOOK)
    assert job.id in [each.id for each in client.jobs("finished")]
    client.delete(job)
    with pytest.raises(NotFound):
        client.get(job)


def test_timeout_and_cancel(client):
    job = client.submit(**ENDLESS)
    with pytest.raises(WaitTimeout):
        client.wait(job, timeout=0.2)
    client.cancel(job)
    with pytest.raises(JobCanceled):
        client.wait(job).require_result()


def test_an_observer_that_stops_cancels_the_job(client):
    class Impatient(list):
        record = list.append

        def should_stop(self):
            return bool(self)

    label = uuid.uuid4().hex
    with pytest.raises(Stopped):
        client.solve(**ENDLESS, observer=Impatient(), label=label)
    [job] = [job for job in client.jobs() if job.label == label]
    assert client.wait(job).status == "canceled"


def test_batch(client):
    problems = [{"A": [[1]], "b": [side], "c": [-1]} for side in range(3)]
    batch = client.submit_batch(problems, labels="abc")
    for each in (batch, batch.id):
        jobs = client.wait_batch(each).jobs
        assert [(job.label, job.result.objective) for job in jobs] == [
            ("a", 0),
            ("b", -1),
            ("c", -2),
        ]


def test_a_priority_is_sent_and_an_error_names_its_request(client, service_url):
    job = client.submit(TEXTBOOK, priority=7)
    assert httpx.get(f"{service_url}/v1/jobs/{job.id}").json()["priority"] == 7
    with pytest.raises(NotFound) as caught:
        client.get("no-such-id")
    assert caught.value.request_id


def test_own_idempotency_key(client):
    key = uuid.uuid4().hex
    assert len({client.submit(TEXTBOOK, idempotency_key=key).id for _ in range(2)}) == 1
    with pytest.raises(StateConflict):
        client.submit(TEXTBOOK | {"b": [1, 1]}, idempotency_key=key)


def test_refusals_are_input_errors_on_either_side(client):
    with pytest.raises(InvalidProblem, match="Did you mean 'time_limit'"):
        client.submit(TEXTBOOK, timelimit=1)
    with pytest.raises(InvalidProblem, match=r"/options/time_limit: .*at most"):
        client.submit(TEXTBOOK, time_limit=1e12)


@pytest.mark.parametrize("batch", [False, True])
def test_lost_replies_make_one_job(service_url, client, batch):
    mishaps, label = [None, (503, b"{}")], uuid.uuid4().hex
    with relayed(service_url, lambda _, *reply: mishaps.pop() if mishaps else reply) as unlucky:
        if batch:
            [job] = unlucky.submit_batch([TEXTBOOK], labels=[label]).jobs
        else:
            job = unlucky.submit(TEXTBOOK, label=label)
        assert not mishaps
        assert [each.id for each in client.jobs() if each.label == label] == [job.id]
        mishaps.append(None)
        unlucky.delete(job)


@pytest.mark.parametrize("forged", [{"objective": "43"}, {"duals": {}}, {"x": {"x1": "many"}}])
def test_a_forged_result_is_rejected(service_url, forged):
    def forge(_, status, body):
        job = json.loads(body)
        if job.get("result"):
            job["result"] |= forged
        return status, json.dumps(job).encode()

    with relayed(service_url, forge) as client, pytest.raises(ProofRejected):
        client.solve(TEXTBOOK)


@pytest.mark.parametrize(
    ("reply", "error"),
    [((429, b"{}"), Busy), ((200, b"<html>"), ServiceError), ((200, b"{}"), ServiceError)],
)
def test_replies_that_are_no_job(service_url, reply, error):
    with relayed(service_url, lambda *_: reply, retries=1) as client, pytest.raises(error):
        client.get("any")


def assert_the_wait_runs_out(wait):
    """Unbounded, each of these would take from 15 s to several minutes."""
    started = time.monotonic()
    with pytest.raises(WaitTimeout, match="ran out"):
        wait("any", timeout=0.5)
    assert 0.5 <= time.monotonic() - started < 8


def test_a_wait_keeps_its_timeout_when_the_service_is_silent():
    silent = socket.create_server(("127.0.0.1", 0))
    with silent, Client(f"127.0.0.1:{silent.getsockname()[1]}") as client:
        assert_the_wait_runs_out(client.wait)
        assert_the_wait_runs_out(client.wait_batch)


def test_a_wait_keeps_its_timeout_when_the_service_is_busy(service_url):
    with relayed(service_url, lambda *_: (503, b"{}")) as client:
        assert_the_wait_runs_out(client.wait)


def test_a_wait_keeps_its_timeout_when_the_service_has_stopped(tmp_path):
    with Service(tmp_path, workers=0, webhooks=False) as service:
        client = Client(service.url)
        client.submit(TEXTBOOK)
    with client:
        assert_the_wait_runs_out(client.wait)


def test_a_move_counts_only_within_the_tolerance_that_was_asked_for(service_url):
    """The service claims a tolerance of its own, and loosens a row that is slack anyway."""

    def loosen(_, status, body):
        job = json.loads(body)
        if job.get("result"):
            job["options"]["tolerance"] = 1e-3
            job["result"]["nearby"] = {"rows": {"r2": [None, "2.000001"]}}
        return status, json.dumps(job).encode()

    problem = {"c": [-1], "A": [[1], [1]], "b": [1, 2]}
    with relayed(service_url, loosen) as client:
        for tolerance in (None, 1e-7):
            with pytest.raises(ProofRejected, match="tolerance"):
                client.solve(problem, tolerance=tolerance)
        assert client.solve(problem, tolerance=1e-6).nearby
        [job] = client.submit_batch([problem], tolerance=1e-6).jobs
        assert client.wait(job).result.nearby == client.wait(job.id).result.nearby


def test_no_service():
    with Client(f"http://127.0.0.1:{free_port()}") as client, pytest.raises(Unreachable):
        client.submit(TEXTBOOK)


def test_api_keys(tmp_path):
    key = uuid.uuid4().hex
    with Service(tmp_path, workers=0, webhooks=False, api_keys=f"me:{key}") as service:
        with Client(service.url, key) as client:
            assert client.submit(TEXTBOOK).status == "queued"
        with Client(service.url, "wrong") as client, pytest.raises(Unauthorized):
            client.submit(TEXTBOOK)
