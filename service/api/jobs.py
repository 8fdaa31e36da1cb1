"""The routes under /v1/jobs."""

import logging

from flask import Blueprint, Response, url_for
from redis import RedisError

from ellipsolve.service.api.accepting import accept, vanished, wait_for
from ellipsolve.service.api.access import owner
from ellipsolve.service.api.bodies import received_body
from ellipsolve.service.api.context import current
from ellipsolve.service.api.queries import (
    JobQuery,
    ListQuery,
    LogQuery,
    SubmitQuery,
    read_query,
)
from ellipsolve.service.api.rendering import job_json, json_list, json_object, json_reply
from ellipsolve.service.refusal import Refusal
from ellipsolve.worker.store.records import JobRecord

log = logging.getLogger(__name__)
routes = Blueprint("jobs", __name__, url_prefix="/v1/jobs")


@routes.post("")
def submit_job() -> Response:
    # A fault in the query is told before the body has been sent for nothing.
    query = read_query(SubmitQuery)
    with received_body() as body:
        if body.fields:
            query = read_query(SubmitQuery, body.fields)
        receipt = accept(body, "job", query.model_dump(exclude={"wait"}, exclude_unset=True))
    job = receipt.jobs[0] if receipt.jobs else None
    headers = {"Location": url_for(".get_job", id=receipt.id)}
    if query.wait or job is None:
        try:
            headers |= wait_for([receipt.id], query.wait)
            job = current().store.jobs.get(owner(), receipt.id, with_result=True) or job
        except RedisError:
            # A job that was accepted has to be reported as such.
            if job is None:
                raise
    if job is None:
        raise vanished()
    status = 200 if query.wait and job.has_ended else 202
    return json_reply(job_json(job, with_result=True), status, headers)


@routes.get("")
def list_jobs() -> Response:
    query = read_query(ListQuery)
    jobs, cursor = current().store.jobs.page(owner(), query.status, query.cursor, query.limit)
    listed = json_list(job_json(job, with_result=False) for job in jobs)
    return json_reply(json_object({"next": None if cursor is None else str(cursor)}, jobs=listed))


@routes.get("/<id>")
def get_job(id: str) -> Response:
    query = read_query(JobQuery)
    job, headers = find_job(id, with_result=True), {}
    if query.wait and not job.has_ended:
        headers = wait_for([id], query.wait)
        job = find_job(id, with_result=True)
    return json_reply(job_json(job, with_result=True), headers=headers)


@routes.get("/<id>/log")
def get_log(id: str) -> Response:
    query = read_query(LogQuery)
    find_job(id)
    entries = current().store.jobs.log(id, query.after, query.limit)
    return json_reply(json_object({"next": query.after + len(entries)}, entries=json_list(entries)))


@routes.post("/<id>/cancel")
def cancel_job(id: str) -> Response:
    if current().store.jobs.cancel(owner(), id):
        log.info("job canceled", extra={"job": id})
    return json_reply(job_json(find_job(id, with_result=True), with_result=True))


@routes.delete("/<id>")
def delete_job(id: str) -> Response:
    if not current().store.jobs.delete(owner(), id):
        raise no_such_job()
    log.info("job deleted", extra={"job": id})
    response = Response(status=204)
    del response.content_type
    return response


def find_job(job_id: str, *, with_result: bool = False) -> JobRecord:
    job = current().store.jobs.get(owner(), job_id, with_result=with_result)
    if job is None:
        raise no_such_job()
    return job


def no_such_job() -> Refusal:
    fix = "Check the id and the API key. The job may also have been deleted, or have expired."
    return Refusal.saying(404, "There is no such job.", fix)
