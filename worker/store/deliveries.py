"""The webhooks that are due. A job's is scheduled in the same step that ends it."""

from collections.abc import Iterable
from typing import Literal

from ellipsolve.worker.store.connection import Database


class Deliveries:
    def __init__(self, database: Database) -> None:
        self._database = database

    def take(self, hold_seconds: int, passing_over: Iterable[str]) -> tuple[str, str] | None:
        """The id and owner of a job whose webhook is due. Left unsettled, it falls due again."""
        due = self._database.run("take_delivery", hold_seconds * 1000, *passing_over)
        return None if due is None else (due[0].decode(), due[1].decode())

    def settle(
        self, job_id: str, status: Literal["delivered", "abandoned"], error: str = ""
    ) -> None:
        self._database.run("settle_delivery", job_id, status, error, 0)

    def retry(self, job_id: str, error: str, delay_seconds: float) -> None:
        self._database.run("settle_delivery", job_id, "pending", error, round(delay_seconds * 1000))

    def secrets(self, owner: str, fresh: str) -> list[str]:
        """Those that sign the owner's webhooks, the newest first: `fresh`, if it has none yet."""
        return [secret.decode() for secret in self._database.run("secrets", owner, fresh)]

    def rotate_secret(self, owner: str, fresh: str, overlap_seconds: float) -> None:
        self._database.run("secrets", owner, fresh, round(overlap_seconds * 1000))
