"""Models that every way in has to cope with."""

import random

# Its two totals differ in their last digit.
ROUNDED = {
    "variables": ["x", "y"],
    "rows": ["supply", "demand"],
    "c": [1, 2],
    "A": [[1, 1], [1, 1]],
    "relations": "=",
    "b": [0.3, 0.1 + 0.2],
    "bounds": [0, None],
}


def market_split():
    """Halve six sums at once. Any choice is feasible, and proving the best one takes ages."""
    generator = random.Random(6)
    choices = [f"x{j}" for j in range(40)]
    rows = [{name: generator.randint(1, 99) for name in choices} for _ in range(6)]
    misses = [{f"over{i}": -1, f"under{i}": 1} for i in range(6)]
    slacks = [name for miss in misses for name in miss]
    return {
        "variables": choices + slacks,
        "c": dict.fromkeys(slacks, 1),
        "offset": 100,
        "A": [row | miss for row, miss in zip(rows, misses, strict=True)],
        "relations": "=",
        "b": [sum(row.values()) // 2 for row in rows],
        "bounds": [[0, 1]] * len(choices) + [[0, None]] * len(slacks),
        "integer": choices,
    }
