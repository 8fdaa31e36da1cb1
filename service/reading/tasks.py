"""What a reader process can be asked to do, and how its answers travel."""

from dataclasses import asdict, replace
from typing import Any, Literal

from ellipsolve.checker import check_result
from ellipsolve.errors import LimitExceeded
from ellipsolve.formats import decode, parse_json, problem_at, result_from_json
from ellipsolve.formats.archives import unpacked
from ellipsolve.formats.json.options import options_from_json
from ellipsolve.formats.validation import validated
from ellipsolve.service.reading.exports import export
from ellipsolve.service.reading.requests import CheckRequest
from ellipsolve.service.reading.submissions import read_batch, read_job
from ellipsolve.service.settings import Settings
from ellipsolve.worker.child import Message
from ellipsolve.worker.store.records import NewJob

Task = Literal["job", "batch", "check", "export"]


def perform(task: Task, arguments: dict[str, Any], body: bytes, settings: Settings) -> Message:
    """Given `only_up_to`, a body that unpacks to more bytes than that gets an empty answer."""
    if most := arguments.pop("only_up_to", None):
        try:
            unpacked(body, replace(settings.limits, max_bytes=most))
        except LimitExceeded:
            return {}, b""
    match task:
        case "job":
            return _jobs_to_message([read_job(body, arguments, settings)])
        case "batch":
            return _jobs_to_message(read_batch(body, settings))
        case "check":
            return _check(body, settings), b""
        case "export":
            cut = arguments.pop("problem_bytes")
            return {}, export(body[:cut], body[cut:], **arguments).encode()


def _check(body: bytes, settings: Settings) -> dict[str, Any]:
    limits = settings.limits
    request = validated(CheckRequest, parse_json(decode(body, limits), limits), "")
    tolerance = options_from_json({"tolerance": request.tolerance}, "").tolerance
    problem = problem_at(request.problem, limits, "/problem")
    result = result_from_json(request.result, limits, "/result")
    return asdict(check_result(problem.model, result, tolerance))


def _jobs_to_message(jobs: list[NewJob]) -> Message:
    """The packed problems follow each other in the body; the header has their lengths."""
    described = [asdict(job) | {"problem": len(job.problem)} for job in jobs]
    return {"jobs": described}, b"".join(job.problem for job in jobs)


def jobs_from_message(message: Message) -> list[NewJob]:
    header, body = message
    jobs, start = [], 0
    for fields in header["jobs"]:
        end = start + fields["problem"]
        jobs.append(NewJob(**fields | {"problem": body[start:end]}))
        start = end
    return jobs
