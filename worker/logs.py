"""The operator's log on standard error: a line for each event, with its `extra` as fields."""

import json
import logging
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import UTC, datetime
from typing import Any

from ellipsolve.worker.settings import WorkerSettings

_STANDARD = {*vars(logging.makeLogRecord({})), "message", "asctime"}

ACCESS_LOGGER = "ellipsolve.access"
# Of the request being served, or of the one that submitted the job in hand.
request_id: ContextVar[str | None] = ContextVar("request_id", default=None)


@contextmanager
def on_behalf_of(request: str | None) -> Iterator[None]:
    """Every line logged in the block carries the request's id."""
    token = request_id.set(request)
    try:
        yield
    finally:
        request_id.reset(token)


class JsonFormatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        line = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname.lower(),
            "event": record.getMessage(),
            "pid": record.process,
            **_extra(record),
        }
        if record.exc_info:
            line["traceback"] = self.formatException(record.exc_info)
        return json.dumps(line, default=str)


class TextFormatter(logging.Formatter):
    def formatMessage(self, record: logging.LogRecord) -> str:
        # As JSON strings, values cannot carry line breaks or terminal escapes.
        fields = (f"{k}={json.dumps(v, default=str)}" for k, v in _extra(record).items())
        time = self.formatTime(record, "%H:%M:%S")
        return " ".join([time, record.levelname.lower(), record.message, *fields])


def configure_logging(settings: WorkerSettings) -> None:
    as_text = (
        sys.stderr.isatty() if settings.log_format == "auto" else settings.log_format == "text"
    )
    handler = logging.StreamHandler()
    handler.setFormatter(TextFormatter() if as_text else JsonFormatter())
    logging.basicConfig(level=logging.WARNING, handlers=[handler], force=True)
    logging.captureWarnings(True)
    for package in ("ellipsolve.service", "ellipsolve.worker"):
        logging.getLogger(package).setLevel(settings.log_level.upper())
    logging.getLogger(ACCESS_LOGGER).setLevel(logging.INFO)
    # RQ sets its own level, and would repeat our events in other words.
    logging.getLogger("rq.worker").setLevel(logging.WARNING)


def _extra(record: logging.LogRecord) -> dict[str, Any]:
    fields = {name: value for name, value in vars(record).items() if name not in _STANDARD}
    request = fields.pop("request_id", None) or request_id.get()
    return fields | ({"request_id": request} if request else {})
