"""Runs of log entries in a sixth of the space, which come back byte for byte.

Most of a log is the digits of floats, and as text those do not compress. So they are lifted out
as doubles, with those from the same place in each entry side by side, where they are alike.
"""

import json
import lzma
import re
import struct
from collections.abc import Sequence

_HEADER = struct.Struct("<cII")
_PACKED = b"P"
# JSON text never holds these bytes. They stand for a float, and for the entry's own `seq`.
_HOLE, _SEQ = b"\0", b"\1"
_LONG_FLOAT = re.compile(rb"-?\d{1,17}\.\d{9,21}(?:e[-+]\d{1,3})?")
_FILTERS = [{"id": lzma.FILTER_LZMA2, "preset": 1, "dict_size": 2**16, "pb": 0, "lc": 1}]


def pack(first_seq: int, entries: Sequence[bytes]) -> bytes:
    """`entries` are lines of JSON."""
    floats: list[float] = []

    def lift(match: re.Match[bytes]) -> bytes:
        value = float(match[0])
        if b"%r" % value != match[0]:
            return match[0]
        floats.append(value)
        return _HOLE

    lines = (line.replace(b":%d," % seq, _SEQ) for seq, line in enumerate(entries, first_seq))
    text = _LONG_FLOAT.sub(lift, b"\n".join(lines))
    doubles = struct.pack(f"<{len(floats)}d", *(floats[i] for i in _by_place(text)))
    planes = b"".join(doubles[byte::8] for byte in range(8))
    body = lzma.compress(text + planes, lzma.FORMAT_RAW, filters=_FILTERS)
    return _HEADER.pack(_PACKED, first_seq, len(text)) + body


def first_seq(chunk: bytes) -> int:
    return int(_HEADER.unpack_from(chunk)[1] if chunk[:1] == _PACKED else json.loads(chunk)["seq"])


def unpack(chunk: bytes) -> list[str]:
    if chunk[:1] != _PACKED:
        return [chunk.decode()]
    _, first, length = _HEADER.unpack_from(chunk)
    body = lzma.decompress(chunk[_HEADER.size :], lzma.FORMAT_RAW, filters=_FILTERS)
    text, planes = body[:length], body[length:]
    count = len(planes) // 8
    doubles = bytearray(len(planes))
    for byte in range(8):
        doubles[byte::8] = planes[byte * count : (byte + 1) * count]
    floats = [0.0] * count
    for position, value in zip(_by_place(text), struct.unpack(f"<{count}d", doubles), strict=True):
        floats[position] = value
    template = text.replace(b"%", b"%%").replace(_HOLE, b"%r")
    lines = (template % tuple(floats)).split(b"\n")
    return [line.replace(_SEQ, b":%d," % seq).decode() for seq, line in enumerate(lines, first)]


def _by_place(text: bytes) -> list[int]:
    """The holes' numbers, sorted by their place counted from the end of their line."""
    places = [place for line in text.split(b"\n") for place in range(line.count(_HOLE), 0, -1)]
    return sorted(range(len(places)), key=places.__getitem__)
