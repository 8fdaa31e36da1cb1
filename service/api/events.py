"""A job's status and log as server-sent events."""

import socket
import time
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain, islice

from flask import Blueprint, Response, request
from redis import RedisError

from ellipsolve.service.api.bodies import client_socket
from ellipsolve.service.api.context import Context, current
from ellipsolve.service.api.errors import is_from_event_source
from ellipsolve.service.api.jobs import find_job
from ellipsolve.service.api.queries import EventsQuery, read_query
from ellipsolve.service.api.rendering import job_json
from ellipsolve.service.api.waiting import RECHECK_SECONDS
from ellipsolve.service.refusal import Refusal
from ellipsolve.worker.logbook import MAX_JOB_ENTRIES
from ellipsolve.worker.store.records import JobRecord

routes = Blueprint("events", __name__)

# Proxies close a connection that stays silent.
_KEEP_ALIVE_SECONDS = 10


@routes.get("/v1/jobs/<id>/events")
def get_events(id: str) -> Response:
    context, after = current(), _resume_after()
    job = find_job(id)
    seats = context.waiting.seats
    is_seated = not job.has_ended and seats.take(job.owner)
    if not (is_seated or job.has_ended or is_from_event_source()):
        fix = "Try again shortly, or poll the job and its log."
        raise Refusal.saying(503, "Too many streams are open.", fix, retry_after=1)
    events = _stream(context, job, after, client_socket())
    if not (is_seated or job.has_ended):
        # It gets what there is so far, and comes back for more.
        events = chain(["retry: 1000\n\n"], islice(events, 1))
    response = Response(events, mimetype="text/event-stream", headers={"X-Accel-Buffering": "no"})
    if is_seated:
        response.call_on_close(lambda: seats.give_back(job.owner))
    return response


def _resume_after() -> int:
    last_id = request.headers.get("Last-Event-ID", "").strip()
    if not last_id:
        return read_query(EventsQuery).after
    if not (last_id.isascii() and last_id.isdigit() and len(last_id) < 16):
        fix = "Send the id of the last event that you received."
        raise Refusal.saying(400, "Last-Event-ID is not a `seq`.", fix, header="Last-Event-ID")
    return int(last_id)


def _state(job: JobRecord) -> tuple[str, int, str | None]:
    return job.status, job.attempts, job.verdict


def _stream(
    context: Context, first: JobRecord, after: int, client: socket.socket | None
) -> Iterator[str]:
    """If the store goes away the stream just ends, and the client resumes it."""
    stored, waiting = context.store.jobs, context.waiting
    announced, quiet_since = None, time.monotonic()
    with suppress(RedisError), waiting.watch(first.id, final_only=False) as changed:
        while True:
            changed.clear()
            job = stored.get(first.owner, first.id, with_result=False)
            if job is not None and _state(job) != announced:
                job = stored.get(first.owner, first.id, with_result=True)
            if job is None:
                yield f'event: deleted\ndata: {{"id":"{first.id}"}}\n\n'
                return
            # Read after the job, so that the log of one that has ended is whole.
            entries = stored.log(job.id, after, MAX_JOB_ENTRIES)
            events = [
                f"id: {seq}\nevent: log\ndata: {entry}\n\n"
                for seq, entry in enumerate(entries, after + 1)
            ]
            after += len(entries)
            if _state(job) != announced:
                announced = _state(job)
                status = f"event: status\ndata: {job_json(job, with_result=True)}\n\n"
                events.insert(len(events) if job.has_ended else 0, status)
            if events or time.monotonic() - quiet_since > _KEEP_ALIVE_SECONDS:
                yield "".join(events) or ": still here\n\n"
                quiet_since = time.monotonic()
            if job.has_ended or waiting.should_leave(client):
                return
            changed.wait(RECHECK_SECONDS)
