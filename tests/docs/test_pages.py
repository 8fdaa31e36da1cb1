"""The docs' links, and the sections that the benchmarks write."""

import re

import pytest

from benchmarks.pages import BENCHMARKS, DOCS, OURS, write_section, write_summary
from benchmarks.tables import Timing


def prose_of(page):
    return re.sub(r"(?ms)^```.*?^```", "", page.read_text())


def anchors_of(page):
    headings = re.findall(r"(?m)^#+ (.*)", prose_of(page))
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize(
    "page", [DOCS.parent / "README.md", *sorted(DOCS.glob("*.md"))], ids=lambda page: page.name
)
def test_links_lead_somewhere(page):
    for link in re.findall(r"\]\((?!https?:)([^)\s]+)\)", re.sub("`[^`]*`", "", prose_of(page))):
        file, _, anchor = link.partition("#")
        target = page.parent / file if file else page
        assert target.exists(), link
        assert not anchor or anchor in anchors_of(target), link


def test_a_section_is_replaced_and_the_prose_around_it_stays(tmp_path):
    (page := tmp_path / "page.md").write_text("a\n<!-- x -->\nold\n<!-- /x -->\nb\n")
    write_section(page, "x", "new \\1\n")
    assert page.read_text() == "a\n<!-- x -->\nnew \\1\n<!-- /x -->\nb\n"
    with pytest.raises(SystemExit, match="exactly one section <!-- y -->"):
        write_section(page, "y", "new\n")


def test_a_run_replaces_only_its_own_row_of_the_summary(tmp_path):
    (page := tmp_path / "page.md").write_text(old := BENCHMARKS.read_text())
    times = {OURS: [Timing(1, True)], "HiGHS": [Timing(4, True)], "GLPK": [Timing(10, False)]}
    write_summary("large", times, page)
    pairs = zip(old.splitlines(), page.read_text().splitlines(), strict=True)
    assert [new for before, new in pairs if new != before] == [
        "| [large](#large-problems) | 1 of 1 | 1.000 | 0.25 |  |  | under 0.10 |  |  |"
    ]
