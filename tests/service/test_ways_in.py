"""Every way in which a problem can be sent, and every option that came with it."""

import bz2
import csv
import gzip
import lzma
import re
import shutil
import subprocess

import pytest

from ellipsolve.service.api.openapi.examples import LP_FILE, PROOF
from tests.formats.test_inputs import ENTRIES, INPUTS, REFUSED
from tests.support.jobs import TEXTBOOK, faults, solved
from tests.support.vipr import Certificate

# 0.1 + 0.2 as floats add up, which is not quite 0.3.
ROUNDED = {"c": [1], "A": [[1], [1]], "relations": [">=", "<="], "b": [0.1 + 0.2, 0.3]}


@pytest.fixture
def http(shared_service):
    return shared_service.http


@pytest.mark.parametrize("entry", ENTRIES, ids=lambda entry: entry["file"])
def test_files_as_people_and_tools_write_them(http, entry):
    content = (INPUTS / entry["file"]).read_bytes()
    for request in ({"content": content}, {"files": {"file": content}}):
        reply = http.post("/v1/jobs?wait=60", **request)
        if entry["file"] in REFUSED:
            assert faults(reply, 400)[0]["line"] == REFUSED[entry["file"]][0]
        else:
            assert reply.json()["result"]["objective"] == entry["objective"]
            assert reply.json()["warnings"] or entry["outcome"] != "warned"


@pytest.mark.parametrize("compress", [bytes, gzip.compress, bz2.compress, lzma.compress])
def test_a_large_file_in_a_form_with_options(http, compress):
    text = LP_FILE.replace("Subject", "\\ a remark\r\n" * 50_000 + "Subject")
    form = {"wait": "60", "method": "multi-cut", "label": "förm"}
    job = http.post("/v1/jobs", data=form, files={"model": compress(text.encode())}).json()
    assert (job["result"]["objective"], job["result"]["method"]) == ("300/7", "multi-cut")
    assert job["label"] == "förm"


def test_a_form_is_repeated_with_another_boundary(http):
    request = {"files": {"file": LP_FILE}, "headers": {"Idempotency-Key": "form"}}
    assert len({http.post("/v1/jobs", **request).json()["id"] for _ in range(2)}) == 1


def test_faulty_forms(http):
    two = http.post("/v1/jobs", files={"a": LP_FILE, "b": LP_FILE})
    assert "more than one" in faults(two, 400)[0]["message"]
    assert "no file" in faults(http.post("/v1/jobs", files={"a": (None, "1")}), 400)[0]["message"]
    misspelt = http.post("/v1/jobs", files={"file": LP_FILE}, data={"metod": "auto"})
    assert "'method'" in faults(misspelt, 422)[0]["fix"]
    part = f'--b\r\nContent-Disposition: form-data; name="file"\r\n\r\n{LP_FILE}'
    for content_type in ("multipart/form-data; boundary=b", "multipart/form-data"):
        faults(http.post("/v1/jobs", content=part, headers={"Content-Type": content_type}), 400)


@pytest.mark.skipif(not shutil.which("curl"), reason="curl is not installed")
@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ("-F file=@model.lp", "300/7"),
        ("-F problem=<model.lp", "300/7"),
        ("--data-binary @model.lp", "300/7"),
        ("-d @model.lp", "300/7|--data-binary"),
    ],
)
def test_curl(service_url, tmp_path, arguments, expected):
    (tmp_path / "model.lp").write_text(LP_FILE)
    command = ["curl", "-s", "--noproxy", "*", f"{service_url}/v1/jobs?wait=60", *arguments.split()]
    reply = subprocess.check_output(command, cwd=tmp_path, text=True)
    assert re.search(expected, reply)


def test_a_files_text_wherever_there_is_a_problem(http):
    assert solved(http, {"problem": LP_FILE})["result"]["objective"] == "300/7"
    batch = http.post("/v1/batches?wait=60", json={"jobs": [{"problem": LP_FILE}, TEXTBOOK]})
    assert [job["result"]["objective"] for job in batch.json()["jobs"]] == ["300/7"] * 2
    assert http.post("/v1/check", json={"problem": LP_FILE, "result": PROOF}).json()["valid"]


def test_a_tolerance_from_submission_to_check(http):
    exact = solved(http, {"problem": ROUNDED})
    assert exact["verdict"] == "infeasible"
    assert "tolerance" in exact["warnings"][0]
    result = http.post("/v1/jobs?wait=60&tolerance=1e-9", json=ROUNDED).json()["result"]
    assert (result["verdict"], bool(result["nearby"])) == ("optimal", True)
    request = {"problem": ROUNDED, "result": result}
    assert not http.post("/v1/check", json=request).json()["valid"]
    assert http.post("/v1/check", json=request | {"tolerance": 1e-9}).json()["valid"]
    too_wide = http.post("/v1/check", json=request | {"tolerance": 1})
    assert faults(too_wide, 422)[0]["pointer"] == "/tolerance"


def test_a_plainly_non_convex_objective_is_refused_on_submission(http):
    problem = TEXTBOOK | {"Q": [[1, 0], [0, 1]]}
    assert "Q" in faults(http.post("/v1/jobs", json={"problem": problem}), 422)[0]["pointer"]


def test_a_start_is_kept_exactly_and_left_out_of_lists(http):
    query = {"wait": 60, "start": '{"x1": 3, "x2": 0.10000000000000000001}', "gap": 0.5}
    job = http.post("/v1/jobs", params=query, json=TEXTBOOK | {"integer": ["x1"]}).json()
    assert job["options"]["start"] == {"x1": "3", "x2": "0.10000000000000000001"}
    assert job["verdict"] in ("optimal", "feasible")
    listed = {each["id"]: each for each in http.get("/v1/jobs").json()["jobs"]}
    assert "start" not in listed[job["id"]]["options"]


def test_version_2_is_given_only_to_those_who_ask(http):
    problem = {"A": [[6, -9]], "relations": "=", "b": [4], "integer": True}
    plain = solved(http, {"problem": problem, "options": {"iteration_limit": 2000}})
    assert (plain["verdict"], plain["options"]["proof_version"]) == ("unknown", 1)
    assert "proof_version" in plain["warnings"][0]
    faults(http.get(f"/v1/jobs/{plain['id']}/proof.vipr"), 422)
    job = http.post("/v1/jobs?wait=60&proof_version=2", json=problem).json()
    assert job["verdict"] == "infeasible"
    assert Certificate(http.get(f"/v1/jobs/{job['id']}/proof.vipr").text).optimum is None


def test_the_solution_as_tables(http):
    url = f"/v1/jobs/{solved(http)['id']}"
    reply = http.get(f"{url}/solution.csv?table=rows")
    assert reply.headers["Content-Type"] == "text/csv; charset=utf-8"
    assert reply.headers["Content-Disposition"].startswith("attachment")
    _, *lines = csv.reader(reply.content.decode("utf-8-sig").splitlines())
    assert [("r1" in line, "r2" in line) for line in lines] == [(True, False), (False, True)]
    tables = http.get(f"{url}/solution.json").json()
    assert [line["name"] for line in tables["variables"]] == ["x1", "x2"]
