"""One POST to a stranger's server: no redirects, no proxies, and a deadline for the whole of it."""

import socket
import ssl
import threading
from contextlib import closing, suppress
from functools import cache
from http.client import HTTPConnection
from ipaddress import ip_address

from ellipsolve.service.webhooks.addresses import Allowed, Destination, is_allowed, not_public

TIMEOUT_SECONDS = 10
_ADDRESSES_TRIED = 3


def post(
    destination: Destination,
    body: bytes,
    headers: dict[str, str],
    allowed: Allowed,
    timeout: float = TIMEOUT_SECONDS,
) -> int:
    """The status of the reply, whose body is never read."""
    connection = HTTPConnection(destination.host, destination.port)
    with (
        _connect(destination, allowed, timeout) as plain,
        plain.dup() as handle,
        closing(connection),
    ):
        # A socket's timeout starts again with every byte, so a slow reply could last for ever.
        deadline = threading.Timer(timeout, _hang_up, [handle])
        deadline.daemon = True
        deadline.start()
        try:
            connection.sock = plain
            if destination.uses_tls:
                connection.default_port = 443
                connection.sock = _tls().wrap_socket(plain, server_hostname=destination.host)
            connection.request("POST", destination.path, body, headers)
            with connection.getresponse() as reply:
                return reply.status
        finally:
            deadline.cancel()


def _connect(destination: Destination, allowed: Allowed, timeout: float) -> socket.socket:
    """Looks the name up once and connects to the very address that was judged."""
    found = socket.getaddrinfo(destination.host, destination.port, type=socket.SOCK_STREAM)
    addresses = [ip_address(entry[4][0]) for entry in found]
    permitted = [address for address in addresses if is_allowed(address, allowed)]
    if not permitted:
        raise not_public()
    *earlier, last = permitted[:_ADDRESSES_TRIED]
    for address in earlier:
        with suppress(OSError):
            return socket.create_connection((str(address), destination.port), timeout)
    return socket.create_connection((str(last), destination.port), timeout)


def _hang_up(connection: socket.socket) -> None:
    with suppress(OSError):
        connection.shutdown(socket.SHUT_RDWR)


@cache
def _tls() -> ssl.SSLContext:
    return ssl.create_default_context()
