"""A planner changes a finished job in its tables, and reads the new answer beside the old."""

import json

from playwright.sync_api import expect

PLAN = """Maximize
 12 a + 15 b + c
Subject To
 wood: 4 a + 3 b + 9 c <= 12
 labour: 2 a + 5 b + 9 c <= 10
 mix: a - c = 1
End"""


def field(user, label):
    return user.page.get_by_label(label, exact=True)


def solve_scenario(user):
    user.button("Solve scenario").click()
    expect(user.card("What if")).to_be_hidden()
    expect(user.card("Proof")).to_be_visible()
    return user.rows("Against the base")


def changes_of(user, http):
    return http.get(f"/v1/jobs/{user.job_id}/changes").json()


def test_every_kind_of_change_is_solved_and_compared_with_the_base(user, shared_service):
    user.solve(PLAN)
    base = user.job_id
    user.button("What if…").click()
    expect(field(user, "lower bound of a")).to_be_focused()
    field(user, "cost of c").fill("0.1")
    field(user, "upper bound of b").fill("5/3")
    field(user, "upper side of wood").fill("14")
    field(user, "lower side of mix").fill("2")
    expect(field(user, "upper side of mix")).to_have_value("2")
    field(user, "Remove labour").check()
    user.button("Add a row").click()
    field(user, "Terms").fill("-b + 1/2a - 1e-1*c")
    field(user, "Relation").select_option(">=")
    field(user, "Side").fill("0")
    lines = solve_scenario(user)
    assert changes_of(user, shared_service.http) == {
        "b": {"wood": "14", "mix": "2"},
        "c": {"c": "0.1"},
        "bounds": {"b": ["0", "5/3"]},
        "remove": ["labour"],
        "add": {
            "rows": ["new1"],
            "A": [{"b": "-1", "a": "1/2", "c": "-1e-1"}],
            "relations": [">="],
            "b": ["0"],
        },
    }
    assert {"wood side 12 14", "b bounds 0 to ∞ 0 to 5/3", "labour row removed"} <= set(lines)
    assert "Objective 36 42.82394 +6.823944" in lines
    expect(user.card("Against the base")).to_contain_text("The optimum is better.")

    user.card("Against the base").get_by_role("link").click()
    expect(field(user, "upper side of wood")).to_have_value("14")
    assert user.job_id == base


def test_a_scenario_without_ellipsoids_says_so_and_outlives_its_base(user, shared_service):
    user.pick_example("textbook.lp")
    user.solve()
    base = user.job_id
    user.button("What if…").click()
    field(user, "upper side of lathe").fill("30")
    field(user, "upper side of lathe").press("Enter")
    expect(user.figure("Solved by")).to_have_text("pivots")
    expect(user.page.get_by_role("heading", level=1)).to_have_text("lathe upper side 12 → 30")
    expect(user.page.get_by_text("so the log is empty")).to_be_visible()
    expect(user.card("Ellipsoids")).to_contain_text("settled from the base’s answer")
    expect(user.page.get_by_role("slider")).to_be_hidden()
    shared_service.http.delete(f"/v1/jobs/{base}")
    user.page.reload()
    assert user.rows("Against the base") == ["lathe side 30"]
    expect(user.card("Against the base")).to_contain_text("deleted or has expired")


def test_what_was_typed_outlasts_a_refusal_and_a_reload_and_can_be_undone(user):
    user.solve(PLAN)
    user.button("What if…").click()
    field(user, "upper side of wood").fill("1,5")
    user.button("Add a row").click()
    field(user, "Side").fill("3")
    for terms, words in [("a + 2", "no variable"), ("a - a", "twice"), ("a + bb", "wood: '1,5'")]:
        field(user, "Terms").fill(terms)
        user.button("Solve scenario").click()
        expect(user.card("What if").get_by_role("alert")).to_contain_text(words)
    user.page.reload()
    expect(field(user, "upper side of wood")).to_have_value("1,5")
    user.button("Undo wood: upper side 12 → 1,5").click()
    expect(field(user, "upper side of wood")).to_have_value("12")
    user.button("Solve scenario").click()
    expect(user.card("What if")).to_contain_text("new1: There is no variable 'bb'. Did you mean")


def test_an_infeasible_model_with_awkward_names_is_mended(user, shared_service):
    problem = {
        "variables": ["__proto__", "a", "a-b", "2x"],
        "rows": ["<b>low</b>", "high"],
        "A": [[1, 0, 0, 0], [1, 0, 0, 0]],
        "relations": [">", "<="],
        "b": [5, 4],
    }
    user.solve(json.dumps(problem), until="Infeasible")
    user.button("What if…").click()
    field(user, "lower side of <b>low</b>").fill("3")
    field(user, "upper bound of __proto__").fill("9")
    user.button("Add a row").click()
    field(user, "Terms").fill("2x + 3 a-b - a+__proto__")
    field(user, "Side").fill("7")
    assert "Verdict infeasible feasible" in solve_scenario(user)
    changed = shared_service.http.get(f"/v1/jobs/{user.job_id}/problem").json()
    assert changed["A"][2] == {"2x": "1", "a-b": "3", "a": "-1", "__proto__": "1"}
    assert (changed["relations"][0], changed["bounds"][0]) == (">", [None, "9"])
