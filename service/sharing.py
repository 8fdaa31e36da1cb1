"""Each name's share of the workers and of the store."""

from ellipsolve.service.settings import Settings
from ellipsolve.worker.child import MEGABYTE
from ellipsolve.worker.store.connection import Database
from ellipsolve.worker.store.shares import Share, publish_share

# A name's jobs stop starting at twice its limit, so even then half of the store is left.
_PART_OF_STORE = 1 / 4


class Sharing:
    def __init__(self, database: Database, settings: Settings) -> None:
        self._database = database
        self._settings = settings
        self._share: Share | None = None

    def share(self) -> Share:
        return self._share or self._work_out()

    def publish(self) -> None:
        publish_share(self._database, self._work_out())

    def _work_out(self) -> Share:
        settings = self._settings
        max_bytes = settings.max_stored_bytes
        if max_bytes is None and len(settings.names) > 1:
            store = self._database.memory_limit() or settings.store_memory_mb * MEGABYTE
            max_bytes = max(int(store * _PART_OF_STORE), 1)
        self._share = Share(settings.max_queued_jobs, settings.max_running_jobs, max_bytes or 0)
        return self._share
