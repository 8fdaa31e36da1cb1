"""What a real model needs: drafts, tables, tolerances, gaps, and verdicts that come first."""

import csv
import io
import json
import random
import re

from playwright.sync_api import expect

from tests.support.awkward import ROUNDED, market_split

TYPED = "Maximize\n 3 mine\nSubject To\n cap: 7 mine <= 2\nEnd\n"
PLAN = """Maximize
 12 a + 15 b + c
Subject To
 wood: 4 a + 3 b + 9 c <= 12
 labour: 2 a + 5 b + 9 c <= 10
 room: a + b <= 9
 spare: c <= 1
End"""


def names(user, title):
    return [row.split()[0] for row in user.rows(title)]


def test_typed_text_outlasts_an_example_a_file_a_job_and_a_reload(user):
    user.solve()
    user.model.fill(TYPED)
    user.page.get_by_label("Time limit").fill("17")
    user.page.reload()
    expect(user.model).to_have_value(TYPED)
    expect(user.page.get_by_label("Time limit")).to_have_value("17")

    file = {"name": "other.lp", "mimeType": "text/plain", "buffer": PLAN.encode()}
    for replace in (
        lambda: user.page.get_by_label("Example").select_option("integer.lp"),
        lambda: user.page.locator("#file").set_input_files(file),
        user.button("Edit model").click,
    ):
        replace()
        expect(user.model).not_to_have_value(TYPED)
        user.button("Bring it back").click()
        expect(user.model).to_have_value(TYPED)

    user.page.get_by_label("Example").select_option("integer.lp")
    expect(user.model).not_to_have_value(TYPED)
    user.model.fill(PLAN)
    user.page.reload()
    for text in (TYPED, PLAN):
        user.page.get_by_label("Drafts").select_option(index=1)
        expect(user.model).to_have_value(text)


def test_two_tabs_on_one_draft_keep_both_texts(user):
    user.model.fill(TYPED)
    with user.context.new_page() as other:
        other.goto(user.url)
        other.get_by_label("Drafts").select_option(index=1)
        other.get_by_label("Model text").fill(PLAN)
    expect(user.page.locator("#drafts option")).to_have_count(1)
    user.page.wait_for_function("() => Object.values(localStorage)[0].includes('labour')")
    user.model.fill(TYPED + "\\ more")
    user.page.get_by_label("Drafts").select_option(index=1)
    expect(user.model).to_have_value(PLAN)


def test_a_full_storage_is_said_and_the_text_is_still_kept(user):
    user.page.evaluate("() => { Storage.prototype.setItem = () => { throw new Error('full') } }")
    user.model.fill(TYPED)
    expect(user.page.get_by_text("could not store this text")).to_be_visible()
    user.page.get_by_label("Example").select_option("integer.lp")
    user.button("Bring it back").click()
    expect(user.model).to_have_value(TYPED)
    user.model.fill("")
    expect(user.page.get_by_text("could not store this text")).to_be_hidden()


def test_a_refusal_takes_the_last_verdict_off_show(user):
    user.solve()
    user.submit("Maximize\n x y\nEnd")
    expect(user.page.get_by_role("heading", level=1)).to_have_text("Not solved")
    expect(user.state).to_have_count(0)
    assert user.page.title() == "ellipsolve"
    user.page.go_back()
    expect(user.state).to_have_text("Optimal")


def test_the_guide_stands_beside_a_wide_editor_and_its_model_solves(user):
    guide, editor = user.page.locator("#guide"), user.model.bounding_box()
    assert 600 < editor["width"] < guide.bounding_box()["x"]
    lines = "\n".join(guide.locator("dt").all_inner_texts()[:5])
    user.solve(lines.replace("\xa0", " "))


def test_rows_stand_beside_variables_and_are_sorted_and_filtered(user):
    user.solve(PLAN)
    expect(user.card("Rows")).to_contain_text("Side range")
    assert user.rows("Rows")[::2] == [
        "wood 12 12 0 2.142857 6 to 20",
        "room 3.285714 9 5.714286 0 3.285714 to ∞",
    ]
    rows, variables = user.card("Rows"), user.card("Solution")
    assert rows.bounding_box()["y"] == variables.bounding_box()["y"]

    rows.get_by_role("button", name="2.142857").click()
    expect(rows.get_by_text("15/7")).to_be_visible()
    for order in ("room spare labour wood", "wood labour room spare", "wood labour room spare"):
        rows.get_by_role("button", name="Shadow price").click()
        assert names(user, "Rows") == order.split()
    rows.get_by_label("Non-zero only").check()
    assert names(user, "Rows") == ["wood", "labour", "room"]
    rows.get_by_label("Binding only").check()
    assert names(user, "Rows") == ["wood", "labour"]
    variables.get_by_label("Non-zero only").check()
    variables.get_by_label("Exact").check()
    assert [row.split()[:2] for row in user.rows("Solution")] == [["a", "15/7"], ["b", "8/7"]]


def test_a_table_of_100_000_rows_builds_only_what_is_on_show(user):
    """The lines are made here: solving them would test the solver, at length."""
    lines = [
        {"name": f"r{i}", "value": f"{i * 7919 % 100_003}/3", "slack": str(i % 2)}
        for i in range(100_000)
    ]
    tables = json.dumps({"variables": lines[:1], "rows": lines, "moves": []})
    with user.answering("**/solution.json*", body=tables):
        user.solve()
        expect(user.card("Rows")).to_contain_text("12 of 100,000")
    rows = user.card("Rows")
    rows.get_by_role("button", name="Activity").dblclick()
    rows.get_by_label("Binding only").check()
    expect(rows).to_contain_text("12 of 50,000")
    largest = sorted(range(0, 100_000, 2), key=lambda i: -(i * 7919 % 100_003))[:12]
    assert names(user, "Rows") == [f"r{i}" for i in largest]


def test_the_csv_download_keeps_its_mark_and_a_name_as_text(user):
    user.solve(json.dumps({"variables": ["=größe"], "c": [-1], "A": [[4]], "b": [1]}))
    with user.page.expect_download() as started:
        user.button("CSV").click()
    text = started.value.path().read_bytes().decode()
    assert text.startswith("\ufeff")
    variable, row = csv.DictReader(io.StringIO(text[1:]))
    assert (variable["name"], variable["value"], row["price"]) == ("'=größe", "0.25", "-0.25")


def test_one_click_solves_again_with_the_tolerance_and_shows_what_moved(user):
    user.solve(json.dumps(ROUNDED), until="Infeasible")
    user.model.fill(TYPED)
    user.page.get_by_role("button", name="Solve again with tolerance").click()
    expect(user.state).to_have_text("Optimal")
    expect(user.model).to_have_value(TYPED)
    [moved] = user.rows("What moved")
    assert re.fullmatch(r"(supply upper|demand lower) side −?4e−17 0\.3(0+4)?", moved)
    user.button("Check proof").click()
    expect(user.page.get_by_text("The proof holds.")).to_be_visible()


def test_a_refusal_for_rounding_offers_its_tolerance(user):
    hessian = [[1, 1], [1, 0.9999999999999999]]
    user.submit(json.dumps({"A": [], "b": [], "c": [-1, -1], "Q": hessian, "bounds": [0, 1]}))
    user.page.get_by_role("button", name="Solve again with tolerance").click()
    expect(user.state).to_have_text("Optimal")
    assert "Q entry" in user.rows("What moved")[0]


def test_a_gap_ends_feasible_with_a_proved_bound(user):
    user.page.get_by_label("Gap").fill("90")
    user.solve(json.dumps(market_split()), until="Feasible")
    assert 0 < float(user.figure("Gap").inner_text().rstrip("%")) <= 90
    expect(user.figure("Bound")).to_be_visible()
    expect(user.card("Proof")).to_contain_text("a better point than the bound")


def test_cuts_and_branches_on_combinations_are_written_out(user, shared_service):
    """The tree is written here, and the service's checker vouches for it."""
    problem = {"variables": ["x", "y"], "A": [[6, -9]], "relations": "=", "b": [4], "integer": True}
    tree = [
        {"cut": {"x": "2", "y": "-3"}, "at": "2", "name": "c1"},
        {"branch": {"x": "2", "y": "-3"}, "at": "1", "name": "b1"},
        {"farkas": {"r1": "-1", "b1": "3"}},
        {"farkas": {"c1": "1", "b1": "-1"}},
        {"farkas": {"r1": "1", "c1": "-3"}},
    ]
    submission = {"problem": problem, "options": {"iteration_limit": 1}}
    job = shared_service.http.post("/v1/jobs?wait=60", json=submission).json()
    job |= {"verdict": "infeasible", "result": {"verdict": "infeasible", "tree": tree}}
    with user.answering(f"**/jobs/{job['id']}?*", json=job):
        user.open(job["id"])
        expect(user.state).to_have_text("Infeasible")
    proof = user.card("Proof")
    proof.locator("summary", has_text="c1").click()
    leaves = proof.locator("summary:has(.badge)")
    expect(leaves).to_have_count(3)
    for leaf in leaves.all():
        leaf.click()
    expect(proof.locator("tfoot")).to_have_text(
        [re.compile(each) for each in ("0 ≤ −1", "0 < 0", "0 ≤ −2")]
    )
    user.button("Check proof").click()
    expect(user.page.get_by_text("The proof holds.")).to_be_visible()


def slow_to_explain():
    """Every range of this dense basis is a long fraction, which takes seconds in all."""
    draw = random.Random(0).randint
    size = 220
    rows = [[draw(1, 10**9) for _ in range(size)] for _ in range(size)]
    sums = [sum(column) for column in zip(*rows, strict=True)]
    return {"A": rows, "b": list(map(sum, rows)), "c": [-each - draw(1, 99) for each in sums]}


def test_the_verdict_comes_before_its_explanation_and_outlasts_a_cancel(user, shared_service):
    submission = {"problem": slow_to_explain(), "options": {"explain": True}}
    user.open(shared_service.http.post("/v1/jobs", json=submission).json()["id"])
    expect(user.state).to_have_text("Optimal")
    clock = user.figure("Time")
    expect(clock).not_to_have_text(clock.inner_text())
    user.button("Cancel the explanation").click()
    expect(user.page.get_by_text("Not explained: it was canceled.")).to_be_visible()
    expect(user.state).to_have_text("Optimal")
    assert len(user.rows("Rows")) == 12


def test_the_page_outlasts_a_busy_service(user):
    busy = {"status": 503, "headers": {"Retry-After": "1"}, "body": "Try later"}
    with user.answering("**/solution.json*", **busy):
        with user.answering(re.compile(r"/jobs/\w+\?"), **busy):
            user.submit()
            expect(user.page.get_by_text("HTTP 503. Trying again")).to_be_visible()
        expect(user.state).to_have_text("Optimal")
    assert names(user, "Rows") == ["lathe", "press"]
