import re
import subprocess
import sys
from pathlib import Path

import jsonschema
import yaml

from ellipsolve.service.api.context import Context
from ellipsolve.service.api.openapi import openapi_yaml
from ellipsolve.service.api.openapi.operations import OPERATIONS
from ellipsolve.service.app import create_app
from ellipsolve.service.settings import Settings
from tests.support.processes import Service

SPEC = Path(__file__).parents[2] / "openapi.yaml"


def test_the_file_is_what_the_models_give(shared_service):
    assert SPEC.read_text() == openapi_yaml(), "run `make openapi`"
    assert shared_service.http.get("/openapi.yaml").text == openapi_yaml()


def test_every_route_is_described(tmp_path):
    app = create_app(Context.open(f"unix://{tmp_path}/never-used", Settings()))
    routes = {
        (method.lower(), re.sub("<(.*?)>", r"{\1}", rule.rule))
        for rule in app.url_map.iter_rules()
        for method in rule.methods - {"HEAD", "OPTIONS"}
        if app.view_functions[rule.endpoint].__module__.startswith("ellipsolve.service.api.")
    }
    assert routes == {(operation.method, operation.path) for operation in OPERATIONS}


def test_every_example_fits_its_schema():
    def examples(node):
        if isinstance(node, dict):
            if {"schema", "example"} <= node.keys():
                yield node
            for value in node.values():
                yield from examples(value)

    spec = yaml.safe_load(openapi_yaml())
    found = list(examples(spec))
    assert found
    for each in found:
        jsonschema.validate(each["example"], each["schema"] | {"components": spec["components"]})


def test_schemathesis_finds_no_5xx_and_no_reply_outside_the_spec(tmp_path):
    checks = "status_code content_type response_headers response_schema".split()  # noqa: SIM905
    checks = ["not_a_server_error", *(f"{name}_conformance" for name in checks)]
    # Webhooks are off, so that no URL which it makes up is ever looked up.
    with Service(tmp_path, webhooks=False, max_time_limit=1) as service:
        command = [
            Path(sys.executable).with_name("schemathesis"),
            "run",
            SPEC,
            "--url",
            service.url,
        ]
        command += ["--checks", ",".join(checks), "--max-examples", "15", "--seed", "1"]
        command += ["--suppress-health-check", "all", "--request-timeout", "70"]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
