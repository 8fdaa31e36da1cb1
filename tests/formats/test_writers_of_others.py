"""What PuLP, HiGHS, GLPK and lp_solve really write, with awkward names, is read as it was meant."""

import random
import re
import shutil
import subprocess

import highspy
import pulp
import pytest

import ellipsolve
from ellipsolve import Problem

KEYWORDS = (
    "bin gen end End free st s.t. min max Maximum bounds bound int integer binary Binary general "
    "semi sos pwl inf infinity subject to such that user cuts lazy problem e e1 x y"
)
AWKWARD = (
    "x(1,2) x_('a',_'b') größe 数量 staff_08:00 a:b area_m² Mon–Fri rate% $cost a,b a;b a|b x.1 "
    "col·legi ジョン・スミス a*b k^2 a=b p<q 1st 2nd 1_2 (1,_2) a\\b x₁ x' log(oak) 10×20 NAME RHS"
)


def seeded_model(seed, names):
    draw = random.Random(seed)
    names = sorted(draw.sample(names, draw.randint(1, 6)))

    def terms(chosen):
        return {name: draw.choice([1, 1, -1, 2, -3, 2.5]) for name in chosen}

    kinds = [[0, None], [0, None], [1, None], [0, 4], [None, None], [None, 3], [2, 2], [0, 1]]
    rows = [terms(names), *(terms(draw.sample(names, draw.randint(1, len(names)))) for _ in "abc")]
    return {
        "variables": names,
        "sense": draw.choice(["min", "max"]),
        "c": terms(draw.sample(names, draw.randint(1, len(names)))),
        "A": rows,
        "relations": [draw.choice(["<=", ">=", "="]) for _ in rows],
        "b": [draw.randint(-9, 9) for _ in rows],
        "bounds": [draw.choice(kinds) for _ in names],
        "integer": [name for name in names if draw.random() < 0.6],
    }


def meaning(problem):
    """All but the order of variables and rows, and the rows' names."""
    fields = problem.to_json()
    rows = zip(fields["A"], fields["relations"], fields["b"], strict=True)
    return (
        [fields.get(key) for key in ("sense", "c", "offset")],
        set(fields.get("integer", ())),
        dict(zip(fields["variables"], fields["bounds"], strict=True)),
        sorted((sorted(terms.items()), relation, str(side)) for terms, relation, side in rows),
    )


def in_pulp(fields):
    model = pulp.LpProblem("plan", pulp.LpMaximize if fields["sense"] == "max" else pulp.LpMinimize)
    columns = {
        name: model.add_variable(
            name, *pair, "Integer" if name in fields["integer"] else "Continuous"
        )
        for name, pair in zip(fields["variables"], fields["bounds"], strict=True)
    }

    def total(terms):
        return pulp.lpSum(value * columns[name] for name, value in terms.items())

    model += total(fields["c"])
    senses = {"<=": pulp.LpConstraintLE, ">=": pulp.LpConstraintGE, "=": pulp.LpConstraintEQ}
    labels = ["cover_12:00", "End", "2nd", None]
    for terms, relation, side, label in zip(
        fields["A"], fields["relations"], fields["b"], labels, strict=True
    ):
        model += pulp.LpConstraint(total(terms), senses[relation], label, side)
    return model


@pytest.mark.parametrize("format", ["lp", "mps"])
@pytest.mark.parametrize("names", [KEYWORDS, AWKWARD], ids=["keywords", "signs"])
def test_pulp(tmp_path, names, format):
    path = tmp_path / f"model.{format}"
    for seed in range(300):
        fields = seeded_model(seed, names.split())
        model = in_pulp(fields)
        (model.writeLP if format == "lp" else model.writeMPS)(str(path))
        assert meaning(ellipsolve.read(path)) == meaning(Problem(**fields)), path.read_text()


@pytest.mark.parametrize("format", ["lp", "mps"])
def test_highs(tmp_path, format):
    source, path = tmp_path / "source.mps", tmp_path / f"model.{format}"
    for seed in range(300):
        fields = seeded_model(seed, [*KEYWORDS.split(), "2nd", "1st", "x(1,2)", "a.b"])
        problem = Problem(**fields, offset=seed % 3)
        ellipsolve.write(problem, source)
        highs = highspy.Highs()
        highs.silent()
        highs.readModel(str(source))
        for j, name in enumerate(fields["variables"]):
            highs.passColName(j, name)
        highs.writeModel(str(path))
        assert meaning(ellipsolve.read(path)) == meaning(problem), path.read_text()


def run(*command):
    if not shutil.which(command[0]):
        pytest.skip(f"{command[0]} is not installed")
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


MATHPROG = """
set S := {'a b', 'New-York', 'x:y', 'a/b', 3.5, -1};
var x{S} >= 0; var gen integer >= 0, <= 4; var bin binary; var free; var y{1..2, S} <= 3;
minimize p: - sum{s in S} x[s] - gen - bin + 9 * free;
s.t. c{s in S}: 1 <= x[s] + free - y[1, s] <= 4;
s.t. d: free >= -2;
end;
"""


# Minimise 100.5 + 2x subject to x ≥ 3, in GLPK's own format.
WITH_CONSTANT = "p lp min 1 1 1\nn z p\ni 1 l 3\na 0 0 100.5\na 0 1 2\na 1 1 1\ne o f\n"


@pytest.mark.parametrize("option", ["--wlp", "--wfreemps", "--wmps"])
@pytest.mark.parametrize("kind", ["--math", "--glp"])
def test_glpk(tmp_path, option, kind):
    source, path, report = tmp_path / "source", tmp_path / "model", tmp_path / "report"
    source.write_text(MATHPROG if kind == "--math" else WITH_CONSTANT)
    run("glpsol", kind, source, option, path, "-o", report)
    stated = re.search(r"Objective: +p = (\S+)", report.read_text())[1]
    assert ellipsolve.solve(ellipsolve.read(path)).objective == float(stated)


@pytest.mark.parametrize("option", ["-wlp", "-wfmps", "-wmps"])
def test_lp_solve(tmp_path, option):
    source, path = tmp_path / "source.mps", tmp_path / "model"
    names = "bin int free max min sec x[1] x[1,2] y[a-b] a.b a/b x_1 a:b end st"
    for seed in range(60):
        fields = seeded_model(seed, names.split())
        fields["relations"][0], fields["b"][0] = "between", [-2, 7]
        # Its MPS reader and writer give the constant opposite signs.
        flags = ["-mps_negobjconst"] if option == "-wlp" else []
        problem = Problem(**fields, offset=seed % 3 * len(flags))
        if option == "-wmps" and problem.model.maximize:
            ellipsolve.write(problem, source)
            run("lp_solve", "-parse_only", "-fmps", source, option, path)
            assert "negated the objective" in ellipsolve.read(path).warnings[0]
            continue
        ellipsolve.write(problem, source)
        run("lp_solve", "-parse_only", *flags, "-fmps", source, option, path)
        assert meaning(ellipsolve.read(path)) == meaning(problem), path.read_text()
