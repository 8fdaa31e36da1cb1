"""Each route of the API: what it takes and what it may answer. A test holds it to the real ones."""

from dataclasses import dataclass, field
from typing import Any

from pydantic import BaseModel

from ellipsolve.formats.schema import TEXTBOOK, ChangesSchema, ProblemSchema
from ellipsolve.service.api import queries, replies
from ellipsolve.service.api.openapi import examples
from ellipsolve.service.reading import requests

# From media type to a model or schema, and an example or None.
Content = dict[str, tuple[type[BaseModel] | dict[str, Any], Any]]

ERRORS = {
    400: ("Unreadable", "The body does not parse, or a header is malformed."),
    401: ("NoKey", "The API key is missing or unknown."),
    403: ("OtherSite", "A server without keys was called from another site or by another name."),
    404: ("NotFound", "There is no such thing, or it belongs to another key."),
    408: ("TooSlow", "The body took too long to arrive."),
    409: (
        "Conflict",
        "The `Idempotency-Key` stands for another request, or the state forbids it.",
    ),
    413: ("TooLarge", "The request is past a limit on size, or on the time or memory to read it."),
    414: ("LongUrl", "The URL is over 8,190 bytes."),
    422: ("Invalid", "The body parses but is not valid, or a parameter is not."),
    429: ("TooMany", "The key is past its limit on requests, queued jobs or stored bytes."),
    503: ("Unavailable", "The store is away or full, or the server is busy."),
}
_TEXT = {"type": "string"}
_LINES = {"type": "array", "items": {"type": "object"}}
_TABLES = {"type": "object", "properties": {"variables": _LINES, "rows": _LINES}}
_IDEMPOTENCY = {"Idempotency-Key": "Up to 255 characters. A repeat gets what the first one made."}


@dataclass(frozen=True)
class Operation:
    method: str
    path: str
    name: str
    summary: str
    replies: dict[int, tuple[str, Content]]
    description: str = ""
    query: type[BaseModel] | None = None
    headers: dict[str, str] = field(default_factory=dict)
    body: Content | None = None
    errors: tuple[int, ...] = ()

    @property
    def needs_key(self) -> bool:
        return self.path.startswith("/v1/")

    @property
    def all_errors(self) -> list[int]:
        statuses = set(self.errors)
        statuses |= {401, 403, 429, 503} if self.needs_key else set()
        statuses |= {404} if "{id}" in self.path else set()
        statuses |= {414, 422} if self.query else set()
        statuses |= {400, 408, 413, 422} if self.body else set()
        return sorted(statuses)


def _json(model: type[BaseModel], example: Any = None) -> Content:
    return {"application/json": (model, example)}


_JOB = _json(replies.Job, examples.FINISHED_JOB)

OPERATIONS = (
    Operation(
        "post",
        "/v1/jobs",
        "submit_job",
        "Submit a problem",
        description="The body is a submission, a problem by itself, or an MPS or LP file as it is, "
        "perhaps compressed with gzip, bzip2, xz or zip. The content tells which, not "
        "`Content-Type`. It may also be the one file of a form. "
        "Query parameters override the body. With `base` and `changes` in place of `problem`, "
        "it is a scenario: 404 if the base is not a job of yours, and 409 until it has finished.",
        query=queries.SubmitQuery,
        headers=_IDEMPOTENCY,
        body={
            **_json(requests.Submission, examples.SUBMISSION),
            "text/plain": (_TEXT, examples.LP_FILE),
            "application/octet-stream": ({"type": "string", "format": "binary"}, None),
        },
        replies={
            200: ("The job ended within `wait`.", _JOB),
            202: ("The job is stored, and will end.", _json(replies.Job, examples.QUEUED_JOB)),
        },
        errors=(404, 409),
    ),
    Operation(
        "get",
        "/v1/jobs",
        "list_jobs",
        "List your jobs, newest first",
        query=queries.ListQuery,
        replies={200: ("A page of jobs, without their results.", _json(replies.JobPage))},
    ),
    Operation(
        "get",
        "/v1/jobs/{id}",
        "get_job",
        "Get a job",
        query=queries.JobQuery,
        replies={200: ("The job, whether or not it has ended.", _JOB)},
    ),
    Operation(
        "delete",
        "/v1/jobs/{id}",
        "delete_job",
        "Stop a job and forget it",
        replies={204: ("It is gone.", {})},
    ),
    Operation(
        "post",
        "/v1/jobs/{id}/cancel",
        "cancel_job",
        "Stop a job and keep its log",
        replies={200: ("The job. One that had already ended is unchanged.", _json(replies.Job))},
    ),
    Operation(
        "get",
        "/v1/jobs/{id}/log",
        "get_log",
        "Read the iteration log, also while the job runs",
        query=queries.LogQuery,
        replies={
            200: ("Entries.", _json(replies.LogPage, {"entries": [examples.LOG_ENTRY], "next": 12}))
        },
    ),
    Operation(
        "get",
        "/v1/jobs/{id}/events",
        "get_events",
        "Follow a job as server-sent events",
        description="`status` events carry the job, and `log` events an entry, with its `seq` as "
        "their id. The stream ends after the final status, or after a `deleted` event.",
        query=queries.EventsQuery,
        headers={"Last-Event-ID": "Resume after this `seq`."},
        replies={200: ("The stream.", {"text/event-stream": ({}, examples.EVENTS)})},
        errors=(400,),
    ),
    Operation(
        "get",
        "/v1/jobs/{id}/problem",
        "get_problem",
        "Get the problem as it was understood",
        description="A format that cannot hold the problem exactly is refused.",
        query=queries.ProblemQuery,
        replies={
            200: (
                "The problem.",
                {**_json(ProblemSchema, TEXTBOOK), "text/plain": (_TEXT, examples.LP_FILE)},
            )
        },
        errors=(413,),
    ),
    Operation(
        "get",
        "/v1/jobs/{id}/changes",
        "get_changes",
        "Get how a scenario differs from its base",
        replies={200: ("The changes, as they were sent.", _json(ChangesSchema, examples.CHANGES))},
        errors=(409,),
    ),
    Operation(
        "get",
        "/v1/jobs/{id}/solution.csv",
        "get_solution_csv",
        "Get the tables of variables and rows, for a spreadsheet",
        query=queries.SolutionQuery,
        replies={200: ("The tables.", {"text/csv": (_TEXT, None)})},
        errors=(409, 413),
    ),
    Operation(
        "get",
        "/v1/jobs/{id}/solution.json",
        "get_solution",
        "Get the tables of variables and rows",
        replies={200: ("A line for each.", {"application/json": (_TABLES, None)})},
        errors=(409, 413),
    ),
    Operation(
        "get",
        "/v1/jobs/{id}/proof.vipr",
        "get_proof",
        "Get the proof as a VIPR certificate, for an outside checker",
        description="For a linear or integer `optimal` or `infeasible` with no strict rows.",
        replies={200: ("The certificate.", {"text/plain": (_TEXT, None)})},
        errors=(409, 413, 422),
    ),
    Operation(
        "post",
        "/v1/batches",
        "submit_batch",
        "Submit several problems: all are queued, or none",
        query=queries.BatchQuery,
        headers=_IDEMPOTENCY,
        body=_json(
            requests.BatchSubmission,
            {"jobs": [examples.SUBMISSION, examples.INTEGER_SUBMISSION, examples.SCENARIO]},
        ),
        replies={
            200: ("Every job ended within `wait`.", _json(replies.Batch)),
            202: ("The jobs are stored, and will end.", _json(replies.Batch)),
        },
        errors=(404, 409),
    ),
    Operation(
        "get",
        "/v1/batches/{id}",
        "get_batch",
        "Follow a batch",
        query=queries.BatchQuery,
        replies={200: ("The batch and its jobs.", _json(replies.Batch))},
    ),
    Operation(
        "post",
        "/v1/check",
        "check_result",
        "Check a result against its problem",
        body=_json(requests.CheckRequest, examples.CHECK),
        replies={
            200: ("Whether the proof holds.", _json(replies.Check, {"valid": True, "reason": None}))
        },
    ),
    Operation(
        "get",
        "/v1/webhook-secret",
        "get_webhook_secret",
        "Get the secret that signs your webhooks",
        replies={200: ("The secret.", _json(replies.WebhookSecret))},
    ),
    Operation(
        "post",
        "/v1/webhook-secret/rotate",
        "rotate_webhook_secret",
        "Replace that secret",
        query=queries.RotateQuery,
        replies={200: ("The new secret.", _json(replies.WebhookSecret))},
        errors=(409,),
    ),
    Operation(
        "get",
        "/v1/usage",
        "get_usage",
        "Get what your key takes of the service, and its limits",
        replies={200: ("The figures.", _json(replies.Usage))},
    ),
    Operation(
        "get",
        "/healthz",
        "get_health",
        "Is the web process alive?",
        replies={200: ("It is.", _json(replies.Health))},
    ),
    Operation(
        "get",
        "/readyz",
        "get_readiness",
        "Can the store take a job, and is a worker there to solve it?",
        replies={200: ("Yes to both.", _json(replies.Readiness))},
        errors=(503,),
    ),
    Operation(
        "get",
        "/metrics",
        "get_metrics",
        "Prometheus metrics of the whole service",
        replies={200: ("The metrics.", {"text/plain": (_TEXT, None)})},
        errors=(403, 503),
    ),
    Operation(
        "get",
        "/openapi.yaml",
        "get_openapi",
        "This document",
        replies={200: ("The document.", {"application/yaml": ({}, None)})},
        errors=(403,),
    ),
)
