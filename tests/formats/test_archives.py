import bz2
import gzip
import io
import lzma
import tarfile
import tracemalloc
import zipfile

import pytest

import ellipsolve
from ellipsolve.errors import LimitExceeded, ParseError
from ellipsolve.formats import decode
from ellipsolve.formats.schema import TEXTBOOK
from ellipsolve.limits import Limits

TEXT = "max: x;\nx <= 1;\n"


def zipped(members, method=zipfile.ZIP_DEFLATED):
    whole = io.BytesIO()
    with zipfile.ZipFile(whole, "w", method) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return whole.getvalue()


PACKERS = {
    "gzip": gzip.compress,
    "bzip2": bz2.compress,
    "xz": lambda data: lzma.compress(data, preset=0),
    "zip": lambda data: zipped({"model": data}),
    "zip by bzip2": lambda data: zipped({"model": data}, zipfile.ZIP_BZIP2),
    "zip by LZMA": lambda data: zipped({"model": data}, zipfile.ZIP_LZMA),
}


@pytest.mark.parametrize("pack", PACKERS.values(), ids=PACKERS)
def test_each_kind_is_read_whole_or_not_at_all(pack):
    text = "".join(f"x{k} <= {k * k};\n" for k in range(3000))
    data = pack(text.encode("utf-16"))
    assert decode(data) == decode(gzip.compress(data)) == text
    for damaged in (data[:-9], data[:200] + b"\xff" * 9 + data[209:]):
        with pytest.raises(ParseError, match="damaged"):
            decode(damaged)


@pytest.mark.parametrize("kind", ["gzip", "bzip2", "xz", "zip", "zip by LZMA"])
def test_unpacking_stops_at_the_limit(kind):
    data = PACKERS[kind](bytes(2**25))
    tracemalloc.start()
    try:
        with pytest.raises(LimitExceeded, match="after decompression"):
            decode(data, Limits(max_bytes=2**20))
        assert tracemalloc.get_traced_memory()[1] < 2**24
    finally:
        tracemalloc.stop()


def test_the_one_model_in_a_zip_archive_is_found():
    others = {"plan/": "", "__MACOSX/plan/._a.lp": "?", "plan/.DS_Store": "?", "README.txt": "?"}
    assert decode(zipped(others | {"plan/a.lp.gz": gzip.compress(TEXT.encode())})) == TEXT
    with pytest.raises(ParseError, match=r"2 files, such as 'a\.lp' and 'b\.mps'"):
        decode(zipped(others | {"a.lp": TEXT, "b.mps": TEXT}))
    with pytest.raises(ParseError, match="no file"):
        decode(zipped({}))


def test_other_archives_are_refused_by_name():
    whole = io.BytesIO()
    with tarfile.open(fileobj=whole, mode="w:gz") as archive:
        archive.addfile(tarfile.TarInfo("a.lp"))
    with pytest.raises(ParseError, match="tar archive"):
        decode(whole.getvalue())


@pytest.mark.parametrize("suffix", ["gz", "bz2", "xz", "zip"])
def test_a_name_chooses_the_compression(tmp_path, suffix):
    problem, path = ellipsolve.Problem(**TEXTBOOK), tmp_path / f"model.mps.{suffix}"
    ellipsolve.write(problem, path)
    assert not path.read_bytes().startswith(b"NAME")
    assert ellipsolve.read(path) == problem
