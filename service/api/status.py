"""The routes that describe the service itself. They need no key."""

from flask import Blueprint, Response
from prometheus_client import CONTENT_TYPE_PLAIN_0_0_4, generate_latest

from ellipsolve.service.api.context import current
from ellipsolve.service.api.metrics import StoreCollector
from ellipsolve.service.api.openapi import openapi_yaml
from ellipsolve.service.api.rendering import json_object, json_reply
from ellipsolve.service.refusal import Refusal

routes = Blueprint("status", __name__)


@routes.get("/healthz")
def get_health() -> Response:
    return json_reply(json_object({"status": "ok"}))


@routes.get("/readyz")
def get_readiness() -> Response:
    gauges = current().store.gauges
    gauges.require_room()
    workers = gauges.workers()
    if not workers:
        fix = "Wait for one to load its kernels, or start one with `ellipsolve worker`."
        raise Refusal.saying(503, "No worker is ready, so jobs will wait.", fix, retry_after=1)
    return json_reply(json_object({"status": "ok", "workers": workers}))


@routes.get("/metrics")
def get_metrics() -> Response:
    current().traffic.flush()
    text = generate_latest(StoreCollector(current().store.gauges))
    return Response(text, content_type=CONTENT_TYPE_PLAIN_0_0_4)


@routes.get("/openapi.yaml")
def get_openapi() -> Response:
    return Response(openapi_yaml(), content_type="application/yaml")
