"""What the routes of one web process share."""

from dataclasses import dataclass
from typing import Self

from flask import Flask, current_app

from ellipsolve.service.api.waiting import WaitingRoom
from ellipsolve.service.reading.pool import Readers
from ellipsolve.service.settings import Settings
from ellipsolve.worker.store import Store


@dataclass(frozen=True, slots=True)
class Context:
    settings: Settings
    store: Store
    waiting: WaitingRoom
    readers: Readers

    @classmethod
    def open(cls, redis_url: str, settings: Settings) -> Self:
        store = Store(redis_url)
        waiting = WaitingRoom(store, settings.max_waiting)
        return cls(settings, store, waiting, Readers(settings.read_memory_mb))


def attach(app: Flask, context: Context) -> None:
    app.extensions["ellipsolve"] = context


def current() -> Context:
    context: Context = current_app.extensions["ellipsolve"]
    return context
