"""What one key sees of the service while another saturates the queue, uploads and webhooks."""

import gzip
import json
import random
import socket
import textwrap
import threading
import time
from collections import defaultdict
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from datetime import datetime
from http.client import HTTPException
from pathlib import Path
from statistics import median, quantiles
from typing import Any

from benchmarks.serving import SUBMISSION, Server, seconds, serving
from benchmarks.tables import markdown

SAMPLES = 40
JOB_SECONDS = 0.5
BACKLOG = 1000
HUNG_WEBHOOKS = 200
STALLED_UPLOADS = 20
BUSY_UPLOADS = 8
_SETTINGS = {
    "workers": "1",
    "api_keys": "noisy:noisy,quiet:quiet",
    "webhook_allow": "127.0.0.1",
}


def _dense_problem(size: int) -> dict[str, Any]:
    draw = random.Random(0).randint
    rows = [[draw(1, 99) for _ in range(size)] for _ in range(size + 1)]
    return {"sense": "max", "c": rows[0], "A": rows[1:], "b": [999] * size, "bounds": [0, None]}


def _upload_until(stop: threading.Event, server: Server, body: bytes) -> None:
    while not stop.is_set():
        with suppress(OSError, HTTPException, RuntimeError):
            server.call("/v1/jobs?priority=-1", body)
    server.connection.close()


@contextmanager
def _noise(server: Server) -> Iterator[Server]:
    with ExitStack() as stack:
        noisy = Server(server.port, server.store_url, "noisy")
        stack.enter_context(closing(noisy.connection))
        deaf = stack.enter_context(socket.create_server(("127.0.0.1", 0), backlog=1024))
        hooked = SUBMISSION | {"webhook_url": f"http://127.0.0.1:{deaf.getsockname()[1]}/"}
        noisy.call("/v1/batches?wait=60&results=false", {"jobs": [hooked] * HUNG_WEBHOOKS})
        options = {"method": "khachiyan", "time_limit": JOB_SECONDS}
        endless = {"problem": _dense_problem(12), "options": options}
        noisy.call("/v1/batches", {"jobs": [endless] * BACKLOG})

        head = (
            "POST /v1/jobs HTTP/1.1\r\nAuthorization: Bearer noisy\r\nContent-Length: 9000000\r\n"
        )
        for _ in range(STALLED_UPLOADS):
            upload = stack.enter_context(socket.create_connection(("127.0.0.1", server.port)))
            upload.sendall(f"{head}Host: localhost\r\n\r\n".encode() + b" " * 300_000)
        stop, large = threading.Event(), json.dumps({"problem": _dense_problem(300)}).encode()
        for _ in range(BUSY_UPLOADS):
            caller = Server(server.port, server.store_url, "noisy")
            thread = threading.Thread(target=_upload_until, args=[stop, caller, large])
            thread.start()
            stack.callback(thread.join)
        stack.callback(stop.set)
        # Until the readers that it needs have started.
        time.sleep(3)
        yield noisy


def _between(start: str, end: str) -> float:
    return (datetime.fromisoformat(end) - datetime.fromisoformat(start)).total_seconds()


def _sample(quiet: Server) -> tuple[dict[str, list[float]], list[dict[str, Any]]]:
    """The seconds of each kind of request, and the jobs that were submitted."""
    times, jobs = defaultdict(list), []
    for number in range(SAMPLES):
        # A new connection each time, so that every web process is met.
        quiet.connection.close()
        times["`/healthz`, on a new connection"].append(seconds(quiet.call, "/healthz"))
        body = gzip.compress(json.dumps(SUBMISSION).encode())
        began = time.perf_counter()
        url = "/v1/jobs/" + quiet.call("/v1/jobs", body)["id"]
        times["submit a small gzipped job"].append(time.perf_counter() - began)
        jobs.append(quiet.call(f"{url}?wait=60"))
        # So that requests fall at every point of the neighbour's jobs, not just as one starts.
        time.sleep(JOB_SECONDS * (number % 10 + 0.5) / 10)
        times["get the job"].append(seconds(quiet.call, url))
        times["list 10 jobs"].append(seconds(quiet.call, "/v1/jobs?limit=10"))
    return times, jobs


def _webhook_delay(quiet: Server) -> float:
    with socket.create_server(("127.0.0.1", 0)) as listener:
        listener.settimeout(60)
        url = f"http://127.0.0.1:{listener.getsockname()[1]}/"
        quiet.call("/v1/jobs?wait=60", SUBMISSION | {"webhook_url": url})
        began = time.perf_counter()
        with listener.accept()[0] as connection:
            connection.recv(2**16)
            connection.sendall(b"HTTP/1.1 204 No Content\r\n\r\n")
        return time.perf_counter() - began


def compare_with_a_neighbour(data_dir: Path) -> str:
    with serving(data_dir, **_SETTINGS) as server:
        quiet = Server(server.port, server.store_url, "quiet")
        with closing(quiet.connection):
            for _ in range(10):
                quiet.connection.close()
                quiet.solve(1)
            idle, _ = _sample(quiet)
            idle["from a job's end to its webhook"] = [_webhook_delay(quiet) for _ in range(9)]
            with _noise(server) as noisy:
                loud, jobs = _sample(quiet)
                loud["from a job's end to its webhook"] = [_webhook_delay(quiet) for _ in range(9)]
                noisy.connection.close()
                theirs = noisy.call("/v1/jobs?status=finished&limit=1000")["jobs"]

    setting = (
        f"A noisy neighbour, with one worker. It has {BACKLOG:,} jobs of {JOB_SECONDS} s queued, "
        f"{STALLED_UPLOADS} uploads stalled, {BUSY_UPLOADS} callers sending problems of 90,000 "
        f"entries without pause, and {HUNG_WEBHOOKS} webhooks to a receiver that never answers. "
        "Another key sees, in ms:"
    )
    heads, rows = ["", "idle, median", "noisy, median", "ratio", "noisy, 90th percentile"], []
    for name, times in loud.items():
        before, after = 1000 * median(idle[name]), 1000 * median(times)
        tail = 1000 * quantiles(times, n=10, method="inclusive")[-1]
        rows.append([name, f"{before:.1f}", f"{after:.1f}", f"{after / before:.2f}", f"{tail:.1f}"])
    longest = max(_between(job["created_at"], job["started_at"]) for job in jobs)
    overtaken = sum(
        any(job["created_at"] < other["started_at"] < job["started_at"] for other in theirs)
        for job in jobs
    )
    return (
        f"{textwrap.fill(setting, 100)}\n\n{markdown(heads, rows)}"
        f"\nIts {len(jobs)} jobs waited {longest:.2f} s at most. A job of the neighbour's started "
        f"while {overtaken} of them waited.\n"
    )
