"""A real service to measure, and a caller of it that costs little."""

import json
import os
import re
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from http.client import HTTPConnection
from pathlib import Path
from typing import Any

from ellipsolve.formats.schema import TEXTBOOK

SUBMISSION = {"problem": TEXTBOOK}


class Server:
    def __init__(self, port: int, store_url: str, key: str = "") -> None:
        self.port = port
        self._headers = {"Authorization": f"Bearer {key}"} if key else {}
        self.connection = HTTPConnection("127.0.0.1", port)
        self.store_url = store_url

    def call(self, path: str, body: Any = None) -> Any:
        content = body if body is None or isinstance(body, bytes) else json.dumps(body).encode()
        self.connection.request("POST" if body else "GET", path, content, self._headers)
        reply = self.connection.getresponse()
        text = reply.read()
        if reply.status >= 300:
            raise RuntimeError(text)
        return json.loads(text)

    def solve(self, count: int) -> None:
        """One request for each job; the last one waits."""
        for _ in range(count - 1):
            self.call("/v1/jobs", SUBMISSION)
        job = self.call("/v1/jobs?wait=60", SUBMISSION)
        while job["ended_at"] is None:
            job = self.call(f"/v1/jobs/{job['id']}?wait=60")
        if job["result"]["objective"] != "300/7":
            raise RuntimeError(job)


@contextmanager
def started(*arguments: str, **settings: str) -> Iterator["subprocess.Popen[str]"]:
    inherited = {k: v for k, v in os.environ.items() if not k.startswith("ELLIPSOLVE_")}
    environment = inherited | {f"ELLIPSOLVE_{k.upper()}": v for k, v in settings.items()}
    command = [sys.executable, "-m", *arguments]
    with subprocess.Popen(
        command, env=environment, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True
    ) as process:
        try:
            yield process
        finally:
            process.terminate()


@contextmanager
def serving(data_dir: Path, **settings: str) -> Iterator[Server]:
    with started("ellipsolve", "serve", port="0", data_dir=str(data_dir), **settings) as process:
        assert process.stdout
        greeting = "".join(process.stdout.readline() for _ in range(3))
        found = re.search(r":(\d+)\n.*store +(\S+)", greeting, re.DOTALL)
        assert found, "the server did not start"
        server = Server(int(found[1]), found[2])
        with closing(server.connection):
            yield server


def seconds(action: Callable[..., object], *arguments: object) -> float:
    start = time.perf_counter()
    action(*arguments)
    return time.perf_counter() - start
