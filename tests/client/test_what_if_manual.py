"""The code in docs/what-if.md runs as it stands."""

import json
import re
import subprocess
from pathlib import Path

from ellipsolve.client.client import DEFAULT_URL
from tests.support.processes import environment

MANUAL = Path(__file__).parents[2] / "docs" / "what-if.md"


def snippets(language, url):
    found = re.findall(rf"```{language}\n(.*?)```", MANUAL.read_text(), re.DOTALL)
    return [snippet.replace(DEFAULT_URL, url) for snippet in found]


def test_the_python_runs_and_takes_the_changes(service_url):
    names = {}
    exec("".join(snippets("python", service_url)), names)
    changes = json.loads(snippets("json", service_url)[0])
    assert names["solve"](names["plan"].changed(**changes)).objective == 37


def test_the_requests_are_answered(service_url):
    command = ["sh", "-c", snippets("sh", service_url)[0]]
    output = subprocess.check_output(command, env=environment() | {"no_proxy": "*"}, text=True)
    job, batch = map(json.loads, output.splitlines())
    objectives = [each["result"]["objective"] for each in (job, *batch["jobs"])]
    assert objectives == ["330/7", "60", "60"]
