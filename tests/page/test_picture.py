"""The ellipses of two variables, measured in the pixels of what is drawn."""

import re

import numpy as np
import pytest
from playwright.sync_api import expect

SWEEP = """() => {
    const find = selector => document.querySelector(`.picture ${selector}`);
    const path = selector => find(selector)?.getAttribute("d");
    const slider = find("[type=range]"), last = Number(slider.max), steps = [];
    for (let step = 0; step <= last; step += Math.ceil(last / 40)) {
        slider.value = step;
        slider.dispatchEvent(new Event("input"));
        steps.push({
            view: find(".plane").getAttribute("viewBox"),
            current: path(".current"),
            next: path(".next"),
            cut: path(".cut"),
            discarded: path("clipPath path"),
            caption: find("figcaption").textContent,
        });
    }
    return steps;
}"""


def points(text):
    return np.array(re.findall(r"-?[\d.]+", text), float).reshape(-1, 2)


def ellipse(path):
    """Its centre, and as rows two conjugate radii. The path is four cubic curves."""
    ends = points(path)[::3]
    center = (ends[0] + ends[2]) / 2
    return center, ends[:2] - center


def outline(path):
    center, radii = ellipse(path)
    angles = np.linspace(0, 2 * np.pi, 100)
    return center + np.c_[np.cos(angles), np.sin(angles)] @ radii


def sweep(user):
    """Steps from all over the log, each of which has to show its whole ellipse."""
    expect(user.page.locator(".plane .grid")).to_be_attached()
    steps = user.page.evaluate(SWEEP)
    assert len(steps) > 2
    for step in steps:
        scaled = outline(step["current"]) / points(step["view"])[1]
        assert ((scaled > 0) & (scaled < 1)).all(), step["caption"]
        step["share"] = np.ptp(scaled, axis=0).max()
    return steps


def kept_by_cut(step):
    start, end = points(step["cut"])
    normal = (end - start) @ [[0, 1], [-1, 0]] / np.linalg.norm(end - start)
    normal *= np.sign((points(step["discarded"]).mean(axis=0) - start) @ normal)
    around = outline(step["current"])
    return around[(around - start) @ normal < -0.5]


@pytest.mark.parametrize(
    ("example", "method"),
    [("textbook.lp", "deep-cut"), ("textbook.lp", "khachiyan"), ("quadratic.lp", "deep-cut")],
)
def test_the_view_follows_and_each_next_ellipse_holds_what_the_cut_keeps(user, example, method):
    user.pick_example(example)
    user.solve(method=method)
    steps = sweep(user)
    # Khachiyan's last ellipses are smaller than floats can place.
    assert all(step["share"] > 0.25 for step in steps[: len(steps) * 3 // 4])
    cuts = [step for step in steps if step["cut"]]
    assert len(cuts) > 10
    for step in cuts:
        center, radii = ellipse(step["next"])
        a_pixel_wider = radii.T @ radii + np.eye(2)
        offsets = kept_by_cut(step) - center
        reach = np.sum(offsets @ np.linalg.inv(a_pixel_wider) * offsets, axis=1)
        assert (reach < 1.05).all(), step["caption"]


def test_flat_lopsided_and_shadow_ellipses_are_drawn(user):
    user.solve("Max\n x + 2 y\nst\n line: x + y = 3\n cap: y - x <= 1\nEnd")
    sweep(user)
    user.solve("Max\n x + 2e9 y\nst\n a: x + 1e9 y <= 3e9\n b: 1e9 y - x <= 1e9\nEnd")
    sweep(user)
    user.pick_example("infeasible.lp")
    user.solve(until="Infeasible")
    assert any("shadow" in step["caption"] for step in sweep(user))
    user.pick_example("textbook.lp")
    user.solve(method="multi-cut")
    assert any("Every row cuts at once" in step["caption"] for step in sweep(user))


def test_playing_pausing_and_stepping(visit):
    user = visit(reduced_motion="no-preference").open()
    user.solve()
    slider, caption = user.page.get_by_role("slider"), user.page.locator(".picture figcaption")
    expect(user.page.locator(".plane .region")).to_be_visible()
    expect(user.page.locator(".plane .solution")).to_be_visible()
    user.button("Play").click()
    expect(slider).not_to_have_value("0")
    user.button("Pause").click()
    iteration = int(slider.input_value()) + 1
    expect(caption).to_contain_text(f"Iteration {iteration} ")
    user.button("Step back").click()
    expect(caption).to_contain_text(f"Iteration {iteration - 1} ")
    user.button("Show all").click()
    expect(user.page.locator(".plane .current")).to_have_count(0)
    user.page.get_by_role("img", name="Volume against iteration").click()
    expect(user.page.locator(".plane .current")).to_have_count(1)
