"""The short fraction that has a given residue."""

from gmpy2 import mpz

# Euclid's algorithm gains this many bits at a time from the leading bits alone, as Lehmer did.
_STRIDE = 400
_GUARD_BITS = 16


def reconstructed(residue: mpz, modulus: mpz, limit: mpz) -> tuple[mpz, mpz]:
    """|n| and d for the first n ≡ d·residue with |n| ≤ limit that Euclid's algorithm meets."""
    high, low, before, current = modulus, residue % modulus, mpz(0), mpz(1)
    while low > limit and high.bit_length() > 6 * _STRIDE:
        stride = min(_STRIDE, low.bit_length() - limit.bit_length() - 2)
        shift = high.bit_length() - 2 * stride - 2 * _GUARD_BITS
        a, b, c, d = _steps(high >> shift, low >> shift, mpz(1) << (stride + 2 * _GUARD_BITS))
        if not b:
            a, b, c, d = 0, 1, 1, -(high // low)
        high, low = a * high + b * low, c * high + d * low
        before, current = a * before + b * current, c * before + d * current
    while low > limit:
        quotient, rest = divmod(high, low)
        high, low, before, current = low, rest, current, before - quotient * current
    return low, abs(current)


def _steps(high: mpz, low: mpz, floor: mpz) -> tuple[mpz, mpz, mpz, mpz]:
    """The matrix of the steps that keep the remainder, and its gap from the last, above `floor`.
    The bits that were cut off cannot then change a quotient."""
    a, b, c, d = 1, 0, 0, 1
    while low > floor:
        quotient, rest = divmod(high, low)
        if rest <= floor or low - rest <= floor:
            break
        high, low, a, b, c, d = low, rest, c, d, a - quotient * c, b - quotient * d
    return a, b, c, d
