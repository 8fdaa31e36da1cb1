"""Finds the variables that are likely misspellings of others."""

import re
from collections import Counter
from collections.abc import Callable, Collection, Iterator, Mapping
from itertools import islice

from ellipsolve.errors import quoted

_NO_DIGITS = dict.fromkeys(range(ord("0"), ord("9") + 1))
# More names than this that differ only in their digits are a family, and were meant.
_LARGEST_ACCIDENT = 3
_SHORTEST_WORD = 3
_LONGEST_NAME = 60
_MOST_SUSPECTS = 1000
_MOST_COMPARED = 20_000
_MOST_WARNINGS = 5
_WORD = re.compile(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])|[^\W\d_]+")
_FILLING = re.compile(r"[_.{}]")


def slip_warnings(names: Collection[str], uses: Callable[[], Mapping[int, int]]) -> list[str]:
    """`uses` counts each variable's occurrences, by position. Few models need it called."""
    shapes = "\0".join(names).translate(_NO_DIGITS).split("\0")
    families = Counter(shapes)
    if len(shapes) != len(names) or min(families.values()) > _LARGEST_ACCIDENT:
        return []
    counts = uses()
    suspects = (
        name
        for j, (name, shape) in enumerate(zip(names, shapes, strict=True))
        if families[shape] <= _LARGEST_ACCIDENT and counts[j] <= 1 and len(name) <= _LONGEST_NAME
    )
    return [
        f"The variable {quoted(name)} occurs only once, and may be a slip for {quoted(other)}."
        for name, other in islice(
            _pairs(list(islice(suspects, _MOST_SUSPECTS)), names), _MOST_WARNINGS
        )
    ]


def _pairs(suspects: list[str], names: Collection[str]) -> Iterator[tuple[str, str]]:
    near: dict[str, list[str]] = {key: [] for name in suspects for key in _keys(name)}
    lengths = {len(name) + change for name in suspects for change in range(-2, 3)}
    for name in islice((name for name in names if len(name) in lengths), _MOST_COMPARED):
        for key in _keys(name) & near.keys():
            near[key].append(name)
    told = set()
    for name in suspects:
        groups = [near[key] for key in sorted(_keys(name)) if len(near[key]) <= _MOST_SUSPECTS]
        other = next((each for group in groups for each in group if is_slip(name, each)), None)
        if other and (other, name) not in told:
            told.add((name, other))
            yield name, other


def _keys(name: str) -> set[str]:
    """Two names that are one slip apart share one of these."""
    return {name, _bare(name), *(name[:i] + name[i + 1 :] for i in range(len(name)))}


def _bare(name: str) -> str:
    return _FILLING.sub("", name).casefold()


def is_slip(name: str, other: str) -> bool:
    """One key wrong, missing or swapped in a word, or a difference in case or underscores.

    Another digit or index letter, as in x1 and x2 or ship_a and ship_b, is no slip.
    """
    if name == other:
        return False
    if _bare(name) == _bare(other):
        return re.findall(r"\d+", name) == re.findall(r"\d+", other)
    short, long = sorted((name, other), key=len)
    at = next(
        (i for i, pair in enumerate(zip(short, long, strict=False)) if len({*pair}) > 1), len(short)
    )
    if len(short) < len(long):
        doubled = long[at].isalpha() and long[at] == long[at - 1 : at]
        return long[at + 1 :] == short[at:] and (doubled or _word_length(long, at) > _SHORTEST_WORD)
    if short[at + 1 :] == long[at + 1 :]:
        if {short[at], long[at]} in ({"0", "O"}, {"0", "o"}, {"1", "l"}, {"1", "I"}):
            return at > 0
        return min(_word_length(short, at), _word_length(long, at)) >= _SHORTEST_WORD + (at == 0)
    swapped = short[:at] + short[at : at + 2][::-1] + short[at + 2 :]
    return swapped == long and _word_length(long, at) >= _SHORTEST_WORD


def _word_length(name: str, at: int) -> int:
    """Of the word in the name that holds this position."""
    return next(
        (len(word[0]) for word in _WORD.finditer(name) if word.start() <= at < word.end()), 0
    )
