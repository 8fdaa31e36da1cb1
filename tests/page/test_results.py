"""Each kind of verdict, with its proof as the page works it out."""

import json
import random
from decimal import ROUND_HALF_UP, Context, Decimal
from fractions import Fraction

from playwright.sync_api import expect


def test_an_optimum_with_its_duals_and_ranges(user):
    user.solve()
    expect(user.figure("Objective")).to_have_text("300/7 ≈ 42.85714286")
    expect(user.card("Solution")).to_contain_text("Cost range")
    assert user.rows("Solution") == ["x1 2.142857 0 12 0 6 to 20", "x2 1.142857 0 15 0 9 to 30"]
    assert user.rows("Proof") == [
        "lathe 15/7 × (4 x1 + 3 x2 ≤ 12)",
        "press 12/7 × (2 x1 + 5 x2 ≤ 10)",
        "Sum 12 x1 + 15 x2 ≤ 300/7",
    ]
    user.button("Check proof").click()
    expect(user.page.get_by_text("The proof holds.")).to_be_visible()


def test_a_minimum_leans_on_bounds_and_leaves_out_its_constant(user):
    user.solve("Minimize\n x + 2.5 y + 10\nSubject To\n need: x + y >= 3\nBounds\n y >= 1\nEnd")
    assert user.rows("Proof") == [
        "need 1 × (x + y ≥ 3)",
        "bound on y 3/2 × (y ≥ 1)",
        "Sum x + 2.5 y ≥ 4.5",
    ]
    expect(user.card("Proof")).to_contain_text("without its constant, 10")


def test_infeasible_problems_with_their_conflicts(user):
    user.pick_example("infeasible.lp")
    user.solve(until="Infeasible")
    assert [row.split()[0] for row in user.rows("Conflict")] == ["order", "oven", "flour"]
    expect(user.card("Conflict")).to_contain_text("Loosening every row by 4/3")
    assert user.rows("Proof")[-1] == "Sum 0 ≤ −8"

    user.solve('{"A": [[1]], "relations": "<", "b": [0], "bounds": [0, null]}', until="Infeasible")
    assert user.rows("Proof") == ["r1 1 × (x1 < 0)", "bound on x1 −1 × (x1 ≥ 0)", "Sum 0 < 0"]

    user.solve('{"A": [], "b": [], "c": [1], "bounds": [2, 1]}', until="Infeasible")
    expect(user.card("Proof")).to_contain_text("The bounds of x1 cross: 2 ≤ x1 ≤ 1.")


def test_the_other_verdicts(user):
    user.solve("Maximize\n 2 x\nSubject To\n same: x - y = 1\nEnd", until="Unbounded")
    assert user.rows("Proof") == ["same x − y = 1 0"]
    expect(user.card("Ray")).to_be_visible()

    user.pick_example("strict.json")
    user.solve(until="Unattained")
    assert user.rows("Limit point") == ["x 5/2 2.5", "y 3/2 1.5"]
    assert user.rows("Proof")[-1] == "Sum 2 x + y < 6.5"

    user.solve('{"A": [[3]], "relations": "=", "b": [1]}', until="Feasible")
    assert user.rows("Proof") == ["r1 3 x1 = 1 1"]


def test_a_quadratic_optimum_is_proved_by_its_slope(user):
    user.pick_example("quadratic.lp")
    user.solve()
    assert user.rows("Proof") == [
        "budget −16/13 × (2 x + 3 y ≤ 9)",
        "Sum −(32/13) x − (48/13) y ≥ −144/13",
    ]


def test_every_case_of_a_small_tree_opens_to_its_proof(user):
    user.pick_example("integer.lp")
    user.solve()
    proof = user.card("Proof")
    leaves = proof.locator("summary:has(.badge)").all()
    assert len(leaves) > 1
    for leaf in leaves:
        leaf.click()
        reasoning = leaf.locator("..").locator(".leaf")
        is_empty = "no point" in leaf.inner_text()
        expect(reasoning).to_contain_text("0 ≤ −" if is_empty else "the objective is at most")


def test_a_large_tree_is_summarised(user, shared_service):
    # Without cuts, an odd total of even numbers takes a branch for nearly every choice.
    odd = {"A": [[2] * 9], "relations": "=", "b": [9], "bounds": [0, 1], "integer": True}
    user.solve(json.dumps({"problem": odd, "options": {"proof_version": 1}}), until="Infeasible")
    tree = shared_service.http.get(f"/v1/jobs/{user.job_id}").json()["result"]["tree"]
    proof = user.card("Proof")
    expect(proof.locator("dd").first).to_have_text(str(sum("at" not in node for node in tree)))
    expect(proof.locator("summary")).to_have_count(2)
    proof.locator("summary", has_text="cases").first.click()
    expect(proof.locator("summary")).to_have_count(4)


def test_a_long_table_is_paged_and_searched(user):
    user.solve(json.dumps({"A": [], "b": [], "c": [1] * 40, "bounds": [5, None]}))
    expect(user.card("Solution")).to_contain_text("Cost range")
    assert len(user.rows("Solution")) == 12
    user.card("Solution").get_by_role("button", name="Show more").click()
    assert len(user.rows("Solution")) == 40
    user.card("Solution").get_by_label("Find a name").fill("X37")
    assert user.rows("Solution") == ["x37 5 5 1 1 0 to ∞"]


def test_the_remaining_examples_solve(user):
    for example, method in (
        ("polygon.json", ""),
        ("transport.lp", ""),
        ("knapsack.lp", ""),
        ("slow.lp", "deep-cut"),
    ):
        user.pick_example(example)
        user.solve(method=method)
    user.pick_example("unbounded.lp")
    user.solve(until="Unbounded")


def test_a_phone_needs_no_sideways_scrolling(visit):
    user = visit(viewport={"width": 360, "height": 740}, has_touch=True, color_scheme="dark").open()
    rows = [[f"1/{i * i + j**3 + i * j + 1}" for j in range(6)] for i in range(6)]
    names = [f"{'a_very_long_name_' * 4}{j}" for j in range(6)]
    awkward = {"variables": names, "c": [1] * 6, "A": rows, "b": [1] * 6, "relations": "="}
    for text in (None, json.dumps(awkward)):
        user.solve(text)
        expect(user.state).to_be_in_viewport()
        assert user.page.evaluate("document.documentElement.scrollWidth") == 360
        assert user.rows("Proof")[0].endswith(")")


def test_decimals_are_rounded_correctly_at_any_magnitude(user):
    generator = random.Random(1)
    values = [Fraction(0), Fraction(10**12), Fraction(99999999995, 10), Fraction(1, 10**400)]
    for _ in range(300):
        top, bottom = (generator.randint(1, 10 ** generator.choice([1, 3, 12, 500])) for _ in "ab")
        values.append(Fraction(generator.choice([-top, top]), bottom))
    shown = user.page.evaluate(
        """async texts => {
            const { Fraction } = await import("./static/js/fraction.js");
            return texts.map(text => Fraction.parse(text).decimal());
        }""",
        list(map(str, values)),
    )
    for value, decimal in zip(values, shown, strict=True):
        rounded = Context(10, ROUND_HALF_UP).divide(value.numerator, value.denominator)
        assert Decimal(decimal["text"]) == rounded
        assert decimal["isExact"] == (Fraction(rounded) == value)
