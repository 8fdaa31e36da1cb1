"""Compiled kernels on disk: a file each, named by its fingerprint, so that none is ever stale."""

import os
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cache
from pathlib import Path

# Of one kernel, over argument types, processors and versions.
_MOST_FILES_KEPT = 40
_LONGEST_WAIT_SECONDS = 180


def read(name: str) -> bytes | None:
    for folder in _folders():
        with suppress(OSError):
            return (folder / name).read_bytes()
    return None


def write(name: str, data: bytes) -> None:
    """A full or read-only disk costs the next process its time, and this one nothing."""
    if (folder := writable_folder()) is None:
        return
    partial = folder / f"{name}.{os.getpid()}"
    try:
        partial.write_bytes(data)
        partial.replace(folder / name)
        versions = folder.glob(name.rpartition("-")[0] + "-*")
        for old in sorted(versions, key=os.path.getmtime)[:-_MOST_FILES_KEPT]:
            old.unlink()
    except OSError:
        with suppress(OSError):
            partial.unlink()


@contextmanager
def sole_writer(name: str) -> Iterator[None]:
    """Wait while another process makes this file. If that one hangs, go on without it."""
    with ExitStack() as stack:
        if sys.platform != "win32" and (folder := writable_folder()):
            import fcntl

            with suppress(OSError):
                path = folder / f"{name}.lock"
                lock = stack.enter_context(path.open("w"))
                stack.callback(path.unlink, missing_ok=True)
                deadline = time.monotonic() + _LONGEST_WAIT_SECONDS
                while time.monotonic() < deadline:
                    with suppress(BlockingIOError):
                        fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
                        break
                    time.sleep(0.05)
        yield


@cache
def writable_folder() -> Path | None:
    for folder in _folders(create=True):
        with suppress(OSError):
            folder.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
            return folder
    return None


def _folders(*, create: bool = False) -> Iterator[Path]:
    """All are read, and the first that allows it is written. One that is chosen stands alone."""
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        folder = Path(chosen, "ellipsolve").absolute()
        yield folder
        if os.access(next(filter(os.path.exists, (folder, *folder.parents))), os.W_OK):
            return
    yield Path(__file__).parent / "__pycache__" / "kernels"
    with suppress(RuntimeError):  # The user may have no home.
        home = os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache"
        yield Path(home, "ellipsolve", "kernels")
    if sys.platform != "win32":
        with suppress(OSError):
            folder = Path(tempfile.gettempdir(), f"ellipsolve-kernels-{os.getuid()}")
            if create:
                folder.mkdir(mode=0o700, exist_ok=True)
            # Kernels are code: none is taken from where another user could have put it.
            status = folder.lstat()
            if status.st_uid == os.getuid() and not status.st_mode & 0o077:
                yield folder
