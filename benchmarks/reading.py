"""Reading files, beside HiGHS's reader.

    python -m benchmarks.reading DATA

DATA is the folder of public test sets. Each time is the least processor time of a few runs, with
the garbage collection that follows.
"""

import argparse
import gc
import shutil
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path

import highspy

from benchmarks.models import dense_problem
from benchmarks.pages import DOCS, write_section
from benchmarks.tables import markdown
from ellipsolve import read, write

RUNS = 2


def seconds(reader: Callable[[Path], object], path: Path) -> float:
    times = []
    for _ in range(RUNS):
        started = time.process_time()
        model = reader(path)
        gc.collect(0)
        times.append(time.process_time() - started)
        del model
    return min(times)


def by_highs(path: Path) -> highspy.Highs:
    highs = highspy.Highs()  # type: ignore[no-untyped-call]
    highs.silent()
    if highs.readModel(str(path)) == highspy.HighsStatus.kError:
        raise ValueError(f"HiGHS cannot read {path}")
    return highs


def file_sets(data: Path, scratch: Path) -> Iterator[tuple[str, list[Path]]]:
    netlib = sorted((data / "netlib").glob("*.mps*"))
    yield "Netlib, gzipped MPS", netlib
    yield "large, gzipped MPS", sorted((data / "large").glob("*.mps*"))
    # HiGHS goes by a file's name.
    yield (
        "quadratic, gzipped QPS",
        [
            shutil.copyfile(path, scratch / path.name.replace(".QPS", ".mps"))
            for path in sorted((data / "quadratic").glob("*.QPS*"))
        ],
    )
    write(dense_problem(900, 300), scratch / "dense.mps")
    yield "dense 900×300, MPS", [scratch / "dense.mps"]
    for number, path in enumerate(netlib):
        write(read(path), scratch / f"{number}.lp")
    yield "Netlib, written as LP", sorted(scratch.glob("*.lp"))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    data, rows = parser.parse_args().data, []
    with tempfile.TemporaryDirectory() as scratch:
        for name, paths in file_sets(data, Path(scratch)):
            own, peer = (sum(seconds(by, path) for path in paths) for by in (read, by_highs))
            rows.append([name, len(paths), f"{own:.2f}", f"{peer:.2f}", f"{own / peer:.2f}"])
    heads = ["set", "files", "ellipsolve: s", "HiGHS: s", "ratio"]
    write_section(DOCS / "problems.md", "reading", markdown(heads, rows))


if __name__ == "__main__":
    main()
