"""What the routes of one web process share."""

from dataclasses import dataclass
from typing import Self

from flask import Flask, current_app

from ellipsolve.service.api.traffic import Traffic
from ellipsolve.service.api.waiting import WaitingRoom
from ellipsolve.service.places import Places
from ellipsolve.service.reading.lanes import Readers
from ellipsolve.service.settings import Settings
from ellipsolve.service.sharing import Sharing
from ellipsolve.worker.store import Store

# Besides those that wait for a job. Each holds a thread.
_OPEN_REQUESTS = 320
_LARGE_UPLOADS = 64


@dataclass(frozen=True, slots=True)
class Context:
    settings: Settings
    store: Store
    sharing: Sharing
    waiting: WaitingRoom
    readers: Readers
    requests: Places
    uploads: Places
    traffic: Traffic

    @classmethod
    def open(cls, redis_url: str, settings: Settings) -> Self:
        store = Store(redis_url)
        return cls(
            settings,
            store,
            Sharing(store.database, settings),
            WaitingRoom(store, settings.max_waiting),
            Readers(settings.read_memory_mb),
            Places(shared_requests(settings)),
            Places(_LARGE_UPLOADS),
            Traffic(store.gauges),
        )


def shared_requests(settings: Settings) -> int:
    """How many requests to the API a web process holds open, before each name's own few."""
    return settings.max_waiting + _OPEN_REQUESTS


def attach(app: Flask, context: Context) -> None:
    app.extensions["ellipsolve"] = context


def current() -> Context:
    context: Context = current_app.extensions["ellipsolve"]
    return context
