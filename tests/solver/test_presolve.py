from ellipsolve import Problem
from ellipsolve.solver.presolve import presolve
from ellipsolve.solver.program import Program
from tests.support.solving import proved

ROWS = {
    "singleton": ({"a": 2}, "<=", 6),
    "forcing": ({"d": 1, "e": 1, "fixed": 1}, "<=", 5),
    "slack": ({"a": 1, "b": 1}, ">=", -1),
    "first": ({"a": 1, "b": 1, "d": 1}, "=", 4),
    "second": ({"b": 1, "c": 1}, "=", 2),
    "sum": ({"a": 1, "b": 2, "c": 1}, "=", 6),
}


def problem(**sides):
    return Problem(
        variables=["a", "b", "c", "d", "e", "fixed"],
        bounds=[[0, None]] * 5 + [[5, 5]],
        rows=list(ROWS),
        A=[terms for terms, _, _ in ROWS.values()],
        relations=[relation for _, relation, _ in ROWS.values()],
        b=[sides.get(name, side) for name, (_, _, side) in ROWS.items()],
        c={"a": -1, "d": -7, "e": -2, "fixed": 1},
    )


def test_every_rule_removes_its_rows():
    reduced = presolve(Program.from_model(problem().model), lambda: None).program
    assert reduced.names[: reduced.width] == ["a", "b", "c"]
    assert len(reduced.rows) == 2


def test_removed_rows_get_their_duals_back():
    result = proved(problem(), method="multi-cut")
    assert result.objective == 2
    assert result.duals["singleton"] < 0
    assert result.duals["forcing"] <= -7


def test_a_dependent_row_that_disagrees_stays_and_is_proved_wrong():
    result = proved(problem(sum=7), method="multi-cut")
    assert result.verdict == "infeasible"
    assert "sum" in result.farkas
