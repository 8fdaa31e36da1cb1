"""Changed problems, solved from the answer to the one before."""

import copy
import pickle
from dataclasses import asdict, replace
from fractions import Fraction
from random import Random

import pytest

from ellipsolve import Problem, solve
from ellipsolve.formats import result_from_json
from ellipsolve.options import Options
from ellipsolve.solver import solve_model
from ellipsolve.start import Start
from tests.support.changes import packing, random_changes
from tests.support.integer_problems import knapsacks, mixed
from tests.support.random_problems import CLOSED, random_problem, tiny
from tests.support.random_quadratic import planted_quadratic
from tests.support.solving import TEXTBOOK, Log, proved


def stored(result):
    start = Start.of(result)
    return start and Start.unpacked(start.packed())


def agrees_with_fresh(problem, result, **options):
    fresh = proved(problem, **options)
    assert (result.verdict, result.objective) == (fresh.verdict, fresh.objective), problem.to_json()


WAYS = {
    "in process": lambda result: result,
    "pickled": lambda result: pickle.loads(pickle.dumps(result)),
    "from JSON": lambda result: result_from_json(result.to_json()),
}


@pytest.mark.parametrize("way", WAYS)
def test_chains_of_changes_to_small_problems_of_every_shape(way):
    for seed in range(12):
        random = Random(f"{way} {seed}")
        problem = Problem(**random_problem(random, relations=CLOSED))
        result = proved(problem)
        for _ in range(3):
            problem = problem.changed(**random_changes(random, problem))
            result = proved(problem, start=WAYS[way](result))
            agrees_with_fresh(problem, result)


@pytest.mark.parametrize("way", WAYS)
def test_pivots_do_the_work_and_the_log_stays_empty(way):
    random, workers = Random(way), set()
    for _ in range(5):
        base = proved(problem := packing(random))
        assert base.stats["solved_by"] == "ellipsoids"
        for _ in range(6):
            changed, log = problem.changed(**random_changes(random, problem)), Log()
            result = proved(changed, start=WAYS[way](base), observer=log)
            agrees_with_fresh(changed, result)
            if result.verdict == "optimal":
                workers.add(result.stats["solved_by"])
                assert not log
                assert bool(result.stats["pivots"]) == (result.stats["solved_by"] == "pivots")
    assert workers == {"start", "pivots"}


def test_a_stored_start_needs_no_ellipsoid():
    base = proved(problem := packing(Random(1)))
    changed = problem.changed(b={next(iter(base.duals)): 30}, remove=[list(base.duals)[-1]])
    result = solve_model(changed.model, Options(), None, stored(base))
    assert (result.stats["solved_by"], result.stats["iterations"]) == ("pivots", 0)
    agrees_with_fresh(changed, result)


def test_the_base_is_left_as_it_was():
    base = proved(problem := Problem(**TEXTBOOK))
    before = base.to_json()
    result = proved(problem.changed(b={"r1": 30}, c={"x2": 40}), start=base)
    assert (result.objective, result.duals) == (80, {"r2": 8})
    assert base.to_json() == before


@pytest.mark.parametrize("field", ["x", "duals", "reduced_costs"])
@pytest.mark.parametrize("damage", ["wrong", "missing", "foreign"])
def test_a_damaged_start_changes_no_answer(field, damage):
    base = proved(problem := packing(Random(2)))
    vector = getattr(base, field)
    for name in list(vector)[:3]:
        if damage == "missing":
            del vector[name]
        else:
            vector[name if damage == "wrong" else "stranger"] = Fraction(1, 7)
    for changes in ({}, {"c": {"x1": 50}}, {"b": {"r1": 20}}):
        changed = problem.changed(**changes)
        agrees_with_fresh(changed, proved(changed, start=base))


def test_the_answer_to_another_problem_is_a_valid_start():
    random = Random(3)
    problems = [packing(random), packing(random), packing(random, 12, 25), Problem(**TEXTBOOK)]
    for base in map(proved, problems):
        for problem in problems:
            agrees_with_fresh(problem, proved(problem, start=base))
        assert proved(problems[0], start=replace(base, x=None)).verdict == "optimal"


def test_the_ellipsoids_take_over_where_pivots_would_be_many():
    n, random = 400, Random(4)
    rows = [[random.randint(1, 9) for _ in range(n)] for _ in range(3)]
    problem = Problem(c=[1] * n, A=rows, relations=">=", b=[0] * 3, bounds=[0, 1])
    changed = problem.changed(b=[4 * n] * 3)
    result = proved(changed, start=proved(problem))
    assert result.stats["solved_by"] == "ellipsoids"
    agrees_with_fresh(changed, result)


def test_khachiyans_method_runs_if_it_is_asked_for():
    base, log = proved(problem := Problem(**TEXTBOOK)), Log()
    result = proved(problem, start=base, method="khachiyan", observer=log)
    assert (result.stats["solved_by"], bool(log)) == ("ellipsoids", True)


def test_ranges_and_conflicts_follow_a_start():
    base = proved(problem := Problem(**TEXTBOOK))
    changed = problem.changed(b={"r1": 13})
    assert solve(changed, start=base, explain=True).ranges == solve(changed, explain=True).ranges
    result = solve(problem.changed(b={"r1": -1}), start=base, explain=True)
    assert (result.verdict, result.conflict.rows) == ("infeasible", ["r1"])


def test_rounding_is_mended_after_a_start_too():
    problem = Problem(c=[1, 2], A=[[1, 1]], relations="=", b=[0.3], bounds=[[0, 0.1], [0, 0.2]])
    changed, base = problem.changed(b=[0.1 + 0.2]), proved(problem)
    exact = proved(changed, start=base)
    assert exact.verdict == "infeasible"
    assert "tolerance" in exact.warnings[0]
    result = solve(changed, start=base, tolerance=1e-9)
    assert (result.verdict, result.nearby is None) == ("optimal", False)
    assert solve(problem, start=result, tolerance=1e-9).nearby is None


def test_quadratic_problems():
    random, workers = Random(5), set()
    for _ in range(6):
        problem, _ = planted_quadratic(random, 14, 10)
        base = proved(problem)
        for _ in range(2):
            changed = problem.changed(**random_changes(random, problem))
            for result in (
                proved(changed, start=base),
                solve_model(changed.model, Options(), None, stored(base)),
            ):
                agrees_with_fresh(changed, result)
                workers.add(result.stats["solved_by"])
    assert "pivots" in workers


@pytest.mark.parametrize("family", [knapsacks, mixed])
def test_integer_problems(family):
    random, workers = Random(6), set()
    for _ in range(8):
        base = proved(problem := family(random), proof_version=2)
        changed = problem.changed(c={problem.model.variables[0].name: tiny(random)})
        result = solve_model(changed.model, Options(proof_version=2), None, stored(base))
        assert not result.warnings
        agrees_with_fresh(changed, result, proof_version=2)
        workers.add(result.stats["solved_by"])
    assert workers - {"ellipsoids"}


def test_what_a_result_holds_for_the_next_solve_is_no_part_of_its_data():
    problem = Problem(**TEXTBOOK)
    result = solve(problem)
    data = asdict(result)
    assert not {"problem", "basis"} & data.keys()
    assert type(result)(**data) == result
    for twin in (replace(result), copy.deepcopy(result), pickle.loads(pickle.dumps(result))):
        assert (twin, twin.problem, twin.basis) == (result, problem, result.basis)
