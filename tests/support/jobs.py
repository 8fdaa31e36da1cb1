"""Submissions with known behaviour, and short ways to drive them over HTTP."""

import random

import ellipsolve
from ellipsolve.formats import result_from_json
from ellipsolve.formats.schema import TEXTBOOK
from tests.support.processes import eventually

QUICK = {"problem": TEXTBOOK}


def random_problem(seed, variables, rows):
    """Bounded, and feasible at the origin."""
    draw = random.Random(seed).randint
    return {
        "sense": "max",
        "c": [draw(1, 99) for _ in range(variables)],
        "A": [[draw(1, 99) for _ in range(variables)] for _ in range(rows)],
        "b": [draw(100, 999) for _ in range(rows)],
        "bounds": [0, None],
    }


def endless(time_limit=120):
    """Khachiyan's own method would need days for this, so it runs until it is stopped."""
    options = {"method": "khachiyan", "time_limit": time_limit}
    return {"problem": random_problem(0, 12, 12), "options": options}


def submit(http, submission=QUICK, **request):
    """The job's URL."""
    reply = http.post("/v1/jobs", json=submission, **request)
    assert reply.status_code == 202, reply.text
    return reply.headers["Location"]


def solved(http, submission=QUICK):
    return ended(http, submit(http, submission))


def ended(http, url):
    job = http.get(url, params={"wait": 60}).json()
    assert job["ended_at"], job
    return job


def running(http, url, attempt=1):
    """The job, once that attempt has logged something."""

    def has_progress():
        job = http.get(url).json()
        return (job.get("progress") or {}).get("attempt") == attempt and job

    return eventually(has_progress)


def whole_log(http, url):
    entries = http.get(f"{url}/log").json()["entries"]
    assert [entry["seq"] for entry in entries] == list(range(1, len(entries) + 1))
    return entries


def newest_id(http):
    return next((job["id"] for job in http.get("/v1/jobs?limit=1").json()["jobs"]), None)


def proof_holds(problem, result):
    return ellipsolve.check(ellipsolve.Problem.from_json(problem), result_from_json(result)).valid


def faults(reply, status):
    """The `errors` of a refusal, once its form has been confirmed."""
    assert reply.status_code == status, reply.text
    assert reply.headers["Content-Type"] == "application/problem+json"
    body = reply.json()
    assert body["status"] == status
    assert body["errors"]
    assert all(fault["message"] and fault["fix"] for fault in body["errors"])
    assert ("Retry-After" in reply.headers) == (status in (429, 503))
    return body["errors"]


def metrics(http):
    """From each sample's name, with its labels as they are written, to its value."""
    lines = [line for line in http.get("/metrics").text.splitlines() if not line.startswith("#")]
    return {name: float(value) for name, value in map(str.split, lines)}
