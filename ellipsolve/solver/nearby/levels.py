"""The tolerances that are tried, from the least up."""

from gmpy2 import mpq

# Doubts are raised this far even with less tolerance, for the warning. It covers data in single
# precision, or with six digits.
WARNED_UP_TO = mpq(1, 10**6)
_LEVELS = [mpq(1, 10**power) for power in (13, 11, 9, 7, 6, 5, 4)]


def levels_up_to(tolerance: mpq) -> list[mpq]:
    return [*(level for level in _LEVELS if level < tolerance), tolerance]


def reach_of(tolerance: mpq) -> mpq:
    return max(tolerance, WARNED_UP_TO)


def most_noise(tolerance: mpq) -> float:
    """A number whose last digit is much coarser than the allowances counts as exact."""
    return 10 * float(reach_of(tolerance))
