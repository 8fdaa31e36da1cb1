"""Solving on a service."""

from ellipsolve.client import Client, ClientError, ProofRejected
from ellipsolve.options import Options
from ellipsolve.result import Result
from ellipsolve.service.cli.inputs import Submission
from ellipsolve.service.cli.progress import Progress
from ellipsolve.service.cli.terminal import Exit, fail


def solve_there(
    url: str, api_key: str | None, submission: Submission, options: Options, progress: Progress
) -> Result:
    try:
        with progress.shown("Waiting for the service."), Client(url, api_key) as client:
            return _solve(client, submission, options, progress)
    except ProofRejected as error:
        fail(Exit.PROOF_FAILS, str(error))
    except ClientError as error:
        fail(Exit.SERVICE_TROUBLE, str(error))


def _solve(client: Client, submission: Submission, options: Options, progress: Progress) -> Result:
    problem, _, label, priority = submission
    job = client.submit(problem, options, label=label, priority=priority)
    try:
        for entry in client.follow(job) if progress.is_visible else ():
            progress.record(entry)
        return client.wait(job).require_result()
    except KeyboardInterrupt:
        progress.interrupt()
        try:
            job = client.cancel(job)
        except ClientError as error:
            fail(Exit.INTERRUPTED, f"Interrupted, but job {job.id} may run on: {error}")
    # A job that was canceled while it was being explained keeps its verdict.
    if job.result is None:
        last = job.progress or {}
        known = [
            f"{name} {last[name]:.9g}"
            for name in ("objective", "bound")
            if last.get(name) is not None
        ]
        logged = f" Its log ends at {', '.join(known)}, without proof." if known else ""
        fail(Exit.INTERRUPTED, f"Interrupted. The job is canceled.{logged}")
    return job.result
