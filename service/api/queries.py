"""Query parameters. These models validate them, and describe them in the OpenAPI document."""

import json
from collections.abc import Mapping
from contextlib import suppress
from typing import Annotated, Any, Literal, TypeVar

from flask import request
from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    ValidationError,
    WithJsonSchema,
)

from ellipsolve.errors import faults_from_validation
from ellipsolve.options import Options
from ellipsolve.service.reading.exports import Table
from ellipsolve.service.reading.requests import Label, Priority, WebhookUrl
from ellipsolve.service.refusal import Refusal
from ellipsolve.worker.logbook import MAX_JOB_ENTRIES
from ellipsolve.worker.store.records import Status

MAX_WAIT_SECONDS = 60
MAX_PAGE = 1000

Wait = Annotated[
    float,
    Field(ge=0, description="Hold the reply this many seconds, 60 at most, or until the end."),
    AfterValidator(lambda seconds: min(seconds, MAX_WAIT_SECONDS)),
]
Format = Annotated[Literal["json", "mps", "lp"], BeforeValidator(str.lower)]
Seq = Annotated[int, Field(ge=0, le=2**53, description="Start after the entry with this `seq`.")]


_AS_TEXT = WithJsonSchema({"type": "string"})


def _json_object(text: str) -> dict[str, Any]:
    """Its numbers stay text, and so exact."""
    with suppress(ValueError, RecursionError):
        if isinstance(parsed := json.loads(text, parse_float=str, parse_int=str), dict):
            return parsed
    raise ValueError('Give values by name as JSON, such as {"x": 1}')


class Query(BaseModel):
    """Unknown names are refused, since a misspelt one would change the answer."""

    model_config = ConfigDict(allow_inf_nan=False, extra="forbid")


class JobQuery(Query):
    wait: Wait = 0


class SubmitQuery(Options):
    wait: Wait = 0
    format: Format | None = Field(None, description="By default it is told from the content.")
    start: Annotated[Any, BeforeValidator(_json_object), _AS_TEXT] = Field(
        None, description='As JSON: `{"x": 1}`.'
    )
    label: Label | None = None
    priority: Priority = 0
    webhook_url: WebhookUrl | None = None


class BatchQuery(JobQuery):
    results: bool = Field(True, description="`false` leaves out the results, for cheap polling.")


class ListQuery(Query):
    status: Status | None = None
    cursor: int | None = Field(None, ge=0, le=2**53, description="The `next` of the page before.")
    limit: Annotated[int, AfterValidator(lambda limit: min(limit, MAX_PAGE))] = Field(
        50, ge=1, description=f"No page holds more than {MAX_PAGE}."
    )


class LogQuery(Query):
    after: Seq = 0
    limit: Annotated[int, AfterValidator(lambda limit: min(limit, MAX_JOB_ENTRIES))] = Field(
        MAX_JOB_ENTRIES, ge=1, description="By default, all that there are."
    )


class EventsQuery(Query):
    after: Seq = 0


class ProblemQuery(Query):
    format: Format = "json"


class SolutionQuery(Query):
    table: Table | None = Field(None, description="By default both, under one header.")


class RotateQuery(Query):
    overlap: float = Field(
        86_400, ge=0, le=30 * 86_400, description="Seconds for which earlier secrets sign too."
    )


Model = TypeVar("Model", bound=BaseModel)


def read_query(model: type[Model], form: Mapping[str, str] | None = None) -> Model:
    """Empty values are passed over, and names that begin with `_`, as those that defeat caches."""
    given = {**(form or {}), **request.args.to_dict()}
    given = {name: text for name, text in given.items() if text and not name.startswith("_")}
    try:
        return model.model_validate(given)
    except ValidationError as error:
        faults = faults_from_validation(error, known=list(model.model_fields))
        errors = [
            {"message": fault.message, "fix": fault.fix, "parameter": (fault.pointer or "")[1:]}
            for fault in faults
        ]
        raise Refusal(422, errors) from None
