"""From the bytes of a file or request to text: compression, encodings and line ends."""

import codecs
import io

from ellipsolve.errors import Fault, ParseError
from ellipsolve.formats.archives import unpacked
from ellipsolve.limits import DEFAULT_LIMITS, Limits

# UTF-32 comes first because its little-endian mark begins with UTF-16's.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
# Every format begins with ASCII, so zero bytes give away an unmarked wide encoding.
_ZERO_PATTERNS = {
    "x000": "utf-32-le",
    "000x": "utf-32-be",
    "x0x0": "utf-16-le",
    "0x0x": "utf-16-be",
}
# Windows-1252, with Latin-1 for the five bytes that it leaves undefined.
_LEGACY = "".join(bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(256))


def decode(data: bytes, limits: Limits = DEFAULT_LIMITS) -> str:
    """Text with `\\n` line ends. Bytes that are no Unicode are read as Windows-1252."""
    return plain_lines(_text(unpacked(data, limits)))


def plain_lines(text: str) -> str:
    """Without a byte-order mark or an end-of-file mark, and with `\\n` line ends."""
    text = text.lstrip("\ufeff").rstrip("\x1a\0")
    if "\r" not in text:
        return text
    decoder = io.IncrementalNewlineDecoder(None, translate=True)
    plain = decoder.decode(text, final=True)
    if decoder.newlines in ("\r\n", ("\n", "\r\n")):
        return plain
    # A file that was converted twice has \r\r\n, and one from an old Mac \r alone.
    return text.replace("\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def _text(data: bytes) -> str:
    marked = next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)
    encoding = marked or _ZERO_PATTERNS.get("".join("x" if byte else "0" for byte in data[:4]))
    try:
        return data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding is None:
            return codecs.charmap_decode(data, "strict", _LEGACY)[0]
        line = data[: error.start].decode(encoding, "replace").count("\n") + 1
        message = f"The text begins as {encoding.upper()} but does not go on as that."
        raise ParseError(Fault(message, "Save it again as UTF-8.", line=line)) from None
