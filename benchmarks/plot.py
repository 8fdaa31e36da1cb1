"""How many problems each solver has solved by a given time."""

from pathlib import Path

from matplotlib.figure import Figure

from benchmarks.tables import Timing

_SOONEST = 1e-3


def plot_times(times: dict[str, list[Timing]], path: Path) -> None:
    figure = Figure(figsize=(7.5, 4), layout="constrained")
    axes = figure.subplots()
    latest = max(timing.seconds for timings in times.values() for timing in timings)
    for name, timings in times.items():
        solved = sorted(max(timing.seconds, _SOONEST) for timing in timings if timing.solved)
        in_floats = name == "HiGHS"
        axes.step(
            [_SOONEST, *solved, latest],
            [*range(len(solved) + 1), len(solved)],
            where="post",
            label=f"{name} (not exact)" if in_floats else name,
            linestyle=":" if in_floats else "-",
            linewidth=2.5 if name == "ellipsolve" else 1.5,
        )
    axes.set(xscale="log", xlabel="seconds for one problem", ylabel="Netlib problems solved")
    axes.grid(alpha=0.3)
    axes.legend(loc="lower right")
    figure.savefig(path, dpi=120)
