"""A job from its submission to its deletion."""

import gzip
import json
from concurrent.futures import ThreadPoolExecutor

import pytest

from ellipsolve.service.api import replies
from ellipsolve.service.api.openapi.examples import LP_FILE
from tests.support.jobs import (
    QUICK,
    TEXTBOOK,
    ended,
    endless,
    faults,
    metrics,
    proof_holds,
    running,
    solved,
    submit,
    whole_log,
)
from tests.support.processes import eventually


@pytest.mark.parametrize("method", ["auto", "khachiyan", "deep-cut", "multi-cut"])
def test_the_textbook_example(http, method):
    reply = http.post("/v1/jobs?wait=60", json={**QUICK, "options": {"method": method}})
    assert reply.status_code == 200
    job = reply.json()
    assert reply.headers["Location"] == f"/v1/jobs/{job['id']}"
    assert set(job) == set(replies.Job.model_fields)
    replies.Job.model_validate(job)
    assert (job["status"], job["attempts"], job["error"]) == ("finished", 1, None)
    assert job["created_at"] <= job["started_at"] <= job["ended_at"]
    assert job["result"]["objective"] == "300/7"
    assert job["result"]["x"] == {"x1": "15/7", "x2": "8/7"}
    assert proof_holds(TEXTBOOK, job["result"])


def test_a_limit_reached_is_a_finished_job(http):
    lost = solved(http, {**QUICK, "options": {"method": "khachiyan", "precision_bits": 53}})
    late = solved(http, endless(time_limit=0.3))
    assert [(job["status"], job["verdict"], job["result"]["reason"]) for job in (lost, late)] == [
        ("finished", "unknown", "precision_lost"),
        ("finished", "unknown", "time_limit"),
    ]


def test_without_wait_the_reply_is_the_queued_job(http):
    label = "<b>é\n😀</b>"
    reply = http.post("/v1/jobs", json={**QUICK, "label": label})
    job = reply.json()
    assert reply.status_code == 202
    assert (job["status"], job["result"], job["attempts"]) == ("queued", None, 0)
    assert job["options"]["time_limit"] == 600
    stored = ended(http, reply.headers["Location"])
    assert (stored["label"], stored["created_at"]) == (label, job["created_at"])


def test_absent_bounds_bring_a_warning_when_they_matter(http):
    job = solved(http, {"problem": {"c": [1], "A": [[1]], "b": [5]}})
    assert job["verdict"] == "unbounded"
    assert "bounds" in job["warnings"][0]
    assert solved(http)["warnings"] == []


def test_an_answer_of_over_4300_digits(http):
    problem = {"c": [1], "A": [[3]], "relations": ">=", "b": ["1e5000"]}
    result = solved(http, {"problem": problem})["result"]
    assert result["objective"] == f"1{'0' * 5000}/3"
    assert result["approx"]["objective"] is None


@pytest.mark.parametrize(
    "body",
    [
        LP_FILE.encode(),
        gzip.compress(LP_FILE.encode()),
        json.dumps(QUICK).encode("utf-16"),
        gzip.compress(json.dumps(QUICK).encode()),
    ],
    ids=["lp", "gzipped lp", "utf-16", "gzipped json"],
)
def test_bodies_are_told_apart_by_content(http, body):
    curls_default = {"Content-Type": "application/x-www-form-urlencoded"}
    url = "/v1/jobs?wait=60&method=multi-cut&explain=true&time_limit=30&label=file"
    job = http.post(url, content=iter([body[:9], body[9:]]), headers=curls_default).json()
    assert (job["result"]["objective"], job["result"]["method"]) == ("300/7", "multi-cut")
    assert (job["label"], job["options"]["time_limit"]) == ("file", 30)
    assert job["result"]["ranges"]


@pytest.mark.parametrize("format", ["json", "mps", "lp"])
def test_the_problem_comes_back_in_a_form_that_can_be_sent_again(http, format):
    reply = http.get(f"{submit(http)}/problem", params={"format": format})
    body = f'{{"problem": {reply.text}}}' if format == "json" else reply.text
    again = http.post(f"/v1/jobs?wait=60&format={format}", content=body).json()
    assert again["result"]["objective"] == "300/7"


def test_the_log_is_read_in_pages(http):
    url = submit(http)
    job = ended(http, url)
    entries = whole_log(http, url)
    assert job["progress"] == entries[-1]
    assert {"center", "shape"} < set(entries[0])
    assert http.get(f"{url}/log?after=2&limit=3").json() == {"entries": entries[2:5], "next": 5}
    assert http.get(f"{url}/log?after=9000").json() == {"entries": [], "next": 9000}


def test_cancel_keeps_the_log_and_frees_the_worker(http):
    urls = [submit(http, endless()) for _ in range(2)]
    for url in urls:
        assert running(http, url)["status"] == "running"
    assert http.get(urls[0], params={"wait": 0.1}).json()["status"] == "running"
    behind = submit(http)
    assert http.post(f"{behind}/cancel").json()["status"] == "canceled"
    logs = []
    for url in urls:
        job = http.post(f"{url}/cancel").json()
        assert (job["status"], job["result"]) == ("canceled", None)
        logs.append(whole_log(http, url))
    assert solved(http)["verdict"] == "optimal"
    assert all(logs)
    assert [whole_log(http, url) for url in urls] == logs
    assert http.get(behind).json()["attempts"] == 0


def test_cancel_leaves_a_finished_job_as_it_is(http):
    job = solved(http)
    assert http.post(f"/v1/jobs/{job['id']}/cancel").json() == job


def test_delete_forgets_a_running_job_and_ends_its_waits(http):
    url = submit(http, endless())
    running(http, url)
    with ThreadPoolExecutor() as pool:
        waiting = pool.submit(http.get, url, params={"wait": 60})
        assert http.delete(url).status_code == 204
        faults(waiting.result(), 404)
    for path in ("", "/log", "/problem", "/events"):
        faults(http.get(url + path), 404)
    faults(http.delete(url), 404)
    faults(http.post(f"{url}/cancel"), 404)


def test_listing_is_newest_first_and_steady_while_jobs_arrive(http):
    ids = [solved(http)["id"] for _ in range(5)]
    first = http.get("/v1/jobs?limit=2&status=finished").json()
    solved(http)
    second = http.get("/v1/jobs", params={"limit": 3, "cursor": first["next"]}).json()
    assert [job["id"] for job in first["jobs"] + second["jobs"]] == ids[::-1]
    assert "result" not in first["jobs"][0]
    assert http.get("/v1/jobs?status=failed").json() == {"jobs": [], "next": None}


def test_check_accepts_a_proof_and_rejects_a_changed_one(http):
    result = solved(http)["result"]
    assert http.post("/v1/check", json={**QUICK, "result": result}).json() == {
        "valid": True,
        "reason": None,
    }
    verdict = http.post("/v1/check", json={**QUICK, "result": result | {"objective": "43"}}).json()
    assert verdict["valid"] is False
    assert verdict["reason"]
    assert faults(http.post("/v1/check", json=QUICK), 422)[0]["pointer"] == "/result"


def test_metrics_count_each_job_once_whichever_process_is_asked(http):
    eventually(lambda: metrics(http)["ellipsolve_jobs_running"] == 0)
    before = metrics(http)
    for _ in range(3):
        solved(http)
    for _ in range(2):
        after = metrics(http)
        for name in (
            "jobs_submitted_total",
            'verdicts_total{verdict="optimal"}',
            "solve_seconds_count",
            'queue_wait_seconds_bucket{le="+Inf"}',
        ):
            assert after[f"ellipsolve_{name}"] - before[f"ellipsolve_{name}"] == 3
        assert (after["ellipsolve_queue_depth"], after["ellipsolve_workers"]) == (0, 2)
