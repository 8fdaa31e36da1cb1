"""The web part: gunicorn, on a listening socket that the supervisor holds."""

import logging
import resource
import sys
import threading
from contextlib import suppress
from typing import Any

from flask import Flask
from gunicorn.app.base import BaseApplication
from gunicorn.glogging import Logger

from ellipsolve.service.api.access import ANONYMOUS
from ellipsolve.service.api.context import Context, shared_requests
from ellipsolve.service.app import create_app
from ellipsolve.service.housekeeping import start_housekeeping
from ellipsolve.service.launch.web_process import LONGEST_REQUEST_LINE, WebProcess
from ellipsolve.service.places import OWN_PLACES
from ellipsolve.service.refusal import Refusal
from ellipsolve.service.settings import Settings
from ellipsolve.worker.logs import configure_logging

# For probes, metrics and the page, however many requests to the API are open.
_FREE_THREADS = 64
_MOST_THREADS = 4096
_OPEN_FILES = 16_384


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
        # Threads start only as they are needed.
        own = min(OWN_PLACES * len(self._settings.names), _MOST_THREADS)
        threads = shared_requests(self._settings) + own + _FREE_THREADS
        open_files, _ = resource.getrlimit(resource.RLIMIT_NOFILE)
        config = {
            "bind": f"fd://{self._listener}",
            "workers": self._settings.web_processes,
            "worker_class": WebProcess,
            "logger_class": _Logger,
            "threads": threads,
            "worker_connections": max(min(open_files, _OPEN_FILES) // 2, threads + 600),
            # Longer than clients and load balancers keep a connection, so that they close first.
            "keepalive": 75,
            "graceful_timeout": 4,
            "limit_request_line": LONGEST_REQUEST_LINE,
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
    with suppress(Refusal, EOFError, OSError), context.readers.light.turn(ANONYMOUS) as reader:
        reader.start()


def _allow_more_open_files() -> None:
    """Each waiting client takes one, and the usual soft limit is 1,024, or on macOS 256."""
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    with suppress(ValueError, OSError):
        resource.setrlimit(resource.RLIMIT_NOFILE, (max(soft, min(hard, _OPEN_FILES)), hard))


def main() -> None:
    _allow_more_open_files()
    settings = Settings()
    configure_logging(settings)
    _Server(int(sys.argv[1]), settings).run()


if __name__ == "__main__":
    main()
