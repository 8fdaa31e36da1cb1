"""The web part: gunicorn, on a listening socket that the supervisor holds."""

import logging
import resource
import sys
import threading
from contextlib import suppress
from types import FrameType
from typing import Any

from flask import Flask
from gunicorn.app.base import BaseApplication
from gunicorn.glogging import Logger
from gunicorn.workers.gthread import ThreadWorker

from ellipsolve.service.api.context import Context
from ellipsolve.service.app import create_app
from ellipsolve.service.housekeeping import start_housekeeping
from ellipsolve.service.reading.pool import MAX_IN_LINE
from ellipsolve.service.refusal import Refusal
from ellipsolve.service.settings import Settings
from ellipsolve.worker.child import die_with_parent
from ellipsolve.worker.logs import configure_logging

# For short requests, however many others are waiting.
_FREE_THREADS = 64
_SILENT_CLIENT_SECONDS = 30


class _Worker(ThreadWorker):  # type: ignore[misc]
    def init_process(self) -> None:
        die_with_parent(self.ppid)
        super().init_process()

    def handle_exit(self, sig: int, frame: FrameType | None) -> None:
        if self.app.context is not None:
            self.app.context.waiting.close()
        super().handle_exit(sig, frame)

    def handle_request(self, req: Any, conn: Any) -> Any:
        """A client that stops sending or reading gives up its thread."""
        conn.sock.settimeout(_SILENT_CLIENT_SECONDS)
        with suppress(TimeoutError):
            return super().handle_request(req, conn)
        return False


class _Logger(Logger):  # type: ignore[misc]
    def setup(self, cfg: Any) -> None:
        """Leave gunicorn's warnings to the handler that the rest of the log goes through."""
        self.loglevel = logging.WARNING
        self.error_log.propagate = True


class _Server(BaseApplication):  # type: ignore[misc]
    def __init__(self, listener: int, settings: Settings) -> None:
        self._listener = listener
        self._settings = settings
        self.context: Context | None = None
        super().__init__()

    def load_config(self) -> None:
        threads = self._settings.max_waiting + MAX_IN_LINE + _FREE_THREADS
        config = {
            "bind": f"fd://{self._listener}",
            "workers": self._settings.web_processes,
            "worker_class": _Worker,
            "logger_class": _Logger,
            "threads": threads,
            "worker_connections": threads + 600,
            # Longer than clients and load balancers keep a connection, so that they close first.
            "keepalive": 75,
            "graceful_timeout": 4,
            "limit_request_line": 8190,
            "control_socket_disable": True,
        }
        for name, value in config.items():
            self.cfg.set(name, value)

    def load(self) -> Flask:
        """Runs in each web process, after the fork."""
        assert self._settings.redis_url, "the supervisor sets it"
        self.context = Context.open(self._settings.redis_url, self._settings)
        start_housekeeping(self.context)
        threading.Thread(target=_start_a_reader, args=[self.context], daemon=True).start()
        return create_app(self.context)


def _start_a_reader(context: Context) -> None:
    """If this fails, the first request tries again and reports it."""
    with suppress(Refusal, EOFError, OSError), context.readers.light.turn() as reader:
        reader.start()


def _allow_more_open_files() -> None:
    """Each waiting client takes one, and the usual soft limit is 1,024, or on macOS 256."""
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    with suppress(ValueError, OSError):
        resource.setrlimit(resource.RLIMIT_NOFILE, (max(soft, min(hard, 10_240)), hard))


def main() -> None:
    _allow_more_open_files()
    settings = Settings()
    configure_logging(settings)
    _Server(int(sys.argv[1]), settings).run()


if __name__ == "__main__":
    main()
