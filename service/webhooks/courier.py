"""Delivers the webhooks that are due, at least once, and schedules another try when one fails."""

import logging
import random
import threading
import time
from collections.abc import Sequence
from contextlib import suppress
from http.client import HTTPException

from redis import RedisError

from ellipsolve.service.api.rendering import job_json, json_object
from ellipsolve.service.places import Places
from ellipsolve.service.settings import Settings
from ellipsolve.service.webhooks.addresses import Undeliverable, parse_destination
from ellipsolve.service.webhooks.sending import post
from ellipsolve.service.webhooks.signing import new_secret, signature_headers
from ellipsolve.worker.logs import on_behalf_of
from ellipsolve.worker.store import Store
from ellipsolve.worker.store.records import JobRecord, NewerFormat, Webhook

log = logging.getLogger(__name__)

RETRY_SECONDS = (1, 5, 15, 60, 300, 1800, 2 * 3600, 6 * 3600, 12 * 3600)
_AT_ONCE = 32
_POLL_SECONDS = 0.2
# Longer than any one delivery.
_HOLD_SECONDS = 60
_GONE = 410


def signing_secrets(store: Store, settings: Settings, owner: str) -> Sequence[str]:
    """Unless the operator sets them for all, each owner has its own and cannot forge another's."""
    return settings.webhook_secret or store.deliveries.secrets(owner, new_secret())


class Courier:
    def __init__(self, store: Store, settings: Settings) -> None:
        self._store = store
        self._settings = settings
        self._senders = Places(_AT_ONCE)
        self._sender_freed = threading.Event()

    def dispatch_due(self) -> None:
        """Call it from one thread. An owner whose receivers hang holds up only itself."""
        self._sender_freed.clear()
        deliveries, senders = self._store.deliveries, self._senders
        while due := deliveries.take(_HOLD_SECONDS, passing_over=senders.owners_at_limit()):
            job_id, owner = due
            senders.take(owner)
            threading.Thread(target=self._deliver, args=[job_id, owner], daemon=True).start()
        self._sender_freed.wait(_POLL_SECONDS)

    def _deliver(self, job_id: str, owner: str) -> None:
        try:
            # Left unsettled, the delivery falls due again by itself.
            with suppress(RedisError, NewerFormat):
                for job in self._store.jobs.get_many([job_id], with_result=False):
                    if job.webhook is not None:
                        with on_behalf_of(job.request_id):
                            self._attempt(job, job.webhook)
        finally:
            self._senders.give_back(owner)
            self._sender_freed.set()

    def _attempt(self, job: JobRecord, webhook: Webhook) -> None:
        deliveries, is_hopeless = self._store.deliveries, False
        try:
            status = self._send(job, webhook.url)
            if 200 <= status < 300:
                log.info("webhook delivered", extra={"job": job.id})
                return deliveries.settle(job.id, "delivered")
            cause, is_hopeless = f"The reply was {status}.", status == _GONE
        except Undeliverable as error:
            cause, is_hopeless = f"{error.message} {error.fix}", True
        except (OSError, HTTPException, UnicodeError) as error:
            # Only the kind of error: its text can quote what the other side sent.
            cause = f"There was no reply ({type(error).__name__})."
        log.info("webhook failed", extra={"job": job.id, "cause": cause})
        if is_hopeless or webhook.attempts >= len(RETRY_SECONDS):
            return deliveries.settle(job.id, "abandoned", cause)
        delay = RETRY_SECONDS[webhook.attempts] * random.uniform(1, 1.2)
        return deliveries.retry(job.id, cause, delay)

    def _send(self, job: JobRecord, url: str) -> int:
        event = {"type": f"job.{job.status}", "timestamp": job.ended_at}
        body = json_object(event, data=job_json(job, with_result=False)).encode()
        secrets = signing_secrets(self._store, self._settings, job.owner)
        headers = {
            "Content-Type": "application/json",
            "User-Agent": "ellipsolve",
            **signature_headers(secrets, f"msg_{job.id}", int(time.time()), body),
        }
        allowed = self._settings.webhook_allow
        return post(parse_destination(url, allowed), body, headers, allowed)
