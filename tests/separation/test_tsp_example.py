"""The travelling-salesman example, and the code in its page."""

import re
from itertools import combinations, pairwise, permutations
from pathlib import Path
from random import Random
from xml.etree import ElementTree

import pytest

from benchmarks.tsp import EXAMPLE, with_highs
from tests.support.hidden_rows import checked

PAGE = Path(__file__).parent.parent.parent / "docs" / "rows-on-demand.md"


def test_the_oracle_accepts_only_if_no_cut_is_light():
    for random in map(Random, range(200)):
        roads = list(combinations(range(6), 2))
        used = {road: random.randint(1, 4) for road in random.sample(roads, random.randint(0, 12))}

        def leaving(group, used=used):
            return sum(amount for (i, j), amount in used.items() if (i in group) != (j in group))

        least = min(leaving(group) for k in (1, 2, 3) for group in combinations(range(6), k))
        assert not EXAMPLE.short_loops(6, used, least)
        assert {leaving(group) for group in EXAMPLE.short_loops(6, used, least + 1)} == {least}


def test_the_tour_is_the_best_of_all():
    cities = EXAMPLE.random_cities(8, seed=4)
    best = min(
        sum(EXAMPLE.length(cities, road) for road in pairwise((0, *order, 0)))
        for order in permutations(range(1, 8))
    )
    result = checked(EXAMPLE.solve(cities, whole=True))
    assert result.objective == best
    drawing = ElementTree.fromstring(EXAMPLE.picture([EXAMPLE.panel(cities, result.x, "", 0)]))
    assert len(drawing.findall(".//{*}path")) == 8


@pytest.mark.parametrize("whole", [False, True])
def test_it_agrees_with_highs(whole):
    cities = EXAMPLE.random_cities(30, seed=2)
    result = checked(EXAMPLE.solve(cities, whole=whole))
    assert result.stats["rows_added"]
    assert float(result.objective) == pytest.approx(with_highs(cities, whole=whole)[0])


def test_the_page_runs_as_it_stands():
    exec("".join(re.findall(r"```python\n(.*?)```", PAGE.read_text(), re.DOTALL)), {})
