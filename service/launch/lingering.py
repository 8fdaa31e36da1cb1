"""Closes connections gently, and holds up nobody over it.

A socket that is closed with unread input sends a reset, which can destroy the reply before the
client has read it. So the input is thrown away until the client closes too, or time is up.
"""

import selectors
import socket
import time
from contextlib import suppress

_LINGER_SECONDS = 2
_MOST_LINGERING = 1000


class Lingering:
    """For the thread that runs `poller`, whose callbacks are given the socket."""

    def __init__(self, poller: selectors.BaseSelector) -> None:
        self._poller = poller
        # Oldest first.
        self._deadlines: dict[socket.socket, float] = {}

    def close(self, connection: socket.socket) -> None:
        try:
            connection.setblocking(False)
            connection.shutdown(socket.SHUT_WR)
        except OSError:
            return connection.close()
        self._deadlines[connection] = time.monotonic() + _LINGER_SECONDS
        self._poller.register(connection, selectors.EVENT_READ, self._discard_input)
        return None

    def close_overdue(self) -> None:
        now = time.monotonic()
        while self._deadlines:
            oldest, deadline = next(iter(self._deadlines.items()))
            if deadline > now and len(self._deadlines) <= _MOST_LINGERING:
                return
            self._finish(oldest)

    def _discard_input(self, connection: socket.socket) -> None:
        with suppress(OSError):
            if connection.recv(2**18):
                return
        self._finish(connection)

    def _finish(self, connection: socket.socket) -> None:
        del self._deadlines[connection]
        self._poller.unregister(connection)
        connection.close()
