"""Each part is killed in turn under a running job."""

import signal

import psutil
import pytest
import redis

from ellipsolve.worker.store import keys
from tests.support.jobs import (
    QUICK,
    ended,
    endless,
    faults,
    metrics,
    running,
    solved,
    submit,
    whole_log,
)
from tests.support.processes import RedisServer, Service, Worker, eventually, is_alive


@pytest.fixture(scope="module")
def service(tmp_path_factory, on_store):
    with Service(tmp_path_factory.mktemp("recovery"), **on_store) as service:
        yield service


@pytest.fixture
def url(service):
    """A job that is running."""
    url = submit(service.http, endless())
    running(service.http, url)
    yield url
    service.http.delete(url)


def test_a_job_that_kills_its_solver_three_times_fails_with_the_cause(service, url):
    for attempt in (1, 2, 3):
        running(service.http, url, attempt)
        service.parts("solver")[0].kill()
    job = ended(service.http, url)
    assert (job["status"], job["attempts"], job["error_code"]) == ("failed", 3, "crashed")
    assert "SIGKILL" in job["error"]
    attempts = [entry["attempt"] for entry in whole_log(service.http, url)]
    assert attempts == sorted(attempts)
    assert solved(service.http)["verdict"] == "optimal"


def test_a_dead_workers_solver_dies_too_and_its_job_runs_again(service, url):
    (solver,) = service.parts("solver")
    service.parts("worker")[0].kill()
    assert running(service.http, url, attempt=2)["status"] == "running"
    assert not is_alive(solver)


def test_sigterm_hands_the_job_back_and_is_no_crash(service, url):
    for attempt in (2, 3, 4):
        service.parts("worker")[0].terminate()
        assert running(service.http, url, attempt)["status"] == "running"
    assert service.log.count("attempt released") == 3


def test_the_job_outlasts_the_store_and_the_web_part(service, url, on_store):
    # `serve` restarts only its own store. An outside one has its own test below.
    if not on_store:
        service.parts("store")[0].kill()
    service.parts("web")[0].kill()
    eventually(lambda: service.log.count('"part": "web"') and service.answers("/readyz"))
    assert service.http.get(url).json()["status"] == "running"
    assert service.http.post(f"{url}/cancel").json()["status"] == "canceled"
    assert solved(service.http)["verdict"] == "optimal"


def test_a_dead_reader_is_replaced(service):
    submit(service.http)
    readers = service.parts("reader")
    for reader in readers:
        reader.kill()
    eventually(lambda: not any(map(is_alive, readers)))
    assert solved(service.http)["verdict"] == "optimal"


def test_the_time_limit_holds_when_the_solver_does_not_return(service):
    url = submit(service.http, endless(time_limit=3))
    running(service.http, url)
    service.parts("solver")[0].suspend()
    result = ended(service.http, url)["result"]
    assert (result["reason"], result["stats"]["killed"]) == ("time_limit", True)


def test_a_full_store_refuses_new_jobs_but_lets_old_ones_be_read_and_deleted(service):
    http = service.http
    old = f"/v1/jobs/{solved(http)['id']}"
    with redis.Redis.from_url(service.redis_url) as store:
        store.config_set("maxmemory", 1)
        assert "full" in faults(http.post("/v1/jobs", json=QUICK), 503)[0]["message"]
        faults(http.get("/readyz"), 503)
        assert http.get(old).json()["verdict"] == "optimal"
        store.delete(*store.smembers(keys.RQ_WORKERS))
        eventually(lambda: metrics(http)["ellipsolve_workers"] == 1)
        assert http.delete(old).status_code == 204
        store.config_set("maxmemory", 0)
    assert solved(http)["verdict"] == "optimal"


def test_a_solve_past_its_memory_cap_fails_alone(shared_service, tmp_path):
    cap = round(shared_service.parts("worker")[0].memory_info().rss / 2**20) + 30
    size = 200_000
    large = {"A": [{f"x{j}": 1, f"x{j + 1}": -2} for j in range(size)], "b": [-1] * size}
    with Service(tmp_path, solve_memory_mb=cap) as capped:
        greedy, behind = submit(capped.http, {"problem": large}), submit(capped.http)
        job = ended(capped.http, greedy)
        assert (job["status"], job["error_code"], job["attempts"]) == ("failed", "memory_limit", 1)
        assert ended(capped.http, behind)["verdict"] == "optimal"


@pytest.mark.skipif(RedisServer.path is None, reason="redis-server is not installed")
def test_a_redis_outage_gives_503_and_loses_no_result(tmp_path):
    with (
        RedisServer(tmp_path / "redis") as store,
        Service(tmp_path / "web", redis_url=store.url, workers=0) as service,
        Worker(tmp_path / "worker", store.url) as worker,
    ):
        http = service.http
        url = submit(http, endless(time_limit=2))
        running(http, url)
        store.stop(signal.SIGKILL)
        for reply in (http.post("/v1/jobs", json=QUICK), http.get(url), http.get("/readyz")):
            faults(reply, 503)
        assert service.answers("/healthz")
        to_browser = http.get(f"{url}/events", headers={"Accept": "text/event-stream"})
        assert (to_browser.status_code, to_browser.text[:12]) == (200, "retry: 1000\n")
        solver = worker.family()[1]
        eventually(lambda: not is_alive(solver) or solver.status() == psutil.STATUS_SLEEPING)
        store.start()
        assert ended(http, url)["result"]["reason"] == "time_limit"
        assert metrics(http)['ellipsolve_jobs_ended_total{status="finished"}'] == 1
        assert worker.stop() == 0
