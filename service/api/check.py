"""The route that checks anyone's result against its problem."""

from flask import Blueprint, Response

from ellipsolve.service.api.bodies import read_body
from ellipsolve.service.api.rendering import json_object, json_reply

routes = Blueprint("check", __name__)


@routes.post("/v1/check")
def check_result() -> Response:
    check, _ = read_body("check", {})
    return json_reply(json_object(check))
