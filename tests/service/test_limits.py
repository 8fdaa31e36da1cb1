"""Limits that the operator sets, on a server where they are small and no worker runs."""

import gzip
import json
import random
import socket
from contextlib import ExitStack

import httpx
import pytest

from tests.support.jobs import QUICK, faults, metrics, random_problem, submit
from tests.support.processes import Service, eventually
from tests.support.receiver import receiver

MAX_BYTES = 8_000_000


@pytest.fixture(scope="module")
def service(tmp_path_factory, on_store):
    limits = {"max_bytes": MAX_BYTES, "max_rows": 50, "max_waiting": 3, "retention_seconds": 1}
    limits |= {"check_time_limit": 0.2, "read_memory_mb": 400, "allowed_hosts": "lp.test"}
    with Service(tmp_path_factory.mktemp("limited"), workers=0, **limits, **on_store) as service:
        yield service


def test_the_limit_on_size_however_the_body_comes(service):
    fitting = json.dumps(QUICK).ljust(MAX_BYTES).encode()
    for encode in (bytes, gzip.compress, lambda body: iter([body])):
        assert service.http.post("/v1/jobs", content=encode(fitting)).status_code == 202
        faults(service.http.post("/v1/jobs", content=encode(fitting + b" ")), 413)


@pytest.mark.parametrize(("length", "status"), [(10**12, b"413"), (5000, b"400")])
def test_a_body_that_is_announced_but_not_sent(service, length, status):
    url, body = httpx.URL(service.url), json.dumps(QUICK)
    with socket.create_connection((url.host, url.port)) as connection:
        head = f"POST /v1/jobs HTTP/1.1\r\nHost: localhost\r\nContent-Length: {length}\r\n\r\n"
        connection.sendall((head + body).encode())
        connection.shutdown(socket.SHUT_WR)
        assert connection.recv(100).split()[1] == status


def test_the_readers_limits_are_settings(service):
    reply = service.http.post("/v1/jobs", json={"problem": random_problem(0, 2, 51)})
    assert "50 rows" in faults(reply, 413)[0]["message"]


def test_a_check_that_takes_too_long_is_stopped(service):
    draw = random.Random(0).getrandbits
    x = {f"x{j}": f"1/{draw(10_000)}" for j in range(1, 2001)}
    problem = {"A": [[1] * len(x)] * 50, "b": [1] * 50}
    request = {"problem": problem, "result": {"verdict": "feasible", "x": x}}
    assert "0.2 s" in faults(service.http.post("/v1/check", json=request), 413)[0]["message"]
    submit(service.http)


def test_a_body_that_needs_too_much_memory_is_stopped(service):
    names = [str(j).ljust(1000, "x") for j in range(4000)]
    problem = {"variables": names, "A": [[1] * len(names)] * 50, "b": [1] * 50}
    reply = service.http.post("/v1/jobs", json={"problem": problem})
    assert "400 MB" in faults(reply, 413)[0]["message"]


def test_waiters_past_the_cap_starve_nobody(service):
    http = service.http
    url = submit(http)
    with ExitStack() as streams:
        for _ in range(3):
            assert streams.enter_context(http.stream("GET", f"{url}/events")).status_code == 200
        faults(http.get(f"{url}/events"), 503)
        to_browser = http.get(f"{url}/events", headers={"Accept": "text/event-stream"})
        assert to_browser.text.startswith("retry: 1000\n\nevent: status\n")
        turned_away = http.post("/v1/jobs?wait=60", json=QUICK)
        assert (turned_away.status_code, turned_away.headers["Retry-After"]) == (202, "1")
        assert service.answers("/healthz")
    eventually(lambda: "Retry-After" not in http.get(url, params={"wait": 0.01}).headers)


def test_a_long_poll_that_hangs_up_gives_up_its_seat(service):
    url = submit(service.http)
    for _ in range(3):
        with pytest.raises(httpx.ReadTimeout):
            service.http.get(url, params={"wait": 60}, timeout=0.3)
    eventually(lambda: "Retry-After" not in service.http.get(f"{url}?wait=0.01").headers, 30)


def test_only_jobs_that_have_ended_expire(service):
    http = service.http
    waiting, canceled = submit(http), submit(http)
    http.post(f"{canceled}/cancel")
    eventually(lambda: http.get(canceled).status_code == 404)
    assert http.get("/v1/jobs?status=canceled").json()["jobs"] == []
    assert http.get(waiting).json()["status"] == "queued"
    assert metrics(http)["ellipsolve_queue_depth"] == len(http.get("/v1/jobs").json()["jobs"])


def test_webhooks_to_unlisted_private_addresses_are_refused(service):
    with receiver() as listener:
        reply = service.http.post("/v1/jobs", json=QUICK | {"webhook_url": listener.url})
    assert "ELLIPSOLVE_WEBHOOK_ALLOW" in faults(reply, 422)[0]["fix"]


def test_a_listed_host_name_is_answered(service):
    assert service.http.get("/v1/jobs", headers={"Host": "LP.test:80"}).status_code == 200
