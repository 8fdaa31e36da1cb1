"""The released code, from the repository's history, beside this service."""

import io
import pickle
import subprocess
import sys
import tarfile
from pathlib import Path

import pytest

import ellipsolve
from tests.support.jobs import QUICK, submit
from tests.support.processes import Service, environment, eventually
from tests.support.receiver import receiver

RELEASE = "fbb98a3"
PROGRAM = Path(__file__).parent / "clients" / "released.py"


@pytest.fixture(scope="module")
def release(tmp_path_factory):
    """The variables under which Python imports the release."""
    command = ["git", "archive", RELEASE, "ellipsolve", "service", "worker"]
    done = subprocess.run(command, cwd=Path(__file__).parents[2], capture_output=True)
    if done.returncode:
        pytest.skip(f"this checkout has no commit {RELEASE}")
    folder = tmp_path_factory.mktemp("release")
    with tarfile.open(fileobj=io.BytesIO(done.stdout)) as archive:
        archive.extractall(folder, filter="data")
    return {"PYTHONPATH": str(folder)}


def test_its_client_accepts_every_answer(release, service_url):
    command = [sys.executable, "-P", PROGRAM, service_url]
    done = subprocess.run(command, env=environment() | release, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert done.stdout.startswith(release["PYTHONPATH"])


def test_what_its_server_left_open_is_taken_over(release, tmp_path):
    settings = {"webhook_allow": "127.0.0.1", "data_dir": tmp_path / "data"}
    old = Service(tmp_path / "old", workers=0, **settings)
    old.command, old.env = [sys.executable, "-P", "-m", "service.cli", "serve"], old.env | release
    batch = {"json": {"jobs": [QUICK] * 2}, "headers": {"Idempotency-Key": "old"}}
    with receiver(*[500] * 9) as listener:
        with old:
            queued = old.http.post("/v1/batches", **batch).json()
            canceled = submit(old.http, params={"webhook_url": listener.url})
            old.http.post(f"{canceled}/cancel")
            eventually(lambda: old.http.get(canceled).json()["webhook"]["attempts"])
        listener.statuses.clear()
        with Service(tmp_path / "new", default_time_limit=9, **settings) as new:
            again = new.http.post("/v1/batches?wait=60", **batch).json()
            assert again["id"] == queued["id"]
            assert [job["result"]["objective"] for job in again["jobs"]] == ["300/7"] * 2
            eventually(lambda: new.http.get(canceled).json()["webhook"]["status"] == "delivered")


PICKLING = """
import pickle, sys
from fractions import Fraction
from ellipsolve import Options, Problem, Result
from ellipsolve.client import Job
problem = Problem(c=[1], A=[[1]], relations=">=", b=[2], Q=[[2]])
x, duals = {"x1": Fraction(2)}, {"r1": Fraction(5)}
result = Result("optimal", objective=Fraction(6), x=x, duals=duals, reduced_costs={})
job = Job("id", "finished", result=result, problem=problem)
pickle.dump((job, Options(time_limit=30)), sys.stdout.buffer)
"""


def test_what_it_pickled_opens(release):
    command = [sys.executable, "-P", "-c", PICKLING]
    job, options = pickle.loads(subprocess.check_output(command, env=environment() | release))
    assert (job.base, job.tolerance, job.result.warnings) == (None, 0, [])
    assert options == ellipsolve.Options(time_limit=30)
    assert ellipsolve.check(job.problem, job.result.to_json())
    changed = job.problem.changed(b={"r1": 3})
    assert ellipsolve.solve(changed, options, start=job.result).objective == 12
