"""What can be tested of the containers with no Docker engine: the file, and its commands."""

import json
import re
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path

import httpx
import pytest
import yaml

from tests.support.jobs import solved
from tests.support.processes import Process, RedisServer, environment, free_port

CHECKOUT = Path(__file__).parents[2]
BIN = Path(sys.executable).parent
COMPOSE = CHECKOUT / "docker-compose.yml"
SERVICES = yaml.safe_load(COMPOSE.read_text())["services"]


def test_the_file_fits_the_compose_schema():
    command = [BIN / "check-jsonschema", "--builtin-schema", "vendor.compose-spec", COMPOSE]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr


def test_only_the_web_port_is_published_and_only_on_loopback():
    published = {name: each["ports"] for name, each in SERVICES.items() if "ports" in each}
    assert published == {"service": ["127.0.0.1:8000:8000"]}


def test_settings_in_an_optional_env_file_reach_the_service_and_the_workers():
    for name in ("service", "worker"):
        assert SERVICES[name]["env_file"] == [{"path": ".env", "required": False}]
    # One that is meant for a server outside Docker must not unhook the published port.
    assert {"ELLIPSOLVE_HOST", "ELLIPSOLVE_PORT"} <= SERVICES["service"]["environment"].keys()


@pytest.mark.skipif(RedisServer.path is None, reason="redis-server is not installed")
def test_its_commands_and_health_checks_make_a_working_service(tmp_path):
    redis_port, web_port = str(free_port()), free_port()
    # Only the addresses differ from those in the containers.
    redis_url = f"redis://127.0.0.1:{redis_port}/0"
    local = environment(redis_url=redis_url, host="127.0.0.1", port=web_port, api_keys="")
    local |= {"PATH": f"{BIN}:{local['PATH']}", "no_proxy": "127.0.0.1"}
    image_check = re.search("HEALTHCHECK .* CMD (.*)", (CHECKOUT / "Dockerfile").read_text())[1]
    redis_cli, *ping = SERVICES["redis"]["healthcheck"]["test"][1:]
    commands_and_checks = {
        "redis": (
            [*SERVICES["redis"]["command"], "--bind", "127.0.0.1", "--port", redis_port],
            [redis_cli, "-p", redis_port, *ping],
        ),
        "service": (["ellipsolve", *SERVICES["service"]["command"]], json.loads(image_check)),
        "worker": (
            ["ellipsolve", *SERVICES["worker"]["command"]],
            SERVICES["worker"]["healthcheck"]["test"][1:],
        ),
    }
    with ExitStack() as stack:
        for name, (command, check) in commands_and_checks.items():
            env = SERVICES[name].get("environment", {}) | local

            def is_healthy(check=check, env=env):
                return subprocess.run(check, env=env, capture_output=True).returncode == 0

            assert not is_healthy()
            stack.enter_context(Process(tmp_path / name, command, env)).until(is_healthy)
        with httpx.Client(base_url=f"http://127.0.0.1:{web_port}", trust_env=False) as http:
            assert solved(http)["result"]["objective"] == "300/7"
    assert "warning" not in (tmp_path / "service" / "stderr").read_text()
