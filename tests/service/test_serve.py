"""How `ellipsolve serve` starts, refuses to, and stops."""

import json
import signal
import socket
import stat
import subprocess
import sys
from pathlib import Path
from urllib.parse import unquote

import pytest

from ellipsolve.service.settings import Settings
from tests.support.jobs import endless, running, solved, submit
from tests.support.processes import Service, ellipsolve_command, environment, eventually, is_alive


def refusal(folder, *arguments, **settings):
    command = ellipsolve_command("serve", "--port", 0, "--data-dir", folder, *arguments)
    done = subprocess.run(
        command, env=environment(**settings), capture_output=True, text=True, timeout=60
    )
    assert done.returncode != 0
    assert "Traceback" not in done.stderr
    return done.stderr


def test_a_life_in_an_awkward_folder(tmp_path):
    for name in ("service", "worker", "redis"):
        (tmp_path / f"{name}.py").write_text("raise SystemExit('shadowed')")
    data_dir = tmp_path / ("a long näme 100% " * 8).strip()
    with Service(tmp_path, data_dir=data_dir) as service:
        finished, url = solved(service.http), submit(service.http, endless())
        running(service.http, url)
        socket_path = Path(unquote(service.redis_url.removeprefix("unix://")))
        assert stat.S_IMODE(socket_path.parent.stat().st_mode) == 0o700
        assert service.parts("store")[0].net_connections("inet") == []
        assert "Another server" in refusal(data_dir)

        family = service.family()
        with service.client() as http, http.stream("GET", f"{url}/events"):
            assert service.stop(signal.SIGINT) == 0
        assert not any(map(is_alive, family))
        assert not socket_path.parent.exists()
        events = [json.loads(line) for line in service.log.splitlines()]
        assert {event["level"] for event in events} == {"info"}
        assert [event["event"] for event in events if event.get("job") == finished["id"]]

        service.start()
        assert service.http.get(f"/v1/jobs/{finished['id']}").json() == finished
        assert running(service.http, url, attempt=2)["status"] == "running"
        if sys.platform == "linux":
            family = service.family()
            service.stop(signal.SIGKILL)
            eventually(lambda: not any(map(is_alive, family)))
            # Nothing was left to tidy it.
            socket_path = Path(unquote(service.redis_url.removeprefix("unix://")))
            socket_path.unlink()
            socket_path.parent.rmdir()


def test_beyond_loopback_it_wants_keys_or_a_flag(tmp_path):
    assert "--allow-anonymous" in refusal(tmp_path, "--host", "0.0.0.0")


def test_a_port_in_use(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert "--port" in refusal(tmp_path, "--port", taken.getsockname()[1])


@pytest.mark.parametrize("name", ["api_keys", "workers", "redis_url", "webhook_secret"])
def test_a_bad_setting_is_named_but_not_shown(tmp_path, name):
    message = refusal(tmp_path, **{name: "hunter2"})
    assert f"ELLIPSOLVE_{name.upper()}" in message
    assert "hunter2" not in message


def test_an_unknown_option_in_the_redis_url(tmp_path):
    url = f"unix://{tmp_path}/store?sockt_timeout=1"
    assert "sockt_timeout" in refusal(tmp_path, "--redis-url", url)


def test_the_web_process_never_loads_numba():
    modules = "ellipsolve.service.launch.web, ellipsolve.service.reading.__main__"
    code = f"import sys, {modules}; print('numba' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "False\n"


def test_every_setting_is_documented():
    docs = Path(__file__).parents[2] / "docs"
    pages = "".join((docs / name).read_text() for name in ("operations.md", "problems.md")).lower()
    assert [name for name in Settings.model_fields if f"`{name}`" not in pages] == []
