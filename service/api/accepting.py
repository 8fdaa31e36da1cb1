"""What a single submission and a batch have in common: read, queue, and perhaps wait."""

import logging
from collections.abc import Iterable
from typing import Any, Literal

from flask import request

from ellipsolve.service.api.access import owner
from ellipsolve.service.api.bodies import client_socket, read_body
from ellipsolve.service.api.context import current
from ellipsolve.service.reading.tasks import jobs_from_message
from ellipsolve.service.refusal import Refusal
from ellipsolve.worker.store.submission import KeyReused, QueueFull, Receipt, submit

log = logging.getLogger(__name__)

MAX_KEY_LENGTH = 255


def accept(task: Literal["job", "batch"], arguments: dict[str, Any]) -> Receipt:
    """Once this returns, the jobs are in the store."""
    context = current()
    max_queued = context.settings.max_queued_jobs
    key = _idempotency_key()
    jobs = jobs_from_message(read_body(task, arguments))
    try:
        receipt = submit(
            context.store.database,
            owner(),
            jobs,
            as_batch=task == "batch",
            max_queued=max_queued,
            idempotency_key=key,
        )
    except KeyReused:
        message = "This Idempotency-Key was already used for a different request."
        fix = "Use a new key for each new request."
        raise Refusal.saying(409, message, fix, header="Idempotency-Key") from None
    except QueueFull:
        message = f"That would make more than {max_queued:,} of your jobs queued at once."
        fix = "Wait until some have run, or cancel some."
        raise Refusal.saying(429, message, fix, retry_after=2) from None
    for job in receipt.jobs:
        log.info("job queued", extra={"job": job.id, "owner": job.owner, "batch": job.batch})
    return receipt


def wait_for(job_ids: Iterable[str], seconds: float) -> dict[str, str]:
    """The headers for the reply: a caller who could not be held is asked not to hurry back."""
    if seconds and not current().waiting.wait_for(job_ids, seconds, client_socket()):
        return {"Retry-After": "1"}
    return {}


def vanished() -> Refusal:
    """For a repeated request whose first outcome is deleted before it can be read."""
    message = "What this Idempotency-Key stood for has just been deleted."
    return Refusal.saying(409, message, "Send the request again.", header="Idempotency-Key")


def _idempotency_key() -> str | None:
    key = request.headers.get("Idempotency-Key", "").strip()
    if len(key) > MAX_KEY_LENGTH:
        message = f"The Idempotency-Key is longer than {MAX_KEY_LENGTH} characters."
        raise Refusal.saying(400, message, "Use a UUID.", header="Idempotency-Key")
    return key or None
