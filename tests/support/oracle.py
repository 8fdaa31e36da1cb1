"""What z3 says of a model: a judge that shares no code with the solver or the checker."""

import z3


def _number(value):
    return z3.RealVal(str(value))


def _form(terms, x):
    return z3.Sum([z3.RealVal(0), *(_number(value) * x[j] for j, value in terms.items())])


def _sides(value, lower, upper, strict=False):
    if lower is not None:
        yield value > _number(lower) if strict else value >= _number(lower)
    if upper is not None:
        yield value < _number(upper) if strict else value <= _number(upper)


def _satisfiable(facts):
    solver = z3.SimpleSolver()
    solver.add(facts)
    answer = solver.check()
    assert answer != z3.unknown
    return answer == z3.sat


def _region(model, x, names=None):
    facts = []
    for variable, value in zip(model.variables, x, strict=True):
        if names is None or variable.name in names:
            facts += _sides(value, variable.lower, variable.upper)
    for row in model.rows:
        if names is None or row.name in names:
            facts += _sides(_form(row.terms, x), row.lower, row.upper, row.strict)
    return facts


def _unknowns(model):
    return [z3.Int(v.name) if v.integer else z3.Real(v.name) for v in model.variables]


def is_feasible(model, names=None):
    """With `names`, under those rows and those variables' bounds alone."""
    return _satisfiable(_region(model, _unknowns(model), names))


def agrees(model, result):
    """Whether the verdict, and the objective if there is one, are right for a linear model."""
    x = _unknowns(model)
    region = _region(model, x)
    if not _satisfiable(region):
        return result.verdict == "infeasible"
    if model.cost is None:
        return result.verdict == "feasible"
    cost = model.sign * _form(model.cost, x)
    if _satisfiable([*_recession(model, x), cost < 0]):
        return result.verdict == "unbounded"
    if result.verdict not in ("optimal", "unattained"):
        return False
    best = model.sign * (_number(result.objective) - _number(model.offset))
    closed = _closed_region(model, x)
    if _satisfiable([*closed, cost < best]) or not _satisfiable([*closed, cost == best]):
        return False
    return _satisfiable([*region, cost == best]) == (result.verdict == "optimal")


def _quantities(model, x):
    for variable, value in zip(model.variables, x, strict=True):
        yield value, variable.lower, variable.upper
    for row in model.rows:
        yield _form(row.terms, x), row.lower, row.upper


def _closed_region(model, x):
    return [fact for quantity in _quantities(model, x) for fact in _sides(*quantity)]


def _recession(model, x):
    for value, lower, upper in _quantities(model, x):
        yield from _sides(value, None if lower is None else 0, None if upper is None else 0)
