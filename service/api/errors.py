"""Turns whatever goes wrong into an `application/problem+json` reply."""

import json
import logging
from http import HTTPStatus

from flask import Flask, Response, request
from redis import OutOfMemoryError, RedisError
from werkzeug.exceptions import HTTPException, MethodNotAllowed

from ellipsolve.service.refusal import Refusal
from ellipsolve.worker.store.records import NewerFormat

log = logging.getLogger(__name__)

PROBLEM_TYPE = "application/problem+json"


def report_as_problems(app: Flask) -> None:
    app.register_error_handler(Refusal, _reply)
    app.register_error_handler(HTTPException, _from_routing)
    app.register_error_handler(RedisError, _from_store)
    app.register_error_handler(NewerFormat, _from_newer_format)
    app.register_error_handler(Exception, _from_bug)


def problem_text(refusal: Refusal) -> str:
    first, others = refusal.errors[0], len(refusal.errors) - 1
    line = f"line {first['line']}" if "line" in first else ""
    pointer = first.get("pointer")
    place = f"{pointer}, {line}" if pointer and line else pointer or line.capitalize()
    detail = f"{place}: " * bool(place) + f"{first['message']} {first['fix']}"
    body = {
        "type": "about:blank",
        "title": HTTPStatus(refusal.status).phrase,
        "status": refusal.status,
        "detail": detail + f" ({others} more in `errors`.)" * bool(others),
        "errors": refusal.errors,
    }
    return json.dumps(body) + "\n"


def is_from_event_source() -> bool:
    """A browser's `EventSource` gives up for good on any status but 200."""
    wants_stream = "text/event-stream" in request.accept_mimetypes.values()
    return wants_stream and request.endpoint == "events.get_events"


def _reply(refusal: Refusal) -> Response:
    response = Response(problem_text(refusal), refusal.status, content_type=PROBLEM_TYPE)
    if refusal.retry_after is not None and is_from_event_source():
        come_back = f"retry: {1000 * refusal.retry_after}\n: {problem_text(refusal)}\n"
        response = Response(come_back, mimetype="text/event-stream")
    if refusal.retry_after is not None:
        response.headers["Retry-After"] = str(refusal.retry_after)
    if refusal.status == HTTPStatus.UNAUTHORIZED:
        response.headers["WWW-Authenticate"] = "Bearer"
    log.debug("request refused", extra={"path": request.path, "status": refusal.status})
    return response


def _from_routing(error: HTTPException) -> Response:
    if isinstance(error, MethodNotAllowed):
        allowed = ", ".join(sorted(error.valid_methods or ()))
        response = _reply(Refusal.saying(405, "The route has no such method.", f"Use {allowed}."))
        response.headers["Allow"] = allowed
        return response
    message = "There is no such route." if error.code == 404 else f"{error.description}"
    return _reply(Refusal.saying(error.code or 400, message, "/openapi.yaml lists the routes."))


def _from_store(error: RedisError) -> Response:
    log.warning("the store is unavailable", extra={"path": request.path, "cause": str(error)})
    if isinstance(error, OutOfMemoryError):
        fix = "Try again later, or delete jobs that you no longer need."
        return _reply(Refusal.saying(503, "The store is full.", fix, retry_after=5))
    fix = "Try again shortly; an Idempotency-Key makes it safe to repeat a submission."
    return _reply(Refusal.saying(503, "The store is unavailable.", fix, retry_after=1))


def _from_newer_format(error: NewerFormat) -> Response:
    fix = "Try again once this server has been upgraded."
    return _reply(Refusal.saying(503, str(error), fix, retry_after=5))


def _from_bug(error: Exception) -> Response:
    log.error("request failed", exc_info=error, extra={"path": request.path})
    return _reply(Refusal.of_bug())
