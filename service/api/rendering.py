"""Stored records as JSON. Results and log entries are stored as JSON, and are never parsed here."""

import json
from collections.abc import Iterable, Sequence
from dataclasses import asdict
from datetime import datetime
from typing import Any, get_args

from flask import Response

from ellipsolve.service.api.replies import JobSummary
from ellipsolve.worker.store.records import BatchRecord, JobRecord, Status, Webhook


def json_object(fields: dict[str, Any], **rendered: str) -> str:
    """An object of `fields`, which may not be empty, and of values that are JSON already."""
    head = json.dumps(fields, default=_plain, separators=(",", ":")).removesuffix("}")
    return "".join([head, *(f',"{name}":{text}' for name, text in rendered.items()), "}"])


def json_list(rendered: Iterable[str]) -> str:
    return f"[{','.join(rendered)}]"


def job_json(job: JobRecord, *, with_result: bool) -> str:
    fields = {name: getattr(job, name) for name in JobSummary.model_fields}
    return json_object(fields, result=job.result or "null") if with_result else json_object(fields)


def batch_json(batch: BatchRecord, jobs: Sequence[JobRecord], *, with_results: bool) -> str:
    counts = {status: sum(job.status == status for job in jobs) for status in get_args(Status)}
    if all(job.has_ended for job in jobs):
        status = "finished"
    else:
        status = "queued" if counts["queued"] == len(jobs) else "running"
    return json_object(
        {"id": batch.id, "status": status, "created_at": batch.created_at, "counts": counts},
        jobs=json_list(job_json(job, with_result=with_results) for job in jobs),
    )


def json_reply(text: str, status: int = 200, headers: dict[str, str] | None = None) -> Response:
    return Response(text + "\n", status, headers, content_type="application/json")


def _plain(value: datetime | Webhook) -> Any:
    if isinstance(value, datetime):
        # Always the same length, so that times sort as text.
        return value.isoformat(timespec="milliseconds").replace("+00:00", "Z")
    return asdict(value)
