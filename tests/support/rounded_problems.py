"""Seeded problems in exact fractions, each with its twin in rounded numbers."""

from fractions import Fraction

import numpy as np

from tests.support.random_problems import ALL_RELATIONS, CLOSED, fractional, random_problem

KINDS = ("linear", "strict", "integer", "quadratic")


def double(value):
    return float(value)


def single(value):
    return float(np.float32(value))


def ten_digits(value):
    return float(f"{float(value):.10g}")


def intended_problem(random, kind, variables=4):
    """Degenerate and dependent by design, so that rounding matters."""
    relations = ALL_RELATIONS if kind == "strict" else CLOSED
    fields = random_problem(
        random, relations=relations, numbers=[fractional], variables=variables, rows=variables + 2
    )
    n = len(fields["variables"])
    if kind == "integer":
        fields["integer"] = [name for name in fields["variables"] if random.random() < 0.7] or True
        ends = ((low, high) for low, high in fields["bounds"])
        fields["bounds"] = [[-6 if a is None else a, 6 if b is None else b] for a, b in ends]
    if kind == "quadratic":
        factor = np.array(
            [[fractional(random) for _ in range(n)] for _ in range(random.randint(1, n))]
        )
        sign = -1 if fields.get("sense") == "max" else 1
        fields |= {"Q": (sign * factor.T @ factor).tolist(), "c": fields.get("c", [0] * n)}
    return fields


def rounded(value, rounding):
    if isinstance(value, dict):
        return {key: rounded(item, rounding) for key, item in value.items()}
    if isinstance(value, list):
        return [rounded(item, rounding) for item in value]
    return rounding(value) if isinstance(value, Fraction) else value
