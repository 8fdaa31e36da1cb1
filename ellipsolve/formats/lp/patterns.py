"""Patterns for the numbers, names and relations of LP files."""

_DECIMAL = r"(?:[0-9]++\.?+[0-9]*+|\.[0-9]++)(?:[eE][+-]?+[0-9]++)?+"
NUMBER = rf"{_DECIMAL}(?:/{_DECIMAL})?+"
IN_NAME = r"[^\s+\-<>=:*^\[\]]"
RELATION = r"(<=|=<|>=|=>|==?|<|>)"
# A number that may be infinite, with its signs.
LIMIT = rf"((?:[+-]\s*+){{0,2}}+(?:{NUMBER}|(?i:inf(?:inity)?)(?!{IN_NAME})))"
_DEEPEST = 4


def _group(opening: str, closing: str) -> str:
    inside = rf"[^\s{opening}{closing}]++"
    pattern = rf"{opening}(?:{inside})?+{closing}"
    for _ in range(_DEEPEST - 1):
        pattern = rf"{opening}(?:{inside}|{pattern})*+{closing}"
    return pattern


SQUARE_GROUP, ROUND_GROUP = _group(r"\[", r"\]"), _group(r"\(", r"\)")


def name_pattern(stops: str) -> str:
    """A name runs up to a blank, an operator or one of `stops`. It takes in the brackets that
    follow it closely, whatever they hold, and the colons and arrows within it."""
    plain = rf"[^\s+\-<>=:*\[\]({stops}]"
    joint = rf"(?::++|<?->)(?={plain})"
    return rf"(?![\d.,;/]){plain}++(?:(?:{SQUARE_GROUP}|{ROUND_GROUP}|\(|{joint}){plain}*+)*+"


NAME = name_pattern("^")


def signed(text: str) -> str:
    """A `LIMIT` with one sign at most: some writers put a plus before every number."""
    text = "".join(text.split())
    number = text.lstrip("+-")
    return "-" + number if text.count("-", 0, len(text) - len(number)) % 2 else number
