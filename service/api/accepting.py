"""What a single submission and a batch have in common: read, queue, and perhaps wait."""

import logging
import time
from collections.abc import Iterable
from typing import Any, Literal

from flask import request

from ellipsolve.service.api.access import owner
from ellipsolve.service.api.bases import read_on_bases
from ellipsolve.service.api.bodies import Body, client_socket
from ellipsolve.service.api.context import current
from ellipsolve.service.api.tracing import note_held
from ellipsolve.service.reading.tasks import jobs_from_message
from ellipsolve.service.refusal import Refusal
from ellipsolve.worker.logs import request_id
from ellipsolve.worker.store.idempotency import Idempotency
from ellipsolve.worker.store.shares import Share
from ellipsolve.worker.store.submission import KeyReused, NoRoom, QueueFull, Receipt, submit

log = logging.getLogger(__name__)

MAX_KEY_LENGTH = 255
# Room comes only as jobs are deleted or expire, so clients should not try again by themselves.
_NO_ROOM_SECONDS = 300


def accept(body: Body, task: Literal["job", "batch"], arguments: dict[str, Any]) -> Receipt:
    """Once this returns, the jobs are in the store."""
    database, key = current().store.database, _idempotency_key()
    idempotency = None if key is None else Idempotency(owner(), key, body.digest(arguments))
    try:
        answer = body.read_as(task, arguments)
        if places := answer[0].get("places"):
            answer = read_on_bases(body, task, arguments, places)
    except Refusal:
        # It may have been accepted before the operator lowered a limit, or its base was gone.
        if earlier := idempotency and idempotency.same_bytes(database):
            return Receipt(earlier, [])
        raise
    jobs, bases = jobs_from_message(answer)
    share = current().sharing.share()
    try:
        receipt = submit(
            database,
            owner(),
            jobs,
            share,
            as_batch=task == "batch",
            idempotency=idempotency,
            request_id=request_id.get(),
            bases=bases,
        )
    except KeyReused:
        message = "This Idempotency-Key was already used for a different request."
        fix = "Use a new key for each new request."
        raise Refusal.saying(409, message, fix, header="Idempotency-Key") from None
    except QueueFull:
        message = f"That would make more than {share.max_queued:,} of your jobs queued at once."
        fix = "Wait until some have run, or cancel some."
        raise Refusal.saying(429, message, fix, retry_after=2) from None
    except NoRoom as error:
        raise _no_room(error.needed, share) from None
    for job in receipt.jobs:
        log.info("job queued", extra={"job": job.id, "owner": job.owner, "batch": job.batch})
    return receipt


def wait_for(job_ids: Iterable[str], seconds: float) -> dict[str, str]:
    """The headers for the reply: a caller who could not be held is asked not to hurry back."""
    began = time.monotonic()
    if seconds and not current().waiting.wait_for(owner(), job_ids, seconds, client_socket()):
        return {"Retry-After": "1"}
    note_held(time.monotonic() - began)
    return {}


def vanished() -> Refusal:
    """For a repeated request whose first outcome is deleted before it can be read."""
    message = "What this Idempotency-Key stood for has just been deleted."
    return Refusal.saying(409, message, "Send the request again.", header="Idempotency-Key")


def _no_room(needed: int, share: Share) -> Refusal:
    otherwise = "or have the operator raise ELLIPSOLVE_MAX_STORED_BYTES."
    if needed > share.max_bytes:
        message = f"This needs {needed:,} bytes of the store, and you may use {share.max_bytes:,}."
        return Refusal.saying(413, message, f"Send less at once, {otherwise}", pointer="")
    message = f"That would make your jobs take more than {share.max_bytes:,} bytes of the store."
    fix = f"Delete jobs that you no longer need, {otherwise}"
    return Refusal.saying(429, message, fix, retry_after=_NO_ROOM_SECONDS)


def _idempotency_key() -> str | None:
    key = request.headers.get("Idempotency-Key", "").strip()
    if len(key) > MAX_KEY_LENGTH:
        message = f"The Idempotency-Key is longer than {MAX_KEY_LENGTH} characters."
        raise Refusal.saying(400, message, "Use a UUID.", header="Idempotency-Key")
    return key or None
