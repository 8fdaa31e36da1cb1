"""Watching, cancelling, finding and downloading jobs, with and without a key."""

import json
import random

import pytest
from playwright.sync_api import expect

import ellipsolve
from ellipsolve.formats import result_from_json
from tests.support.awkward import market_split
from tests.support.processes import Service
from tests.support.vipr import Certificate


def dense_problem(size):
    generator = random.Random(size)
    rows = [[generator.randint(1, 999) for _ in range(size)] for _ in range(size + 2)]
    return {"sense": "max", "c": rows[0], "b": rows[1], "A": rows[2:], "bounds": [0, None]}


def expect_to_move(figure):
    expect(figure).not_to_have_text(figure.inner_text())


@pytest.fixture
def user(user, shared_service):
    """Leaves no worker busy, however the test ends."""
    yield user
    if "#job=" in user.page.url:
        shared_service.http.post(f"/v1/jobs/{user.job_id}/cancel")


def test_a_job_is_watched_through_a_lost_connection_and_canceled(user, shared_service):
    user.solve(json.dumps(dense_problem(10)), "khachiyan", until="Running")
    expect_to_move(user.figure("Iterations"))
    volume = user.card("Progress").locator(".line.log10_volume")
    expect(volume).not_to_have_attribute("d", volume.get_attribute("d"))

    trouble = user.page.get_by_text("The service cannot be reached. Trying again")
    user.context.set_offline(True)
    expect(trouble).to_be_visible()
    user.context.set_offline(False)
    expect(trouble).to_be_hidden()

    user.button("Cancel").click()
    expect(user.state).to_have_text("Canceled")
    expect(volume).to_be_attached()
    expect(user.card("Recent jobs").locator("[aria-current=true]")).to_contain_text("canceled")
    assert shared_service.http.get(f"/v1/jobs/{user.job_id}").json()["status"] == "canceled"


def test_branch_and_bound_shows_its_nodes_best_value_bound_and_gap(user):
    user.solve(json.dumps(market_split()), until="Running")
    expect(user.figure("Gap")).to_be_visible()
    expect_to_move(user.figure("Nodes"))
    lines = user.page.locator(".summary .figures").inner_text().splitlines()
    figures = dict(zip(lines[::2], lines[1::2], strict=True))
    best, bound = float(figures["Best value"]), float(figures["Bound"])
    assert float(figures["Gap"].rstrip("%")) == pytest.approx(100 * (1 - bound / best), rel=0.01)
    for chart in ("Best and bound", "Gap"):
        expect(user.page.get_by_role("img", name=f"{chart} against seconds")).to_be_visible()


def test_a_link_and_the_list_lead_to_a_job(visit, shared_service):
    submission = {"problem": dense_problem(3), "label": "from a program"}
    submission["options"] = {"iteration_limit": 2, "method": "deep-cut"}
    job = shared_service.http.post("/v1/jobs?wait=60", json=submission).json()
    user = visit().open(job["id"])
    expect(user.state).to_have_text("Unknown")
    expect(user.page.locator(".verdict")).to_contain_text("iteration limit")

    user.solve()
    user.card("Recent jobs").get_by_role("link", name="from a program").click()
    expect(user.state).to_have_text("Unknown")
    user.page.go_back()
    expect(user.state).to_have_text("Optimal")

    user.open("no-such-id")
    expect(user.page.get_by_role("heading", level=1)).to_have_text("There is no such job.")


def test_downloads_hold_a_proof_that_checks(user):
    def download(name):
        with user.page.expect_download() as started:
            user.button(name).click()
        return started.value.path()

    user.solve()
    result = result_from_json(json.loads(download("result").read_text())["result"])
    for format in ("JSON", "LP", "MPS"):
        assert ellipsolve.check(ellipsolve.read(download(format)), result).valid
    assert json.loads(download("log").read_text())["entries"][0]["seq"] == 1
    assert Certificate(download("VIPR").read_text()).optimum is not None


@pytest.mark.parametrize(("relation", "verdict"), [("<=", "Optimal"), ("<", "Unattained")])
def test_the_model_of_a_job_can_be_edited_and_solved_again(user, relation, verdict):
    problem = {"sense": "max", "c": ["1/3"], "A": [[7]], "relations": relation, "b": [2]}
    user.solve(json.dumps(problem), until=verdict)
    user.model.fill("")
    user.button("Edit model").click()
    expect(user.model).not_to_have_value("")
    user.solve(until=verdict)
    expect(user.page.locator(".headlines")).to_contain_text("2/21")


def test_a_key_is_asked_for_and_sent_only_as_a_header(visit, tmp_path):
    key = "a-key-that-is-long-enough"
    with Service(tmp_path, workers=0, api_keys=f"ana:{key}") as service:
        assert service.http.get("/docs").status_code == 200
        user = visit(service.url).open()
        addresses = []
        user.page.on("request", lambda request: addresses.append(request.url))
        expect(user.card("Recent jobs")).to_contain_text("needs an API key")
        dialog = user.page.get_by_role("dialog")
        user.submit()
        for reason, entered in (("needs an API key", "wrong"), ("is not known", key)):
            expect(dialog).to_contain_text(reason)
            dialog.get_by_label("Key", exact=True).fill(entered)
            user.page.keyboard.press("Enter")
        expect(user.state).to_have_text("Queued")

        user.page.reload()
        user.button("Cancel").click()
        expect(user.state).to_have_text("Canceled")
        assert user.page.evaluate("localStorage.length") == 0
        assert not [address for address in addresses if key in address]

        user.page.get_by_role("button", name="API key").click()
        user.button("Forget it").click()
        expect(user.button("Enter a key")).to_be_visible()
        # Its open connections would hold up the service's exit.
        user.context.close()
