import json
from fractions import Fraction

import pytest

from ellipsolve.errors import InvalidProblem, LimitExceeded
from ellipsolve.formats import parse_json, result_from_json
from ellipsolve.result import Branch, Conflict, Leaf, Ranges, Result


def test_every_field_survives_json():
    long = Fraction(7**90_000, 3**90_000)
    vectors = ("x", "limit_point", "duals", "reduced_costs", "farkas", "ray")
    result = Result(
        "unknown",
        reason="time_limit",
        objective=long,
        bound=Fraction(-1, 3),
        **{name: {name: long} for name in vectors},
        tree=[Branch("a", Fraction(2)), Leaf(farkas={"r": Fraction(1)}), Leaf(duals={})],
        conflict=Conflict(["r"], ["a"], Fraction(1, 2)),
        ranges=Ranges({"a": (None, Fraction(1))}, {"r": (Fraction(0), None)}),
        unexplained="no time",
        method="deep-cut",
        stats={"seconds": 0.25, "iterations": 3},
    )
    assert result_from_json(parse_json(json.dumps(result.to_json() | {"news": 1}))) == result


@pytest.mark.parametrize(
    ("fields", "pointer"),
    [
        ({"verdict": "solved"}, "/verdict"),
        ({"x": ["1"]}, "/x"),
        ({"x": {"a/b": True}}, "/x/a~1b"),
        ({"objective": "1/0"}, "/objective"),
        ({"tree": {}}, "/tree"),
        ({"tree": [{"branch": "a"}]}, "/tree/0/at"),
        ({"tree": [{"farkas": {}, "duals": {}}]}, "/tree/0"),
        ({"tree": [None]}, "/tree/0"),
        ({"conflict": {"rows": [1]}}, "/conflict/rows/0"),
        ({"ranges": {"c": {"a": [1]}}}, "/ranges/c/a"),
    ],
)
def test_a_malformed_result_is_refused_with_the_place(fields, pointer):
    with pytest.raises(InvalidProblem) as caught:
        result_from_json({"verdict": "optimal"} | fields, pointer="/result")
    assert caught.value.faults[0].pointer == "/result" + pointer


def test_a_huge_exponent_is_not_expanded():
    with pytest.raises(LimitExceeded, match="/x/a"):
        result_from_json({"verdict": "feasible", "x": {"a": "1e999999999999"}})
