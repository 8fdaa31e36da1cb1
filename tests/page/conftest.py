import os
from contextlib import ExitStack

import pytest

from tests.page.browser import Visitor, chromium, find_chromium


@pytest.fixture(scope="session", autouse=True)
def _require_chromium():
    if find_chromium() is None:
        refuse = pytest.fail if os.environ.get("CI") else pytest.skip
        refuse("no Chromium: `apt install chromium`, or name one in ELLIPSOLVE_TEST_CHROMIUM")


# Not for the session: while Playwright runs, its event loop keeps other tests from starting one.
@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture
def visit(browser, service_url):
    """Makes visitors with a browser profile and a device of their own."""
    with ExitStack() as stack:

        def new_visitor(url=service_url, **device):
            visitor = Visitor(browser, url, **device)
            stack.callback(visitor.context.close)
            stack.callback(visitor.require_no_mishap)
            return visitor

        yield new_visitor


@pytest.fixture(scope="module")
def regular(browser, service_url):
    return Visitor(browser, service_url)


@pytest.fixture
def user(regular):
    """On a freshly loaded page. The tab is used again, since a new one costs seconds."""
    yield regular.open()
    regular.context.set_offline(False)
    regular.page.evaluate("sessionStorage.clear(), localStorage.clear()")
    regular.require_no_mishap()
