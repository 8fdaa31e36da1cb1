"""What is noted of every request: its id, its metrics, and a line in the access log."""

import logging
import re
import time
import uuid

from flask import Flask, Response, g, request

from ellipsolve.service.api.context import current
from ellipsolve.worker.logs import ACCESS_LOGGER, request_id

access_log = logging.getLogger(ACCESS_LOGGER)

REQUEST_ID = "X-Request-Id"
_PARAMETER = re.compile(r"<(?:\w+:)?(\w+)>")
_PLAIN_ID = re.compile(r"[\w.:;=+/@|-]{1,200}", re.ASCII)


def trace(app: Flask) -> None:
    """Call it first, so that it sees the requests that other hooks refuse."""
    app.before_request(_begin)
    app.after_request(_end)
    app.teardown_request(_forget)


def new_request_id() -> str:
    return uuid.uuid4().hex


def note_held(seconds: float) -> None:
    """The caller asked to be held that long, so it is no part of the latency."""
    g.held += seconds


def _begin() -> None:
    g.began, g.held = time.monotonic(), 0.0
    given = request.headers.get(REQUEST_ID, "")
    request_id.set(given if _PLAIN_ID.fullmatch(given) else new_request_id())


def _forget(error: BaseException | None) -> None:
    request_id.set(None)


def _end(response: Response) -> Response:
    response.headers[REQUEST_ID] = request_id.get() or new_request_id()
    context, seconds = current(), time.monotonic() - g.began
    # Callers choose paths and methods, so only those of routes may become labels.
    rule = request.url_rule
    route = None if rule is None else _PARAMETER.sub(r"{\1}", f"{request.method} {rule.rule}")
    context.traffic.count(route, response.status_code, seconds - g.held)
    if context.settings.access_log:
        # Without the query, where a webhook's URL may hold a token.
        fields = {"method": request.method, "path": request.path, "status": response.status_code}
        fields |= {"seconds": round(seconds, 4), "bytes": response.content_length}
        fields |= {"owner": g.get("owner"), "client": request.remote_addr}
        access_log.info("request", extra=fields)
    return response
