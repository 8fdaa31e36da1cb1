"""Linear programs of the kinds that planners bring. At scale 1 each has about 10⁵ non-zeros."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

import numpy as np
from numpy.random import Generator

_Term = tuple[int, Any]
_Node = tuple[int, int]


class Plan:
    """Minimises, with every variable at least 0 unless it is given other bounds."""

    def __init__(self) -> None:
        self._rows: list[tuple[str, str, Any]] = []
        self._columns: list[list[tuple[str, Any]]] = []
        self._bounds: list[str] = []

    def variable(self, cost: Any = 0, *, upper: int | None = None, free: bool = False) -> int:
        j = len(self._columns)
        self._columns.append([("cost", cost)])
        if free:
            self._bounds.append(f" FR B x{j}")
        if upper is not None:
            self._bounds.append(f" UP B x{j} {upper}")
        return j

    def row(self, terms: Iterable[_Term], kind: str, side: Any) -> None:
        name = f"r{len(self._rows)}"
        self._rows.append((name, kind, side))
        for j, value in terms:
            if value:
                self._columns[j].append((name, value))

    def as_mps(self) -> str:
        lines = [
            "NAME model",
            "ROWS",
            " N cost",
            *(f" {k} {r}" for r, k, _ in self._rows),
            "COLUMNS",
        ]
        lines += [f" x{j} {r} {v}" for j, entries in enumerate(self._columns) for r, v in entries]
        lines += ["RHS", *(f" R {r} {s}" for r, _, s in self._rows if s), "BOUNDS", *self._bounds]
        return "\n".join([*lines, "ENDATA", ""])


def transport(random: Generator, scale: float) -> Plan:
    plan, places = Plan(), int(300 * scale**0.5)
    x = [[plan.variable(int(c)) for c in random.integers(1, 1000, places)] for _ in range(places)]
    for i in range(places):
        plan.row([(j, 1) for j in x[i]], "L", int(random.integers(80, 160)))
        plan.row([(row[i], 1) for row in x], "G", int(random.integers(50, 150)))
    return plan


def power_system(random: Generator, scale: float) -> Plan:
    """Capacities of wind, sun, gas and a battery, and their dispatch for each hour of a year."""
    plan, hours = Plan(), int(8760 * scale)
    wind, sun, gas, battery = (
        plan.variable(round(c * scale)) for c in (120000, 50000, 60000, 15000)
    )
    stored, breeze = [plan.variable() for _ in range(hours)], 0.35
    for t in range(hours):
        breeze = min(1, max(0, breeze + 0.03 * (0.35 - breeze) + random.normal(0, 0.05)))
        light = max(0, np.sin(np.pi * (t % 24 - 6) / 12)) * random.uniform(0.3, 1)
        green, burnt, into, out = (plan.variable(cost) for cost in (0, 90, 0, 0))
        plan.row([(green, 1), (wind, -round(breeze, 3)), (sun, -round(light, 3))], "L", 0)
        plan.row([(burnt, 1), (gas, -1)], "L", 0)
        plan.row([(stored[t], 1), (battery, -1)], "L", 0)
        plan.row([(stored[t], 1), (stored[t - 1], -1), (into, -0.95), (out, 1.05)], "E", 0)
        load = round(1000 + 250 * np.sin(np.pi * (t % 24 - 9) / 12) + random.normal(0, 40), 1)
        plan.row([(green, 1), (burnt, 1), (out, 1), (into, -1)], "E", load)
    return plan


def multicommodity(random: Generator, scale: float) -> Plan:
    plan, side, goods = Plan(), int(20 * scale**0.5), 20
    nodes = [(a, b) for a in range(side) for b in range(side)]
    steps = ((0, 1), (1, 0), (0, -1), (-1, 0))
    arcs = [((a, b), (a + c, b + d)) for a, b in nodes for c, d in steps]
    arcs = [(start, end) for start, end in arcs if min(end) >= 0 and max(end) < side]
    lengths = random.integers(1, 30, len(arcs)).tolist()
    on_arc: dict[tuple[_Node, _Node], list[_Term]] = defaultdict(list)
    for _ in range(goods):
        source, sink = (nodes[i] for i in random.choice(len(nodes), 2, replace=False))
        balance: dict[_Node, list[_Term]] = defaultdict(list)
        amount = int(random.integers(20, 60))
        for arc, length in [*zip(arcs, lengths, strict=True), ((source, sink), 100 * side)]:
            j = plan.variable(length)
            balance[arc[0]].append((j, 1))
            balance[arc[1]].append((j, -1))
            if length < 100 * side:
                on_arc[arc].append((j, 1))
        for node in nodes:
            plan.row(balance[node], "E", amount * ((node == source) - (node == sink)))
    for terms in on_arc.values():
        plan.row(terms, "L", int(random.integers(10, 40)))
    return plan


def production(random: Generator, scale: float) -> Plan:
    """Products share machines over a year of weeks, and stock carries over."""
    plan, products, weeks, machines = Plan(), int(400 * scale), 52, 30
    uses = [
        (random.choice(machines, 3, replace=False), random.uniform(0.2, 2, 3).round(2))
        for _ in range(products)
    ]
    load: dict[tuple[int, int], list[_Term]] = defaultdict(list)
    for use in uses:
        cost, keeping = round(random.uniform(5, 50), 2), round(random.uniform(0.1, 1), 2)
        before: list[_Term] = []
        for week in range(weeks):
            made, bought, left = map(plan.variable, (cost, round(3 * cost, 2), keeping))
            demand = int(random.integers(0, 40 + week))
            plan.row([(made, 1), (bought, 1), (left, -1), *before], "E", demand)
            before = [(left, 1)]
            for machine, hours in zip(*use, strict=True):
                load[machine, week].append((made, hours))
    for terms in load.values():
        plan.row(terms, "L", 33 * len(terms))
    return plan


def median_regression(random: Generator, scale: float) -> Plan:
    """Dense, and in full-length floats, as data from NumPy is."""
    plan, points, width = Plan(), int(5000 * scale), 40
    weights, truth = [plan.variable(free=True) for _ in range(width)], random.normal(size=width)
    for point in random.normal(size=(points, width)):
        errors = [(plan.variable(1), 1), (plan.variable(1), -1)]
        value = float(point @ truth + random.standard_t(3))
        plan.row([*zip(weights, point.tolist(), strict=True), *errors], "E", value)
    return plan


def covering(random: Generator, scale: float) -> Plan:
    plan, needs = Plan(), int(1000 * scale**0.5)
    covers: dict[int, list[_Term]] = defaultdict(list)
    for _ in range(int(20000 * scale)):
        j = plan.variable(int(random.integers(1, 100)), upper=1)
        for i in random.choice(needs, int(random.integers(4, 12)), replace=False):
            covers[i].append((j, 1))
    for terms in covers.values():
        plan.row(terms, "G", 1)
    return plan


PLANS: dict[str, Callable[[Generator, float], Plan]] = {
    make.__name__: make
    for make in (transport, power_system, multicommodity, production, median_regression, covering)
}


def write_plan(name: str, path: Path, scale: float = 1) -> Path:
    path.write_text(PLANS[name](np.random.default_rng(0), scale).as_mps())
    return path
