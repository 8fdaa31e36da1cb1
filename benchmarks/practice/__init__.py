"""Models as practitioners write them: in CVXPY, PuLP or `linprog`, with unrounded floats."""

from benchmarks.practice import integer, linear, quadratic

MODELS = {model.__name__: model for model in (*linear.MODELS, *quadratic.MODELS, *integer.MODELS)}
