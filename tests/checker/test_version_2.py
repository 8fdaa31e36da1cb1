import pytest

from ellipsolve import Problem, check

# x + y ≤ 3/2 in whole numbers, so x + y ≤ 1.
FIELDS = {
    "sense": "max",
    "c": {"x": 1, "y": 1},
    "A": [{"x": 2, "y": 2, "z": 1}],
    "b": [3],
    "bounds": [0, None],
    "integer": ["x", "y"],
}
CUT = {"cut": {"x": "-1", "y": "-1"}, "at": "-1", "name": "c"}
SPLIT = {"branch": {"x": "1", "y": "1"}, "at": "1", "name": "s"}
BELOW, ABOVE = {"farkas": {"c": "1", "s": "1"}}, {"farkas": {"r1": "1", "s": "-2"}}
BY_CUT, BY_ROW = {"duals": {"c": "-1"}}, {"duals": {"r1": "1"}}
TREE = [CUT, SPLIT, BELOW, ABOVE, BY_CUT]


def verdict_on(tree, verdict="optimal", **fields):
    point = {"x": {"x": "1", "y": "0", "z": "0"}, "objective": "1"}
    return check(Problem(**FIELDS), {"verdict": verdict, "tree": tree, **point, **fields})


def test_a_cut_with_its_lemma_holds():
    assert verdict_on(TREE)


@pytest.mark.parametrize(
    ("tree", "reason"),
    [
        ([CUT | {"at": "-1/2"}, *TREE[1:]], "node 2: the weighted sum"),
        ([CUT | {"cut": {"x": "-1", "y": "-2"}}, *TREE[1:]], "node 2: the weights lean"),
        ([CUT, BY_CUT, BY_CUT], "node 1: the weight on row 'c' leans on a side that it lacks"),
        ([{"branch": "x", "at": "5"}, *TREE, BY_CUT], "node 6: duals names 'c', which is no row"),
        ([*TREE[:4], {"duals": {"s": "1"}}], "node 4: duals names 's', which is no row"),
        ([CUT, SPLIT, ABOVE, BELOW, BY_CUT], "node 2: the weight on row 's' leans"),
        ([CUT, SPLIT | {"branch": {"x": "1", "z": "1"}}, *TREE[2:]], "'z' is no integer variable"),
        ([CUT, SPLIT | {"branch": {"x": "1/2"}}, *TREE[2:]], "a coefficient is not whole"),
        ([CUT, SPLIT | {"at": "1/2"}, *TREE[2:]], "`at` is not whole"),
        ([CUT, SPLIT | {"name": "c"}, *TREE[2:]], "the name 'c' is that of"),
        ([CUT | {"name": "r1"}, *TREE[1:]], "the name 'r1' is that of"),
        ([CUT | {"cut": {"w": "1"}}, *TREE[1:]], "cut names 'w'"),
        (TREE[:4], "missing a leaf"),
    ],
)
def test_tampering_is_rejected(tree, reason):
    assert reason in verdict_on(tree).reason


def test_a_name_is_free_again_after_its_subtrees():
    assert verdict_on([{"branch": "x", "at": "5"}, *TREE, *TREE])


def test_a_name_used_again_means_its_new_row():
    loose = CUT | {"at": "-2"}
    lemma = {"farkas": {"c": "2", "r1": "1"}}
    tree = [{"branch": "x", "at": "5"}, *TREE, loose, lemma, BY_CUT]
    assert "node 8: its duals leave room" in verdict_on(tree).reason


def test_a_cut_with_one_term_is_a_bound_only_in_its_second_subtree():
    problem = Problem(c=[1], A=[[2]], relations=">=", b=[3], integer=True)
    cut, lemma = {"cut": {"x1": "4"}, "at": "6", "name": "c"}, {"farkas": {"r1": "-2", "c": "1"}}
    result = {"verdict": "optimal", "x": {"x1": "2"}, "objective": "2"}
    assert check(problem, result | {"tree": [cut, lemma, {"duals": {}}]})
    assert not check(problem, result | {"tree": [cut, {"duals": {}}, {"duals": {}}]})


@pytest.mark.parametrize("verdict", ["feasible", "unknown"])
def test_a_bound_is_held_to_its_tree(verdict):
    assert verdict_on([BY_ROW], verdict, bound="3")
    assert "room for better" in verdict_on([BY_ROW], verdict, bound="29/10").reason
    # The duals give 3/2, which whole costs round to 1 and no further.
    assert verdict_on([{"duals": {"r1": "1/2"}}], verdict, bound="1")
    assert not verdict_on([{"duals": {"r1": "1/2"}}], verdict, bound="9/10")


def test_only_unknown_may_state_a_bound_without_a_tree():
    assert verdict_on(None, "unknown", bound="2")
    assert not verdict_on(None, "feasible", bound="2")
    assert not verdict_on(TREE, bound="0")
