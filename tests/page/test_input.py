"""Getting a model in, and being told what is wrong with it."""

import bz2
import gzip
import json
import lzma

import pytest
from playwright.sync_api import expect

SMALL = "Maximize\n 3 x\nSubject To\n cap: 7 x <= 2\nEnd\n"


def marked_lines(user):
    return [int(mark.get_attribute("data-line")) for mark in user.page.locator(".mark").all()]


def test_a_mistake_in_lp_form_points_at_its_line(user):
    user.submit("Maximize\n x + y\nSubject To\n a: x <= 1\n b: y <= <= 2\nEnd\n")
    expect(user.button("Line 5")).to_be_visible()
    assert marked_lines(user) == [5]
    expect(user.model).to_be_focused()
    user.page.keyboard.type("!")
    assert user.model.input_value().splitlines()[4].startswith("! b:")
    assert marked_lines(user) == []


def test_json_pointers_become_lines(user):
    lines = [
        '{"label": "a \\"[quoted\\", {label", "problem": {',
        '  "A": [',
        '    {"a/b": 1, "c": 2},',
        '    {"c": 3,',
        '     "a/b": "one"}],',
        '  "b": [1,',
        "",
        '        "two"]}}',
    ]
    user.submit("\n".join(lines))
    expect(user.button("Line 8")).to_be_visible()
    assert sorted(marked_lines(user)) == [5, 8]

    user.submit('\n{"A": [[1]],\n "b": [1],\n "bound": [0, null]}')
    expect(user.page.locator("#faults")).to_contain_text("Did you mean 'bounds'?")
    assert marked_lines(user) == [4]

    user.submit('{"problem": {\n"A": [[1]],\n"b": [1,,]}}')
    expect(user.button("Line 3")).to_be_visible()


def test_numbers_are_sent_as_typed_and_shown_exactly(user):
    side = "9007199254740993.00000000000000000001"
    user.solve(f'{{"c": [1], "A": [[1]], "relations": ">=", "b": [{side}]}}')
    solution = user.card("Solution")
    expect(solution.locator(".whole")).to_be_hidden()
    solution.get_by_role("button", name="9.007199e15").click()
    expect(solution.locator(".whole")).to_be_visible()
    expect(solution.locator(".whole")).to_have_text(f"{side.replace('.', '')}/{10**20}")


def test_names_are_text_and_keep_their_order(user):
    markup = "<img src=x onerror=alert(1)>"
    problem = {
        "variables": ["__proto__", "2"],
        "rows": [markup, "constructor", "1"],
        "sense": "max",
        "c": [2, 1],
        "A": [[1, 1], [1, -1], [0, 1]],
        "b": [4, 2, 9],
    }
    user.solve(json.dumps({"problem": problem, "label": "<b>bold</b>"}))
    assert [row.split()[:2] for row in user.rows("Solution")] == [["__proto__", "3"], ["2", "1"]]
    assert user.rows("Proof") == [
        f"{markup} 3/2 × (__proto__ + 2 ≤ 4)",
        "constructor 1/2 × (__proto__ − 2 ≤ 2)",
        "Sum 2 __proto__ + 2 ≤ 7",
    ]
    expect(user.page.get_by_role("heading", level=1)).to_have_text("<b>bold</b>")
    expect(user.card("Recent jobs")).to_contain_text("<b>bold</b>")
    expect(user.page.locator(".plane")).to_contain_text("<img src=x")
    expect(user.page.locator("main img, main b")).to_have_count(0)


def test_a_dropped_file_is_edited_and_a_compressed_one_is_sent_as_it_is(user):
    dropped = user.page.evaluate_handle(
        """text => {
            const transfer = new DataTransfer();
            transfer.items.add(new File([text], "small.lp"));
            return transfer;
        }""",
        SMALL,
    )
    user.page.dispatch_event("body", "drop", {"dataTransfer": dropped})
    expect(user.model).to_have_value(SMALL)

    packed = gzip.compress(SMALL.replace("3 x", "5 x").encode())
    with user.page.expect_file_chooser() as chooser:
        user.button("Open file").click()
    chooser.value.set_files(
        {"name": "other.lp.gz", "mimeType": "application/gzip", "buffer": packed}
    )
    expect(user.model).to_be_hidden()
    user.solve()
    expect(user.figure("Objective")).to_contain_text("10/7")
    expect(user.page.get_by_role("heading", level=1)).to_have_text("other.lp.gz")


@pytest.mark.parametrize("pack", [bytes, bz2.compress, lzma.compress])
def test_packed_files_in_lp_solves_format(user, pack):
    content = pack(b"max: 5x;\nwood: 3x <= 10;\n")
    file = {"name": "chairs", "mimeType": "application/octet-stream", "buffer": content}
    user.page.locator("#file").set_input_files(file)
    expect(user.page.get_by_label("Label")).to_have_value("chairs")
    user.solve()
    expect(user.figure("Objective")).to_contain_text("50/3")


def test_the_keyboard_is_enough(user):
    keyboard = user.page.keyboard

    def tab_to(target):
        for _ in range(30):
            keyboard.press("Tab")
            if target.evaluate("element => element === document.activeElement"):
                return
        raise AssertionError(f"Tab does not reach {target}")

    tab_to(user.model)
    keyboard.press("Control+Enter")
    expect(user.state).to_have_text("Optimal")
    tab_to(user.button("Step forward"))
    keyboard.press("Enter")
    keyboard.press("Tab")
    keyboard.press("ArrowRight")
    expect(user.page.locator(".picture figcaption")).to_contain_text("Iteration 2 ")
