"""The OpenAPI document, reshaped for the template of `/docs`."""

import json
from dataclasses import dataclass
from functools import cache
from typing import Any

import yaml
from markupsafe import Markup, escape

from ellipsolve.service.api.openapi import openapi_yaml

Node = dict[str, Any]

_LIMITS = {
    "minimum": "≥ {}",
    "exclusiveMinimum": "> {}",
    "maximum": "≤ {}",
    "maxLength": "at most {} characters",
}
_EXAMPLE_WIDTH = 72


@dataclass(frozen=True, slots=True)
class Field:
    name: str
    type: Markup
    description: Markup
    notes: list[str]
    fields: list["Field"]


@dataclass(frozen=True, slots=True)
class Content:
    media_type: str
    type: Markup
    example: str | None


@dataclass(frozen=True, slots=True)
class Reply:
    status: str
    description: Markup
    headers: list[str]
    contents: list[Content]


@dataclass(frozen=True, slots=True)
class Route:
    anchor: str
    method: str
    path: str
    summary: Markup
    description: Markup
    needs_key: bool
    parameters: list[Field]
    body: list[Content]
    replies: list[Reply]


@dataclass(frozen=True, slots=True)
class Reference:
    introduction: list[Markup]
    routes: list[Route]
    schemas: list[Field]


@cache
def reference() -> Reference:
    document = yaml.safe_load(openapi_yaml())
    components = document["components"]
    return Reference(
        introduction=[_prose(part) for part in document["info"]["description"].split("\n\n")],
        routes=[
            _route(path, method, operation, components["responses"])
            for path, operations in (document["paths"] | document["webhooks"]).items()
            for method, operation in operations.items()
        ],
        schemas=[_field(name, schema) for name, schema in components["schemas"].items()],
    )


def _route(path: str, method: str, operation: Node, shared_replies: Node) -> Route:
    return Route(
        anchor=operation.get("operationId", path),
        method=method.upper(),
        path=path,
        summary=_prose(operation["summary"]),
        description=_prose(operation.get("description", "")),
        needs_key=operation.get("security") != [],
        parameters=[_parameter(parameter) for parameter in operation.get("parameters", [])],
        body=_contents(operation.get("requestBody", {})),
        replies=[
            _reply(status, shared_replies[_target(reply)] if "$ref" in reply else reply)
            for status, reply in operation["responses"].items()
        ],
    )


def _parameter(parameter: Node) -> Field:
    schema = {"description": parameter.get("description", "")} | parameter["schema"]
    notes = [parameter["in"], *["required"] * parameter.get("required", False)]
    return _field(parameter["name"], schema, *notes)


def _reply(status: str, reply: Node) -> Reply:
    headers = list(reply.get("headers", {}))
    return Reply(status, _prose(reply["description"]), headers, _contents(reply))


def _contents(message: Node) -> list[Content]:
    return [
        Content(media_type, _type(content["schema"]), _example(content.get("example")))
        for media_type, content in message.get("content", {}).items()
    ]


def _field(name: str, schema: Node, *notes: str) -> Field:
    limits = [
        wording.format(json.dumps(choice[keyword]))
        for choice in (schema, *schema.get("anyOf", []))
        for keyword, wording in _LIMITS.items()
        if choice.get(keyword) is not None
    ]
    description = _prose(schema.get("description", ""))
    return Field(name, _type(schema), description, [*notes, *limits], _fields(schema))


def _fields(schema: Node) -> list[Field]:
    """Those of an object that is written in place, also as a choice or as a list's item."""
    required = schema.get("required", [])
    own = [
        _field(name, part, *["required"] * (name in required))
        for name, part in schema.get("properties", {}).items()
    ]
    inner = [*schema.get("anyOf", []), schema.get("items")]
    return own + [field for part in inner if part for field in _fields(part)]


def _type(schema: Node) -> Markup:
    """In the manner of TypeScript, with links to the named schemas."""
    if "$ref" in schema:
        return Markup('<a href="#schema-{0}">{0}</a>').format(_target(schema))
    if "anyOf" in schema:
        return Markup(" | ").join(dict.fromkeys(map(_type, schema["anyOf"])))
    if "enum" in schema or "const" in schema:
        return escape(" | ".join(map(json.dumps, schema.get("enum") or [schema["const"]])))
    if "items" in schema:
        is_pair = schema.get("minItems") == schema.get("maxItems") == 2
        return Markup("[{0}, {0}]" if is_pair else "[{0}, …]").format(_type(schema["items"]))
    if isinstance(values := schema.get("additionalProperties"), dict):
        return Markup("{{name: {}}}").format(_type(values))
    return escape(schema.get("format") or schema.get("type", "any"))


def _target(link: Node) -> str:
    return str(link["$ref"]).rpartition("/")[2]


def _prose(text: str) -> Markup:
    """The only Markdown in the document is code between backticks."""
    return Markup().join(
        Markup("<code>{}</code>").format(part) if position % 2 else part
        for position, part in enumerate(text.split("`"))
    )


def _example(value: Any) -> str | None:
    return value if value is None or isinstance(value, str) else _compact_json(value, "")


def _compact_json(value: Any, indent: str) -> str:
    """Breaks only the lists and objects that do not fit on a line."""
    line = json.dumps(value, ensure_ascii=False)
    if len(indent + line) <= _EXAMPLE_WIDTH or not isinstance(value, dict | list):
        return line
    inner = indent + "  "
    if isinstance(value, list):
        parts = [_compact_json(item, inner) for item in value]
    else:
        parts = [f"{json.dumps(key)}: {_compact_json(item, inner)}" for key, item in value.items()]
    return f"{line[0]}\n{inner}" + f",\n{inner}".join(parts) + f"\n{indent}{line[-1]}"
