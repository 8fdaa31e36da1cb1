"""The route that checks anyone's result against its problem."""

from flask import Blueprint, Response

from ellipsolve.service.api.bodies import received_body
from ellipsolve.service.api.queries import Query, read_query
from ellipsolve.service.api.rendering import json_object, json_reply

routes = Blueprint("check", __name__)


@routes.post("/v1/check")
def check_result() -> Response:
    with received_body() as body:
        # So that `?tolerance=` is not passed over in silence.
        read_query(Query, body.fields)
        check, _ = body.read_as("check", {})
    return json_reply(json_object(check))
