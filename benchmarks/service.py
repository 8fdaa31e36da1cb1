"""What the service adds to a job, beside an empty job on a stock RQ worker on the same store.

Run `python -m benchmarks.service`. It prints the tables of docs/operations.md.
"""

import json
import os
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from http.client import HTTPConnection
from pathlib import Path
from statistics import median
from typing import Any

from redis import Redis
from rq import Queue

from ellipsolve.formats.schema import TEXTBOOK
from ellipsolve.service.reading.submissions import read_job
from ellipsolve.service.settings import Settings
from ellipsolve.worker.store import Store
from ellipsolve.worker.store.shares import Share
from ellipsolve.worker.store.submission import submit

ROUNDS = 7
ROUND_TRIPS = 40
BURST = 100
READS = 100
STORED_JOBS = (10_000, 100_000)
BATCH = 250
SUBMISSION = {"problem": TEXTBOOK}


class Server:
    def __init__(self, port: int, store_url: str) -> None:
        self.connection = HTTPConnection("127.0.0.1", port)
        self.store_url = store_url

    def call(self, path: str, body: Any = None) -> Any:
        self.connection.request("POST" if body else "GET", path, body and json.dumps(body).encode())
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


def compare_with_rq(data_dir: Path) -> None:
    with (
        serving(data_dir, workers="1") as server,
        started("rq.cli", "worker", "--quiet", "--url", server.store_url, "stock"),
        Redis.from_url(server.store_url) as store,
    ):
        queue = Queue("stock", connection=store)

        def run_empty_jobs(count: int) -> None:
            jobs = [queue.enqueue("os.getpid") for _ in range(count)]
            while jobs[-1].latest_result(timeout=4) is None:
                pass

        contenders = (server.solve, run_empty_jobs)
        trips: tuple[list[float], ...] = ([], [])
        rates: tuple[list[float], ...] = ([], [])
        for run in contenders:
            run(10)
        # Taking turns spreads any other load on the machine over both.
        for _ in range(ROUNDS):
            for run, trip, rate in zip(contenders, trips, rates, strict=True):
                # The server closes a connection that idles through a long turn of the other's.
                server.connection.close()
                trip += [1000 * seconds(run, 1) for _ in range(ROUND_TRIPS)]
                rate.append(BURST / seconds(run, BURST))
        fsync = store.config_get("appendfsync")["appendfsync"]
        server.connection.close()
        before = store.info()
        server.solve(BURST)
        after = store.info()
        memory, user, system = (
            (after[name] - before[name]) / BURST
            for name in ("used_memory", "used_cpu_user", "used_cpu_sys")
        )

    print(f"One worker each, `appendfsync {fsync}`.\n")
    print("| | textbook example over HTTP | empty job, stock RQ | ratio |\n|---|--:|--:|--:|")
    for name, samples in (("median round trip, ms", trips), ("jobs a second", rates)):
        ours, stock = map(median, samples)
        print(f"| {name} | {ours:.1f} | {stock:.1f} | {ours / stock:.2f} |")
    cost = f"{memory / 1000:.0f} kB of memory and {1000 * (user + system):.1f} ms of processor time"
    print(f"\nA textbook job costs the store {cost}.\n")


def fill(server: Server, count: int) -> dict[str, str]:
    """Queues jobs, past HTTP to save time. Returns the reads to time, by name."""
    jobs = [read_job(json.dumps(SUBMISSION).encode(), {}, Settings())] * BATCH
    with closing(Store(server.store_url).database) as database:
        for _ in range(count // BATCH):
            receipt = submit(database, "", jobs, Share(count), as_batch=True)
    return {
        "poll one job, ms": f"/v1/jobs/{receipt.jobs[0].id}",
        "list the newest 50, ms": "/v1/jobs",
        "list 50 from the middle, by status, ms": f"/v1/jobs?status=queued&cursor={count // 2}",
    }


def compare_store_sizes(folder: Path) -> None:
    with serving(folder / "few", workers="0") as few, serving(folder / "many", workers="0") as many:
        few_reads, many_reads = fill(few, STORED_JOBS[0]), fill(many, STORED_JOBS[1])
        print("| stored jobs | {:,} | {:,} | ratio |\n|---|--:|--:|--:|".format(*STORED_JOBS))
        for name in few_reads:
            pairs = [
                (seconds(few.call, few_reads[name]), seconds(many.call, many_reads[name]))
                for _ in range(ROUNDS * READS)
            ]
            small, large = (1000 * median(column) for column in zip(*pairs, strict=True))
            print(f"| {name} | {small:.2f} | {large:.2f} | {large / small:.2f} |")


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        compare_with_rq(Path(folder) / "rq")
        compare_store_sizes(Path(folder))


if __name__ == "__main__":
    main()
