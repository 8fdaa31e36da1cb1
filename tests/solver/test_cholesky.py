import itertools
import math
import threading

import numpy as np
import pytest
from scipy import sparse

from ellipsolve.solver.linear.cholesky import minimum_fill, plan, schedule
from ellipsolve.solver.linear.cholesky.factors import Factors
from ellipsolve.solver.linear.cholesky.graph import Graph
from ellipsolve.solver.linear.cholesky.plan import Form
from ellipsolve.solver.linear.cholesky.tree import tree_of


def never():
    pass


def graph_of(matrix):
    matrix = sparse.csr_array(matrix)
    return Graph(matrix.indptr.astype(np.uint32), matrix.indices.astype(np.uint32), matrix.data)


def grid(side, dimensions):
    line, matrix = sparse.diags_array([1.0, 1.0], offsets=[-1, 1], shape=(side, side)), None
    for _ in range(dimensions):
        matrix = line if matrix is None else sparse.kronsum(matrix, line)
    return sparse.csr_array(matrix)


def saddle(random, rows, columns, density):
    """A matrix like multi-cut's without its diagonal, and which of its nodes are columns."""
    side = random.normal(size=(rows, columns)) * (random.random((rows, columns)) < density)
    matrix = np.block([[np.zeros((columns, columns)), side.T], [side, np.zeros((rows, rows))]])
    return matrix, np.arange(rows + columns) < columns


def factored(matrix, diagonal, leading, poll=never):
    factors = Factors(graph_of(matrix), [Form(leading)], poll)
    factors.diagonal[:] = diagonal[factors.order]
    factors.factor()
    return factors


def solved(factors, side):
    ordered, solution = side[factors.order], np.empty(len(side))
    factors.solve(ordered)
    solution[factors.order] = ordered
    return solution


@pytest.mark.parametrize("seed", range(60))
def test_factors_match_plain_linear_algebra(seed):
    random = np.random.default_rng(seed)
    rows, columns = random.choice([0, 1, 7, 40, 230]), random.choice([1, 5, 60, 250])
    matrix, is_column = saddle(random, rows, columns, random.choice([0.005, 0.03, 0.3, 1]))
    leading = random.choice([is_column, ~is_column]) & (random.random(len(matrix)) < seed % 3 * 0.9)
    diagonal = np.where(is_column, 1, -1) * 10 ** random.uniform(-1, 1, len(matrix))
    factors, side = factored(matrix, diagonal, leading), random.normal(size=len(matrix))
    whole = matrix + np.diag(diagonal)
    assert whole @ solved(factors, side) == pytest.approx(side, abs=1e-9)
    assert factors.log_determinant() == pytest.approx(np.linalg.slogdet(whole)[1])


def test_dependent_rows_are_solved_for_by_raising_pivots_and_refining():
    random = np.random.default_rng(0)
    side = np.tile(random.normal(size=(20, 50)), (2, 1))
    matrix = np.block([[np.zeros((50, 50)), side.T], [side, np.zeros((40, 40))]])
    is_column = np.arange(90) < 50
    diagonal = np.where(is_column, 10 ** random.uniform(-1, 1, 90), -1e-30)
    factors, whole = factored(matrix, diagonal, is_column), matrix + np.diag(diagonal)
    target = whole @ random.normal(size=90)
    solution = solved(factors, target)[factors.order]
    factors.refine(target[factors.order], solution, np.full(90, 1e-10), never)
    assert factors.added.any()
    assert whole[:, factors.order] @ solution == pytest.approx(target, abs=1e-8)


def test_the_greedy_order_adds_no_fill_to_a_tree():
    parents = [np.random.default_rng(j).integers(j) for j in range(1, 500)]
    tree = sparse.coo_array((np.ones(499), (np.arange(1, 500), parents)), shape=(500, 500))
    pattern = graph_of(tree + tree.T)
    order, _ = minimum_fill.minimum_fill(pattern, math.inf, math.inf, never)
    assert tree_of(pattern, order).counts.sum() == 499


def test_the_greedy_order_predicts_its_work_and_can_be_broken_off(monkeypatch):
    pattern, polls = graph_of(grid(30, 2)), []
    order, work = minimum_fill.minimum_fill(pattern, math.inf, math.inf, never)
    assert sorted(order) == list(range(900))
    assert work == tree_of(pattern, order).work < tree_of(pattern, np.arange(900)).work / 2
    assert minimum_fill.minimum_fill(pattern, work / 2, math.inf, never)[1] == math.inf
    monkeypatch.setattr(minimum_fill, "_SCANS_AT_A_TIME", 50)
    in_pieces, _ = minimum_fill.minimum_fill(pattern, math.inf, math.inf, lambda: polls.append(1))
    assert np.array_equal(in_pieces, order)
    assert len(polls) > 10


def test_nested_dissection_is_taken_where_it_saves_work():
    pattern = graph_of(grid(22, 3))
    chosen = plan.best_plan(pattern, [Form(np.zeros(22**3, bool))], never)
    assert chosen.tree.work < minimum_fill.minimum_fill(pattern, math.inf, math.inf, never)[1]


def test_a_greedy_order_that_costs_too_much_gives_way_to_dissection():
    """Each node of a long path meets two of the hubs, whose lists every pivot would rescan."""
    size, hubs = 15_000, 40
    nodes = np.tile(np.arange(hubs, size), 3)
    others = np.random.default_rng(0).integers(hubs, size=len(nodes))
    others[: size - hubs] = np.arange(hubs, size) - 1
    matrix = sparse.coo_array((1.0 * (nodes != others), (nodes, others)), shape=(size, size))
    matrix = sparse.csr_array(matrix + matrix.T)
    matrix.eliminate_zeros()
    pattern, polls = graph_of(matrix), []
    minimum_fill.minimum_fill(pattern, math.inf, math.inf, lambda: polls.append("greedy"))
    chosen = plan.best_plan(pattern, [Form(np.zeros(size, bool))], lambda: polls.append("plan"))
    assert polls.count("plan") < polls.count("greedy") * 0.75
    assert sorted(chosen.tree.order) == list(range(size))
    assert chosen.tree.work < tree_of(pattern, np.arange(size)[::-1]).work


def test_a_long_column_is_not_eliminated_first():
    matrix, is_column = saddle(np.random.default_rng(0), 400, 500, 0.003)
    matrix[0, 500:] = matrix[500:, 0] = 1.0
    short = is_column & (np.arange(900) > 0)
    chosen = plan.best_plan(graph_of(matrix), [Form(is_column), Form(short, 1.5)], never)
    assert not chosen.leading[0]


@pytest.fixture
def cube(monkeypatch):
    """Factors a cube of nodes, in many tasks, on a given number of threads."""
    monkeypatch.setattr(schedule, "_WORTH_A_THREAD", 1e4)
    monkeypatch.setattr(schedule, "_SHORTEST_TASK", 1e3)

    def factor(threads, poll=never):
        monkeypatch.setattr(schedule, "allowed_threads", lambda: threads)
        return factored(grid(12, 3), np.full(12**3, 7.0), np.zeros(12**3, bool), poll)

    return factor


def test_threads_change_no_bit_of_the_result(cube):
    side = np.random.default_rng(0).normal(size=12**3)
    alone = solved(cube(1), side)
    assert grid(12, 3) @ alone + 7 * alone == pytest.approx(side)
    for threads in (2, 3, 8):
        assert np.array_equal(solved(cube(threads), side), alone)


@pytest.mark.parametrize("threads", [1, 3])
def test_a_factorisation_can_be_stopped_and_leaves_no_thread(cube, threads):
    polls, allowed, before = itertools.count(), math.inf, threading.active_count()

    def poll():
        if next(polls) >= allowed:
            raise TimeoutError

    factors = cube(threads, poll)
    polls, allowed = itertools.count(), 5 if threads == 1 else 0
    with pytest.raises(TimeoutError):
        factors.factor()
    assert threading.active_count() <= before
