"""Bad input is refused with its place and its mend, and queues nothing."""

import gzip
import json

import pytest

from tests.support.jobs import QUICK, TEXTBOOK, faults, newest_id


def quick(**fields):
    return json.dumps(QUICK | fields)


@pytest.mark.parametrize(
    ("query", "body", "status", "place", "words"),
    [
        ("", "", 400, {"line": 1}, "JSON begins"),
        ("", '{\n"problem": }', 400, {"line": 2}, "JSON"),
        ("", gzip.compress(b"{}")[:-6], 400, {"line": 1}, "gzip"),
        ("format=json", "NAME x", 400, {"line": 1}, "JSON"),
        ("", "[" * 100_000, 413, {"pointer": ""}, "nesting"),
        ("", "[]", 422, {"pointer": ""}, "object"),
        ("", "{}", 422, {"pointer": "/problem"}, "missing"),
        ("", '{"problem": null}', 422, {"pointer": "/problem"}, "object"),
        ("", json.dumps(TEXTBOOK | {"label": ""}), 422, {"pointer": "/label"}, "query"),
        ("", json.dumps(TEXTBOOK | {"b": [1, "x"]}), 422, {"pointer": "/b/1"}, "number"),
        ("", quick(problem="Min\n x\nst\n x >= >= 1"), 400, {"pointer": "/problem", "line": 4}, ""),
        ("", quick(priority=1001), 422, {"pointer": "/priority"}, "1000"),
        ("start=[1]", quick(), 422, {"parameter": "start"}, "JSON"),
        ("", quick(lable="x"), 422, {"pointer": "/lable"}, "'label'"),
        ("", quick(label="\ud800"), 422, {"pointer": "/label"}, "surrogate"),
        ("", quick(method="auto"), 422, {"pointer": "/method"}, "options"),
        ("", quick(options=[]), 422, {"pointer": "/options"}, "object"),
        ("", quick(options={"metod": 1}), 422, {"pointer": "/options/metod"}, "'method'"),
        ("", quick(options={"time_limit": True}), 422, {"pointer": "/options/time_limit"}, "bool"),
        ("", quick(options={"time_limit": 1e9}), 422, {"pointer": "/options/time_limit"}, "most"),
        (
            "",
            quick(problem=TEXTBOOK | {"b": [1, "1,5"]}),
            422,
            {"pointer": "/problem/b/1"},
            "comma",
        ),
        ("", quick(webhook_url="file:///x"), 422, {"pointer": "/webhook_url"}, "http"),
        ("timelimit=5", quick(), 422, {"parameter": "timelimit"}, "'time_limit'"),
        ("method=simplex", quick(), 422, {"parameter": "method"}, "deep-cut"),
        ("wait=nan", quick(), 422, {"parameter": "wait"}, "finite"),
    ],
    ids=lambda value: str(value)[-24:] if isinstance(value, str | dict) else None,
)
def test_a_bad_submission(http, query, body, status, place, words):
    before = newest_id(http)
    fault = faults(http.post(f"/v1/jobs?{query}", content=body), status)[0]
    assert fault.items() >= place.items()
    assert words in fault["message"] + fault["fix"]
    assert newest_id(http) == before


def test_faults_in_the_problem_and_the_options_come_together(http):
    submission = {"problem": TEXTBOOK | {"b": [1, "x"]}, "options": {"iteration_limit": 0}}
    places = [fault["pointer"] for fault in faults(http.post("/v1/jobs", json=submission), 422)]
    assert places == ["/problem/b/1", "/options/iteration_limit"]


def test_unknown_routes_methods_and_parameters(http):
    faults(http.get("/v1/job"), 404)
    faults(http.get("/v1/jobs/%00%ff"), 404)
    faults(reply := http.put("/v1/jobs"), 405)
    assert "POST" in reply.headers["Allow"]
    for query in ("status=done", "cursor=x", "limit=0", "state=queued"):
        assert faults(http.get(f"/v1/jobs?{query}"), 422)[0]["parameter"] in query
