"""`ellipsolve worker`, with a solver that stalls where a job's `iteration_limit` says.

Real stalls are long calls into compiled code, which no small problem makes reliably.
"""

import time

from ellipsolve.options import Options
from ellipsolve.service.cli import main
from ellipsolve.worker import solving

# From the limit to the call after which the solver stalls, and for how many seconds.
STALLS = {10**9 + 1: ("proved", 600), 10**9 + 2: ("so_far", 600), 10**9 + 3: ("concluding", 3)}
solve_model = solving.solve_model


def stalling_solve(model, options, observer, start):
    name, seconds = STALLS[options.iteration_limit]
    passing_on = getattr(observer, name)

    def stalling(*arguments):
        passing_on(*arguments)
        time.sleep(seconds)

    setattr(observer, name, stalling)
    if name == "so_far":
        # The solver itself would do so only after a second of work.
        observer.so_far(solve_model(model, Options(method="deep-cut", iteration_limit=40)))
    return solve_model(model, options, observer, start)


if __name__ == "__main__":
    solving.solve_model = stalling_solve
    main(["worker"])
