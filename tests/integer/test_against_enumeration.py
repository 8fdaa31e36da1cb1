from random import Random

import pytest

import ellipsolve
from ellipsolve import Options
from ellipsolve.result import Branch, Cut, Leaf
from ellipsolve.solver import solve_model
from ellipsolve.solver.integer import stages
from ellipsolve.solver.integer.cuts import rounds
from tests.support import integer_problems as problems
from tests.support.solving import proved
from tests.support.vipr import Certificate


def confirmed(problem, **options):
    """The result, whose optimum is that of enumeration and of its own VIPR certificate."""
    result, model = proved(problem, **options), problem.model
    best = problems.optimum_by_enumeration(model, lambda lp: solve_model(lp, Options()))
    assert result.objective == best, problem.to_json()
    stated = None if best is None else model.sign * (best - model.offset)
    assert Certificate(ellipsolve.vipr(problem, result)).optimum == stated
    return result


@pytest.mark.usefixtures("_no_plain_search")
@pytest.mark.parametrize("kind", problems.KINDS)
@pytest.mark.parametrize("version", [1, 2])
def test_presolve_heuristics_and_cuts_together(kind, version):
    random = Random(version)
    for _ in range(10):
        result = confirmed(kind(random), proof_version=version)
        assert version == 2 or all(isinstance(node, Branch | Leaf) for node in result.tree)


@pytest.mark.usefixtures("_only_cuts")
@pytest.mark.parametrize(
    ("family", "kind"),
    [
        (rounds.gomory_cuts, problems.general),
        (rounds.gomory_cuts, problems.mixed),
        (rounds.gomory_cuts, problems.fixed_charges),
        (rounds.mixed_rounding_cuts, problems.fixed_charges),
        (rounds.mixed_rounding_cuts, problems.knapsacks),
        (rounds.cover_cuts, problems.knapsacks),
        (rounds.clique_cuts, problems.conflicts),
    ],
)
def test_each_family_of_cuts_alone(family, kind, monkeypatch):
    monkeypatch.setattr(rounds, "FAMILIES", [family])
    monkeypatch.setattr(stages.Stages, "_presolved", lambda _, root: root)
    random = Random(7)
    trees = [confirmed(kind(random), proof_version=2).tree for _ in range(15)]
    assert any(isinstance(node, Cut) for tree in trees for node in tree)


@pytest.mark.parametrize("kind", problems.KINDS)
def test_a_problem_that_plain_branching_closes_keeps_the_plain_tree(kind):
    random = Random(11)
    for _ in range(5):
        result = confirmed(kind(random), proof_version=2)
        assert all(isinstance(node, Branch | Leaf) for node in result.tree)


@pytest.mark.usefixtures("_no_plain_search")
def test_a_proof_holds_no_cut_that_it_does_not_use():
    random, seen = Random(13), 0
    for _ in range(15):
        tree = proved(problems.knapsacks(random), proof_version=2).tree
        for place, node in enumerate(tree):
            if isinstance(node, Cut):
                leaves = [leaf for leaf in tree[place:] if isinstance(leaf, Leaf)]
                weights = [(leaf.farkas or {}).get(node.name, 0) for leaf in leaves]
                as_dual = any(node.name in (leaf.duals or {}) for leaf in leaves)
                assert as_dual or min(weights) < 0 or len(node.cut) == 1
                seen += 1
    assert seen
