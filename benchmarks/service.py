"""What the service adds to a job, beside an empty job on a stock RQ worker on the same store.

Run `python -m benchmarks.service`. It rewrites the tables of docs/operations.md, or those named:
`rq`, `reads`, `neighbour`.
"""

import json
import sys
import tempfile
from contextlib import closing
from pathlib import Path
from statistics import median

from redis import Redis
from rq import Queue

from benchmarks.neighbour import compare_with_a_neighbour
from benchmarks.pages import DOCS, write_section
from benchmarks.serving import SUBMISSION, Server, seconds, serving, started
from benchmarks.tables import markdown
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


def compare_with_rq(data_dir: Path) -> str:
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

    rows = []
    for name, samples in (("median round trip, ms", trips), ("jobs a second", rates)):
        ours, stock = map(median, samples)
        rows.append([name, f"{ours:.1f}", f"{stock:.1f}", f"{ours / stock:.2f}"])
    table = markdown(["", "textbook example over HTTP", "empty job, stock RQ", "ratio"], rows)
    cost = f"{memory / 1000:.1f} kB of memory and {1000 * (user + system):.1f} ms of processor time"
    return f"With `appendfsync {fsync}`:\n\n{table}\nA textbook job costs the store {cost}.\n"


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


def compare_store_sizes(folder: Path) -> str:
    with serving(folder / "few", workers="0") as few, serving(folder / "many", workers="0") as many:
        few_reads, many_reads = fill(few, STORED_JOBS[0]), fill(many, STORED_JOBS[1])
        rows = []
        for name in few_reads:
            pairs = [
                (seconds(few.call, few_reads[name]), seconds(many.call, many_reads[name]))
                for _ in range(ROUNDS * READS)
            ]
            small, large = (1000 * median(column) for column in zip(*pairs, strict=True))
            rows.append([name, f"{small:.2f}", f"{large:.2f}", f"{large / small:.2f}"])
    table = markdown(["stored jobs", *(f"{count:,}" for count in STORED_JOBS), "ratio"], rows)
    return f"Reads, with the stored jobs all queued:\n\n{table}"


def main() -> None:
    tables = {
        "rq": compare_with_rq,
        "reads": compare_store_sizes,
        "neighbour": compare_with_a_neighbour,
    }
    with tempfile.TemporaryDirectory() as folder:
        for name in sys.argv[1:] or tables:
            write_section(DOCS / "operations.md", name, tables[name](Path(folder) / name))


if __name__ == "__main__":
    main()
