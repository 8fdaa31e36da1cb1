"""Tells names from mathematics that was typed or pasted where a name goes.

Nearly any character may be in a name, so x/3, |x| and x² all parse, as new variables. Whether
that was meant shows in the rest of the file: in whether x is a variable too, in how often the word
occurs, and in whether a program wrote the file.
"""

import re
import unicodedata
from collections.abc import Container, Iterable
from typing import NamedTuple

from ellipsolve.errors import quoted
from ellipsolve.formats.lp.patterns import NUMBER, ROUND_GROUP, SQUARE_GROUP

# With numbers for indices, a name is no call and no product.
_BEYOND_DOUBT = re.compile(
    r"(?!_[0-9]{3})[A-Za-z_][\w.]*+(?<!\.)(?:\[[^\[\]]*+\]|\([0-9_,]++\))*+", re.ASCII
)
_GROUP = re.compile(f"{SQUARE_GROUP}|{ROUND_GROUP}")
_CALL = re.compile(
    r"(abs|sqrt|max|min|exp|log\d*|ln|sin|cos|tan|pow|sum|sqr?|square|norm\d?|floor|ceil|round|mod)"
    r"\(",
    re.IGNORECASE,
)
_COEFFICIENT = re.compile(rf"(?:{NUMBER})?")
_LETTER = re.compile(r"[^\W\d]_?\d*")
_THOUSANDS = re.compile(r"(?:[_'’]\d{3})++(?:\.\d*)?")
_OPERATORS = "|;^·•‖…⁄\u00adⁿⁱᵀˣ；"
# Signs of mathematics or of numbering that people put in names.
_IN_NAMES = re.compile("[~′″°∆∂∇∞\u2080-\u2089\u2190-\u21ff\u2460-\u24ff\u27f5-\u27ff～〜〇゠]")
# Joiners, variation selectors, fillers and the long vowel: part of other scripts and of emoji.
_ATTACHED = re.compile("[\u034f\u115f\u1160\u200c\u200d\u3164\u30fc\ufe00-\ufe0f\uffa0]")
_SEPARATORS = ',/%!?"“”„«»`，、'
_LOOKALIKES = str.maketrans(
    "аеорсухіјѕАВЕКМНОРСТХΑΒΕΖΗΙΚΜΝΟΡΤΥΧο", "aeopcyxijsABEKMHOPCTXABEZHIKMNOPTYXo"
)
_RENAME = " If it is a name, rename it."
_FIXES = {
    "²³¹⁰⁴⁵⁶⁷⁸⁹ⁿ^": "Only a CPLEX LP objective can hold squares, as [ 2 x ^ 2 ] / 2 for x².",
    "/÷⁄": "Nothing can be divided: write 1/3 x for x/3.",
    "|‖": "For |x|, add a variable t with the rows t - x >= 0 and t + x >= 0.",
    ";；": "Remove the semicolon, which belongs to lp_solve's format.",
    ",，、": "Give each variable a row or bound of its own, and part a list of names by blanks.",
    "%": "Write a percentage as a number: 0.5 x for 50% x.",
    "$€£¥": "Leave out the currency sign.",
    "()": "Multiply out the parentheses. Functions such as abs and max have to be stated as rows.",
}
_OTHERWISE = "Write each term as a number and a variable, and join the terms by + or -."


class Doubt(NamedTuple):
    message: str
    fix: str


def open_to_doubt(names: Iterable[str]) -> list[str]:
    return [name for name in names if not _BEYOND_DOUBT.fullmatch(name)]


def doubt(name: str, variables: Container[str], *, once: bool, by_program: bool) -> Doubt | None:
    """Why the name is unlikely to be one, if it is. `once` is whether it occurs only once."""
    if by_program and not once:
        return None
    outside = _GROUP.sub(lambda group: "_" * len(group[0]), name)
    marks = [at for at in range(len(name)) if _is_mark(outside, at)]
    pieces = [name[a + 1 : b] for a, b in zip([-1, *marks], [*marks, len(name)], strict=True)]
    pieces = [piece for piece in pieces if piece]
    stems = [stem for piece in pieces if (stem := _COEFFICIENT.sub("", piece, count=1))]
    known = [stem in variables for stem in stems]
    signs = "".join(name[at] for at in marks)
    if signs and known and all(known):
        return _doubt(name, signs)
    if _is_call(name, variables, by_program) or (not by_program and set(outside) & set("()")):
        return _doubt(name, "(")
    if by_program:
        return None
    if (match := _THOUSANDS.match(name)) and name[match.end() :] in variables:
        return Doubt(f"{quoted(name)} is the rest of a number.", "Leave out thousands separators.")
    if (
        once
        and ":" in outside
        and _COEFFICIENT.sub("", name.rpartition(":")[2], count=1) in variables
    ):
        return Doubt(f"{quoted(name)} looks like the start of a row.", "End the row before it.")
    if not signs:
        return None
    letters = all(map(_LETTER.fullmatch, stems))
    unlikely = (
        name[-1] in ",;!，；"
        or (name[0] == signs[0] and not (_is_currency(name[0]) and name[1:2].isalpha()))
        or (once and any(known))
        or (any(map(_is_operator, signs)) and (once or letters or any(known)))
        or (signs == "/" and len(stems) < len(pieces) and (once or letters))
        or ("," in signs and letters and len(stems) > 1 and once)
    )
    return _doubt(name, signs) if unlikely else None


def is_made_of(name: str, variables: Container[str]) -> bool:
    """Such as xy, x.y and f(x): a name all the same, but worth a warning if it occurs only once."""
    if len(name) == 2 and name.isalpha():
        return all(letter in variables for letter in name)
    pieces = [piece for piece in re.split(r"\W+", name.removesuffix("'")) if piece]
    pieces = pieces[1:] if name[1:2] == "(" else pieces
    return pieces not in ([], [name.removesuffix("'")]) and all(map(variables.__contains__, pieces))


def lookalike(names: Iterable[str], variables: Container[str]) -> tuple[str, Doubt] | None:
    """A name that differs from another in its characters, though not to the eye."""
    seen: dict[str, str] = {}
    for name in names:
        plain = unicodedata.normalize("NFKC", name).translate(_LOOKALIKES)
        other = plain if plain in variables else seen.setdefault(plain, name)
        if other != name:
            message = f"{quoted(name)} ({name!a:.80}) and {quoted(other)} only look alike."
            return name, Doubt(message, "Spell one variable in one way, or rename one of two.")
    return None


def _is_mark(name: str, at: int) -> bool:
    character, last = name[at], at == len(name) - 1
    if _ATTACHED.match(character):
        return at == 0 or name[at - 1].isascii()
    if character in ".%":
        return last == (character == ".")
    if _is_currency(character):
        return at == 0 or last
    is_sign = not character.isascii() and unicodedata.category(character)[0] in "PS"
    return (
        character in _SEPARATORS or _is_operator(character) or (is_sign and _amid_ascii(name, at))
    )


def _amid_ascii(name: str, at: int) -> bool:
    """A sign among CJK characters, say, is part of their writing."""
    return (
        not _IN_NAMES.match(name[at])
        and (name[max(at - 1, 0) : at] + name[at + 1 : at + 2]).isascii()
    )


def _is_operator(character: str) -> bool:
    if character.isascii() and character.isprintable():
        return character in _OPERATORS
    special = unicodedata.category(character) in ("Sm", "Pd", "No", "Cf", "Cc")
    return (
        character in _OPERATORS or character == "✕" or (special and not _IN_NAMES.match(character))
    )


def _is_currency(character: str) -> bool:
    return unicodedata.category(character) == "Sc"


def _is_call(name: str, variables: Container[str], by_program: bool) -> bool:
    """Such as abs(x), max(x,y) and k(x-y), but not flow(a,b) or x(-1)."""
    head, bracket, inside = name.replace("->", ",").partition("(")
    if not bracket or "[" in head:
        return False
    pieces = re.split(r"[-+*/^(),;]", inside)
    of_variables = any(_COEFFICIENT.sub("", piece, count=1) in variables for piece in pieces)
    function, operator = _CALL.match(name), re.search(r"[-+*^<>=]", inside)
    if by_program or of_variables:
        return of_variables and bool(function or operator)
    return head.lower() in ("abs", "sqrt") or bool(operator and (function or operator[0] != "-"))


def _doubt(name: str, signs: str) -> Doubt:
    if unicodedata.category(signs[0]) in ("Cf", "Cc"):
        return Doubt(f"{quoted(name)} holds an invisible character.", "Type the term again.")
    fix = next((fix for marks, fix in _FIXES.items() if signs[0] in marks), _OTHERWISE)
    message = f"{quoted(name)} would be read as the name of a new variable, which it hardly is."
    return Doubt(message, fix + _RENAME)
