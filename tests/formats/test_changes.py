"""`Problem.changed`: what each change means, what is refused, and what stays shared."""

from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest
from scipy import sparse

from ellipsolve import Problem, check, solve
from ellipsolve.errors import InvalidProblem, LimitExceeded
from ellipsolve.formats.json.rows import rows_from_json
from ellipsolve.limits import DEFAULT_LIMITS

FIELDS = {
    "sense": "max",
    "variables": ["x", "y"],
    "c": [12, 15],
    "rows": ["wood", "time", "least", "mix", "band"],
    "A": [[4, 3], [2, 5], [1, 1], [1, -1], [1, 2]],
    "relations": ["<=", "<=", ">=", "=", "between"],
    "b": [12, 10, 1, 0, [1, 9]],
    "bounds": [0, None],
}


def workshop(**fields):
    return Problem(**FIELDS | fields)


def sides(problem, name):
    row = problem.model.rows[problem.model.row_positions[name]]
    return row.lower, row.upper


def test_all_changes_together_give_the_problem_written_out_and_leave_the_base_alone():
    base = workshop()
    changed = base.changed(
        b={"wood": 14},
        c={"x": 11},
        bounds={"y": [0, 1]},
        add={"rows": ["extra"], "A": [{"x": 1, "y": 1}], "relations": "<=", "b": [3]},
        remove=["time", "mix"],
    )
    assert changed == workshop(
        c=[11, 15],
        rows=["wood", "least", "band", "extra"],
        A=[[4, 3], [1, 1], [1, 2], [1, 1]],
        relations=["<=", ">=", "between", "<="],
        b=[14, 1, [1, 9], 3],
        bounds=[[0, None], [0, 1]],
    )
    assert base == workshop()
    result = solve(changed)
    assert result.objective == 37
    assert check(changed, result)
    assert changed.changed(b={"extra": 2}).model.rows[-1].upper == 2


@pytest.mark.parametrize(
    ("name", "side", "expected"),
    [
        ("wood", "29/2", (None, Fraction(29, 2))),
        ("least", np.float64(0.1), (Fraction(1, 10), None)),
        ("mix", Fraction(1, 3), (Fraction(1, 3), Fraction(1, 3))),
        ("band", (2, 8), (2, 8)),
        ("band", [None, 8], (None, 8)),
        ("mix", np.array([-1, 1]), (-1, 1)),
        ("wood", [3, "inf"], (3, None)),
    ],
)
def test_a_number_keeps_the_relation_and_a_pair_sets_both_sides(name, side, expected):
    assert sides(workshop().changed(b={name: side}), name) == expected


def test_an_infinite_side_leaves_the_row_out():
    changed = workshop().changed(b={"wood": float("inf")})
    assert changed == workshop().changed(remove={"wood"})
    assert changed.warnings == ["Rows that limit nothing were left out: 'wood'."]


def test_lists_give_every_value_by_position():
    fields = {"b": [1, 2, 3, 4, [5, 6]], "c": np.array([0, 2.5]), "bounds": [(1, 2), (None, 3)]}
    assert workshop().changed(**fields) == workshop(**fields)
    assert workshop().changed(bounds=[0, 1]) == workshop(bounds=[0, 1])


def test_a_cost_of_zero_is_no_term_and_leaves_an_objective():
    assert workshop().changed(c={"x": 0, "y": 0}).model.cost == {}


def test_costs_give_a_problem_without_objective_one():
    base = workshop(c=None, sense="min")
    assert base.changed(c={}).model.cost is None
    changed = base.changed(c={"y": 1})
    assert changed == workshop(c=[0, 1], sense="min")
    assert changed.warnings == ["The base has no objective. The costs in `c` are minimised."]


def test_a_removed_name_can_be_added_again():
    changed = workshop().changed(remove=["wood"], add={"rows": ["wood"], "A": [[5, 3]], "b": [9]})
    assert [row.name for row in changed.model.rows] == ["time", "least", "mix", "band", "wood"]
    assert changed.model.rows[-1].terms == {0: 5, 1: 3}


def test_made_up_names_clash_with_none():
    base = Problem(A=[[1], [2]], b=[1, 2], rows=["r3", "r5"])
    changed = base.changed(add={"A": sparse.csr_array([[1], [2]]), "b": np.ones(2)}, remove=["r3"])
    assert [row.name for row in changed.model.rows] == ["r5", "r4", "r6"]


def test_rows_are_read_against_a_model():
    given = {"A": [{"y": "1/2"}, [1, 0]], "relations": [">", "between"], "b": [1, [2, 3]]}
    first, second = rows_from_json(workshop().model, given)
    assert (first.name, first.terms, first.lower, first.strict) == ("r6", {1: 0.5}, 1, True)
    assert (second.name, second.terms, second.lower, second.upper) == ("r7", {0: 1}, 2, 3)


@pytest.mark.parametrize(
    ("changes", "pointer", "words"),
    [
        ({"b": {"wod": 1}}, "/b/wod", "Did you mean 'wood'?"),
        ({"b": {"band": 1}}, "/b/band", "[low, high]"),
        ({"b": {"band": [3, 1]}}, "/b/band", "exceeds"),
        ({"b": {"wood": None}}, "/b/wood", "not a number"),
        ({"b": {"wood": "-inf"}}, "/b/wood", "No point"),
        ({"b": {"wood": 1}, "remove": ["wood"]}, "/b/wood", "both changed and removed"),
        ({"b": [1, 2]}, "/b", "2 right-hand sides for 5 rows"),
        ({"b": 14}, "/b", "by name"),
        ({"c": {"z": 1}}, "/c/z", "none can be added"),
        ({"c": {"x": "1,5"}}, "/c/x", "comma"),
        ({"c": [1]}, "/c", "1 coefficients for 2"),
        ({"bounds": {"X": [0, 1]}}, "/bounds/X", "Did you mean 'x'?"),
        ({"bounds": {"x": 1}}, "/bounds/x", "[low, high]"),
        ({"remove": "time"}, "/remove", "List the names"),
        ({"remove": ["tim"]}, "/remove/0", "Did you mean 'time'?"),
        ({"remove": [0]}, "/remove/0", "not a name"),
        ({"add": {"A": [{"z": 1}], "b": [1]}}, "/add/A/0/z", "none can be added"),
        ({"add": {"A": [[1, 1]]}}, "/add/b", "missing"),
        ({"add": {"A": [[1, 1]], "b": [1], "rows": ["mix"]}}, "/add/rows/0", "already"),
        ({"add": {"A": [[1, 1]], "b": [1], "relation": ">="}}, "/add/relation", "'relations'"),
        ({"add": [[1, 1]]}, "/add", "not an object"),
        ({"rhs": {"wood": 1}}, "/rhs", "Did you mean 'b'?"),
    ],
)
def test_faults_name_the_place_and_the_mend(changes, pointer, words):
    with pytest.raises(InvalidProblem) as refusal:
        workshop().with_changes(changes, pointer="/changes")
    (fault,) = refusal.value.faults
    assert fault.pointer == f"/changes{pointer}"
    assert words in str(fault)


def test_a_strict_row_stays_strict_and_one_sided():
    base = Problem(A=[[1]], b=[1], relations="<")
    assert base.changed(b={"r1": 2}) == Problem(A=[[1]], b=[2], relations="<")
    with pytest.raises(InvalidProblem, match="strict, so it has one side"):
        base.changed(b={"r1": [0, 2]})


@pytest.mark.parametrize("kind", [{"integer": True}, {"Q": [[-1, 0], [0, -1]]}])
def test_a_strict_row_cannot_join_integers_or_q(kind):
    with pytest.raises(InvalidProblem, match="/add/relations: Row 'r6' is strict"):
        workshop(**kind).changed(add={"A": [[1, 1]], "b": [3], "relations": "<"})


@pytest.mark.parametrize("limit", [{"max_rows": 5}, {"max_nonzeros": 11}])
def test_the_limits_of_the_base_hold_for_the_whole(limit):
    base, add = workshop(limits=replace(DEFAULT_LIMITS, **limit)), {"A": [[1, 1]], "b": [3]}
    with pytest.raises(LimitExceeded, match="/add/A"):
        base.changed(add=add)
    assert base.changed(add=add, remove=["mix"]).size["rows"] == 5


def test_free_variables_are_warned_of_until_all_have_bounds():
    base = Problem(c={"x": 1, "y": 1}, A=[{"x": 1, "y": 1}], b=[1])
    moved = base.changed(b={"r1": 2})
    assert "`bounds` is absent" in moved.warnings_for(solve(moved))[0]
    one = base.changed(bounds={"x": [0, None]})
    assert one.warnings == ["`bounds` leaves these free, so they may be negative: 'y'."]
    assert Problem.from_json(one.to_json()) == one
    assert one.changed(bounds={"y": [0, 1]}).warnings == []


def test_what_stays_is_shared_with_the_base():
    problem = Problem(A=np.ones((30, 30)), b=np.ones(30), c=np.ones(30), bounds=[0, 1])
    base = problem.model
    side = problem.changed(b={"r2": 5}).model
    assert [a is b for a, b in zip(side.rows, base.rows, strict=True)].count(False) == 1
    assert side.rows[1].terms is base.rows[1].terms
    assert side.variables is base.variables
    assert side.cost is base.cost
    assert side.row_positions is base.row_positions
    bound = problem.changed(bounds={"x2": [0, 5]}).model
    assert [a is b for a, b in zip(bound.variables, base.variables, strict=True)].count(False) == 1
    assert bound.rows is base.rows
    assert bound.arrays is side.arrays is base.arrays is not None
    same = problem.changed(b={"r1": 1}, c={"x1": 1}, bounds=[0, 1]).model
    assert (same.rows, same.variables, same.cost) == (base.rows, base.variables, base.cost)
    assert same.rows is base.rows
    assert same.cost is base.cost
    for changes in ({"c": {"x1": 2}}, {"remove": ["r1"]}, {"add": {"A": [{"x1": 1}], "b": [1]}}):
        assert problem.changed(**changes).model.arrays is None


@pytest.mark.parametrize("slip", ["dept_1987_stock", "depot_1987_sotck", "DEPOT_1987_STOCK"])
def test_the_nearest_name_is_found_among_thousands(slip):
    problem = Problem(c={f"depot_{j}_stock": 1 for j in range(2000)}, A=[], b=[])
    with pytest.raises(InvalidProblem, match="Did you mean 'depot_1987_stock'"):
        problem.changed(c={slip: 2})
