"""Runs the whole service until it is told to stop."""

import logging
import os
import signal
import sys
import time
from collections.abc import Callable
from contextlib import ExitStack

from redis import RedisError

from ellipsolve.service.cores import usable_cores
from ellipsolve.service.launch.embedded_store import EmbeddedStore, embedded_store
from ellipsolve.service.launch.listener import listen, url_of
from ellipsolve.service.launch.supervisor import LaunchError, Part, stop_parts
from ellipsolve.service.settings import Settings
from ellipsolve.worker.logs import configure_logging
from ellipsolve.worker.settings import ENV_PREFIX
from ellipsolve.worker.stopping import DRAIN, StopRequest
from ellipsolve.worker.store import Store

log = logging.getLogger(__name__)

_POLL_SECONDS = 0.1
# -P keeps a user's own modules in the current folder from being imported.
_PYTHON = (sys.executable, "-P", "-m")


def _listen_for_stop(drain_seconds: float) -> StopRequest:
    stop = StopRequest(drain_seconds)
    for signum in (signal.SIGINT, signal.SIGTERM, DRAIN):
        signal.signal(signum, stop.note)
    # Under nohup it is ignored, and should stay so.
    if signal.getsignal(signal.SIGHUP) != signal.SIG_IGN:
        signal.signal(signal.SIGHUP, stop.note)
    return stop


def serve(settings: Settings, announce: Callable[[str, str | None], None]) -> None:
    """`announce` is given the service's URL, and that of the embedded store if there is one.

    The parts read their settings from the environment, so `settings` must have come from there.
    """
    configure_logging(settings)
    stop = _listen_for_stop(settings.drain_seconds)
    with ExitStack() as stack:
        listener = stack.enter_context(listen(settings))
        stores = []
        if settings.redis_url is None:
            store = stack.enter_context(embedded_store(settings.data_dir, settings.store_memory_mb))
            stores, redis_url = [store.part], store.url
            stack.callback(stop_parts, stores, seconds=2)
            _start_store(store, stop)
        else:
            redis_url = settings.redis_url
            _inspect_store(redis_url)

        web, *workers = _parts(settings, redis_url, listener.fileno())
        stack.callback(stop_parts, [web, *workers], seconds=6)
        announce(url_of(listener), redis_url if stores else None)
        while not stop.is_requested:
            _tend([*stores, web, *workers])
        if not stop.is_due():
            log.info("draining: running jobs may end, and no new one starts here")
            for worker in workers:
                worker.signal(DRAIN)
            while not stop.is_due() and any(worker.is_running for worker in workers):
                _tend([*stores, web])
        log.info("stopping")


def _tend(parts: list[Part]) -> None:
    for part in parts:
        part.keep_running()
    time.sleep(_POLL_SECONDS)


def _parts(settings: Settings, redis_url: str, listener: int) -> list[Part]:
    # An equal share of the cores each, or their threads would fight over them.
    threads = settings.solver_threads or max(usable_cores() // max(settings.workers, 1), 1)
    environment = os.environ | {
        f"{ENV_PREFIX}REDIS_URL": redis_url,
        f"{ENV_PREFIX}SOLVER_THREADS": str(threads),
        # The supervisor keeps that time, and its SIGTERM means that it is up.
        f"{ENV_PREFIX}DRAIN_SECONDS": "0",
    }
    web = Part(
        "web", [*_PYTHON, "ellipsolve.service.launch.web", str(listener)], environment, [listener]
    )
    workers = [
        Part(f"worker {number}", [*_PYTHON, "ellipsolve", "worker"], environment)
        for number in range(1, settings.workers + 1)
    ]
    return [web, *workers]


def _start_store(store: EmbeddedStore, stop: StopRequest) -> None:
    """Returns once it has loaded its data."""
    store.part.start()
    database = Store(store.url).database
    while not stop.is_requested and not database.is_reachable():
        if not store.part.is_running:
            raise LaunchError(f"The store did not start. {store.log_file} says why.")
        time.sleep(0.02)
    database.close()


def _inspect_store(redis_url: str) -> None:
    database = Store(redis_url).database
    try:
        if denial := database.denial():
            raise LaunchError(denial)
        for warning in database.durability_warnings():
            log.warning(warning)
    except RedisError as error:
        log.warning("no answer from the store; 503 until there is", extra={"cause": str(error)})
    finally:
        database.close()
