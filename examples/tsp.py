"""The travelling salesman, with one row for each of the 2ⁿ⁻¹ ways to split the cities in two.

A variable says how much of a road is used, and each city has two roads. That still allows several
short loops, so a tour must also cross every split twice. Those rows are far too many to list, but
a minimum cut finds a broken one.

    python examples/tsp.py [SEED]

proves the subtour bound of 100 cities, then the best tour of 40, and draws both in tsp.svg.
"""

import math
import random
import sys
from fractions import Fraction
from itertools import combinations
from pathlib import Path

import ellipsolve

City = tuple[int, int]
Road = tuple[int, int]
SIDE = 1000


def random_cities(count: int, seed: int) -> list[City]:
    draw = random.Random(seed)
    return [(draw.randrange(SIDE), draw.randrange(SIDE)) for _ in range(count)]


def roads_between(count: int) -> dict[str, Road]:
    return {f"road_{i}_{j}": (i, j) for i, j in combinations(range(count), 2)}


def length(cities: list[City], road: Road) -> int:
    return round(math.dist(cities[road[0]], cities[road[1]]))


def short_loops(count: int, used: dict[Road, int], least: int) -> set[frozenset[int]]:
    """Groups of cities that roads of less than `least` in all leave. If there is any such group,
    one is found: Stoer and Wagner's method meets a minimum cut among the cuts that it tries."""
    links: dict[int, dict[int, int]] = {city: {} for city in range(count)}
    for (i, j), amount in used.items():
        links[i][j] = links[j][i] = amount
    merged = {city: frozenset([city]) for city in links}
    everywhere, groups = frozenset(links), set()
    while len(links) > 1:
        # Visit the cities, always taking the one most tightly linked to those visited.
        pull, order = dict.fromkeys(links, 0), []
        while pull:
            order.append(city := max(pull, key=pull.__getitem__))
            leaving = pull.pop(city)
            for other in links[city].keys() & pull.keys():
                pull[other] += links[city][other]
        *_, before, last = order
        if leaving < least:
            groups.add(min(merged[last], everywhere - merged[last], key=len))
        merged[before] |= merged.pop(last)
        for other, amount in links.pop(last).items():
            del links[other][last]
            if other != before:
                links[before][other] = links[other][before] = links[before].get(other, 0) + amount
    return groups


def solve(cities: list[City], *, whole: bool) -> ellipsolve.Result:
    count, roads = len(cities), roads_between(len(cities))
    problem = ellipsolve.Problem(
        variables=list(roads),
        c=[length(cities, road) for road in roads.values()],
        rows=[f"city_{city}" for city in range(count)],
        A=[{name: 1 for name, road in roads.items() if city in road} for city in range(count)],
        relations="=",
        b=[2] * count,
        bounds=[0, 1],
        integer=list(roads) if whole else None,
    )

    def subtour_rows(x: dict[str, Fraction]) -> dict[str, object]:
        # To accept a point is part of the verdict, so the cut is exact: in whole numbers.
        scale = math.lcm(*(amount.denominator for amount in x.values()))
        used = {roads[name]: int(amount * scale) for name, amount in x.items() if amount}
        groups = sorted(map(sorted, short_loops(count, used, 2 * scale)))
        # With two roads at each city, this says that at least two roads leave the group.
        return {
            "A": [{f"road_{i}_{j}": 1 for i, j in combinations(group, 2)} for group in groups],
            "b": [len(group) - 1 for group in groups],
        }

    return ellipsolve.solve(problem, separate=subtour_rows, proof_version=2)


def panel(cities: list[City], x: dict[str, Fraction], title: str, left: int) -> str:
    parts = [f'<text y="-45" font-size="40">{title}</text>']
    for name, (i, j) in roads_between(len(cities)).items():
        if x[name]:
            style = 'stroke="#1f4e79"' if x[name] == 1 else 'stroke="#d95f02" stroke-dasharray="12"'
            path = "M{},{} L{},{}".format(*cities[i], *cities[j])
            parts.append(f'<path d="{path}" stroke-width="5" {style}/>')
    parts += [f'<circle cx="{east}" cy="{south}" r="8"/>' for east, south in cities]
    return "\n".join([f'<g transform="translate({left},110)">', *parts, "</g>"])


def picture(panels: list[str]) -> str:
    return "\n".join(
        [
            '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 2200 1220" width="880"',
            ' font-family="sans-serif"><rect width="100%" height="100%" fill="white"/>',
            *panels,
            '<text x="50" y="1180" font-size="34" fill="#b34e00">Dashed: used in part</text>',
            "</svg>\n",
        ]
    )


def main(seed: int) -> None:
    panels = []
    for count, whole, what in ((100, False, "Subtour bound"), (40, True, "Best tour")):
        cities = random_cities(count, seed)
        result = solve(cities, whole=whole)
        assert result.verdict == "optimal"
        assert ellipsolve.check(result.problem, result)
        title, stats = f"{what} of {count} cities: {result.objective}", result.stats
        used = result.problem.size["rows"] - count
        print(
            f"{title}, proved in {stats['seconds']:.1f} s and {stats['rounds']} rounds. The oracle "
            f"gave {stats['rows_added']} rows; the proof uses {used}."
        )
        panels.append(panel(cities, result.x, title, left=50 + 1100 * len(panels)))
    Path("tsp.svg").write_text(picture(panels))
    print("Drew both in tsp.svg.")


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 1)
