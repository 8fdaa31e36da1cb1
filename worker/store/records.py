"""Jobs and batches as they go into the store and come out of it."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from typing import Any, Literal, NamedTuple, Self, cast

from ellipsolve.worker.store.keys import FORMAT

Status = Literal["queued", "running", "finished", "failed", "canceled"]
OPEN: tuple[Status, ...] = ("queued", "running")

MAX_PRIORITY = 1000

# These can be megabytes long.
BULKY_FIELDS = ("result", "start")
SUMMARY_FIELDS = (
    *("format", "owner", "status", "batch", "label", "options", "size", "attempts", "progress"),
    *("created_at", "started_at", "ended_at", "warnings", "result_warnings"),
    *("verdict", "unexplained", "error", "error_code", "priority", "request_id", "base"),
    *("webhook_url", "webhook_status", "webhook_attempts", "webhook_error"),
)


class NewerFormat(Exception):
    """The record was written by a later release, and this one might misread it."""


class StoredProblem(NamedTuple):
    """Each part is JSON, compressed with zlib. Only a scenario has `changes`."""

    packed: bytes
    changes: bytes = b""


class BaseCopy(NamedTuple):
    """What the scenarios of one base keep of it: its whole problem, and a packed `Start` if any."""

    problem: bytes
    start: bytes


@dataclass(frozen=True, slots=True)
class NewJob:
    """A submission that has been read and found valid."""

    # JSON, compressed with zlib. With a `base`, it is the changes to that job's problem.
    problem: bytes
    # Those in force, and those of them that the caller chose.
    options: dict[str, Any]
    sent_options: dict[str, Any]
    size: dict[str, int]
    warnings: list[str]
    label: str | None = None
    webhook_url: str | None = None
    priority: int = 0
    base: str | None = None

    def fields(self) -> dict[str, str]:
        options = dict(self.options)
        optional = {"start": options.pop("start", None), "priority": self.priority}
        values = {name: getattr(self, name) for name in ("size", "warnings", "label")}
        values |= {"options": options} | {name: value for name, value in optional.items() if value}
        fields = {name: json.dumps(value, separators=(",", ":")) for name, value in values.items()}
        texts = {"webhook_url": self.webhook_url, "base": self.base}
        return fields | {name: text for name, text in texts.items() if text}


@dataclass(frozen=True, slots=True)
class Webhook:
    url: str
    status: str
    attempts: int
    error: str | None


@dataclass(frozen=True, slots=True)
class JobRecord:
    id: str
    owner: str
    status: Status
    batch: str | None
    base: str | None
    label: str | None
    priority: int
    request_id: str | None
    created_at: datetime
    started_at: datetime | None
    ended_at: datetime | None
    attempts: int
    options: dict[str, Any]
    size: dict[str, int]
    warnings: list[str]
    progress: dict[str, Any] | None
    verdict: str | None
    # JSON text, passed on without being parsed. None also where it was not asked for.
    result: str | None
    error: str | None
    error_code: str | None
    webhook: Webhook | None

    @property
    def has_ended(self) -> bool:
        return self.status not in OPEN

    @classmethod
    def from_fields(cls, job_id: str, fields: Mapping[str, str]) -> Self:
        require_readable(fields["format"])
        return cls(
            id=job_id,
            owner=fields["owner"],
            status=cast(Status, fields["status"]),
            batch=fields.get("batch"),
            base=fields.get("base"),
            label=json.loads(fields["label"]),
            priority=int(fields.get("priority", 0)),
            request_id=fields.get("request_id"),
            created_at=to_time(fields["created_at"]),
            started_at=to_time(fields["started_at"]) if "started_at" in fields else None,
            ended_at=to_time(fields["ended_at"]) if "ended_at" in fields else None,
            attempts=int(fields.get("attempts", 0)),
            options=json.loads(fields["options"])
            | ({"start": json.loads(fields["start"])} if "start" in fields else {}),
            size=json.loads(fields["size"]),
            warnings=json.loads(fields["warnings"])
            + json.loads(fields.get("result_warnings", "[]")),
            progress=json.loads(fields.get("progress", "null")),
            verdict=fields.get("verdict"),
            result=_result(fields),
            error=fields.get("error"),
            error_code=fields.get("error_code"),
            webhook=_webhook(fields),
        )


@dataclass(frozen=True, slots=True)
class BatchRecord:
    id: str
    created_at: datetime
    job_ids: list[str]


def require_readable(stored_format: str | bytes) -> None:
    if int(stored_format) > FORMAT:
        raise NewerFormat(
            f"The record has format {int(stored_format)}, and this release reads up to {FORMAT}."
        )


def to_time(milliseconds: str | bytes | int) -> datetime:
    return datetime.fromtimestamp(0, UTC) + timedelta(milliseconds=int(milliseconds))


def _result(fields: Mapping[str, str]) -> str | None:
    result = fields.get("result")
    if result is None or "unexplained" not in fields:
        return result
    return f'{result.removesuffix("}")},"unexplained":{json.dumps(fields["unexplained"])}}}'


def _webhook(fields: Mapping[str, str]) -> Webhook | None:
    if "webhook_url" not in fields:
        return None
    return Webhook(
        url=fields["webhook_url"],
        status=fields.get("webhook_status", "pending"),
        attempts=int(fields.get("webhook_attempts", 0)),
        error=fields.get("webhook_error") or None,
    )
