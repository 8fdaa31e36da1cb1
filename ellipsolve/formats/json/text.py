"""JSON text to Python values, with decimals kept exact and the document's size bounded first."""

import json
import re
from collections import Counter
from decimal import Decimal
from typing import Any

from ellipsolve.collector import collection_paused
from ellipsolve.errors import Fault, InputError, ParseError, pointer_to, quoted
from ellipsolve.formats.numbers import CACHE_SIZE, BadNumber, bounded_exponent, too_many_digits
from ellipsolve.limits import DEFAULT_LIMITS, Limits

_NOT_STRUCTURE = bytes(set(range(256)) - set(b'"[]{},'))
_BRACES_AS_BRACKETS = bytes.maketrans(b"{}", b"[]")
_CHUNK = 2**16
# Python converts longer integers in quadratic time, if at all.
_LONGEST_INT = 600
_DIGITS_AS_ZEROS = bytes.maketrans(b"123456789", b"0" * 9)


def parse_json(text: str, limits: Limits = DEFAULT_LIMITS) -> Any:
    """Decimals, long integers and Infinity become `Decimal`. NaN and repeated keys are refused."""
    text = text.removeprefix("\ufeff")
    data = text.encode(errors="replace")
    _bound_structure(data, limits)
    has_long_digits = b"0" * min(_LONGEST_INT, limits.max_digits) in data.translate(
        _DIGITS_AS_ZEROS
    )
    del data
    hooks = _Hooks(limits)
    try:
        with collection_paused():
            parsed = json.loads(
                text,
                parse_float=hooks.__getitem__,
                parse_int=hooks.integer if has_long_digits else None,
                parse_constant=hooks.constant,
                object_pairs_hook=hooks.mapping,
            )
    except json.JSONDecodeError as error:
        message = (
            f"This is not valid JSON: {error.msg.removesuffix(' at')} at column {error.colno}."
        )
        raise ParseError(Fault(message, _advice(text, error.pos), line=error.lineno)) from None
    if hooks.refusal:
        raise _first_refusal(parsed, "") or hooks.refusal.error(ParseError, pointer="")
    return parsed


def _bound_structure(data: bytes, limits: Limits) -> None:
    """Measure the document from its punctuation, before any of it becomes objects."""
    limits.enforce("max_bytes", len(data), "bytes", pointer="")
    if b"\\" in data:
        data = data.replace(b"\\\\", b"").replace(b'\\"', b"")
    skeleton = data.translate(_BRACES_AS_BRACKETS, _NOT_STRUCTURE)
    limits.enforce("max_json_values", skeleton.count(b'"') // 4, "JSON values", pointer="")
    skeleton = _outside_strings(skeleton.replace(b'""', b""))
    limits.enforce("max_json_values", skeleton.count(b","), "JSON values", pointer="")
    skeleton = skeleton.replace(b",", b"")
    containers = skeleton.count(b"[")
    limits.enforce("max_json_containers", containers, "JSON lists and objects", pointer="")
    # Each pass strips the innermost level; what never closes is left over.
    depth = 0
    while depth <= limits.max_nesting and b"[]" in skeleton:
        skeleton, depth = skeleton.replace(b"[]", b""), depth + 1
    limits.enforce("max_nesting", max(depth, skeleton.count(b"[")), "levels of nesting", pointer="")


def _outside_strings(skeleton: bytes) -> bytes:
    """By chunks, since the pieces between quotes take far more memory than the text."""
    kept, inside = bytearray(), 0
    for start in range(0, len(skeleton), _CHUNK):
        pieces = skeleton[start : start + _CHUNK].split(b'"')
        kept += b"".join(pieces[inside::2])
        inside = (inside + len(pieces) - 1) % 2
    return bytes(kept)


class _Hooks(dict[str, Decimal | BadNumber]):
    """The parser tells its hooks no place, so they leave a refusal in the tree to be found."""

    def __init__(self, limits: Limits) -> None:
        self._limits = limits
        self._short = min(_LONGEST_INT, limits.max_digits)
        self.refusal: BadNumber | None = None

    def __missing__(self, text: str) -> Decimal | BadNumber:
        if self.refusal:
            return self.refusal
        if len(text) < self._short and "e" not in text and "E" not in text:
            value = Decimal(text)
        else:
            try:
                value = self._bounded(text)
            except BadNumber as refusal:
                return self._refuse(refusal)
        if len(self) >= CACHE_SIZE:
            self.clear()
        self[text] = value
        return value

    def _bounded(self, text: str) -> Decimal:
        mantissa, _, exponent = text.lower().partition("e")
        if len(mantissa) - mantissa.count(".") - mantissa.count("-") > self._limits.max_digits:
            raise too_many_digits(self._limits.max_digits, "max_digits")
        return Decimal(f"{mantissa}e{bounded_exponent(exponent or '0', self._limits)}")

    def integer(self, text: str) -> int | Decimal | BadNumber:
        return int(text) if len(text) < self._short else self[text]

    def constant(self, text: str) -> Decimal | BadNumber:
        if text != "NaN":
            return Decimal(text)
        return self._refuse(BadNumber("NaN is not a number.", "Find where the data lost it."))

    def mapping(self, pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        mapping = dict(pairs)
        if len(mapping) < len(pairs) and not self.refusal:
            key = Counter(key for key, _ in pairs).most_common(1)[0][0]
            message = f"The key {quoted(key)} is repeated in one object."
            mapping[key] = self._refuse(BadNumber(message, "Give it once."))
        return mapping

    def _refuse(self, refusal: BadNumber) -> BadNumber:
        self.refusal = self.refusal or refusal
        return self.refusal


def _first_refusal(value: Any, pointer: str) -> InputError | None:
    if isinstance(value, BadNumber):
        return value.error(ParseError, pointer=pointer)
    if isinstance(value, dict | list):
        for key, item in value.items() if isinstance(value, dict) else enumerate(value):
            inside = isinstance(item, dict | list | BadNumber)
            if inside and (error := _first_refusal(item, pointer_to(pointer, key))):
                return error
    return None


def _advice(text: str, position: int) -> str:
    here = text[position : position + 8]
    if not here:
        return "The text ends too early: close every bracket, brace and quote."
    if here[0] in "'‘’“”":
        return 'Put names and strings in straight double quotes (").'
    if here.startswith(("//", "/*", "#")):
        return "Remove the comment: JSON has none."
    if here.startswith("```"):
        return "Remove the Markdown fence (```) around the JSON."
    if here[0] == "\\":
        return "Write a backslash as \\\\, and save the file as UTF-8."
    if here[0] == "/":
        return 'Put a fraction in quotes: "1/3".'
    if re.search(r",\s*[\]}]", text[max(position - 200, 0) : position + 200]):
        return "Remove the comma before the closing bracket or brace."
    if here.startswith(("None", "True", "False", "inf", "-inf")):
        return 'JSON spells these null, true, false and "inf".'
    return "Look there for a missing or stray comma, quote or bracket."
