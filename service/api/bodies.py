"""Takes in a request's body, within the limit on size, and passes it to a reader process."""

import io
import socket
import time
from typing import Any

from flask import request
from werkzeug.exceptions import ClientDisconnected

from ellipsolve.service.api.context import current
from ellipsolve.service.reading.tasks import Task
from ellipsolve.service.refusal import Refusal
from ellipsolve.worker.child import Message

_CHUNK = 2**18
_GZIP = b"\x1f\x8b"
_UPLOAD_SECONDS = 300


def client_socket() -> socket.socket | None:
    return request.environ.get("gunicorn.socket")


def read_body(task: Task, arguments: dict[str, Any]) -> Message:
    context = current()
    settings = context.settings
    _refuse_past_limit(request.content_length or 0)
    head = _chunk()
    if request.mimetype == "multipart/form-data" and head.startswith(b"--"):
        fix = "Send the file itself as the body: curl --data-binary @FILE, not -F."
        raise Refusal.saying(400, "The body is a form.", fix, header="Content-Type")
    is_light = task != "check" and len(head) < _CHUNK and not head.startswith(_GZIP)
    lane = context.readers.light if is_light else context.readers.heavy
    # The rest is fetched only with a turn in hand, so that few large bodies are in memory at once.
    with lane.turn() as reader:
        seconds = settings.check_time_limit if task == "check" else settings.read_time_limit
        return reader.run(task, arguments, _whole_body(head), seconds)


def _whole_body(head: bytes) -> bytes:
    """Counted here because Flask would cut a chunked body short at its limit, in silence."""
    body, deadline = io.BytesIO(), time.monotonic() + _UPLOAD_SECONDS
    chunk = head
    while chunk:
        body.write(chunk)
        _refuse_past_limit(body.tell())
        if time.monotonic() > deadline:
            message = f"The body took more than {_UPLOAD_SECONDS} s to arrive."
            raise Refusal.saying(408, message, "Compress it with gzip.")
        chunk = _chunk()
    if body.tell() < (request.content_length or 0):
        raise _cut_short()
    return body.getvalue()


def _chunk() -> bytes:
    try:
        return request.stream.read(_CHUNK)
    except TimeoutError:
        raise Refusal.saying(408, "The body stopped arriving.", "Send it again.") from None
    except (OSError, ClientDisconnected):
        raise _cut_short() from None


def _cut_short() -> Refusal:
    return Refusal.saying(400, "The body is cut short or badly chunked.", "Send it again.")


def _refuse_past_limit(size: int) -> None:
    limit = current().settings.limits.max_bytes
    if size > limit:
        fix = "Send a smaller problem, or have the operator raise ELLIPSOLVE_MAX_BYTES."
        raise Refusal.saying(413, f"The body is longer than {limit:,} bytes.", fix, pointer="")
