"""The code in the pages on Python runs as it stands."""

import re
from pathlib import Path

import pytest

from ellipsolve.client.client import DEFAULT_URL

DOCS = Path(__file__).parent.parent.parent / "docs"


@pytest.mark.parametrize(("page", "count"), [("python.md", 2), ("plug-ins.md", 4)])
def test_every_snippet_runs(page, count, service_url):
    snippets = re.findall(r"```python\n(.*?)```", (DOCS / page).read_text(), re.DOTALL)
    assert len(snippets) == count
    exec("".join(snippets).replace(DEFAULT_URL, service_url), {})
