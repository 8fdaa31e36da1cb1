"""Chores that every web process does in the background, since workers can all be busy or dead."""

import logging
import threading
import time
from collections.abc import Callable

from redis import RedisError

from ellipsolve.service.api.context import Context
from ellipsolve.service.webhooks.courier import Courier
from ellipsolve.worker.store.sweep import sweep

log = logging.getLogger(__name__)


def start_housekeeping(context: Context) -> None:
    store, settings = context.store, context.settings
    _repeat(context.waiting.relay_changes, pause=0.25)
    _repeat(lambda: sweep(store.database), pause=1)
    _repeat(context.sharing.publish, pause=5)
    _repeat(context.traffic.flush, pause=1)
    _repeat(lambda: store.jobs.expire(settings.retention_seconds), pause=1)
    if settings.webhooks:
        _repeat(Courier(store, settings).dispatch_due, pause=0.05)


def _repeat(chore: Callable[[], None], pause: float) -> None:
    def loop() -> None:
        while True:
            try:
                chore()
            except RedisError:
                # Requests report an outage; a chore only has to outlast it.
                pass
            except Exception:
                log.exception("a background chore failed")
            time.sleep(pause)

    threading.Thread(target=loop, daemon=True).start()
