"""Takes in a request's body, within the limit on size, and passes it to a reader process.

All of it has arrived before a reader is asked for, so a slow upload holds up nobody.
"""

import hashlib
import json
import socket
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from itertools import chain
from tempfile import SpooledTemporaryFile
from typing import IO, Any

from flask import request
from werkzeug.exceptions import ClientDisconnected

from ellipsolve.service.api.access import owner
from ellipsolve.service.api.context import current
from ellipsolve.service.api.forms import file_in_form
from ellipsolve.service.reading.lanes import Lane
from ellipsolve.service.reading.tasks import Task
from ellipsolve.service.refusal import Refusal
from ellipsolve.worker.child import Message

SMALL_BYTES = 2**18
_UPLOAD_SECONDS = 300


@dataclass(frozen=True, slots=True)
class Body:
    """What was sent, or the file in it if that was a form."""

    file: IO[bytes]
    size: int
    sha256: str
    # A form's other fields.
    fields: dict[str, str]

    def digest(self, arguments: dict[str, Any]) -> str:
        request_line = json.dumps([request.endpoint, arguments, self.sha256], sort_keys=True)
        return hashlib.sha256(request_line.encode()).hexdigest()

    def read_as(
        self,
        task: Task,
        arguments: dict[str, Any],
        attached_bytes: int = 0,
        attach: Callable[[bytes], Message] = lambda data: ({}, data),
    ) -> Message:
        """`attach` adds to the arguments and the body what is like `attached_bytes` more text."""
        readers, settings = current().readers, current().settings
        seconds = settings.check_time_limit if task == "check" else settings.read_time_limit

        def read(lane: Lane, **limit: int) -> Message:
            # It is loaded only with a turn in hand, so that few large bodies are in memory at once.
            with lane.turn(owner()) as reader:
                further, data = attach(self._bytes())
                return reader.run(task, arguments | further | limit, data, seconds)

        if task != "check" and self.size + attached_bytes < SMALL_BYTES:
            answer = read(readers.light, only_up_to=SMALL_BYTES)
            if answer[0]:
                return answer
        return read(readers.heavy)

    def _bytes(self) -> bytes:
        self.file.seek(0)
        return self.file.read()


def client_socket() -> socket.socket | None:
    return request.environ.get("gunicorn.socket")


@contextmanager
def received_body() -> Iterator[Body]:
    _refuse_past_limit(request.content_length or 0)
    with ExitStack() as held:
        file = held.enter_context(SpooledTemporaryFile(SMALL_BYTES))
        head, fields, sha256 = _chunk(), dict[str, str](), hashlib.sha256()
        if len(head) == SMALL_BYTES:
            held.enter_context(_place_for_upload())
        chunks = _chunks(head)
        # Programs also send a plain file under this type, by mistake.
        if request.mimetype == "multipart/form-data" and head.lstrip().startswith(b"--"):
            chunks = file_in_form(chunks, request.mimetype_params.get("boundary", ""), fields)
        try:
            for chunk in chunks:
                file.write(chunk)
                sha256.update(chunk)
            file.flush()
        except OSError as error:
            message = f"The server cannot keep the body in a temporary file: {error.strerror}."
            raise Refusal.saying(503, message, "Try again later.", retry_after=5) from None
        yield Body(file, file.tell(), sha256.hexdigest(), fields)


@contextmanager
def _place_for_upload() -> Iterator[None]:
    """Large bodies wait on disk, so their number is bounded."""
    uploads = current().uploads
    if not uploads.take(owner()):
        fix = "Try again shortly, and send fewer at once."
        raise Refusal.saying(503, "Too many large bodies are arriving.", fix, retry_after=2)
    try:
        yield
    finally:
        uploads.give_back(owner())


def _chunks(head: bytes) -> Iterator[bytes]:
    """Counted here because Flask would cut a chunked body short at its limit, in silence."""
    size, deadline = 0, time.monotonic() + _UPLOAD_SECONDS
    for chunk in chain([head], iter(_chunk, b"")):
        size += len(chunk)
        _refuse_past_limit(size)
        if time.monotonic() > deadline:
            message = f"The body took more than {_UPLOAD_SECONDS} s to arrive."
            raise Refusal.saying(408, message, "Compress it with gzip.")
        yield chunk
    if size < (request.content_length or 0):
        raise _cut_short()


def _chunk() -> bytes:
    try:
        return request.stream.read(SMALL_BYTES)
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
