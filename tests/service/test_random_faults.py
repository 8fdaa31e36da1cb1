"""Jobs keep coming while parts are killed at random.

The long form is ELLIPSOLVE_TEST_FAULT_JOBS=1000 pytest -s tests/service/test_random_faults.py
"""

import os
import random
import signal
import time
from collections import Counter, defaultdict
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import httpx
import psutil
import pytest

from tests.support.jobs import metrics, proof_holds, random_problem, whole_log
from tests.support.processes import Service, eventually, free_port, is_alive
from tests.support.receiver import receiver

JOBS = int(os.environ.get("ELLIPSOLVE_TEST_FAULT_JOBS", 100))
PARTS = ("solver", "worker", "reader", "web process", "web", "store", "everything")
CALLERS = 4
JOBS_PER_KILL = 14


def insist(request):
    """As a careful client does: try again until there is an answer."""

    def answer():
        with suppress(httpx.TransportError):
            reply = request()
            assert reply.status_code in (200, 202, 503), reply.text
            return reply.status_code != 503 and reply.json()
        return None

    return eventually(answer, 120)


def problem(number):
    """Some take long enough to be caught running."""
    return random_problem(number, *((25, 50) if number % 3 == 0 else (3, 4)))


def kill(service, part, choose):
    victims = service.family() if part == "everything" else service.parts(part)
    if victims and part != "everything":
        victims = [choose(victims)]
    for victim in victims:
        with suppress(psutil.NoSuchProcess):
            victim.kill()
    if part == "everything":
        service.stop(signal.SIGKILL)
        eventually(lambda: not any(map(is_alive, victims)))
        service.start()
    return bool(victims)


@pytest.mark.timeout(300 + JOBS)
def test_no_job_is_lost_or_ends_twice(tmp_path):
    settings = {"port": free_port(), "workers": 2, "web_processes": 2, "webhook_allow": "127.0.0.1"}
    chance, accepted, kills = random.Random(0), [], Counter()
    with (
        receiver() as listener,
        Service(tmp_path, **settings) as service,
        service.client() as http,
        ThreadPoolExecutor(CALLERS) as callers,
    ):

        def call(number):
            body = {"problem": problem(number), "webhook_url": listener.url}
            key = {"Idempotency-Key": str(number)}
            job = insist(lambda: http.post("/v1/jobs?wait=0.5", json=body, headers=key))
            accepted.append(job)
            return job["id"]

        calls = [callers.submit(call, number) for number in range(JOBS)]
        turns = []
        while not all(each.done() for each in calls):
            if len(accepted) < JOBS_PER_KILL * kills.total():
                time.sleep(chance.uniform(0, 0.05))
                continue
            turns = turns or chance.sample(PARTS, len(PARTS))
            if kill(service, turns[-1], chance.choice):
                kills[turns.pop()] += 1

        ids = [each.result() for each in calls]
        jobs = {id: insist(lambda id=id: http.get(f"/v1/jobs/{id}?wait=60")) for id in ids}
        counted = metrics(http)
        for id in ids:
            whole_log(http, f"/v1/jobs/{id}")

    assert len(jobs) == counted["ellipsolve_jobs_submitted_total"] == JOBS
    assert sum(n for name, n in counted.items() if "jobs_ended_total" in name) == JOBS
    assert counted["ellipsolve_queue_depth"] == counted["ellipsolve_jobs_running"] == 0
    outcomes = defaultdict(set)
    for job in (*accepted, *jobs.values(), *(call.event["data"] for call in listener.calls)):
        if job["ended_at"]:
            outcomes[job["id"]].add((job["status"], job["ended_at"], job["attempts"]))
    assert [len(outcomes[id]) for id in ids] == [1] * JOBS
    for number, id in enumerate(ids):
        job = jobs[id]
        if job["status"] == "failed":
            assert (job["error_code"], job["attempts"]) == ("crashed", 3)
        else:
            assert job["verdict"] == "optimal"
            assert proof_holds(problem(number), job["result"])
    print(kills, Counter((job["status"], job["attempts"]) for job in jobs.values()))
