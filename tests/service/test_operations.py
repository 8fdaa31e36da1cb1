"""What an operator does to a running service, and sees of it."""

import json
import signal
import subprocess
import sys
from pathlib import Path

import pytest
import redis

from ellipsolve.worker.store import keys
from tests.support.careless import connections
from tests.support.jobs import QUICK, ended, endless, faults, metrics, running, solved, submit
from tests.support.processes import Service, Worker, eventually
from tests.support.receiver import receiver


@pytest.fixture(scope="module")
def service(tmp_path_factory):
    settings = {"access_log": True, "webhook_allow": "127.0.0.1", "max_convexity_work": 1}
    with Service(tmp_path_factory.mktemp("operations"), **settings) as service:
        yield service


@pytest.fixture
def rq(service):
    def run(command, *arguments):
        line = [Path(sys.executable).with_name("rq"), command, "--url", service.redis_url]
        return subprocess.run(
            [*line, *arguments], check=True, capture_output=True, text=True
        ).stdout

    return run


def logged(service, **fields):
    lines = map(json.loads, service.log.splitlines())
    return [line for line in lines if line.items() >= fields.items()]


def test_rq_info_suspend_and_empty(service, rq):
    http = service.http
    solved(http)
    running(http, busy := submit(http, endless()))
    emptied = [submit(http), submit(http)]
    finished = len(http.get("/v1/jobs?status=finished").json()["jobs"])
    info = rq("info", "--raw")
    assert f"queue ellipsolve 2, 1 executing, {finished} finished, 0 failed" in info
    assert " busy ellipsolve" in info
    assert http.get(busy).json()["attempts"] == 1

    rq("suspend")
    http.post(f"{busy}/cancel")
    eventually(lambda: " suspended ellipsolve" in rq("info", "--raw"))
    assert metrics(http)["ellipsolve_suspended"] == 1
    assert metrics(http)["ellipsolve_oldest_queued_job_seconds"] > 0
    assert "2 jobs removed" in rq("empty", "ellipsolve")
    assert [ended(http, url)["status"] for url in emptied] == ["canceled"] * 2
    assert metrics(http)["ellipsolve_oldest_queued_job_seconds"] == 0

    stranded = submit(http)
    with redis.Redis.from_url(service.redis_url) as store:
        store.delete(keys.RQ_QUEUE, keys.LINES, keys.LINE)
    assert http.get(stranded).json()["attempts"] == 0
    rq("resume")
    assert ended(http, stranded)["verdict"] == "optimal"


def test_a_request_id_follows_its_job_into_every_log(service):
    with receiver() as listener:
        url = submit(
            service.http, params={"webhook_url": listener.url}, headers={"X-Request-Id": "trace-1"}
        )
        assert ended(service.http, url)["request_id"] == "trace-1"
        eventually(lambda: logged(service, request_id="trace-1", event="webhook delivered"))
    eventually(lambda: logged(service, request_id="trace-1", event="attempt finished"))
    assert logged(service, request_id="trace-1", event="job queued")
    assert logged(service, request_id="trace-1", event="request", path="/v1/jobs", status=202)
    assert listener.url not in service.log


def test_every_reply_has_its_own_request_id(service):
    paths = ["/", "/healthz", "/nowhere", "/v1/jobs/none", "/v1/jobs?" + "x" * 9000]
    replies = [service.http.get(path, headers={"X-Request-Id": "<not plain>"}) for path in paths]
    assert len({reply.headers["X-Request-Id"] for reply in replies}) == len(paths)
    assert logged(service, request_id=replies[-1].headers["X-Request-Id"], status=414)


def test_what_never_reaches_the_application_is_refused_in_json_too(service):
    faults(service.http.get("/v1/jobs", params={"status": "x" * 9000}), 414)
    faults(service.http.get("/v1/jobs", headers={"Cookie": "x" * 9000}), 431)
    for sent, status in [(b"nonsense\r\n\r\n", 400), (b"GET /" + b"x" * 200_000, 414)]:
        with connections(service.url, 1, sent) as (connection,), connection.makefile("rb") as reply:
            assert json.loads(reply.read().partition(b"\r\n\r\n")[2])["status"] == status


def test_requests_that_come_back_to_back_are_each_answered(service):
    request = b"GET /healthz HTTP/1.1\r\nHost: localhost\r\n"
    sent = request + b"\r\n" + request + b"Connection: close\r\n\r\n"
    with connections(service.url, 1, sent) as (connection,), connection.makefile("rb") as replies:
        assert replies.read().count(b"200 OK") == 2


def test_requests_are_counted_by_route_and_status(service):
    labels = 'method="GET",route="/v1/jobs/{id}/log"'
    for job_id in "abc":
        service.http.get(f"/v1/jobs/{job_id}/log")
    service.http.request("PURGE", "/made-up")
    counted = metrics(service.http)
    assert counted[f'ellipsolve_http_requests_total{{{labels},status="404"}}'] == 3
    assert counted[f"ellipsolve_http_request_seconds_count{{{labels}}}"] == 3
    assert not [name for name in counted if "PURGE" in name or "made-up" in name]


def test_convexity_past_the_readers_limit_is_decided_in_the_job(service):
    def with_diagonal(entry):
        matrix = [[entry if i == j else 2 for j in range(4)] for i in range(4)]
        matrix[0][1] = matrix[1][0] = -2
        return {"problem": {"A": [[1] * 4], "b": [1], "c": [1] * 4, "Q": matrix}}

    assert solved(service.http, with_diagonal(5))["verdict"] == "optimal"
    assert solved(service.http, with_diagonal(3))["result"]["reason"] == "not_convex"


def test_a_textbook_job_takes_under_12_kb(service):
    job_ids = [solved(service.http)["id"] for _ in range(9)]
    with redis.Redis.from_url(service.redis_url) as store:
        sizes = [
            sum(store.memory_usage(key, samples=0) for key in store.scan_iter(f"*{job_id}", 9999))
            for job_id in job_ids
        ]
    # The rest is for its places in the indexes.
    assert sorted(sizes)[len(sizes) // 2] < 12_000 - 600


def test_a_drain_lets_the_job_end_and_starts_no_other(tmp_path):
    with Service(tmp_path) as service:
        http = service.http
        running(http, url := submit(http, endless()))
        behind = submit(http)
        service.popen.send_signal(signal.SIGUSR1)
        eventually(lambda: "draining" in service.log)
        seq = http.get(url).json()["progress"]["seq"]
        eventually(lambda: http.get(url).json()["progress"]["seq"] > seq + 2)
        assert http.get(url).json()["status"] == "running"
        http.post(f"{url}/cancel")
        assert service.popen.wait(30) == 0
    assert "attempt released" not in service.log
    assert not logged(service, job=behind.rpartition("/")[2], event="attempt finished")
    assert not logged(service, level="warning")


@pytest.mark.parametrize(
    ("time_limit", "drain_seconds", "status"), [(1, 60, "finished"), (60, 0.5, "queued")]
)
def test_sigterm_gives_a_job_the_time_to_drain(tmp_path, time_limit, drain_seconds, status):
    with (
        Service(tmp_path, workers=0) as service,
        Worker(tmp_path / "worker", service.redis_url, drain_seconds=drain_seconds) as worker,
    ):
        running(service.http, url := submit(service.http, endless(time_limit)))
        behind = submit(service.http)
        assert worker.stop() == 0
        assert service.http.get(url).json()["status"] == status
        assert service.http.get(behind).json()["attempts"] == 0


def test_a_repeat_is_known_after_the_operator_changes_defaults_and_limits(tmp_path):
    requests = {"default": QUICK, "limit": QUICK | {"options": {"time_limit": 500}}}
    with Service(tmp_path, workers=0) as service:
        urls = [
            submit(service.http, body, headers={"Idempotency-Key": key})
            for key, body in requests.items()
        ]
    with Service(tmp_path, workers=0, default_time_limit=5, max_time_limit=9) as service:
        http, key = service.http, {"Idempotency-Key": "default"}
        assert [
            submit(http, body, headers={"Idempotency-Key": k}) for k, body in requests.items()
        ] == urls
        spaced = http.post("/v1/jobs", content=json.dumps(QUICK, indent=1), headers=key)
        assert spaced.headers["Location"] == urls[0]
        faults(http.post("/v1/jobs?time_limit=5", json=QUICK, headers=key), 409)
        faults(http.post("/v1/jobs?priority=5", json=QUICK, headers=key), 409)
