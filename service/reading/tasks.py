"""What a reader process can be asked to do, and how its answers travel."""

from dataclasses import asdict
from typing import Any, Literal

from ellipsolve.checker import check_result
from ellipsolve.formats import decode, parse_json, result_from_json, write_problem
from ellipsolve.formats.validation import validated
from ellipsolve.problem import Problem
from ellipsolve.service.reading.requests import CheckRequest
from ellipsolve.service.reading.submissions import read_batch, read_job
from ellipsolve.service.settings import Settings
from ellipsolve.worker.child import Message
from ellipsolve.worker.store.records import NewJob
from ellipsolve.worker.stored_problem import unpack_problem

Task = Literal["job", "batch", "check", "export"]


def perform(task: Task, arguments: dict[str, Any], body: bytes, settings: Settings) -> Message:
    match task:
        case "job":
            return _jobs_to_message([read_job(body, arguments, settings)])
        case "batch":
            return _jobs_to_message(read_batch(body, settings))
        case "check":
            return _check(body, settings), b""
        case "export":
            return {}, write_problem(unpack_problem(body), arguments["format"]).encode()


def _check(body: bytes, settings: Settings) -> dict[str, Any]:
    limits = settings.limits
    request = validated(CheckRequest, parse_json(decode(body, limits), limits), "")
    problem = Problem.from_json(request.problem, limits, "/problem")
    return asdict(check_result(problem.model, result_from_json(request.result, limits, "/result")))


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
