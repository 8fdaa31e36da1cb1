"""The route that tells callers how their webhooks are signed."""

from flask import Blueprint, Response

from ellipsolve.service.api.access import owner
from ellipsolve.service.api.context import current
from ellipsolve.service.api.rendering import json_object, json_reply
from ellipsolve.service.webhooks.courier import signing_secret

routes = Blueprint("webhook_secret", __name__)


@routes.get("/v1/webhook-secret")
def get_webhook_secret() -> Response:
    context = current()
    secret = signing_secret(context.store, context.settings, owner())
    return json_reply(json_object({"secret": secret}))
