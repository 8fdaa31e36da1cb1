"""The routes about the caller itself: what it uses, and how its webhooks are signed."""

import logging

from flask import Blueprint, Response

from ellipsolve.service.api.access import owner
from ellipsolve.service.api.context import current
from ellipsolve.service.api.queries import RotateQuery, read_query
from ellipsolve.service.api.rendering import json_object, json_reply
from ellipsolve.service.api.replies import Usage
from ellipsolve.service.refusal import Refusal
from ellipsolve.service.webhooks.courier import signing_secrets
from ellipsolve.service.webhooks.signing import new_secret
from ellipsolve.worker.store.shares import usage

log = logging.getLogger(__name__)
routes = Blueprint("account", __name__, url_prefix="/v1")


@routes.get("/usage")
def get_usage() -> Response:
    share = current().sharing.share()
    queued, running, stored = usage(current().store.database, owner())
    reply = Usage(
        queued_jobs=queued,
        max_queued_jobs=share.max_queued,
        running_jobs=running,
        max_running_jobs=share.max_running or None,
        stored_bytes=stored,
        max_stored_bytes=share.max_bytes or None,
    )
    return json_reply(reply.model_dump_json())


@routes.get("/webhook-secret")
def get_webhook_secret() -> Response:
    context = current()
    newest, *_ = signing_secrets(context.store, context.settings, owner())
    return json_reply(json_object({"secret": newest}))


@routes.post("/webhook-secret/rotate")
def rotate_webhook_secret() -> Response:
    query, context, secret = read_query(RotateQuery), current(), new_secret()
    if context.settings.webhook_secret:
        fix = "Have the operator put a new one in front of it in ELLIPSOLVE_WEBHOOK_SECRET."
        raise Refusal.saying(409, "This server has one secret for all callers.", fix)
    context.store.deliveries.rotate_secret(owner(), secret, query.overlap)
    log.info("webhook secret rotated", extra={"owner": owner()})
    return json_reply(json_object({"secret": secret}))
