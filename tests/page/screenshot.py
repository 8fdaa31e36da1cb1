"""Makes docs/page.png: `python -m tests.page.screenshot`."""

from pathlib import Path
from tempfile import TemporaryDirectory

from playwright.sync_api import expect

from tests.page.browser import Visitor, chromium
from tests.support.processes import Service

PICTURE = Path(__file__).resolve().parents[2] / "docs" / "page.png"
EXAMPLES = {
    "knapsack.lp": "Optimal",
    "unbounded.lp": "Unbounded",
    "quadratic.lp": "Optimal",
    "infeasible.lp": "Infeasible",
    "transport.lp": "Optimal",
    "textbook.lp": "Optimal",
}


def main():
    with TemporaryDirectory() as folder, Service(Path(folder)) as service, chromium() as browser:
        viewport = {"width": 1280, "height": 900}
        user = Visitor(browser, service.url, viewport=viewport, device_scale_factor=1.1).open()
        for example, verdict in EXAMPLES.items():
            user.pick_example(example)
            user.solve(until=verdict)
        expect(user.card("Recent jobs").get_by_role("link").first).to_contain_text("optimal")
        user.page.get_by_label("Follow the ellipse").uncheck()
        user.page.get_by_role("slider").fill("13")
        user.card("Ellipsoids").get_by_role("heading", level=2).click()
        expect(user.card("Rows")).to_contain_text("Side range")
        user.page.screenshot(path=PICTURE, full_page=True)


if __name__ == "__main__":
    main()
