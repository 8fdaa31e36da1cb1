"""The routes under /v1/batches."""

from flask import Blueprint, Response, url_for
from redis import RedisError

from ellipsolve.service.api.accepting import accept, vanished, wait_for
from ellipsolve.service.api.access import owner
from ellipsolve.service.api.bodies import received_body
from ellipsolve.service.api.context import current
from ellipsolve.service.api.queries import BatchQuery, read_query
from ellipsolve.service.api.rendering import batch_json, json_reply
from ellipsolve.service.refusal import Refusal
from ellipsolve.worker.store.records import BatchRecord

routes = Blueprint("batches", __name__, url_prefix="/v1/batches")


@routes.post("")
def submit_batch() -> Response:
    query, stored = read_query(BatchQuery), current().store.jobs
    with received_body() as body:
        if body.fields:
            query = read_query(BatchQuery, body.fields)
        receipt = accept(body, "batch", {})
    jobs, batch = receipt.jobs, None
    if jobs:
        batch = BatchRecord(receipt.id, jobs[0].created_at, [job.id for job in jobs])
    elif (batch := stored.batch(owner(), receipt.id)) is None:
        raise vanished()
    headers = {"Location": url_for(".get_batch", id=batch.id)}
    if query.wait or not jobs:
        try:
            headers |= wait_for(batch.job_ids, query.wait)
            jobs = stored.get_many(batch.job_ids, with_result=query.results)
        except RedisError:
            # Jobs that were accepted have to be reported as such.
            if not jobs:
                raise
    status = 200 if query.wait and all(job.has_ended for job in jobs) else 202
    return json_reply(batch_json(batch, jobs, with_results=query.results), status, headers)


@routes.get("/<id>")
def get_batch(id: str) -> Response:
    query, stored = read_query(BatchQuery), current().store.jobs
    batch = stored.batch(owner(), id)
    if batch is None:
        fix = "Check the id and the API key. A batch is forgotten with the last of its jobs."
        raise Refusal.saying(404, "There is no such batch.", fix)
    headers = wait_for(batch.job_ids, query.wait)
    jobs = stored.get_many(batch.job_ids, with_result=query.results)
    return json_reply(batch_json(batch, jobs, with_results=query.results), headers=headers)
