"""gunicorn's threaded worker, changed so that no client can make it wait.

This reaches into gunicorn, which is why its version is pinned so closely.
"""

import logging
import selectors
import socket
import time
from contextlib import suppress
from functools import partial
from http import HTTPStatus
from types import FrameType
from typing import Any

from gunicorn.http import errors
from gunicorn.http.body import ChunkedReader
from gunicorn.workers.gthread import ThreadWorker

from ellipsolve.service.api.errors import PROBLEM_TYPE, problem_text
from ellipsolve.service.api.tracing import REQUEST_ID, access_log, new_request_id
from ellipsolve.service.launch.lingering import Lingering
from ellipsolve.service.refusal import Refusal
from ellipsolve.worker.child import die_with_parent

log = logging.getLogger(__name__)

LONGEST_REQUEST_LINE = 8190
_LONGEST_HEAD = 2**17
_SILENT_CLIENT_SECONDS = 30
# For a request that is just arriving as the process is told to stop.
_LAST_CALL_SECONDS = 1
_END_OF_HEAD = b"\r\n\r\n"

_IN_THE_BODY = "Put long values in the body."
_REFUSALS: dict[type[Exception], tuple[int, str, str]] = {
    errors.LimitRequestLine: (
        414,
        f"The URL is over {LONGEST_REQUEST_LINE:,} bytes.",
        _IN_THE_BODY,
    ),
    errors.LimitRequestHeaders: (431, "The headers are too many or too long.", _IN_THE_BODY),
    errors.ExpectationFailed: (417, "The Expect header is not known.", "Leave it out."),
    errors.UnsupportedTransferCoding: (501, "The Transfer-Encoding is not known.", "Use chunked."),
}


class WebProcess(ThreadWorker):  # type: ignore[misc]
    nr_conns: int

    def init_process(self) -> None:
        die_with_parent(self.ppid)
        super().init_process()

    def run(self) -> None:
        self._lingering = Lingering(self.poller)
        # Connections whose request has not got to the end of its headers: since when, and what of.
        self._heads: dict[Any, tuple[float, bytearray]] = {}
        super().run()

    def handle_exit(self, sig: int, frame: FrameType | None) -> None:
        if self.app.context is not None:
            self.app.context.waiting.close()
        super().handle_exit(sig, frame)

    def enqueue_req(self, conn: Any) -> None:
        """A request gets a thread only once its headers are all there."""
        try:
            conn.init()
            conn.sock.setblocking(False)
        except OSError:
            return self._close(conn)
        self._heads[conn] = (time.monotonic(), bytearray(conn.parser.unreader.take_buffered()))
        self.poller.register(conn.sock, selectors.EVENT_READ, partial(self._read_head, conn))
        return self._read_head(conn, conn.sock)

    def _read_head(self, conn: Any, connection: socket.socket) -> None:
        _, head = self._heads[conn]
        has_ended = False
        try:
            if _END_OF_HEAD not in head:
                received = connection.recv(2**14)
                head += received
                has_ended = not received
        except BlockingIOError:
            return
        except OSError:
            has_ended = True
        if _END_OF_HEAD in head:
            self._stop_reading(conn)
            conn.parser.unreader.unread(bytes(head))
            super().enqueue_req(conn)
        elif has_ended or len(head) > _LONGEST_HEAD:
            self._stop_reading(conn)
            if not has_ended:
                fault = errors.LimitRequestHeaders("too long")
                if b"\r\n" not in head[:LONGEST_REQUEST_LINE]:
                    fault = errors.LimitRequestLine(len(head), LONGEST_REQUEST_LINE)
                self.handle_error(None, connection, conn.client, fault)
            self._close(conn)

    def _stop_reading(self, conn: Any) -> None:
        del self._heads[conn]
        self.poller.unregister(conn.sock)

    def murder_pending(self) -> None:
        """gunicorn calls it on each turn of its loop."""
        self._lingering.close_overdue()
        patience = _SILENT_CLIENT_SECONDS if self.alive else _LAST_CALL_SECONDS
        while self._heads:
            conn, (since, _) = next(iter(self._heads.items()))
            is_crowded = self.nr_conns >= self.worker_connections
            if time.monotonic() - since < (_LAST_CALL_SECONDS if is_crowded else patience):
                break
            self._stop_reading(conn)
            self._close(conn)

    def handle_request(self, req: Any, conn: Any) -> Any:
        """A client that stops sending or reading gives up its thread."""
        conn.sock.settimeout(_SILENT_CLIENT_SECONDS)
        # To keep the connection, a thread would have to wait for the rest of a refused body.
        asks_to_close = req.should_close()
        req.should_close = partial(_must_close, asks_to_close, req.body.reader)
        with suppress(TimeoutError):
            return super().handle_request(req, conn)
        return False

    def finish_request(self, conn: Any, fs: Any) -> None:
        """gunicorn would linger over the close right here, in the loop that serves everyone."""
        if fs.cancelled() or fs.exception() or fs.result():
            super().finish_request(conn, fs)
        else:
            self._close(conn)

    def _close(self, conn: Any) -> None:
        self.nr_conns -= 1
        self._lingering.close(conn.sock)

    def handle_error(self, req: Any, client: socket.socket, addr: Any, exc: BaseException) -> None:
        """For what never reaches Flask. gunicorn would answer in HTML."""
        fields: dict[str, Any] = {"request_id": new_request_id(), "client": addr and addr[0]}
        if isinstance(exc, errors.ParseException):
            not_http = (400, f"The request is not valid HTTP ({type(exc).__name__}).", "Mend it.")
            refusal = Refusal.saying(*_REFUSALS.get(type(exc), not_http))
        else:
            log.error("request failed", exc_info=exc, extra=fields)
            refusal = Refusal.of_bug()
        self.app.context.traffic.count(None, refusal.status, 0)
        if self.app.context.settings.access_log:
            access_log.info("request", extra=fields | {"status": refusal.status})
        body = problem_text(refusal)
        head = (
            f"HTTP/1.1 {refusal.status} {HTTPStatus(refusal.status).phrase}",
            "Connection: close",
            f"Content-Type: {PROBLEM_TYPE}",
            f"Content-Length: {len(body)}",
            f"{REQUEST_ID}: {fields['request_id']}",
        )
        with suppress(OSError):
            client.setblocking(False)
            client.send("\r\n".join([*head, "", body]).encode())


def _must_close(asks_to_close: bool, body: Any) -> bool:
    is_unread = body.parser if isinstance(body, ChunkedReader) else getattr(body, "length", 0)
    return asks_to_close or bool(is_unread)
