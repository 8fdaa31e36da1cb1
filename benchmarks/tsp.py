"""The travelling-salesman example beside the same loop on HiGHS: python -m benchmarks.tsp [SEEDS]

Both use the example's minimum cuts, first on the relaxation and then on whole optima. HiGHS keeps
its basis between rounds, on one thread, and its cuts are found in floats. Times are processor
seconds, with the building of the problem and the oracle.
"""

import runpy
import sys
import time
from itertools import combinations
from pathlib import Path
from statistics import geometric_mean
from types import SimpleNamespace
from typing import Any

import highspy
import numpy as np

from benchmarks.pages import DOCS, write_section
from benchmarks.tables import markdown
from ellipsolve.solver import warm_up

EXAMPLE = SimpleNamespace(**runpy.run_path(str(Path(__file__).parent.parent / "examples/tsp.py")))
TASKS = (("subtour bound", 100, False), ("best tour", 40, True))
MARGIN = 1e-6


def with_highs(cities: list[tuple[int, int]], *, whole: bool) -> tuple[float, int]:
    """The objective, and the number of rounds."""
    count, roads = len(cities), list(EXAMPLE.roads_between(len(cities)).values())
    column, every = {road: j for j, road in enumerate(roads)}, np.arange(len(roads))
    solver: Any = highspy.Highs()  # type: ignore[no-untyped-call]
    # HiGHS refuses to run on fewer threads than an earlier solve in this process had.
    solver.resetGlobalScheduler(True)
    for name, value in {"output_flag": False, "threads": 1, "mip_rel_gap": 0.0}.items():
        solver.setOptionValue(name, value)
    solver.addVars(len(roads), np.zeros(len(roads)), np.ones(len(roads)))
    solver.changeColsCost(len(roads), every, [EXAMPLE.length(cities, road) for road in roads])

    def add_row(lower: float, upper: float, columns: list[int]) -> None:
        solver.addRow(lower, upper, len(columns), columns, np.ones(len(columns)))

    def rounds_until_accepted() -> int:
        rounds = 0
        while True:
            solver.run()
            if solver.getModelStatus() != highspy.HighsModelStatus.kOptimal:
                raise RuntimeError(f"HiGHS ended with {solver.getModelStatus()}")
            rounds += 1
            amounts = zip(roads, solver.getSolution().col_value, strict=True)
            used = {road: amount for road, amount in amounts if amount > MARGIN**2}
            if not (groups := EXAMPLE.short_loops(count, used, 2 - MARGIN)):
                return rounds
            for group in sorted(map(sorted, groups)):
                add_row(-np.inf, len(group) - 1, [column[r] for r in combinations(group, 2)])

    for city in range(count):
        add_row(2, 2, [j for j, road in enumerate(roads) if city in road])
    rounds = rounds_until_accepted()
    if whole:
        solver.changeColsIntegrality(len(roads), every, np.ones(len(roads), np.uint8))
        rounds += rounds_until_accepted()
    return solver.getObjectiveValue(), rounds


def table(seeds: int) -> str:
    rows: list[list[object]] = []
    for task, count, whole in TASKS:
        ratios = []
        for seed in range(1, seeds + 1):
            cities = EXAMPLE.random_cities(count, seed)
            started = time.process_time()
            result = EXAMPLE.solve(cities, whole=whole)
            between = time.process_time()
            objective, rounds = with_highs(cities, whole=whole)
            own, peer = between - started, time.process_time() - between
            assert result.verdict == "optimal"
            assert abs(objective - result.objective) < 1e-3
            ratios.append(own / peer)
            figures = [result.stats["rounds"], f"{own:.2f}", rounds, f"{peer:.2f}"]
            rows.append(
                [f"{task} of {count}", seed, result.objective, *figures, f"{own / peer:.1f}"]
            )
        rows.append(["geometric mean", *[""] * 6, f"{geometric_mean(ratios):.1f}"])
    heads = ["cities", "seed", "optimum", "rounds", "seconds", "HiGHS, rounds", "HiGHS, seconds"]
    return markdown([*heads, "ratio"], rows)


if __name__ == "__main__":
    warm_up()
    seeds = int(sys.argv[1]) if len(sys.argv) > 1 else 5
    write_section(DOCS / "rows-on-demand.md", "tsp", table(seeds))
