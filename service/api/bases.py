"""Finds the jobs that a submission names as bases, for the reader of its scenarios."""

from typing import Any

from ellipsolve.errors import MAX_FAULTS, Fault, quoted
from ellipsolve.service.api.access import owner
from ellipsolve.service.api.bodies import Body
from ellipsolve.service.api.context import current
from ellipsolve.service.reading.bases import bases_to_message
from ellipsolve.service.reading.tasks import Task
from ellipsolve.service.refusal import Refusal
from ellipsolve.worker.child import MEGABYTE, Message
from ellipsolve.worker.store.bases import StoredBase, stored_base
from ellipsolve.worker.store.records import JobRecord

# As stored. One base alone may take more.
_MOST_MEGABYTES = 64
# About what a row, variable or non-zero takes as text.
_BYTES_FOR_EACH = 16


def read_on_bases(
    body: Body, task: Task, arguments: dict[str, Any], places: dict[str, str]
) -> Message:
    """`places` has the pointer at which the body names each base."""
    jobs = _finished_jobs(places)
    size = _BYTES_FOR_EACH * sum(sum(job.size.values()) for job in jobs)
    return body.read_as(task, arguments, size, lambda data: bases_to_message(_load(places), data))


def _finished_jobs(places: dict[str, str]) -> list[JobRecord]:
    found = current().store.jobs.get_many(list(places), with_result=False, owner=owner())
    known = {job.id for job in found}
    missing = [_missing(job_id, place) for job_id, place in places.items() if job_id not in known]
    unfinished = [_unfinished(job, places[job.id]) for job in found if job.status != "finished"]
    if faults := (missing + unfinished)[:MAX_FAULTS]:
        raise Refusal(404 if missing else 409, [fault.to_json() for fault in faults])
    return found


def _load(places: dict[str, str]) -> dict[str, StoredBase]:
    bases: dict[str, StoredBase] = {}
    size = 0
    for job_id, place in places.items():
        base = stored_base(current().store.database, job_id)
        if base is None:
            raise Refusal(404, [_missing(job_id, place).to_json()])
        size += sum(map(len, (*base.problem, base.start, base.result)))
        if bases and size > _MOST_MEGABYTES * MEGABYTE:
            message = f"The bases of this batch take more than {_MOST_MEGABYTES} MB together."
            raise Refusal.saying(413, message, "Send a batch for each base.", pointer=place)
        bases[job_id] = base
    return bases


def _missing(job_id: str, place: str) -> Fault:
    fix = (
        "Check the id and the API key. If the job was deleted or has expired, "
        "submit its problem again, and use that job."
    )
    return Fault(f"There is no job {quoted(job_id)} to take as the base.", fix, place)


def _unfinished(job: JobRecord, place: str) -> Fault:
    if job.has_ended:
        state = "was canceled" if job.status == "canceled" else "failed"
        fix = f"Submit its problem again (GET /v1/jobs/{job.id}/problem), and use that job."
        return Fault(f"The base {state}, so it has no answer to start from.", fix, place)
    fix = f"Wait for it with GET /v1/jobs/{job.id}?wait=60, then send this again."
    return Fault(f"The base is still {job.status}.", fix, place)
