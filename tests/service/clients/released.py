"""A program written against the release. Its client checks each proof with the released checker."""

import random
import sys
from fractions import Fraction

import ellipsolve

TEXTBOOK = {
    "sense": "max",
    "c": [12, 15],
    "A": [[4, 3], [2, 5]],
    "b": [12, 10],
    "bounds": [0, None],
}


def knapsack(seed, items):
    draw = random.Random(seed).randint
    weights = [[draw(10, 99) for _ in range(items)] for _ in range(3)]
    values = [sum(column) + draw(0, 30) for column in zip(*weights, strict=True)]
    sides = {"A": weights, "b": [sum(row) // 2 for row in weights]}
    return {"sense": "max", "c": values, **sides, "bounds": [0, 1], "integer": True}


with ellipsolve.Client(sys.argv[1]) as client:
    assert client.solve(TEXTBOOK, explain=True).objective == Fraction(300, 7)
    assert client.solve(TEXTBOOK | {"integer": True}).objective == 39
    assert client.solve(TEXTBOOK | {"Q": [[-2, 0], [0, -2]]}).verdict == "optimal"
    assert client.solve(TEXTBOOK | {"b": [-1, 10]}, explain=True).conflict.rows == ["r1"]
    assert client.solve(TEXTBOOK | {"bounds": [None, None], "c": [1, 0]}).verdict == "unbounded"
    rounded = {"A": [[1], [1]], "relations": [">=", "<="], "b": [0.1 + 0.2, 0.3]}
    assert client.solve(rounded).verdict == "infeasible"

    # These are past plain branching's first thousand nodes, where version 2 would bring cuts.
    assert client.solve(knapsack(1, 24)).verdict == "optimal"
    assert client.solve(knapsack(2, 100), iteration_limit=3000).reason == "iteration_limit"
    no_whole_point = {"A": [[6, -9]], "relations": "=", "b": [4], "integer": True}
    assert client.solve(no_whole_point, time_limit=0.5).verdict == "unknown"

    batch = client.wait_batch(client.submit_batch([TEXTBOOK, knapsack(3, 8)], labels="ab"))
    job = client.get(batch.jobs[0].id)
    assert (job.label, job.result.objective) == ("a", Fraction(300, 7))
    assert list(client.follow(job))[-1] == job.progress
    assert job.id in [listed.id for listed in client.jobs("finished")]
    assert client.cancel(client.submit(knapsack(4, 40), method="khachiyan")).status == "canceled"
    client.delete(job)
print(ellipsolve.__file__)
