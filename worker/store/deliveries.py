"""The webhooks that are due. A job's is scheduled in the same step that ends it."""

from typing import Literal

from ellipsolve.worker.store.connection import Database


class Deliveries:
    def __init__(self, database: Database) -> None:
        self._database = database

    def take(self, hold_seconds: int) -> str | None:
        """The id of a job whose webhook is due. Unless settled in time, it falls due again."""
        job_id = self._database.run("take_delivery", hold_seconds * 1000)
        return None if job_id is None else str(job_id.decode())

    def settle(
        self, job_id: str, status: Literal["delivered", "abandoned"], error: str = ""
    ) -> None:
        self._database.run("settle_delivery", job_id, status, error, 0)

    def retry(self, job_id: str, error: str, delay_seconds: float) -> None:
        self._database.run("settle_delivery", job_id, "pending", error, round(delay_seconds * 1000))

    def secret(self, owner: str, fresh: str) -> str:
        """The owner's signing secret, which becomes `fresh` if it has none yet."""
        return str(self._database.run("secret", owner, fresh).decode())
