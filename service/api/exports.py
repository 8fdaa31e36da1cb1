"""The routes that give a job's problem, solution or proof as a file."""

import zlib

from flask import Blueprint, Response

from ellipsolve.service.api.access import owner
from ellipsolve.service.api.bodies import SMALL_BYTES
from ellipsolve.service.api.context import current
from ellipsolve.service.api.jobs import find_job, no_such_job
from ellipsolve.service.api.queries import ProblemQuery, SolutionQuery, read_query
from ellipsolve.service.reading.exports import Export, Table
from ellipsolve.service.refusal import Refusal
from ellipsolve.worker.child import joined
from ellipsolve.worker.store.records import JobRecord

routes = Blueprint("exports", __name__, url_prefix="/v1/jobs/<id>")

# Compressed, a problem takes about this part of its text.
_PACKING = 1 / 8


@routes.get("/problem")
def get_problem(id: str) -> Response:
    format, job = read_query(ProblemQuery).format, find_job(id)
    if format == "json":
        text = _submitted(job) if job.base is None else _export(job, format)
        return Response(text, content_type="application/json")
    return _file(_export(job, format), "text/plain", f'inline; filename="{id}.{format}"')


@routes.get("/changes")
def get_changes(id: str) -> Response:
    job = find_job(id)
    if job.base is None:
        fix = "Only a job that was submitted with a `base` has them."
        raise Refusal.saying(409, "The job has no changes.", fix)
    return Response(_submitted(job), content_type="application/json")


@routes.get("/solution.csv")
def get_solution_csv(id: str) -> Response:
    table = read_query(SolutionQuery).table
    text = _export(_with_result(id), "solution.csv", table)
    return _file(text, "text/csv", f'attachment; filename="{id}-{table or "solution"}.csv"')


@routes.get("/solution.json")
def get_solution(id: str) -> Response:
    return Response(_export(_with_result(id), "solution.json"), content_type="application/json")


@routes.get("/proof.vipr")
def get_proof(id: str) -> Response:
    text = _export(_with_result(id), "proof.vipr")
    return _file(text, "text/plain", f'attachment; filename="{id}.vipr"')


def _with_result(job_id: str) -> JobRecord:
    job = find_job(job_id, with_result=True)
    if job.result is None:
        fix = "Submit it again." if job.has_ended else "Wait for it, with `?wait=60` on the job."
        raise Refusal.saying(409, f"The job is {job.status}, and has no result.", fix)
    return job


def _submitted(job: JobRecord) -> bytes:
    packed = current().store.jobs.submitted(job.id)
    if packed is None:
        raise no_such_job()
    return zlib.decompress(packed) + b"\n"


def _export(job: JobRecord, kind: Export, table: Table | None = None) -> bytes:
    context, result = current(), (job.result or "").encode()
    problem = context.store.jobs.problem(job.id)
    if problem is None:
        raise no_such_job()
    is_small = sum(map(len, problem)) / _PACKING + len(result) < SMALL_BYTES
    lengths, body = joined([*problem, result])
    arguments = {"kind": kind, "table": table, "lengths": lengths}
    with (context.readers.light if is_small else context.readers.heavy).turn(owner()) as reader:
        _, text = reader.run("export", arguments, body, context.settings.read_time_limit)
    return text


def _file(text: bytes, mimetype: str, disposition: str) -> Response:
    return Response(text, mimetype=mimetype, headers={"Content-Disposition": disposition})
