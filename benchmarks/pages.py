"""Writes figures into the docs, so that none is copied by hand.

A generated section lies between the lines `<!-- name -->` and `<!-- /name -->`. The summary that
opens the benchmarks' page is filled by several commands, each of which replaces its own rows.
"""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path

from benchmarks.tables import Timing, mean_time, table_row

DOCS = Path(__file__).resolve().parent.parent / "docs"
BENCHMARKS, PROBLEMS = DOCS / "benchmarks.md", DOCS / "benchmark-problems.md"
OURS = "ellipsolve"
_PEERS = ("HiGHS", "SoPlex", "QSopt_ex", "GLPK", "SCIP", "Clarabel")

# Each solver's times on one set of problems.
Times = Mapping[str, Sequence[Timing]]


def write_section(page: Path, name: str, text: str) -> None:
    """Prints the text as well."""
    print(text, flush=True)
    section = f"(?s)(?<=<!-- {name} -->\n).*?(?=<!-- /{name} -->\n)"
    _replace(page, section, text, f"section <!-- {name} -->")


def write_summary(title: str, times: Times, page: Path = BENCHMARKS) -> None:
    """Replaces the figures of the row whose first cell is a link with this title."""
    ours = times[OURS]
    proved = f"{sum(timing.solved for timing in ours)} of {len(ours)}"
    ratios = [_ratio(ours, times[peer]) if peer in times else "" for peer in _PEERS]
    figures = table_row([proved, f"{mean_time(ours):.3f}", *ratios])
    print(title, figures, flush=True)
    row = rf"(?m)^(?P<kept>\| \[{re.escape(title)}\]\([^)]*\) )\|.*\n"
    _replace(page, row, figures, f"row for {title}")


def _ratio(ours: Sequence[Timing], theirs: Sequence[Timing]) -> str:
    ratio = mean_time(ours) / mean_time(theirs)
    text = f"{ratio:.2f}" if ratio >= 0.01 else f"{ratio:.1g}"
    return text if any(timing.solved for timing in theirs) else f"under {text}"


def _replace(page: Path, pattern: str, text: str, place: str) -> None:
    old = page.read_text(encoding="utf-8")
    new, count = re.subn(pattern, lambda match: match.groupdict().get("kept", "") + text, old)
    if count != 1:
        raise SystemExit(f"{page} needs exactly one {place}, and has {count}.")
    page.write_text(new, encoding="utf-8")
