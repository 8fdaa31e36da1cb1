"""What writers of MPS files tell of the objective only in their first comments."""

import re

from ellipsolve.formats.draft import Draft

_HEAD = 4000
_PULP_SENSE = re.compile(r"(?im)^[ \t]*\*[ \t]*SENSE:[ \t]*(Max|Min)imi[sz]e[ \t]*$")
_BY_GLPK = re.compile(r"\* Problem:.*\n\* Class: .*\n\* Rows: .*\n\* Columns: ")
_MAXIMUM = re.compile(r"(?im)^\*[^\n]{0,200}?\bmaximi[sz]")


def settle_objective(draft: Draft, text: str, maximize: bool | None, name: str) -> None:
    """`maximize` is what OBJSENSE says, and `name` is the objective row's."""
    head = text[:_HEAD]
    draft.maximize = bool(maximize)
    if "*" not in head:
        return
    if draft.offset and _BY_GLPK.match(head):
        draft.offset = -draft.offset
        draft.warn("GLPK wrote this, so the objective's RHS is its constant, not minus that", name)
    if maximize is not None:
        return
    if stated := _PULP_SENSE.search(head):
        draft.maximize = stated[1].lower() == "max"
        if draft.maximize:
            draft.warn("PuLP's *SENSE comment, which most readers skip, maximises", name)
    elif "*<meta origsense='MAX'>" in head:
        draft.warn("lp_solve negated the objective, so the maximum is minus this one", name)
    elif _MAXIMUM.search(head):
        draft.warn(
            "A comment speaks of maximising, but without OBJSENSE MAX the row is minimised", name
        )
