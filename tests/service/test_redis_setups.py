"""Redis as operators run it: with replicas, Sentinel and users of few rights."""

import signal
import socket
import subprocess

import pytest
import redis

from ellipsolve.worker.store.address import connection_pool
from tests.support.failover import movable_address
from tests.support.jobs import QUICK, ended, endless, running, solved, submit, whole_log
from tests.support.processes import (
    Process,
    RedisServer,
    Service,
    ellipsolve_command,
    environment,
    eventually,
    free_port,
)

pytestmark = pytest.mark.skipif(RedisServer.path is None, reason="redis-server is not installed")


def tell(server, *command):
    with redis.Redis.from_url(server.url) as client:
        return client.execute_command(*command)


@pytest.fixture
def pair(tmp_path):
    with RedisServer(tmp_path / "primary") as primary, RedisServer(tmp_path / "replica") as replica:
        tell(primary, "CONFIG SET", "repl-diskless-sync-delay", 0)
        tell(replica, "REPLICAOF", "127.0.0.1", primary.port)
        eventually(lambda: tell(replica, "INFO", "replication")["master_link_status"] == "up")
        yield primary, replica


def goes_on(http, url):
    """Submissions are taken within 15 s, and the job that was running is not lost."""
    reply = eventually(lambda: (r := http.post("/v1/jobs", json=QUICK)).is_success and r, 15)
    logged = len(whole_log(http, url))
    eventually(lambda: len(whole_log(http, url)) > logged)
    assert http.post(f"{url}/cancel").json()["status"] == "canceled"
    assert ended(http, reply.headers["Location"])["verdict"] == "optimal"


def test_connections_leave_a_primary_that_has_become_a_replica(pair, tmp_path):
    primary, replica = pair
    with (
        movable_address(primary.port) as address,
        Service(tmp_path, redis_url=address.url) as service,
    ):
        running(service.http, url := submit(service.http, endless()))
        tell(primary, "FAILOVER")
        eventually(lambda: tell(replica, "ROLE")[0] == b"master")
        address.target = replica.port
        goes_on(service.http, url)
        assert "part died" not in service.log


def test_sentinel(pair, tmp_path):
    (primary, replica), port = pair, free_port()
    config = tmp_path / "sentinel.conf"
    config.write_text(
        f"bind 127.0.0.1\nport {port}\nrequirepass watch\n"
        f"sentinel monitor lp 127.0.0.1 {primary.port} 1\n"
        "sentinel down-after-milliseconds lp 2000\nsentinel failover-timeout lp 3000\n"
    )
    with (
        Process(tmp_path / "sentinel", [RedisServer.path, config, "--sentinel"]) as sentinel,
        socket.socket() as dead_sentinel,
    ):
        dead_sentinel.bind(("127.0.0.1", 0))
        dead_port = dead_sentinel.getsockname()[1]
        sentinel.until(lambda: "+slave" in sentinel.output)
        url = (
            f"redis+sentinel://127.0.0.1:{dead_port},127.0.0.1:{port}/lp/0?sentinel_password=watch"
        )
        with Service(tmp_path / "service", redis_url=url) as service:
            running(service.http, job := submit(service.http, endless()))
            eventually(lambda: tell(replica, "EXISTS", "ellipsolve:leases"))
            primary.stop(signal.SIGKILL)
            sentinel.until(lambda: "+switch-master" in sentinel.output)
            goes_on(service.http, job)


@pytest.fixture(scope="module")
def store(tmp_path_factory):
    with RedisServer(tmp_path_factory.mktemp("users")) as store:
        yield store


def user(store, name, rights):
    tell(store, "ACL SETUSER", name, "on", ">hunter2", "resetchannels", *rights.split())
    return store.url.replace("//", f"//{name}:hunter2@")


def test_a_user_with_no_channels_and_only_the_documented_rights(store, tmp_path):
    url = user(store, "plain", "~ellipsolve:* ~rq:* +@all -@dangerous")
    with (
        Service(tmp_path, redis_url=url, api_keys="a:a,b:b") as service,
        service.client("a") as http,
    ):
        job = solved(http)
        assert job["verdict"] == "optimal"
        assert http.get("/v1/usage").json()["max_stored_bytes"] == 2**30
        assert http.delete(f"/v1/jobs/{job['id']}").status_code == 204

        # Rights that are taken away later leave no job half written either.
        user(store, "plain", "-rpush")
        assert http.post("/v1/jobs", json=QUICK).status_code == 503
        assert http.get("/v1/jobs").json()["jobs"] == []


@pytest.mark.parametrize(
    ("command", "rights", "named"),
    [
        ("serve --port 0", "~ellipsolve:* +@all", "rq:job"),
        ("serve --port 0", "~* +@all -@scripting", "evalsha"),
        ("worker", "~* +@all -@blocking", "BLPOP"),
        ("worker", "~* +@all -time", "denies"),
        ("worker", "off", "password"),
    ],
)
def test_a_user_with_too_few_rights_is_told_at_the_start(store, command, rights, named):
    env = environment(redis_url=user(store, named.replace(":", ""), rights))
    line = ellipsolve_command(*command.split())
    done = subprocess.run(line, env=env, capture_output=True, text=True, timeout=60)
    assert done.returncode == 1
    assert named in done.stderr
    assert "Traceback" not in done.stderr
    assert "hunter2" not in done.stderr


@pytest.mark.parametrize(
    ("url", "named"),
    [
        ("redis://localhost?sockt_timeout=hunter2", "'sockt_timeout'"),
        ("redis://localhost?ssl_cert_reqs=none", "'ssl_cert_reqs'"),
        ("redis://localhost?socket_timeout=hunter2", "'socket_timeout'"),
        ("redis://localhost?decode_responses=1", "'decode_responses'"),
        ("rediss://localhost?ssl_cert_reqs=hunter2", "wrong value"),
        ("redis://user:hunter2/x@localhost", "port"),
        ("unix:///store?hots=hunter2", "'hots'"),
        ("redis+sentinel://:hunter2@localhost", "NAME"),
        ("redis+sentinel://localhost/lp?sentinel_pasword=hunter2", "'sentinel_pasword'"),
    ],
)
def test_a_fault_in_the_url_is_named_but_no_value_is_shown(url, named):
    with pytest.raises(ValueError, match=named) as raised:
        connection_pool(url)
    assert "hunter2" not in str(raised.value)
