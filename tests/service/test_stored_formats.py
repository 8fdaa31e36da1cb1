"""Data folders written by earlier releases. Never change one; add another for a new format.

Each holds a finished, a canceled, a running and a queued job, a batch and an idempotency key.
"""

import json
import shutil
from pathlib import Path

import pytest

from ellipsolve.worker.store.keys import FORMAT
from tests.support.jobs import QUICK, ended, faults, solved, submit, whole_log
from tests.support.processes import Service


@pytest.mark.parametrize("format", range(1, FORMAT + 1))
def test_a_stored_folder_opens_and_its_jobs_go_on(format, tmp_path):
    stored = Path(__file__).parent / "stored" / f"format-{format}"
    expected = json.loads((stored / "expected.json").read_text())
    shutil.copytree(stored / "data", tmp_path / "data")
    with (
        Service(
            tmp_path, api_keys="ada:key", retention_seconds=1e10, default_time_limit=99
        ) as service,
        service.client("key") as http,
    ):
        for job in (expected["finished"], expected["canceled"]):
            assert http.get(f"/v1/jobs/{job['id']}").json().items() >= job.items()
        url = f"/v1/jobs/{expected['finished']['id']}"
        log = whole_log(http, url)
        assert (log[0], len(log)) == (expected["first_entry"], expected["entries"])
        assert http.get(f"{url}/problem").json() == expected["problem"]
        assert log[-1] == expected["finished"]["progress"]
        assert http.get(f"{url}/log?after=40&limit=2").json()["entries"] == log[40:42]
        first, key = QUICK | {"label": "finished"}, {"Idempotency-Key": "first"}
        assert submit(http, first, headers=key) == url
        faults(http.post("/v1/jobs?explain=true", json=first, headers=key), 409)
        for job_id in expected["open"]:
            assert ended(http, f"/v1/jobs/{job_id}")["result"]["objective"] == "300/7"
            assert whole_log(http, f"/v1/jobs/{job_id}")
        assert http.get(f"/v1/batches/{expected['batch']}").json()["status"] == "finished"
        labels = [job["label"] for job in http.get("/v1/jobs").json()["jobs"]]
        assert labels == ["queued", "running", "canceled", "finished"]
        scenario = {"base": expected["finished"]["id"], "changes": {"b": {"r1": 14}}}
        assert solved(http, scenario)["result"]["objective"] == "330/7"
