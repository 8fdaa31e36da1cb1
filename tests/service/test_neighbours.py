"""One key does its worst, and another is served all the same.

Nothing here is timed closely: each fault, left in, holds the other key up for 10 s or more.
"""

import gzip
import json
import select
import socket
from concurrent.futures import ThreadPoolExecutor

import pytest

from ellipsolve.service.reading.lanes import Lane
from tests.support.careless import connections, head, silent_receiver, stalled_uploads
from tests.support.jobs import QUICK, ended, endless, faults, running, solved, submit
from tests.support.processes import Service, eventually
from tests.support.receiver import receiver

PATIENCE = 8
MAX_STORED_BYTES = 2_000_000


@pytest.fixture(scope="module")
def service(tmp_path_factory):
    settings = {"api_keys": "noisy:noisy,quiet:quiet", "webhook_allow": "127.0.0.1"}
    settings |= {"max_stored_bytes": MAX_STORED_BYTES, "max_waiting": 10}
    with Service(tmp_path_factory.mktemp("neighbours"), **settings) as service:
        yield service


@pytest.fixture
def noisy(service):
    with service.client("noisy") as http:
        yield http
        for job in http.get("/v1/jobs?limit=1000").json()["jobs"]:
            http.delete(f"/v1/jobs/{job['id']}")


@pytest.fixture
def quiet(service):
    with service.client("quiet") as http:
        http.timeout = PATIENCE
        yield http


def test_a_job_waits_only_for_the_one_that_is_running(noisy, quiet):
    backlog = noisy.post("/v1/batches", json={"jobs": [endless() | {"priority": 1000}] * 30}).json()
    first = f"/v1/jobs/{backlog['jobs'][0]['id']}"
    running(noisy, first)
    tiny = submit(quiet)
    noisy.post(f"{first}/cancel")
    assert ended(quiet, tiny)["verdict"] == "optimal"


def test_priority_orders_a_keys_own_jobs(noisy):
    running(noisy, blocker := submit(noisy, endless()))
    urls = [
        submit(noisy),
        submit(noisy, QUICK | {"priority": 1}),
        submit(noisy, params={"priority": 2}),
    ]
    noisy.post(f"{blocker}/cancel")
    jobs = sorted((ended(noisy, url) for url in urls), key=lambda job: job["started_at"])
    assert [job["priority"] for job in jobs] == [2, 1, 0]


@pytest.mark.parametrize(
    ("count", "sent"),
    [
        (50, head("GET /healthz", "noisy", "Connection: close")),
        (700, b""),
        (700, b"GET /healthz HTTP/1.1\r\nHo"),
        (700, head("POST /v1/jobs", "unknown", "Content-Length: 9")),
        (700, head("POST /v1/jobs", "noisy", "Content-Length: 9")),
    ],
    ids=["never close", "never speak", "half a head", "refused bodies", "missing bodies"],
)
def test_clients_that_hang_about_hold_up_nobody(service, quiet, count, sent):
    with connections(service.url, count, sent):
        assert quiet.get("/healthz").status_code == 200
        assert solved(quiet)["verdict"] == "optimal"


def test_slow_uploads_hold_up_nobody(service, quiet):
    body = json.dumps(QUICK).encode()
    with stalled_uploads(service.url, "noisy", 70) as uploads:
        (refused, *_), _, _ = select.select(uploads, [], [], 60)
        assert refused.recv(100, socket.MSG_PEEK).split()[1] == b"503"
        for each in (gzip.compress(body), body.ljust(10**6), gzip.compress(body.ljust(10**6))):
            assert quiet.post("/v1/jobs", content=each).status_code == 202


def test_no_key_holds_every_reader():
    lane = Lane(memory_mb=100)

    def wait_for_a_turn():
        with lane.turn("noisy"):
            return True

    with ThreadPoolExecutor() as pool:
        with lane.turn("noisy"), lane.turn("noisy"):
            third = pool.submit(wait_for_a_turn)
            with pytest.raises(TimeoutError):
                third.result(0.1)
            with lane.turn("quiet"):
                assert not third.done()
        assert third.result()


def test_solving_and_reading_give_way_to_requests(service, quiet):
    solved(quiet)
    (web,) = service.parts("web process")
    busy = [*service.parts("solver"), service.parts("reader")[0]]
    assert {process.nice() for process in busy} == {min(web.nice() + 10, 19)}


def test_no_key_holds_every_seat(service, noisy, quiet):
    url = submit(noisy, endless())
    with connections(service.url, 10, head(f"GET {url}/events", "noisy")) as streams:
        assert all(stream.recv(100).split()[1] == b"200" for stream in streams)
        faults(noisy.get(f"{url}/events"), 503)
        assert "Retry-After" not in quiet.post("/v1/jobs?wait=0.01", json=QUICK).headers


def test_a_receiver_that_never_answers_delays_only_its_own_key(noisy, quiet):
    with silent_receiver() as nowhere, receiver() as listener:
        batch = {"jobs": [QUICK | {"webhook_url": nowhere}] * 100}
        assert noisy.post("/v1/batches?wait=60&results=false", json=batch).status_code == 200
        solved(quiet, QUICK | {"webhook_url": listener.url})
        eventually(lambda: listener.calls, PATIENCE)


def test_a_key_cannot_fill_the_store(noisy, quiet):
    running(noisy, submit(noisy, endless()))
    batch = {"jobs": [QUICK] * 100}
    first = noisy.post("/v1/batches", json=batch).json()
    assert "Delete" in faults(noisy.post("/v1/batches", json=batch), 429)[0]["fix"]
    faults(noisy.post("/v1/batches", json={"jobs": [QUICK] * 200}), 413)
    submit(quiet)
    usage = noisy.get("/v1/usage").json()
    assert (usage["queued_jobs"], usage["running_jobs"]) == (100, 1)
    assert MAX_STORED_BYTES / 2 < usage["stored_bytes"] < usage["max_stored_bytes"]
    for job in first["jobs"]:
        noisy.delete(f"/v1/jobs/{job['id']}")
    assert noisy.post("/v1/batches", json=batch).status_code == 202
