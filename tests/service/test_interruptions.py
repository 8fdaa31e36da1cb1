"""A job that is cut short keeps what it has."""

import sys

import pytest

from tests.service.test_events import events
from tests.support import stalling_worker
from tests.support.jobs import (
    QUICK,
    TEXTBOOK,
    faults,
    proof_holds,
    solved,
    submit,
)
from tests.support.processes import Process, Service, environment

LIMIT_FOR = {name: limit for limit, (name, _) in stalling_worker.STALLS.items()}


@pytest.fixture(scope="module")
def http(tmp_path_factory):
    folder = tmp_path_factory.mktemp("stalling")
    with Service(folder, workers=0) as service:
        command = [sys.executable, stalling_worker.__file__]
        with Process(
            folder / "worker", command, environment(redis_url=service.redis_url)
        ) as worker:
            worker.until(lambda: service.answers("/readyz"))
            yield service.http


def stalling_after(call, **options):
    return QUICK | {"options": {"iteration_limit": LIMIT_FOR[call], **options}}


def test_the_verdict_shows_while_it_is_explained_and_outlasts_a_cancel(http):
    url = submit(http, stalling_after("proved", explain=True))
    with http.stream("GET", f"{url}/events") as reply:
        job = next(data for kind, _, data in events(reply) if kind == "status" and data["result"])
    assert (job["status"], job["verdict"]) == ("running", "optimal")
    assert http.get(url, params={"wait": 0.1}).json()["ended_at"] is None
    assert "15/7" in http.get(f"{url}/solution.csv").text

    behind = submit(http)
    faults(http.get(f"{behind}/solution.csv"), 409)
    http.delete(behind)

    canceled = http.post(f"{url}/cancel").json()
    assert canceled["status"] == "finished"
    assert canceled["result"] == job["result"] | {"unexplained": "canceled"}
    assert proof_holds(TEXTBOOK, canceled["result"])


def test_an_explanation_that_is_killed_leaves_the_verdict(http):
    result = solved(http, stalling_after("proved", explain=True, time_limit=2))["result"]
    assert (result["objective"], result["unexplained"]) == ("300/7", "time_limit")


def test_a_search_that_is_killed_leaves_its_best_point(http):
    result = solved(http, stalling_after("so_far", time_limit=2))["result"]
    assert (result["reason"], result["stats"]["killed"]) == ("time_limit", True)
    assert result["x"]
    assert proof_holds(TEXTBOOK, result)


def test_a_proof_that_is_being_checked_is_not_killed_at_the_limit(http):
    assert solved(http, stalling_after("concluding", time_limit=2))["verdict"] == "optimal"
