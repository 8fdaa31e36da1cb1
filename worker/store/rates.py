"""Each owner's allowance of requests, shared by all web processes."""

from ellipsolve.worker.store.connection import Database


class Rates:
    def __init__(self, database: Database) -> None:
        self._database = database

    def spend(self, owner: str, per_minute: int) -> float:
        """Zero if the request may go ahead, or else the seconds until one may."""
        return int(self._database.run("spend", owner, per_minute)) / 1000
