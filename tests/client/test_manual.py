"""The code in docs/python.md runs as it stands."""

import re
from pathlib import Path

from ellipsolve.client.client import DEFAULT_URL

MANUAL = Path(__file__).parent.parent.parent / "docs" / "python.md"


def test_every_snippet_runs(service_url):
    snippets = re.findall(r"```python\n(.*?)```", MANUAL.read_text(), re.DOTALL)
    assert len(snippets) == 5
    exec("".join(snippets).replace(DEFAULT_URL, service_url), {})
