"""Machine integers and their fallback give what plain rationals give."""

from random import Random

import numpy as np
import pytest
from gmpy2 import mpq, mpz, next_prime

from ellipsolve.model import dot
from ellipsolve.solver.arrays.matrix import Matrix
from ellipsolve.solver.arrays.rationals import Rationals
from ellipsolve.solver.arrays.shared import Shared
from ellipsolve.solver.linear.digits import assembled, digits_of
from ellipsolve.solver.linear.reconstruction import reconstructed
from ellipsolve.solver.linear.residues import PRIMES, residues_of

# Bits of numerators and denominators: far inside int64, where only sums or products wrap, and past.
LENGTHS = [(4, 1), (30, 1), (31, 3), (61, 1), (62, 1), (63, 20), (64, 64), (200, 1), (9, 1200)]


def numbers(random, count, top, bottom):
    def one():
        numerator = random.choice((0, 1, -1, 1, 1)) * (2**top - random.randint(1, 9))
        return mpq(numerator, random.randint(1, 2**bottom - 1))

    return [one() for _ in range(count)]


@pytest.mark.parametrize("lengths", LENGTHS)
@pytest.mark.parametrize("count", [0, 7, 150])
def test_vectors(lengths, count):
    random = Random(count)
    left, right = numbers(random, count, *lengths), numbers(random, count, *lengths)
    a, b = Rationals.of(left), Rationals.of(right)
    assert a.tolist() == left
    differences = [x - y for x, y in zip(left, right, strict=True)]
    assert (a - b).tolist() == differences
    assert (a - b - b - b).tolist() == [x - 3 * y for x, y in zip(left, right, strict=True)]
    assert (a - b).signs().tolist() == [(x > 0) - (x < 0) for x in differences]
    assert a.times(-(2**40)).tolist() == [-(2**40) * x for x in left]
    assert a.dot(b) == sum(x * y for x, y in zip(left, right, strict=True))
    for x, fraction, exponent in zip(left, *a.split(), strict=True):
        assert abs(mpq(fraction) * mpq(2) ** int(exponent) - x) <= abs(x) / 10**15
    for x, residue in zip(left, residues_of(a, PRIMES[0]), strict=True):
        assert (int(residue) * x.denominator - x.numerator) % PRIMES[0] == 0


@pytest.mark.parametrize("of_matrix", LENGTHS)
@pytest.mark.parametrize("of_vector", [(4, 1), (31, 1), (40, 12), (300, 300)])
def test_products_with_a_matrix(of_matrix, of_vector):
    random, size = Random(0), 12
    rows = [
        {j: a for j, a in enumerate(numbers(random, size, *of_matrix)) if a} for _ in range(size)
    ]
    rows[3] = {}
    matrix, vector = Matrix.of(rows, size), numbers(random, size, *of_vector)
    assert matrix.times(Rationals.of(vector)).tolist() == [dot(row, vector) for row in rows]
    by_column = [
        sum(row.get(j, 0) * y for row, y in zip(rows, vector, strict=True)) for j in range(size)
    ]
    assert matrix.transposed_times(Rationals.of(vector)).tolist() == by_column
    part = matrix.part(np.array([5, 3, 0]), np.array([7, 2]))
    expected = [rows[i].get(7, 0) + 10 * rows[i].get(2, 0) for i in (5, 3, 0)]
    assert part.times(Rationals.of([mpq(1), mpq(10)])).tolist() == expected


def test_entries_over_a_long_scale_come_out_in_lowest_terms():
    """Three nested parts of a system, with small primes in common and a few short entries."""
    random = Random(0)
    a, b, c = (mpz(random.getrandbits(bits)) for bits in (3000, 2500, 2000))
    medium = next_prime(10**9)
    scale = a * b * c * 10**30 * medium
    factors = [1] * 20 + [a] * 6 + [a * b] * 3 + [scale, medium, 2**70]
    tops = [
        random.getrandbits(7000) * random.choice(factors) * random.choice((1, -1, 0))
        for _ in range(600)
    ]
    values = Rationals.of([mpq(top, random.choice((1, 1, 6, 35))) for top in tops])
    expected = [(value / scale).as_integer_ratio() for value in values.tolist()]
    assert [value.as_integer_ratio() for value in Shared(values, scale).tolist()] == expected


@pytest.mark.parametrize("bits", [1, 49, 50, 62, 1600, 1601, 9000])
def test_digits_go_there_and_back(bits):
    random = Random(bits)
    wholes = [0, 2**bits - 1, 1 - 2**bits, *(random.getrandbits(bits) for _ in range(5))]
    digits = digits_of(Rationals.of(wholes).numerators, PRIMES[0])
    assert assembled(digits, PRIMES[0]).tolist() == wholes


@pytest.mark.parametrize(("top", "bottom"), [(5, 5), (4000, 4000), (6000, 30), (30, 6000)])
def test_a_fraction_is_found_from_its_residue(top, bottom):
    random = Random(top)
    fraction = mpq(random.getrandbits(top) + 1, random.getrandbits(bottom) + 1)
    modulus = mpz(PRIMES[0]) ** ((top + bottom) // 50 + 2)
    residue = fraction.numerator * pow(fraction.denominator, -1, modulus)
    assert reconstructed(residue, modulus, mpz(2) ** (top + 8)) == fraction.as_integer_ratio()
