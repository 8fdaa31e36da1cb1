"""What a reader process can be asked to do, and how its answers travel."""

from dataclasses import asdict, replace
from itertools import chain
from typing import Any, Literal

from ellipsolve.checker import check_result
from ellipsolve.errors import LimitExceeded
from ellipsolve.formats import decode, parse_json, problem_at, result_from_json
from ellipsolve.formats.archives import unpacked
from ellipsolve.formats.json.options import options_from_json
from ellipsolve.formats.validation import validated
from ellipsolve.service.reading.bases import BasesNeeded, bases_from_message
from ellipsolve.service.reading.exports import export
from ellipsolve.service.reading.requests import CheckRequest
from ellipsolve.service.reading.submissions import read_batch, read_job
from ellipsolve.service.settings import Settings
from ellipsolve.worker.child import Message, joined, parts_of
from ellipsolve.worker.store.records import BaseCopy, NewJob, StoredProblem

Task = Literal["job", "batch", "check", "export"]


def perform(task: Task, arguments: dict[str, Any], body: bytes, settings: Settings) -> Message:
    """Given `only_up_to`, a body that unpacks to more bytes than that gets an empty answer.

    Scenarios whose bases did not come with the task get an answer with the `places` of those.
    """
    if task == "export":
        packed, changes, result = parts_of(body, arguments.pop("lengths"))
        return {}, export(StoredProblem(packed, changes), result, **arguments).encode()
    bases, body = bases_from_message(arguments, body)
    if most := arguments.pop("only_up_to", None):
        try:
            unpacked(body, replace(settings.limits, max_bytes=most))
        except LimitExceeded:
            return {}, b""
    if task == "check":
        return _check(body, settings), b""
    try:
        if task == "job":
            return _jobs_to_message([read_job(body, arguments, settings, bases)], bases.copies)
        return _jobs_to_message(read_batch(body, settings, bases), bases.copies)
    except BasesNeeded as needed:
        return {"places": needed.places}, b""


def _check(body: bytes, settings: Settings) -> dict[str, Any]:
    limits = settings.limits
    request = validated(CheckRequest, parse_json(decode(body, limits), limits), "")
    tolerance = options_from_json({"tolerance": request.tolerance}, "").tolerance
    problem = problem_at(request.problem, limits, "/problem")
    result = result_from_json(request.result, limits, "/result")
    return asdict(check_result(problem.model, result, tolerance))


def _jobs_to_message(jobs: list[NewJob], copies: dict[str, BaseCopy]) -> Message:
    lengths, body = joined([*(job.problem for job in jobs), *chain(*copies.values())])
    described = [asdict(job) | {"problem": None} for job in jobs]
    return {"jobs": described, "bases": list(copies), "lengths": lengths}, body


def jobs_from_message(message: Message) -> tuple[list[NewJob], dict[str, BaseCopy]]:
    """The jobs, and copies of their bases."""
    header, body = message
    parts = parts_of(body, header["lengths"])
    jobs = [NewJob(**fields | {"problem": next(parts)}) for fields in header["jobs"]]
    return jobs, {job_id: BaseCopy(next(parts), next(parts)) for job_id in header["bases"]}
