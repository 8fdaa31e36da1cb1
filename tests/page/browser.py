"""Headless Chromium, and the page as a user works it."""

import os
import re
import shutil
from contextlib import contextmanager

from playwright.sync_api import expect, sync_playwright

PATIENCE_MILLISECONDS = 60_000
expect.set_options(timeout=PATIENCE_MILLISECONDS)


def find_chromium():
    chosen = os.environ.get("ELLIPSOLVE_TEST_CHROMIUM")
    names = [chosen] if chosen else ["chromium", "chromium-browser", "google-chrome"]
    return next(filter(None, map(shutil.which, names)), None)


@contextmanager
def chromium():
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=find_chromium(), args=["--disable-gpu", "--disable-quic"]
        )
        yield browser
        browser.close()


class Visitor:
    """One tab. `mishaps` gathers uncaught errors, breaches of policy and requests elsewhere."""

    def __init__(self, browser, url, **device):
        device = {"viewport": {"width": 1360, "height": 900}, "reduced_motion": "reduce"} | device
        self.url = url
        self.context = browser.new_context(**device)
        self.context.set_default_timeout(PATIENCE_MILLISECONDS)
        self.page = page = self.context.new_page()
        self.mishaps = []
        page.on("pageerror", lambda error: self.mishaps.append(error.stack))
        page.on("console", self._note_message)
        page.on("request", self._note_request)
        self.model = page.get_by_label("Model text")
        self.state = page.locator(".state")

    def open(self, job_id=None):
        self.page.goto(f"{self.url}/#job={job_id}" if job_id else self.url)
        expect(self.model).not_to_have_value("")
        return self

    def button(self, name):
        return self.page.get_by_role("button", name=name, exact=True)

    def card(self, title):
        return self.page.get_by_role("region", name=title, exact=True)

    def figure(self, title):
        """A value at the top of the job."""
        term = self.page.get_by_text(title, exact=True)
        return self.page.locator(".summary dl > div").filter(has=term).locator("dd")

    def rows(self, title):
        """The text of each row in a card's tables."""
        expect(self.card(title)).to_be_visible()
        expect(self.card(title)).not_to_have_attribute("aria-busy", "true")
        texts = self.card(title).locator("tbody tr, tfoot tr").all_inner_texts()
        return [" ".join(text.split()) for text in texts]

    @contextmanager
    def answering(self, address, **reply):
        """Stands in for the service at this address."""
        self.page.route(address, lambda route: route.fulfill(**reply))
        try:
            yield
        finally:
            self.page.unroute(address)

    def pick_example(self, value):
        self.model.fill("")
        self.page.get_by_label("Example").select_option(value)
        expect(self.model).not_to_have_value("")

    def submit(self, text=None, method=None):
        if text is not None:
            self.model.fill(text)
        if method is not None:
            self.page.get_by_label("Method").select_option(method)
        self.button("Solve").click()

    def solve(self, text=None, method=None, *, until="Optimal"):
        before = self.page.locator("#stage > *").element_handle()
        self.submit(text, method)
        before.wait_for_element_state("hidden")
        expect(self.state).to_have_text(until)

    @property
    def job_id(self):
        return re.search("#job=(.+)", self.page.evaluate("location.hash"))[1]

    def require_no_mishap(self):
        mishaps, self.mishaps = self.mishaps, []
        assert not mishaps, mishaps

    def _note_message(self, message):
        # The browser also logs each refusal by the service, which the page deals with.
        if message.type == "error" and not message.text.startswith("Failed to load resource"):
            self.mishaps.append(message.text)

    def _note_request(self, request):
        if not request.url.removeprefix("blob:").startswith(self.url):
            self.mishaps.append(f"a request for {request.url}")
