"""Batches, and the idempotency keys of jobs and batches."""

import json
import uuid
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

from tests.support.jobs import QUICK, ended, endless, faults, newest_id, submit


def fresh_key():
    return {"Idempotency-Key": str(uuid.uuid4())}


def test_a_batch_is_followed_to_its_end_and_forgotten_with_its_jobs(http):
    reply = http.post("/v1/batches", json={"jobs": [QUICK | {"label": "a"}, endless()]})
    assert (reply.status_code, reply.json()["status"]) == (202, "queued")
    url = reply.headers["Location"]
    quick, slow = (f"/v1/jobs/{job['id']}" for job in reply.json()["jobs"])
    assert ended(http, quick)["batch"] == reply.json()["id"]
    assert http.get(url, params={"wait": 0.1}).json()["status"] == "running"
    http.post(f"{slow}/cancel")
    batch = http.get(url, params={"wait": 60}).json()
    assert batch["status"] == "finished"
    assert batch["counts"] == {"queued": 0, "running": 0, "finished": 1, "failed": 0, "canceled": 1}
    assert (batch["jobs"][0]["label"], batch["jobs"][0]["result"]["objective"]) == ("a", "300/7")
    http.delete(slow)
    assert ["result" in job for job in http.get(f"{url}?results=false").json()["jobs"]] == [False]
    http.delete(quick)
    faults(http.get(url), 404)


def test_one_bad_job_keeps_the_whole_batch_out(http):
    before = newest_id(http)
    reply = http.post("/v1/batches", json={"jobs": [QUICK, {}, QUICK, 7]})
    assert [fault["pointer"] for fault in faults(reply, 422)] == ["/jobs/1/problem", "/jobs/3"]
    faults(http.post("/v1/batches", json={"jobs": []}), 422)
    faults(http.post("/v1/batches", json={"jobs": [QUICK] * 1001}), 413)
    assert newest_id(http) == before


def test_concurrent_repeats_make_one_job(http):
    key = fresh_key()
    with ThreadPoolExecutor(12) as pool:
        (url,) = set(pool.map(lambda _: submit(http, headers=key), range(24)))
    respaced = http.post("/v1/jobs?wait=60", content=json.dumps(QUICK, indent=2), headers=key)
    assert (respaced.status_code, respaced.headers["Location"]) == (200, url)
    assert newest_id(http) == respaced.json()["id"]


def test_a_key_stands_for_one_request_until_its_job_is_deleted(http):
    key = fresh_key()
    url = submit(http, headers=key)
    faults(http.post("/v1/jobs", json=QUICK | {"label": "other"}, headers=key), 409)
    faults(http.post("/v1/jobs?method=khachiyan", json=QUICK, headers=key), 409)
    faults(http.post("/v1/batches", json={"jobs": [QUICK]}, headers=key), 409)
    http.delete(url)
    assert ended(http, submit(http, QUICK | {"label": "other"}, headers=key))["label"] == "other"


def test_a_repeated_batch_is_the_same_batch(http):
    request = {"json": {"jobs": [QUICK] * 3}, "headers": fresh_key()}
    first, second = (http.post("/v1/batches?wait=60", **request) for _ in range(2))
    assert first.status_code == 200
    assert first.json() == second.json()


def test_scenarios_on_one_base(http):
    base = http.post("/v1/jobs?wait=60", json=QUICK).json()["id"]
    jobs = [{"changes": {"b": {"r1": side}}} for side in range(6, 21)]
    url = http.post("/v1/batches", json={"base": base, "jobs": jobs}).headers["Location"]
    http.delete(f"/v1/jobs/{base}")
    batch = http.get(url, params={"wait": 60}).json()
    objectives = [Fraction(job["result"]["objective"]) for job in batch["jobs"]]
    assert objectives == [Fraction(15 * side + 120, 7) for side in range(6, 21)]
