"""Exact numbers from their text, within limits."""

import numbers
import re
from collections.abc import Iterable
from decimal import Decimal
from itertools import chain, filterfalse

from gmpy2 import mpq, mpz

from ellipsolve.errors import Fault, InputError, LimitExceeded, quoted
from ellipsolve.limits import Limits

_DECIMAL = re.compile(r"([+-]?)(?=\.?\d)(\d*+)\.?+(\d*+)(?:[eEdD]([+-]?\d++))?", re.ASCII)
_SHORT = 40
# Short numbers in a form that GMP reads by itself. It is more lenient, so it sees no others.
_PLAIN = (
    r"(?:-?+[0-9]{1,40}+(?:/[1-9][0-9]{0,39}+|(?:\.[0-9]{0,40}+)?+(?:[eE][+-]?+[0-3]?[0-9])?+)"
    r"|\.[0-9]{1,40}+)"
)
_is_plain = re.compile(_PLAIN).fullmatch
_are_plain = re.compile(rf"(?:{_PLAIN} )*+").fullmatch
_are_spaced_plain = re.compile(rf"(?:{_PLAIN} ++)*+").fullmatch
# A long text is split a piece at a time, since its words take several times its memory.
_pieces = re.compile(r"(?s).{1,100000}+[^ ]*+").findall
CACHE_SIZE = 50_000
_FEWEST_TOGETHER = 16
_INFINITY = re.compile(r"[+\-−]?(inf|infinity|∞)", re.IGNORECASE)
_EXAMPLES = 'Write an integer, a decimal or a fraction, such as 3, 0.25, "1e-9" or "1/3".'


class BadNumber(Exception):
    """Whoever knows the place turns it into a fault there."""

    def __init__(self, message: str, fix: str = _EXAMPLES, *, past_limit: bool = False) -> None:
        self.message, self.fix, self.past_limit = message, fix, past_limit

    def error(
        self, kind: type[InputError], *, pointer: str | None = None, line: int | None = None
    ) -> InputError:
        fault = Fault(self.message, self.fix, pointer, line)
        return LimitExceeded(fault) if self.past_limit else kind(fault)


class Numbers(dict[str, mpq]):
    """`numbers[text]` is the value of the text, or raises `BadNumber`. Use one for each document.

    Real models repeat a few values many times, so most look-ups never leave the dict.
    """

    def __init__(self, limits: Limits, digit_limit: str = "max_digits") -> None:
        self._limits = limits
        self._digit_limit = digit_limit
        self._max_digits: int = getattr(limits, digit_limit)
        self._allows_plain = self._max_digits >= 2 * _SHORT and limits.max_exponent >= _SHORT
        self._expanded = 0

    def __missing__(self, text: str) -> mpq:
        if self._allows_plain and _is_plain(text):
            value = mpq(text)
        elif self._allows_plain and _is_plain(mended := text.replace("-.", "-0.", 1)):
            value = mpq(mended)
        else:
            expanded = self._expanded
            value = self._parse(text)
            if self._expanded > expanded:
                # Left out of the cache so that every use counts against the limit.
                return value
        if len(self) >= CACHE_SIZE:
            self.clear()
        self[text] = value
        return value

    def many(self, texts: Iterable[str]) -> list[mpq]:
        """In a long list, the texts that are new are converted together."""
        texts = list(texts)
        if len(texts) >= _FEWEST_TOGETHER and self._allows_plain:
            if len(self) >= CACHE_SIZE:
                self.clear()
            new = list(set(filterfalse(self.__contains__, texts)))
            joined = " ".join([*new, ""])
            if joined.count(" ") == len(new) and _are_plain(joined):
                self.update(zip(new, map(mpq, new), strict=True))
        return list(map(self.__getitem__, texts))

    def pool(self, joined: str, uses: int) -> list[mpq]:
        """The values of texts, each followed by blanks, that occur `uses` times in all."""
        if self._allows_plain:
            mended = joined.replace("-.", "-0.")
            if _are_spaced_plain(mended):
                return list(map(mpq, chain.from_iterable(map(str.split, _pieces(mended)))))
        before = self._expanded
        values = list(map(self.__getitem__, joined.split()))
        self._expand((self._expanded - before) * uses)
        return values

    def of(self, value: object) -> mpq:
        """A JSON or Python value. A float is read as its shortest decimal."""
        if isinstance(value, str):
            return self[value]
        if isinstance(value, bool) or not isinstance(value, Decimal | numbers.Real | mpq):
            raise BadNumber(f"{describe(value)} is not a number.")
        if isinstance(value, numbers.Rational):
            return mpq(int(value.numerator), int(value.denominator))
        return self[str(value)]

    def _parse(self, text: str) -> mpq:
        top, slash, bottom = (
            text.replace("−", "-").replace("+-", "-", text.startswith("+-")).partition("/")
        )
        numerator = self._decimal(top.strip(), text)
        if not slash:
            return numerator
        denominator = self._decimal(bottom.strip(), text)
        if not denominator:
            raise BadNumber(f"{quoted(text)} divides by zero.", "Give a denominator other than 0.")
        return numerator / denominator

    def _decimal(self, part: str, text: str) -> mpq:
        match = _DECIMAL.fullmatch(part)
        if match is None:
            raise _diagnosis(text)
        sign, whole, places, exponent = match.groups()
        if len(whole) + len(places) > self._max_digits:
            raise too_many_digits(self._max_digits, self._digit_limit)
        power = bounded_exponent(exponent, self._limits) if exponent else 0
        if abs(power) > _SHORT:
            self._expand(abs(power))
        digits = -mpz(whole + places) if sign == "-" else mpz(whole + places)
        power -= len(places)
        return mpq(digits * mpz(10) ** power) if power >= 0 else mpq(digits, mpz(10) ** -power)

    def _expand(self, digits: int) -> None:
        self._expanded += digits
        if self._expanded > (allowed := self._limits.max_expanded_digits):
            raise BadNumber(
                f"The exponents so far stand for more than {allowed:,} digits in all.",
                "Rescale the problem, or raise max_expanded_digits.",
                past_limit=True,
            )


def bounded_exponent(text: str, limits: Limits) -> int:
    digits = text.lstrip("+-").lstrip("0") or "0"
    if len(digits) > 18 or int(digits) > limits.max_exponent:
        raise BadNumber(
            f"A number's exponent is beyond ±{limits.max_exponent:,}.",
            "Rescale the problem, or raise max_exponent.",
            past_limit=True,
        )
    return -int(digits) if text[0] == "-" else int(digits)


def too_many_digits(allowed: int, limit: str) -> BadNumber:
    message = f"A number has more than {allowed:,} digits."
    return BadNumber(message, f"Shorten it, or raise {limit}.", past_limit=True)


def infinity_sign(text: str) -> int:
    """1 or -1 where the text spells an infinity, otherwise 0."""
    text = text.strip()
    if not _INFINITY.fullmatch(text):
        return 0
    return -1 if text[0] in "-−" else 1


def describe(value: object) -> str:
    """A value in JSON's words, to start a sentence with."""
    if value is None or isinstance(value, bool):
        return {None: "null", True: "true", False: "false"}[value]
    if isinstance(value, str):
        return quoted(value)
    if isinstance(value, Decimal | numbers.Real):
        return "A number"
    kinds: dict[type, str] = {list: "A list", tuple: "A list", dict: "An object"}
    return kinds.get(type(value), f"A value of type {type(value).__name__}")


def _diagnosis(text: str) -> BadNumber:
    shown, start = quoted(text), text.strip()[:100]
    if re.fullmatch(r"[+\-−]?[\d.]*,[\d.,]*([eE][+-]?\d+)?", start):
        return BadNumber(
            f"{shown} has a comma, which could be a decimal mark or a thousands separator.",
            "Use a point for decimals and no separators: 1.5 or 1500.",
        )
    if re.fullmatch(r"[+\-−]?\d+([\s'’_.]\d{3})+(\.\d*)?", start):
        return BadNumber(f"{shown} has thousands separators.", "Leave them out: 1500000.")
    if infinity_sign(start):
        return BadNumber(f"{shown} is not finite.", "Only a bound or a side can be infinite.")
    if start.lower().lstrip("+-") == "nan":
        return BadNumber("NaN is not a number.", "Find where the data lost this value.")
    return BadNumber(f"{shown} is not a number.")
