from random import Random

import pytest
from gmpy2 import mpq

from ellipsolve.model import dot
from ellipsolve.solver.linear.dependence import dependences
from ellipsolve.solver.linear.residues import PRIMES
from ellipsolve.solver.linear.square import Singular, SquareSystem


def never_stop():
    pass


def random_rows(random, size, per_row, digits):
    def entry():
        return mpq(random.randint(1, 10**digits) * random.choice((-1, 1)), random.randint(1, 30))

    return [{j: entry() for j in {i, *random.sample(range(size), per_row)}} for i in range(size)]


def assert_solves(rows, side):
    system = SquareSystem(rows, never_stop)
    x, scale = system.solve(side)
    assert [dot(row, x) for row in rows] == [value * scale for value in side]
    y, scale = system.solve_transposed(side)
    for j, value in enumerate(side):
        assert sum(y[i] * row.get(j, 0) for i, row in enumerate(rows)) == value * scale


@pytest.mark.parametrize(
    ("size", "per_row", "digits"),
    [(1, 0, 2), (10, 3, 2), (60, 60, 2), (200, 1, 3), (200, 3, 3), (40, 5, 60), (30, 3, 900)],
)
def test_both_solves_are_exact(size, per_row, digits):
    random = Random(size)
    side = [mpq(random.randint(-(10**digits), 10**digits), 7) for _ in range(size)]
    assert_solves(random_rows(random, size, per_row, digits), side)


def test_a_matrix_that_is_singular_modulo_every_prime():
    rows = random_rows(Random(0), 40, 5, 2)
    for row, prime in zip(rows, PRIMES, strict=False):
        row.update({j: value * prime for j, value in row.items()})
    assert_solves(rows, [mpq(1)] * 40)


@pytest.mark.parametrize("size", [5, 40])
def test_a_singular_matrix_is_refused(size):
    rows = random_rows(Random(0), size, 4, 2)
    rows[0] = {j: 3 * value for j, value in rows[1].items()}
    with pytest.raises(Singular):
        SquareSystem(rows, never_stop)


def test_dependence_modulo_the_prime_alone_is_not_believed():
    vectors = {0: {0: mpq(1), 1: mpq(1)}, 1: {0: mpq(1), 1: mpq(1 + PRIMES[0])}}
    assert [weights for _, weights in dependences(vectors, never_stop)] == [None]


def test_the_one_dependence_of_an_assignment_problem_is_found():
    n = 60
    vectors = {i: {n * i + j: mpq(1) for j in range(n)} for i in range(n)}
    vectors |= {n + j: {n * i + j: mpq(1) for i in range(n)} for j in range(n)}
    ((_, weights),) = dependences(vectors, never_stop)
    assert [weights[k] / weights[0] for k in vectors] == [1] * n + [-1] * n


def test_a_core_with_full_lines_of_long_numbers():
    """Its sums of digits are far longer than a machine word."""
    random, size = Random(0), 1500
    rows = [{i: mpq(random.choice((1, 2))), 0: mpq(random.getrandbits(49))} for i in range(size)]
    rows[0] = {j: mpq(2**49 - random.getrandbits(20)) for j in range(size)}
    system, side = SquareSystem(rows, never_stop), [mpq(random.randint(-9, 9)) for _ in rows]
    x, scale = system.solve(side)
    assert [dot(row, x) for row in rows] == [value * scale for value in side]


def test_many_small_blocks_with_denominators_of_their_own():
    random, rows = Random(0), []
    for first in range(0, 300, 2):
        rows += [{first + j: mpq(random.getrandbits(20) + 1) for j in range(2)} for _ in range(2)]
    assert_solves(rows, [mpq(1)] * len(rows))
