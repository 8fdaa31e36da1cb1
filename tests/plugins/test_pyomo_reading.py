"""What a Pyomo model is taken to mean, and what is refused."""

import math
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pyomo.environ as pyo
import pytest
from pyomo import dae, gdp, mpec
from pyomo.common.numeric_types import RegisterNumericType
from pyomo.core.expr.relational_expr import NotEqualExpression

import ellipsolve
import ellipsolve.plugins.pyomo
from ellipsolve.plugins.pyomo.reading import Reading

RegisterNumericType(Fraction)


@pytest.fixture
def m():
    m = pyo.ConcreteModel()
    m.x, m.y = pyo.Var(bounds=(0, 10)), pyo.Var(bounds=(0, 10))
    m.p = pyo.Param(mutable=True, initialize=3, within=pyo.Any)
    m.goal = pyo.Objective(expr=m.x + 2 * m.y, sense=pyo.maximize)
    return m


def solved(model, **keywords):
    solver = pyo.SolverFactory("ellipsolve")
    solver.solve(model, **keywords)
    tolerance = Reading(model).tolerance
    assert ellipsolve.check(solver.problem, solver.result, tolerance=tolerance)
    return solver.result


def fields(model):
    return Reading(model).problem.to_json()


@pytest.mark.parametrize(
    ("body", "terms", "side"),
    [
        (lambda m: 0.1 * (m.x + 3 * m.y), {"x": "1/10", "y": "3/10"}, "1"),
        (lambda m: 0.1 * m.x + 0.2 * m.x - 0.3 * m.x + m.y + 0.1 + 0.2, {"y": "1"}, "7/10"),
        (lambda m: (m.x - m.y + 1) / 3, {"x": "1/3", "y": "-1/3"}, "2/3"),
        (lambda m: m.x / m.p**2 - abs(1 - m.p), {"x": "1/9"}, "3"),
        (lambda m: Fraction(1, 7) * m.x + (2**60 + 1), {"x": "1/7"}, str(-(2**60))),
        (lambda m: np.float64(0.1) * m.x + np.int8(2) * m.y, {"x": "1/10", "y": "2"}, "1"),
        (lambda m: pyo.sqrt(m.p + 1) * m.x + (m.p + 6) ** 0.5 * m.y, {"x": "2", "y": "3"}, "1"),
        (lambda m: (m.p - 3) * pyo.sin(m.x) + m.y ** (m.p - 2), {"y": "1"}, "1"),
        (lambda m: (m.x + 1) ** 2 - m.x * m.x, {"x": "2"}, "0"),
        (lambda m: pyo.Expr_if(m.p >= 2, m.x, m.y / (m.p - 3)), {"x": "1"}, "1"),
    ],
)
def test_arithmetic_is_exact(m, body, terms, side):
    m.c = pyo.Constraint(expr=body(m) <= 1)
    assert (fields(m)["A"], fields(m)["b"]) == ([terms], [side])


@pytest.mark.parametrize(
    ("given", "read"),
    [(Fraction(1, 3), "1/3"), (Decimal("0.1"), "1/10"), (np.float32(0.1), "1/10"), (True, "1")],
)
def test_a_parameter_keeps_its_kind_of_number(m, given, read):
    m.p = given
    m.c = pyo.Constraint(expr=m.p * m.x <= m.p)
    m.y.setub(m.p)
    problem = fields(m)
    assert (problem["A"], problem["b"], problem["bounds"][1]) == (
        [{"x": read}],
        [read],
        ["0", read],
    )


def test_a_sum_of_squares_is_exactly_convex(m):
    m.goal.set_value(-((0.1 * m.x + 0.7 * m.y - 0.3) ** 2))
    assert fields(m)["Q"] == [{"x": "-1/50", "y": "-7/50"}, {"x": "-7/50", "y": "-49/50"}]
    result = solved(m)
    assert (result.verdict, result.objective, result.nearby) == ("optimal", 0, None)


def test_the_tolerance_goes_by_the_numbers_as_given(m):
    m.c = pyo.Constraint(expr=1.23456789 * (1.23456789 * m.x + m.y) <= 1)
    assert Reading(m).tolerance == 0
    m.rounded = pyo.Constraint(expr=(m.x + 0.1 * 3) / 7 <= Fraction(3, 70))
    assert solved(m).nearby
    assert solved(m, tolerance=0).verdict == "infeasible"


def test_each_solve_reads_the_model_as_it_is_then(m):
    m.total = pyo.Expression(expr=m.x + m.y)
    m.c = pyo.Constraint(expr=m.total + m.total <= 2 * m.p)
    solver = pyo.SolverFactory("ellipsolve")
    for change, objective in [
        (lambda: None, 6),
        (lambda: m.p.set_value(4), 8),
        (lambda: m.y.fix(1), 5),
        (lambda: m.total.set_value(m.x * m.y), 6),
        (m.c.deactivate, 12),
        (m.y.unfix, 30),
        (lambda: m.goal.set_sense(pyo.minimize), 0),
    ]:
        change()
        solver.solve(m)
        assert solver.result.objective == pyo.value(m.goal) == objective


def test_blocks(m):
    m.b = pyo.Block([1, 2])
    for index, block in m.b.items():
        block.inner = pyo.Block()
        block.inner.c = pyo.Constraint(expr=m.x + m.y <= index)
    m.again = pyo.Reference(m.b[:].inner.c)
    assert solved(m).duals == {"b[1].inner.c": 2}
    del m.again
    m.b[1].deactivate()
    assert solved(m).objective == 4
    m.b[2].goal = pyo.Objective(expr=-m.x)
    m.b[2].dual = pyo.Suffix(direction=pyo.Suffix.IMPORT)
    solved(m.b[2])
    assert (m.x.value, m.b[2].dual[m.b[2].inner.c]) == (2, -1)


def test_a_variable_of_another_model_with_the_same_name(m):
    other = pyo.ConcreteModel()
    other.x = pyo.Var(bounds=(1, 2))
    m.c = pyo.Constraint(expr=m.x <= other.x + 1)
    assert solved(m).x == {"x": 3, "y": 10, "x#2": 2}
    assert (m.x.value, other.x.value) == (3, 2)


def test_awkward_names_reach_a_service(m, service_url):
    m.z = pyo.Var(["Łódź, 'a'\n", "k" * 2000 + "1", "k" * 2000 + "2"], bounds=(1, 2))
    m.c = pyo.Constraint(expr=m.x + sum(m.z.values()) <= 3)
    assert solved(m, url=service_url).objective == 20
    assert [z.value for z in m.z.values()] == [1, 1, 1]


@pytest.mark.parametrize(
    ("domain", "bounds", "least", "most"),
    [
        (pyo.Binary, (-5, 5), 0, 1),
        (pyo.NonNegativeIntegers, (-math.inf, 2.5), 0, 2),
        (pyo.PositiveIntegers, (None, 4), 1, 4),
        (pyo.Integers, (-1.5, 1.5), -1, 1),
        (pyo.PercentFraction, (0.5, math.inf), 0.5, 1),
        (pyo.RangeSet(2, 5), (None, 4.5), 2, 4),
        (pyo.RangeSet(0.5, 2.5, 0), (None, None), 0.5, 2.5),
        ([3, 1, 2], (1.5, None), 2, 3),
        ([0.5], (None, None), 0.5, 0.5),
    ],
)
def test_domains(m, domain, bounds, least, most):
    m.z = pyo.Var([1, 2], domain=domain, bounds=bounds)
    m.goal.set_value(m.z[2] - m.z[1])
    assert solved(m).x == {"z[1]": least, "z[2]": most}


@pytest.mark.parametrize(
    ("rule", "objective"),
    [
        (lambda m: (1, m.x + m.y + 1, m.p), 4),
        (lambda m: (m.p + 1, m.x, m.p), None),
        (lambda m: (-math.inf, m.x, math.inf), 30),
        (lambda m: m.x <= m.p * math.inf, 30),
        (lambda m: m.x - m.x <= m.p, 30),
        (lambda m: m.x - m.x >= m.p, None),
        (lambda m: m.p <= 2, None),
        (lambda m: m.p == m.x + m.y, 6),
    ],
)
def test_sides(m, rule, objective, url):
    m.c = pyo.Constraint(rule=rule)
    result = solved(m, url=url)
    assert (result.verdict, result.objective) == (
        "optimal" if objective else "infeasible",
        objective,
    )


def test_sides_that_rounding_has_crossed(m):
    m.p = 0.1 + 0.2
    m.c = pyo.Constraint(expr=(m.p, m.x, 0.3))
    m.dual = pyo.Suffix(direction=pyo.Suffix.IMPORT)
    assert solved(m).nearby
    assert (m.x.value, m.dual[m.c]) == (pytest.approx(0.3), 1)


def test_no_variable_is_left(m, url):
    m.c = pyo.Constraint(expr=m.x <= m.y)
    m.x.fix(1)
    m.y.fix(2)
    assert solved(m, url=url).objective == 5
    m.x.fix(3)
    assert solved(m, url=url).verdict == "infeasible"
    assert solved(pyo.ConcreteModel(), url=url).verdict == "feasible"


def test_a_fixed_value_overrides_bounds_with_a_warning(m, caplog):
    m.x.fix(5)
    m.x.setub(1)
    assert solved(m).objective == 25
    assert "outside their bounds, which are ignored: 'x'" in caplog.text


def test_a_fixed_integer_may_go_with_a_quadratic_objective(m):
    m.x.domain = pyo.Integers
    m.x.fix(3)
    m.goal.set_value(m.x**3 * m.y / 9 - m.y**2)
    assert solved(m).x == {"y": Fraction(3, 2)}


def test_units(m):
    units = pyo.units
    m.length = pyo.Var(units=units.m)
    m.c = pyo.Constraint(expr=m.length <= units.convert(2 * units.km, units.m))
    m.goal.set_value(m.length / units.m)
    assert solved(m).objective == 2000


def test_deep_and_shared_expressions(m):
    deep = m.x
    for _ in range(1500):
        deep = -(deep + 1)
    m.doubled = pyo.Expression(range(60))
    for i in m.doubled:
        m.doubled[i] = m.doubled[i - 1] + m.doubled[i - 1] if i else m.y
    m.goal.set_value(deep + m.doubled[59])
    assert fields(m)["c"] == {"x": "1", "y": str(2**59)}


def constrained(rule):
    return lambda m: m.add_component("bad", pyo.Constraint(rule=rule))


def with_domain(domain):
    def change(m):
        m.bad = pyo.Var(domain=domain)
        m.goal.set_value(m.bad)

    return change


def with_parameter(given):
    def change(m):
        m.p = given
        m.bad = pyo.Constraint(expr=m.p * m.x <= 1)

    return change


def integer_square(m):
    m.x.domain = pyo.Integers
    m.goal.set_value(-(m.x**2))


def sos_by_suffix(m):
    m.sosno = pyo.Suffix(direction=pyo.Suffix.EXPORT)
    m.sosno[m.x] = m.sosno[m.y] = 1


def derivative(m):
    m.t = dae.ContinuousSet(bounds=(0, 1))
    m.level = pyo.Var(m.t)
    m.bad = dae.DerivativeVar(m.level)


def sos(m):
    m.z = pyo.Var([1, 2])
    m.bad = pyo.SOSConstraint(var=m.z, sos=1)


def logic(m):
    m.truth = pyo.BooleanVar()
    m.bad = pyo.LogicalConstraint(expr=~m.truth)


def complementarity(m):
    m.bad = mpec.Complementarity(expr=mpec.complements(m.x >= 0, m.y >= 0))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (constrained(lambda m: m.x * m.y <= 1), "Constraint 'bad' is quadratic"),
        (constrained(lambda m: abs(m.x) <= 1), "Constraint 'bad' is nonlinear"),
        (constrained(lambda m: 1 / m.x <= 1), "Constraint 'bad' is nonlinear"),
        (constrained(lambda m: 2**m.x <= 1), "Constraint 'bad' is nonlinear"),
        (constrained(lambda m: pyo.Expr_if(m.x >= 1, 1, 2) <= 1), "Constraint 'bad' is nonlinear"),
        (constrained(lambda m: (m.y, m.x, 1)), "'bad' has a variable in a limit"),
        (constrained(lambda m: m.x >= m.p * math.inf), "'bad' has an infinite limit"),
        (constrained(lambda m: m.x <= m.p * math.nan), "'bad' holds nan"),
        (constrained(lambda m: m.x / (m.p - 3) <= 1), "'bad' divides by zero"),
        (constrained(lambda m: m.x <= pyo.log(-m.p)), "'bad' holds .* cannot be evaluated"),
        (constrained(lambda m: m.x * (-m.p) ** 0.5 <= 1), "'bad' holds a power"),
        (constrained(lambda m: NotEqualExpression((m.x, 1))), "'bad' is neither an equation"),
        (with_parameter(math.inf), "'bad' holds inf"),
        (with_parameter("3"), "'bad' holds '3'"),
        (lambda m: m.x.fix(None), "'goal' uses 'x', which is fixed but has no value"),
        (lambda m: m.goal.set_value(m.x**2 * m.y), "'goal' is neither linear nor quadratic"),
        (lambda m: m.goal.set_value(m.x**2), "'goal': The quadratic objective is not convex"),
        (lambda m: m.add_component("bad", pyo.Objective(expr=m.x)), "active: 'goal', 'bad'"),
        (lambda m: m.deactivate(), "is deactivated"),
        (integer_square, r"'goal' is quadratic, and cannot go with integer variables \('x'\)"),
        (with_domain([0, 1, 5]), "Variable 'bad' has the domain"),
        (with_domain(pyo.RangeSet(0, 10, 2)), "Variable 'bad' has the domain"),
        (with_domain(pyo.RangeSet(0.5, 3.5)), "Variable 'bad' has the domain"),
        (with_domain(pyo.RangeSet(0, 0) | pyo.RangeSet(2, 3, 0)), "Variable 'bad' has the domain"),
        (lambda m: m.add_component("bad", gdp.Disjunction(expr=[[m.x <= 1], [m.y <= 1]])), "bigm"),
        (sos, "SOSConstraint 'bad' is not supported"),
        (sos_by_suffix, "'sosno' declares an SOS"),
        (logic, "LogicalConstraint 'bad' is not supported"),
        (derivative, r"DerivativeVar 'bad\[0\]' is not supported"),
        (complementarity, "Complementarity 'bad' is not supported"),
    ],
)
def test_refusals(m, change, message):
    change(m)
    with pytest.raises(ellipsolve.InputError, match=message):
        pyo.SolverFactory("ellipsolve").solve(m)


@pytest.mark.parametrize(
    ("given", "message"), [(pyo.AbstractModel(), "is abstract"), ("model.lp", "not a Pyomo model")]
)
def test_what_is_no_concrete_model(given, message):
    with pytest.raises(ellipsolve.InputError, match=message):
        pyo.SolverFactory("ellipsolve").solve(given)


def test_transformed_models_are_solved(m):
    m.either = gdp.Disjunction(expr=[[m.x <= 1], [m.y <= 1]])
    logic(m)
    linear = pyo.TransformationFactory("gdp.hull").create_using(m)
    pyo.TransformationFactory("core.logical_to_linear").apply_to(linear)
    assert solved(linear).objective == 21


def test_a_discretised_model_is_solved(m):
    derivative(m)
    m.growth = pyo.Constraint(m.t, rule=lambda m, t: m.bad[t] == m.level[t])
    m.level[0].fix(1)
    m.goal.set_value(m.level[1])
    pyo.TransformationFactory("dae.finite_difference").apply_to(m, nfe=2)
    assert solved(m).objective == 4
