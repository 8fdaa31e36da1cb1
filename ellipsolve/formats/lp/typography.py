"""Respells the signs of typeset mathematics, where they can mean only one thing.

What is left inside a name is judged by `doubts`.
"""

import re
import unicodedata

_ANYWHERE = str.maketrans({"≤": "<=", "≥": ">=", "−": "-", "–": "-", "∞": "inf"})
_BETWEEN_WORDS = (
    _ANYWHERE
    | str.maketrans(dict.fromkeys("‐‑‒—―⁃﹣－", "-"))
    | str.maketrans(dict.fromkeys("≦⩽", "<=") | dict.fromkeys("≧⩾", ">="))
    | str.maketrans("＋＜＝＞", "+<=>")
)
_SIGNS = f"[{''.join(map(chr, _BETWEEN_WORDS))}]++"
_LOOSE_SIGNS = re.compile(rf"(?<![\w)\]]){_SIGNS}|{_SIGNS}(?!\w)|[≦⩽≧⩾＜＝＞]")
_SIGNS_AFTER_BLANK = re.compile(rf"(?<!\S){_SIGNS}")
# Not the soft hyphen, which is what becomes of a minus in some PDF files.
_INVISIBLE = "[\u200b-\u200f\u202a-\u202e\u2060-\u2064\u2066-\u2069\ufeff]++"
_LOOSE_INVISIBLE = re.compile(rf"(?<!\w){_INVISIBLE}|{_INVISIBLE}(?!\w)")
_TIMES = re.compile(r"((?<![^\s+\-:<>=])[0-9.]++[ \t]*+)[×·⋅∙•∗✕\u200b\u2062](?![ \t]*+[0-9.])")
_FRACTION = re.compile(r"(?<![^\s+\-:<>=])[¼-¾⅐-⅞](?![0-9.])")


def respelled(text: str, *, by_program: bool) -> str:
    """A program puts blanks around its signs, so those within its words belong to names."""
    if text.isascii():
        return text
    if by_program:
        return _SIGNS_AFTER_BLANK.sub(_plain_signs, text)
    text = _LOOSE_INVISIBLE.sub("", text).translate(_ANYWHERE)
    text = _LOOSE_SIGNS.sub(_plain_signs, text)
    text = _FRACTION.sub(
        lambda m: unicodedata.normalize("NFKC", m[0]).replace("⁄", "/") + " ", text
    )
    return _TIMES.sub(r"\1*", text)


def _plain_signs(match: re.Match[str]) -> str:
    return match[0].translate(_BETWEEN_WORDS)
