"""Jobs and batches as the client saw them last."""

from dataclasses import dataclass, field
from datetime import datetime
from typing import Any, Self

from ellipsolve.client.errors import JobCanceled, JobFailed, ServiceError, WaitTimeout
from ellipsolve.problem import Problem
from ellipsolve.result import Result
from ellipsolve.unpickling import restore


@dataclass(frozen=True, slots=True)
class Job:
    id: str
    status: str
    label: str | None = None
    created_at: datetime | None = None
    started_at: datetime | None = None
    ended_at: datetime | None = None
    attempts: int = 0
    options: dict[str, Any] = field(default_factory=dict)
    size: dict[str, int] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    progress: dict[str, Any] | None = None
    error: Any = None
    # Its proof has been checked. None until a verdict is proved, and in listings.
    result: Result | None = field(default=None, repr=False)
    # What was submitted, where this process did that: the proof is checked against it.
    problem: Problem | None = field(default=None, repr=False, compare=False)
    # The tolerance asked for with that problem: the proof may move no datum further.
    tolerance: float = field(default=0, repr=False, compare=False)
    # Of a scenario: the id of the job whose problem it changes.
    base: str | None = None

    __setstate__ = restore

    @classmethod
    def from_json(
        cls, document: dict[str, Any], problem: Problem | None, tolerance: float = 0
    ) -> Self:
        """Everything but the result."""
        plain = ("label", "attempts", "options", "size", "warnings", "progress", "error", "base")
        times = ("created_at", "started_at", "ended_at")
        try:
            known = {name: document[name] for name in plain if document.get(name) is not None}
            for name in filter(document.get, times):
                known[name] = datetime.fromisoformat(document[name])
            return cls(
                document["id"], document["status"], problem=problem, tolerance=tolerance, **known
            )
        except (KeyError, TypeError, ValueError) as error:
            raise ServiceError(f"The reply is not a job of ellipsolve's API: {error!r}") from None

    @property
    def has_ended(self) -> bool:
        return self.status not in ("queued", "running")

    def require_result(self) -> Result:
        """The result, or an exception that says why there is none."""
        if self.result is not None:
            return self.result
        if self.status == "canceled":
            raise JobCanceled(f"Job {self.id} was canceled.", self.id)
        if self.status == "failed":
            raise JobFailed(f"Job {self.id} failed: {self.error}", self.id)
        raise WaitTimeout(f"Job {self.id} is {self.status}; wait for it first.", self.id)


@dataclass(frozen=True, slots=True)
class Batch:
    """Its jobs are in the order of submission."""

    id: str
    jobs: list[Job]
