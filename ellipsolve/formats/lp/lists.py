"""The lists of names under General and Binary, where a variable may be called like a section."""

import re
from collections.abc import Iterator

from ellipsolve.errors import quoted
from ellipsolve.formats.lp.patterns import NAME
from ellipsolve.formats.lp.scanner import Scanner

_NAME = re.compile(NAME)
_NEXT_WORD = re.compile(r"\S*+\s*+")
_PULP_HEADERS = {"general": ("Binaries", "SOS"), "binary": ("SOS",)}


def listed_names(scanner: Scanner, section: str, header: int) -> Iterator[str]:
    """`header` is where the section's own keyword starts."""
    margin, indented = scanner.indent(header), False
    while not scanner.at_section_end() or _is_variable(scanner, section, margin, indented):
        indent = scanner.indent(scanner.position)
        indented = indented or (indent is not None and indent > (margin or 0))
        name = scanner.take(_NAME)
        if name is None:
            scanner.expected("a variable or a section", "List the names, with blanks between.")
        yield name[0]


def _is_variable(scanner: Scanner, section: str, margin: int | None, indented: bool) -> bool:
    """Whether the keyword here is an entry. `indented` is whether those before it were."""
    name, keyword = _NAME.match(scanner.text, scanner.position), scanner.keyword()
    if name is None or keyword is None or name[0] not in scanner.draft.columns:
        return False
    word, kind = name[0], keyword.lastgroup
    if kind == "end":
        return scanner.is_to_come("end", name.end())
    indent = scanner.indent(scanner.position)
    if indent is None or indent > (margin or 0):
        return True
    if scanner.writer == "highs":
        return False
    if scanner.writer == "pulp" and word not in _PULP_HEADERS[section]:
        return True
    following = _NEXT_WORD.match(scanner.text, scanner.position)
    assert following
    if indented or (scanner.indent(following.end()) or 0) > indent:
        return False
    if kind not in (section, "min", "max", "rows"):
        scanner.draft.fail(
            f"{quoted(word)} could be the variable of that name, or start a section.",
            "Indent the names in the list, and not the sections' keywords.",
        )
    return True
