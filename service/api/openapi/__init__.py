"""The OpenAPI document. `make openapi` writes it to openapi.yaml, and a test compares the two."""

import json
from functools import cache
from typing import Any

import yaml
from pydantic import BaseModel
from pydantic.json_schema import GenerateJsonSchema, models_json_schema

from ellipsolve.service.api import replies
from ellipsolve.service.api.errors import PROBLEM_TYPE
from ellipsolve.service.api.openapi import examples
from ellipsolve.service.api.openapi.operations import ERRORS, OPERATIONS, Content, Operation
from ellipsolve.service.api.tracing import REQUEST_ID
from ellipsolve.service.reading import requests

_DESCRIPTION = """\
Linear programs solved by the ellipsoid method, with exact verdicts and proofs.

Submit a problem, then poll the job, wait on it, stream it or have a webhook called. Numbers are
read exactly from their text, and exact numbers come back as strings such as `"300/7"`.
"""
_MODELS = (
    *(requests.Submission, requests.BatchSubmission, requests.CheckRequest),
    *(replies.Job, replies.JobPage, replies.LogPage, replies.Batch, replies.Check),
    *(replies.WebhookSecret, replies.WebhookEvent, replies.Health, replies.Readiness),
    *(replies.Usage, replies.Error),
)
_REFERENCE = "#/components/schemas/{model}"
_REQUEST_ID = "The one that you sent, or a new one. The server's log has it, also for the job."
_TRACED = {REQUEST_ID: {"$ref": "#/components/headers/RequestId"}}


class _Schemas(GenerateJsonSchema):
    def field_title_should_be_set(self, schema: Any) -> bool:
        return False

    def normalize_name(self, name: str) -> str:
        """`ProblemSchema` is named so only to tell it from the library's `Problem`."""
        return super().normalize_name(name.replace("Schema", ""))


class _Dumper(yaml.SafeDumper):
    def ignore_aliases(self, data: Any) -> bool:
        return True

    def represent_text(self, text: str) -> yaml.ScalarNode:
        return self.represent_scalar("tag:yaml.org,2002:str", text, "|" if "\n" in text else None)


_Dumper.add_representer(str, _Dumper.represent_text)


@cache
def openapi_yaml() -> str:
    style: dict[str, Any] = {"default_flow_style": None, "allow_unicode": True, "width": 100}
    return str(yaml.dump(_without_defaults(_document()), Dumper=_Dumper, sort_keys=False, **style))


def _without_defaults(node: Any) -> Any:
    """Generated clients would send each default, over the body's choice, or would require it."""
    if isinstance(node, list):
        return [_without_defaults(item) for item in node]
    if not isinstance(node, dict):
        return node
    described = {key: _without_defaults(value) for key, value in node.items() if key != "default"}
    if (default := node.get("default")) not in (None, [], {}):
        shown = default if isinstance(default, str) else json.dumps(default)
        described["description"] = f"{node.get('description', '')} By default `{shown}`.".strip()
    return described


def _document() -> dict[str, Any]:
    _, schemas = models_json_schema(
        [(model, "validation") for model in _MODELS],
        ref_template=_REFERENCE,
        schema_generator=_Schemas,
    )
    paths: dict[str, dict[str, Any]] = {}
    for operation in OPERATIONS:
        paths.setdefault(operation.path, {})[operation.method] = _operation(operation)
    return {
        "openapi": "3.1.0",
        "info": {"title": "ellipsolve", "version": "1", "description": _DESCRIPTION},
        # A server without keys takes requests without one.
        "security": [{"key": []}, {}],
        "paths": paths,
        "webhooks": {"job_ended": {"post": _webhook()}},
        "components": {
            "securitySchemes": {"key": {"type": "http", "scheme": "bearer"}},
            "headers": {"RequestId": _header(_REQUEST_ID, "string") | {"required": True}},
            "responses": {name: _error(status) for status, (name, _) in ERRORS.items()},
            "schemas": schemas["$defs"],
        },
    }


def _operation(operation: Operation) -> dict[str, Any]:
    described: dict[str, Any] = {
        "operationId": operation.name,
        "summary": operation.summary,
        "description": operation.description,
        "parameters": _parameters(operation),
        "requestBody": operation.body and {"required": True, "content": _content(operation.body)},
    }
    described = {key: value for key, value in described.items() if value}
    responses: dict[str, Any] = {}
    for status, (meaning, content) in operation.replies.items():
        responses[str(status)] = {"description": meaning, "headers": dict(_TRACED)}
        if content:
            responses[str(status)]["content"] = _content(content)
        if status == 202:
            responses["202"]["headers"] |= {"Location": _header("Where to follow it.", "string")}
    for status in operation.all_errors:
        responses[str(status)] = {"$ref": f"#/components/responses/{ERRORS[status][0]}"}
    return described | ({} if operation.needs_key else {"security": []}) | {"responses": responses}


def _parameters(operation: Operation) -> list[dict[str, Any]]:
    parameters: list[dict[str, Any]] = []
    if "{id}" in operation.path:
        parameters.append({"name": "id", "in": "path", "required": True, "schema": examples.ID})
    if operation.query:
        fields = operation.query.model_json_schema(schema_generator=_Schemas)["properties"]
        parameters += [_query_parameter(name, schema) for name, schema in fields.items()]
    for name, meaning in operation.headers.items():
        parameters.append({"name": name, "in": "header", **_header(meaning, "string")})
    return parameters


def _query_parameter(name: str, schema: dict[str, Any]) -> dict[str, Any]:
    """A query has no null: an optional parameter is left out."""
    schema = {key: value for key, value in schema.items() if value is not None}
    schema |= schema.pop("anyOf", [{}])[0]
    outer: list[str] = ["description", "default"]
    described = {key: schema.pop(key) for key in outer if key in schema}
    return {"name": name, "in": "query", **described, "schema": schema}


def _content(content: Content) -> dict[str, Any]:
    described = {}
    for media_type, (shape, example) in content.items():
        described[media_type] = {"schema": shape if isinstance(shape, dict) else _reference(shape)}
        if example is not None:
            described[media_type]["example"] = example
    return described


def _reference(model: type[BaseModel]) -> dict[str, Any]:
    return {"$ref": _REFERENCE.format(model=model.__name__.removesuffix("Schema"))}


def _header(meaning: str, kind: str) -> dict[str, Any]:
    return {"description": meaning, "schema": {"type": kind}}


def _error(status: int) -> dict[str, Any]:
    example = examples.ERROR if status == examples.ERROR["status"] else None
    described = {
        "description": ERRORS[status][1],
        "headers": _TRACED,
        "content": _content({PROBLEM_TYPE: (replies.Error, example)}),
    }
    if status in (429, 503):
        retry_after = _header("Seconds to wait.", "integer") | {"required": True}
        return described | {"headers": _TRACED | {"Retry-After": retry_after}}
    return described


def _webhook() -> dict[str, Any]:
    headers = {
        "webhook-id": "The same in every attempt at one delivery.",
        "webhook-timestamp": "Of this attempt, in seconds since 1970.",
        "webhook-signature": "`v1,` and the HMAC-SHA256 of `id.timestamp.body` in base64. "
        "While a secret is being replaced there are several, with spaces between them.",
    }
    return {
        "summary": "A job with a `webhook_url` has ended",
        "security": [],
        "parameters": [
            {"name": name, "in": "header", "required": True, **_header(meaning, "string")}
            for name, meaning in headers.items()
        ],
        "requestBody": {"content": _content({"application/json": (replies.WebhookEvent, None)})},
        "responses": {"2XX": {"description": "Delivered. Anything else but 410 is tried again."}},
    }
