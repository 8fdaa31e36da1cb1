import os

import pytest

from tests.page.browser import Visitor, chromium, find_chromium


# Not for the session: while Playwright runs, its event loop keeps other tests from starting one.
@pytest.fixture(scope="module")
def browser():
    if find_chromium() is None:
        refuse = pytest.fail if os.environ.get("CI") else pytest.skip
        refuse("no Chromium: `apt install chromium`, or name one in ELLIPSOLVE_TEST_CHROMIUM")
    with chromium() as browser:
        yield browser


@pytest.fixture
def visit(browser, service_url):
    """Makes visitors, and fails the test if any of them met a mishap."""
    visitors = []

    def new_visitor(url=service_url, **device):
        visitors.append(Visitor(browser, url, **device))
        return visitors[-1]

    yield new_visitor
    for visitor in visitors:
        visitor.context.close()
    assert [mishap for visitor in visitors for mishap in visitor.mishaps] == []


@pytest.fixture
def user(visit):
    return visit().open()
