"""A little of everything. `.ci/lowest-check` runs it on the lowest versions of the dependencies."""

from fractions import Fraction

import cvxpy
import pulp
import pyomo.environ as pyo
import pytest

import ellipsolve
from ellipsolve.plugins import cvxpy as for_cvxpy
from ellipsolve.plugins import pulp as for_pulp
from ellipsolve.plugins import pyomo as for_pyomo
from ellipsolve.service.api.openapi.examples import LP_FILE
from tests.support.jobs import TEXTBOOK, faults, metrics, random_problem
from tests.support.processes import Process, ellipsolve_command


@pytest.mark.parametrize(
    ("problem", "options"),
    [
        *((TEXTBOOK, {"method": method}) for method in ("khachiyan", "deep-cut", "multi-cut")),
        (random_problem(0, 60, 40), {"explain": True}),
        (random_problem(0, 15, 5) | {"integer": True}, {"proof_version": 2}),
        (TEXTBOOK | {"Q": [[-2, 0], [0, -2]]}, {"method": "multi-cut"}),
    ],
)
def test_the_client_solves(service_url, problem, options):
    with ellipsolve.Client(service_url) as client:
        assert client.solve(problem, **options).verdict == "optimal"


def test_the_routes(shared_service):
    http = shared_service.http
    job = http.post("/v1/jobs?wait=60", files={"file": LP_FILE}).json()
    assert Fraction(job["result"]["objective"]) == Fraction(300, 7)
    of_job = ("log", "events", "problem?format=mps", "solution.csv", "proof.vipr")
    for path in ("/", "/docs", "/openapi.yaml", *(f"/v1/jobs/{job['id']}/{p}" for p in of_job)):
        assert shared_service.answers(path), path
    assert metrics(http)["ellipsolve_workers"] == 2
    faults(http.post("/v1/jobs?metod=auto", content=LP_FILE), 422)
    faults(http.get("/" + "x" * 9000), 414)


def test_the_command(tmp_path):
    (tmp_path / "model.lp").write_text(LP_FILE)
    with Process(tmp_path, ellipsolve_command("solve", "model.lp")) as command:
        assert command.popen.wait(200) == 0, command.log
    assert "300/7" in command.output


def test_the_plug_ins():
    x = cvxpy.Variable()
    least = cvxpy.Problem(cvxpy.Minimize(cvxpy.abs(x - 3) + x / 2)).solve(for_cvxpy.Ellipsolve())
    assert least == 1.5
    model = pulp.LpProblem("smoke", pulp.LpMaximize)
    y = model.add_variable("y") if hasattr(model, "add_variable") else pulp.LpVariable("y")
    model += y
    model += 2 * y <= 3
    model.solve(for_pulp.Ellipsolve(msg=False))
    assert y.value() == 1.5
    block = pyo.ConcreteModel()
    block.z = pyo.Var(domain=pyo.NonNegativeIntegers)
    block.most = pyo.Objective(expr=block.z, sense=pyo.maximize)
    block.room = pyo.Constraint(expr=2 * block.z <= 3)
    pyo.assert_optimal_termination(for_pyomo.Ellipsolve().solve(block))
    assert block.z.value == 1
    assert ellipsolve.linprog([-1], A_ub=[[2]], b_ub=[3]).fun == -1.5
