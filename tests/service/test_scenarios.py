"""Jobs with a `base` and `changes`, on a real service with two keys."""

import gzip
import json

import pytest

from ellipsolve import Problem
from ellipsolve.formats.schema import TEXTBOOK
from tests.support.jobs import (
    ended,
    endless,
    faults,
    newest_id,
    proof_holds,
    random_problem,
    running,
    solved,
    submit,
    whole_log,
)
from tests.support.processes import Service

MORE = {"b": {"r1": 14}}
MOST_BYTES = 2_000_000


@pytest.fixture(scope="module")
def service(tmp_path_factory):
    settings = {"api_keys": "ada:a,bob:b", "max_stored_bytes": MOST_BYTES, "max_rows": 200}
    with Service(tmp_path_factory.mktemp("scenarios"), workers=1, **settings) as service:
        yield service


@pytest.fixture
def http(service):
    with service.client("a") as http:
        yield http
        for job in http.get("/v1/jobs?limit=1000").json()["jobs"]:
            http.delete(f"/v1/jobs/{job['id']}")
        assert stored_bytes(http) == 0


@pytest.fixture
def base(http):
    return solved(http)["id"]


def stored_bytes(http):
    return http.get("/v1/usage").json()["stored_bytes"]


def test_a_scenario_is_the_changed_problem_with_its_proof(http, base):
    changes = {
        "b": {"r1": 14},
        "c": {"x1": 11.5},
        "bounds": {"x2": [0, "1/3"]},
        "add": {"rows": ["extra"], "A": [{"x1": 1, "x2": 1}], "relations": "<=", "b": [3]},
        "remove": ["r2"],
    }
    job = solved(http, {"base": base, "changes": changes, "label": "all at once"})
    url, expected = f"/v1/jobs/{job['id']}", Problem(**TEXTBOOK).changed(**changes)
    assert (job["base"], job["size"]) == (base, expected.size)
    assert job["result"]["objective"] == "107/3"
    assert proof_holds(expected.to_json(), job["result"])
    assert http.get(f"{url}/problem").json() == expected.to_json()
    assert "extra:" in http.get(f"{url}/problem?format=lp").text
    assert "extra" in http.get(f"{url}/solution.csv").text
    assert http.get(f"{url}/changes").json() == changes | {"c": {"x1": "11.5"}}
    assert http.get(f"/v1/jobs/{base}").json()["base"] is None
    faults(http.get(f"/v1/jobs/{base}/changes"), 409)


def test_a_scenario_outlives_its_base_and_is_a_base_itself(http, base):
    blocker = submit(http, endless())
    running(http, blocker)
    first, sibling = (submit(http, {"base": base, "changes": MORE}) for _ in range(2))
    for url in (f"/v1/jobs/{base}", sibling, blocker):
        http.delete(url)
    job = ended(http, first)
    assert (job["base"], job["result"]["objective"]) == (base, "330/7")
    faults(http.post("/v1/jobs", json={"base": base}), 404)
    second = solved(http, {"base": job["id"], "changes": {"c": {"x2": 0}}})
    http.delete(first)
    assert second["result"]["objective"] == "42"
    problem = http.get(f"/v1/jobs/{second['id']}/problem").json()
    assert (problem["b"], problem["c"]) == (["14", "10"], {"x1": "12"})


def test_scenarios_start_from_the_base_whether_or_not_the_worker_still_has_its_answer(http):
    problem = random_problem(2, 12, 12)
    base = solved(http, {"problem": problem})
    assert base["result"]["stats"]["solved_by"] == "ellipsoids"
    tight = next(iter(base["result"]["duals"]))
    for _ in ("solved last", "solved before another job"):
        for changes, work in [({"b": {tight: 1}}, "pivots"), ({}, "start")] * 2:
            job = solved(http, {"base": base["id"], "changes": changes})
            assert job["result"]["stats"]["solved_by"] == work
            assert proof_holds(Problem(**problem).changed(**changes).to_json(), job["result"])
            assert whole_log(http, f"/v1/jobs/{job['id']}") == []
        solved(http)


def test_a_base_with_no_point_can_be_mended(http, base):
    impossible = solved(http, {"base": base, "changes": {"b": {"r1": -1}}})
    assert impossible["verdict"] == "infeasible"
    assert solved(http, {"base": impossible["id"], "changes": MORE})["verdict"] == "optimal"


def test_options_and_warnings_are_the_bases_unless_overridden(http):
    options = {"tolerance": 1e-7, "proof_version": 2, "iteration_limit": 9999, "time_limit": 50}
    problem = TEXTBOOK | {"integer": True, "b": [12, "inf"]}
    submission = {"problem": problem, "options": options | {"start": {"x1": 1}}, "label": "base"}
    base = solved(http, submission | {"priority": 3})
    same = solved(http, {"base": base["id"], "changes": MORE})
    assert same["options"] == {k: v for k, v in base["options"].items() if k != "start"}
    assert (same["label"], same["priority"], same["result"]["objective"]) == (None, 0, "60")
    assert same["warnings"] == ["Rows that limit nothing were left out: 'r2'."]
    overrides = {"base": base["id"], "options": {"tolerance": 0, "iteration_limit": None}}
    other = http.post("/v1/jobs?explain=true", json=overrides).json()["options"]
    assert other == same["options"] | {"tolerance": 0, "iteration_limit": None, "explain": True}


def test_free_variables_are_still_warned_of(http):
    base = solved(http, {"problem": {"c": [1], "A": [[1]], "relations": ">=", "b": [1]}})
    job = solved(http, {"base": base["id"], "changes": {"b": {"r1": -1}}})
    assert "`bounds` is absent" in job["warnings"][0]


def test_a_repeat_gets_the_same_job_even_when_the_base_is_gone(http, base):
    other, key = solved(http)["id"], {"Idempotency-Key": "scenario"}
    scenario = {"base": base, "changes": MORE}
    url = submit(http, scenario, headers=key)
    reworded = gzip.compress(json.dumps(scenario, indent=2).encode())
    assert http.post("/v1/jobs", content=reworded, headers=key).headers["Location"] == url
    for difference in ({"base": other}, {"changes": {"b": {"r1": 15}}}):
        faults(http.post("/v1/jobs", json=scenario | difference, headers=key), 409)
    http.delete(f"/v1/jobs/{base}")
    assert submit(http, scenario, headers=key) == url


def test_another_keys_base_is_like_one_that_is_gone(service, http, base):
    scenario = {"base": base, "changes": {"b": {"no such row": 1}}}
    solved(http, {"base": base})
    with service.client("b") as stranger:
        foreign = faults(stranger.post("/v1/jobs", json=scenario), 404)
    http.delete(f"/v1/jobs/{base}")
    assert faults(http.post("/v1/jobs", json=scenario), 404) == foreign
    assert foreign[0]["pointer"] == "/base"
    assert "expired" in foreign[0]["fix"]


def test_an_unfinished_base_is_refused_with_its_state(service, http):
    def refusal(url):
        (fault,) = faults(http.post("/v1/jobs", json={"base": url.rpartition("/")[2]}), 409)
        assert fault["pointer"] == "/base"
        return f"{fault['message']} {fault['fix']}"

    busy = submit(http, endless())
    running(http, busy)
    assert "still running. Wait for it" in refusal(busy)
    assert "still queued. Wait for it" in refusal(submit(http))
    http.post(f"{busy}/cancel")
    assert "was canceled" in refusal(busy)
    doomed = submit(http, endless())
    for attempt in (1, 2, 3):
        running(http, doomed, attempt)
        service.parts("solver")[0].kill()
    assert ended(http, doomed)["status"] == "failed"
    assert "The base failed" in refusal(doomed)


def test_faults_name_their_place_and_queue_nothing(http, base):
    many = {"A": [[1, 1]] * 199, "b": [9] * 199}
    for submission, status, pointer, words in [
        ({"base": base, "changes": {"b": {"r11": 1}}}, 422, "/changes/b/r11", "Did you mean 'r1'"),
        ({"base": base, "changes": [MORE]}, 422, "/changes", "not an object"),
        ({"base": base, "changes": {"add": many}}, 413, "/changes/add/A", "more than 200 rows"),
        ({"base": base, "problem": TEXTBOOK}, 422, "/base", "both"),
        ({"base": base, **MORE}, 422, "/b", 'into "changes"'),
        ({"base": base, "options": {"metod": "auto"}}, 422, "/options/metod", "'method'"),
        ({"base": 7}, 422, "/base", "string"),
        ({"changes": MORE}, 422, "/changes", "needs a `base`"),
        ({"changes": MORE, "problem": TEXTBOOK}, 422, "/changes", "needs a `base`"),
        ({"label": "nothing"}, 422, "/problem", "missing"),
    ]:
        (fault,) = faults(http.post("/v1/jobs", json=submission), status)
        assert fault["pointer"] == pointer
        assert words in f"{fault['message']} {fault['fix']}"
    assert newest_id(http) == base


def test_a_batch_mixes_its_base_other_bases_and_problems(http, base):
    other = solved(http, {"problem": TEXTBOOK | {"c": [1, 0]}})["id"]
    jobs = [{"changes": MORE}, {"base": other, "changes": MORE}, {"problem": TEXTBOOK}, {}]
    batch = http.post("/v1/batches?wait=60", json={"base": base, "jobs": jobs}).json()
    answers = [(job["base"], job["result"]["objective"]) for job in batch["jobs"]]
    assert answers == [(base, "330/7"), (other, "7/2"), (None, "300/7"), (base, "300/7")]


def test_a_batch_with_a_faulty_scenario_queues_none(http, base):
    jobs = [{"changes": {"c": {"z": 1}}}, {"changes": MORE}, MORE, {"problem": {"A": []}}]
    refused = faults(http.post("/v1/batches", json={"base": base, "jobs": jobs}), 422)
    places = ["/jobs/0/changes/c/z", "/jobs/2/b", "/jobs/3/problem/b"]
    assert [fault["pointer"] for fault in refused] == places
    jobs = [{"base": base}, {"base": "lost"}, {}]
    refused = faults(http.post("/v1/batches", json={"base": "gone", "jobs": jobs}), 404)
    assert [fault["pointer"] for fault in refused] == ["/jobs/1/base", "/base"]
    assert newest_id(http) == base


def test_scenarios_pay_for_their_base_once_and_stay_within_the_keys_bytes(http):
    base = solved(http, {"problem": random_problem(1, 120, 120)})["id"]
    whole = stored_bytes(http)
    running(http, submit(http, endless()))
    before = stored_bytes(http)
    jobs = [{"changes": {"b": {"r1": side}}} for side in range(200)]
    faults(http.post("/v1/batches", json={"base": base, "jobs": jobs}), 413)
    assert http.post("/v1/batches", json={"base": base, "jobs": jobs[:20]}).status_code == 202
    assert 20 * 12_500 + whole / 3 < stored_bytes(http) - before < 20 * 13_000 + 4 * whole
