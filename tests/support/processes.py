"""Real processes for tests and benchmarks: the service, workers and Redis, all on loopback."""

import os
import re
import shutil
import signal
import socket
import subprocess
import sys
import time
from contextlib import suppress

import httpx
import psutil
import redis

# The first start after an install compiles the kernels.
START_SECONDS = 280


def eventually(condition, seconds=60):
    """The first truthy value of `condition()`."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, f"{condition.__qualname__} did not come true in time"
        time.sleep(0.03)
    return value


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def is_alive(process):
    try:
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def environment(**settings):
    """The caller's own ELLIPSOLVE_ variables are left out."""
    kept = {k: v for k, v in os.environ.items() if not k.startswith("ELLIPSOLVE_")}
    return kept | {f"ELLIPSOLVE_{name.upper()}": str(value) for name, value in settings.items()}


def ellipsolve_command(*arguments):
    return [sys.executable, "-P", "-m", "ellipsolve", *map(str, arguments)]


class Process:
    """Runs in `folder`, where its output goes too. As a context manager it starts and stops."""

    def __init__(self, folder, command, env=None):
        folder.mkdir(parents=True, exist_ok=True)
        self.folder, self.command, self.env = folder, command, env
        self.popen = None

    def __enter__(self):
        try:
            return self.start()
        except BaseException:
            self.stop()
            raise

    def __exit__(self, *error):
        self.stop()

    def start(self):
        with (self.folder / "stdout").open("w") as out, (self.folder / "stderr").open("a") as err:
            self.popen = subprocess.Popen(
                self.command, env=self.env, cwd=self.folder, stdout=out, stderr=err
            )
        return self

    @property
    def output(self):
        return (self.folder / "stdout").read_text()

    @property
    def log(self):
        return (self.folder / "stderr").read_text()

    def until(self, condition):
        """Like `eventually`, but gives up as soon as the process ends."""

        def holds():
            assert self.popen.poll() is None, self.log or self.output
            return condition()

        return eventually(holds, START_SECONDS)

    def family(self):
        """The process and all of its descendants."""
        root = psutil.Process(self.popen.pid)
        return [root, *root.children(recursive=True)]

    def stop(self, signum=signal.SIGTERM):
        if self.popen is None:
            return None
        self.popen.send_signal(signum)
        try:
            return self.popen.wait(30)
        finally:
            self.popen.kill()
            self.popen.wait()


class Service(Process):
    """`ellipsolve serve` on a free port. Keywords are settings; by default it has one worker."""

    def __init__(self, folder, **settings):
        defaults = {"port": 0, "workers": 1, "web_processes": 1, "data_dir": folder / "data"}
        self.settings = defaults | settings
        super().__init__(folder, ellipsolve_command("serve"), environment(**self.settings))
        self.http = None

    def start(self):
        super().start()
        self.url = self.until(lambda: re.search(r"listening on (\S+)\n", self.output))[1]
        embedded = re.search(r"store +(\S+)", self.output)
        self.redis_url = embedded[1] if embedded else self.settings["redis_url"]
        self.http = self.client()
        deaths = self.log.count("part died")

        def is_ready():
            assert self.log.count("part died") < deaths + 3, self.log[-5000:]
            return self.answers("/readyz" if self.settings["workers"] else "/healthz")

        self.until(is_ready)
        return self

    def stop(self, signum=signal.SIGTERM):
        if self.http is not None:
            self.http.close()
        return super().stop(signum)

    def client(self, key=None):
        headers = {"Authorization": f"Bearer {key}"} if key else {}
        return httpx.Client(base_url=self.url, headers=headers, timeout=90, trust_env=False)

    def answers(self, path):
        with suppress(httpx.TransportError):
            return self.http.get(path, timeout=5).status_code == 200
        return False

    def parts(self, kind):
        """The living processes of one kind: store, web, web process, reader, worker or solver."""
        marks = {
            "store": "valkey-server",
            "web": "service.launch.web",
            "worker": "ellipsolve worker",
        }
        parents = {"web process": "web", "reader": "web process", "solver": "worker"}
        found = []
        for parent in self.parts(parents[kind]) if kind in parents else self.family()[:1]:
            with suppress(psutil.NoSuchProcess):
                for child in parent.children():
                    if is_alive(child) and marks.get(kind, "") in " ".join(child.cmdline()):
                        found.append(child)
        return found


class Worker(Process):
    """`ellipsolve worker`, started by itself."""

    def __init__(self, folder, redis_url, **settings):
        command = ellipsolve_command("worker", "--redis-url", redis_url)
        super().__init__(folder, command, environment(**settings))

    def start(self):
        super().start()
        # It forks its solving process once the kernels are loaded.
        self.until(lambda: f'"worker ready", "pid": {self.popen.pid}' in self.log)
        return self


class RedisServer(Process):
    """The system's `redis-server`, set up as docs/operations.md asks."""

    path = shutil.which("redis-server")

    def __init__(self, folder):
        self.port = port = free_port()
        self.url = f"redis://127.0.0.1:{port}/0"
        options = f"--bind 127.0.0.1 --port {port} --appendonly yes --appendfsync always"
        super().__init__(folder, [self.path, *options.split(), "--save", ""])

    def start(self):
        super().start()
        self.until(self._answers)
        return self

    def _answers(self):
        with suppress(redis.RedisError), redis.Redis.from_url(self.url) as client:
            return client.ping()
        return False
