"""Solving in the test's own process."""

import ellipsolve

TEXTBOOK = {
    "sense": "max",
    "c": [12, 15],
    "A": [[4, 3], [2, 5]],
    "b": [12, 10],
    "bounds": [0, None],
}


class Log(list):
    """An observer that keeps the entries, and stops the solve after `stop_after` of them."""

    def __init__(self, stop_after=None):
        self.stop_after = stop_after

    def record(self, entry):
        self.append(entry)

    def should_stop(self):
        return self.stop_after is not None and len(self) >= self.stop_after


def proved(problem, **options):
    """The result, which has a verdict and a proof that survives being written as JSON."""
    result = ellipsolve.solve(problem, **options)
    assert result.verdict != "unknown", (result.reason, problem.to_json())
    check = ellipsolve.check(problem, result.to_json())
    assert check, (check.reason, problem.to_json())
    return result
