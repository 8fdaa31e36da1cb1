"""A reader process. It answers tasks on the pipe that it was given, until that closes."""

import logging
import signal
import sys
from contextlib import suppress
from multiprocessing.connection import Connection

from ellipsolve.errors import InputError
from ellipsolve.service.reading.tasks import perform
from ellipsolve.service.refusal import Refusal
from ellipsolve.service.settings import Settings
from ellipsolve.worker.child import Channel, give_way
from ellipsolve.worker.logs import configure_logging, request_id

log = logging.getLogger("ellipsolve.service.reading")

_ORPHAN_GRACE_SECONDS = 5


def _answer(channel: Channel, settings: Settings) -> None:
    header, body = channel.receive()
    request_id.set(header["request_id"])
    # The web process enforces the time limit. This ends a long task if that process is gone.
    signal.setitimer(signal.ITIMER_REAL, header["seconds"] + _ORPHAN_GRACE_SECONDS)
    try:
        answer, body = perform(header["task"], header["arguments"], body, settings)
        reply = {"answer": answer}
    except InputError as error:
        refusal = Refusal.of_input(error)
        reply, body = {"refusal": {"status": refusal.status, "errors": refusal.errors}}, b""
    except Exception:
        log.exception("a reader raised an error", extra={"task": header["task"]})
        reply, body = {}, b""
    signal.setitimer(signal.ITIMER_REAL, 0)
    channel.send(reply, body)


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    settings = Settings()
    give_way(settings.niceness)
    configure_logging(settings)
    channel = Channel(Connection(sys.stdin.fileno()))
    with suppress(EOFError, OSError):
        channel.send({"answer": "ready"})
        while True:
            _answer(channel, settings)


if __name__ == "__main__":
    main()
