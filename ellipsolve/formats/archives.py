"""Unpacks gzip, bzip2, xz and zip, never further than the limit on bytes."""

import io
import re
import zlib
from collections.abc import Iterator
from functools import partial
from importlib import import_module
from pathlib import PurePosixPath
from typing import TYPE_CHECKING, NoReturn

from ellipsolve.errors import Fault, InputError, ParseError, quoted
from ellipsolve.limits import Limits

if TYPE_CHECKING:
    from zipfile import ZipInfo

_FORMAT_BY_SUFFIX = {".json": "json", ".mps": "mps", ".qps": "mps", ".lp": "lp"}
_PACKED_SUFFIX = re.compile(r"\.(gz|bz2|xz|zip)$")
_MAGIC = re.compile(
    rb"(?P<gzip>\x1f\x8b)|(?P<bzip2>BZh[1-9](?:1AY|\x17rE))|(?P<xz>\xfd7zXZ)"
    rb"|(?P<zip>PK\x03\x04|PK\x05\x06)"
    rb"|(?P<zstd>\(\xb5/\xfd)|(?P<rar>Rar!\x1a)|(?P<sevenzip>7z\xbc\xaf)"
    rb"|(?P<tar>.{257}ustar[\0 ][0 ])",
    re.DOTALL,
)
_UNREAD = {"zstd": "zstd", "rar": "RAR", "sevenzip": "7z", "tar": "tar"}
# A .gz file in a zip archive that was sent with gzip as its content encoding.
_MOST_LAYERS = 3
_MOST_MEMBERS = 1000
_CHUNK = 2**20
# zipfile unpacks all that it reads of a bzip2 or LZMA member, however much that becomes.
_SMALL_READ = 64


def named_format(name: str) -> str | None:
    """The format that a file's name tells, under any suffix of compression."""
    return _FORMAT_BY_SUFFIX.get(PurePosixPath(_PACKED_SUFFIX.sub("", name.lower())).suffix)


def packed(data: bytes, name: str) -> bytes:
    """Compressed as a file of this name should be."""
    match = _PACKED_SUFFIX.search(name.lower())
    if match is None:
        return data
    if match[1] != "zip":
        module = import_module({"gz": "gzip", "bz2": "bz2", "xz": "lzma"}[match[1]])
        return bytes(module.compress(data))
    import zipfile

    whole = io.BytesIO()
    with zipfile.ZipFile(whole, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(name[: match.start()], data)
    return whole.getvalue()


def unpacked(data: bytes, limits: Limits) -> bytes:
    limits.enforce("max_bytes", len(data), "bytes", line=1)
    layers = 0
    while match := _MAGIC.match(data):
        kind, layers = str(match.lastgroup), layers + 1
        if kind in _UNREAD:
            fix = "Unpack it first; gzip, bzip2, xz and zip are read as they are."
            _refuse(f"This is a {_UNREAD[kind]} archive.", fix)
        if layers > _MOST_LAYERS:
            _refuse("This is an archive within archives.", "Unpack it first.")
        data = _layer(kind, data, limits)
    return data


def _layer(kind: str, data: bytes, limits: Limits) -> bytes:
    import lzma
    import zipfile

    damage = (OSError, EOFError, ValueError, zlib.error, lzma.LZMAError, zipfile.BadZipFile)
    whole = io.BytesIO()
    try:
        for chunk in _member_chunks(data) if kind == "zip" else _stream_chunks(kind, data):
            whole.write(chunk)
            limits.enforce("max_bytes", whole.tell(), "bytes after decompression", line=1)
    except InputError:
        raise
    except NotImplementedError:
        _refuse("The zip archive is packed by an unusual method.", "Unpack it first.")
    except damage:
        fix = "Compress it again, and send it as binary (with curl, --data-binary)."
        _refuse(f"The {kind} data is damaged or cut short.", fix)
    return whole.getvalue()


def _stream_chunks(kind: str, data: bytes) -> Iterator[bytes]:
    import bz2
    import gzip
    import lzma

    source = io.BytesIO(data)
    opener = gzip.open if kind == "gzip" else bz2.open if kind == "bzip2" else lzma.open
    with opener(source, "rb") as stream:
        yield from iter(partial(stream.read, _CHUNK), b"")


def _member_chunks(data: bytes) -> Iterator[bytes]:
    import zipfile

    if data.count(b"PK\x01\x02") > _MOST_MEMBERS:
        _refuse(f"The zip archive holds over {_MOST_MEMBERS:,} files.", "Pack the model alone.")
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        member = _the_model(archive.infolist())
        if member.flag_bits & 1:
            _refuse("The zip archive has a password.", "Unpack it first.")
        bounded = member.compress_type in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)
        with archive.open(member) as stream:
            assert isinstance(stream, zipfile.ZipExtFile)
            stream.MIN_READ_SIZE = size = _CHUNK if bounded else _SMALL_READ
            yield from iter(partial(stream.read1, size), b"")


def _the_model(members: list["ZipInfo"]) -> "ZipInfo":
    """The only file, or the only one named like a model. Archivers add hidden files."""
    files = [
        member
        for member in members
        if not re.search(r"(^|/)(\.[^./]|__MACOSX/|$)", member.filename.replace("\\", "/"))
    ]
    models = [member for member in files if named_format(member.filename)] or files
    if not models:
        _refuse("The zip archive holds no file.", "Pack the model again.")
    if len(models) > 1:
        first, second = (quoted(member.filename) for member in models[:2])
        message = f"The zip archive holds {len(models)} files, such as {first} and {second}."
        _refuse(message, "Pack one model in each archive.")
    return models[0]


def _refuse(message: str, fix: str) -> NoReturn:
    raise ParseError(Fault(message, fix, line=1)) from None
