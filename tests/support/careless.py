"""Callers and receivers that hold on to what they are given. All are on loopback."""

import socket
from contextlib import ExitStack, contextmanager
from urllib.parse import urlsplit


@contextmanager
def connections(url, count, sent):
    """That many, which each send `sent` and then neither read nor close."""
    address = urlsplit(url)
    with ExitStack() as stack:
        opened = []
        for _ in range(count):
            opened.append(
                stack.enter_context(socket.create_connection((address.hostname, address.port), 60))
            )
            opened[-1].sendall(sent)
        yield opened


def head(request_line, key, *headers):
    lines = [
        f"{request_line} HTTP/1.1",
        "Host: localhost",
        f"Authorization: Bearer {key}",
        *headers,
    ]
    return "\r\n".join([*lines, "", ""]).encode()


def stalled_uploads(url, key, count, sent=300_000):
    start = head("POST /v1/jobs", key, f"Content-Length: {sent + 1000}")
    return connections(url, count, start + b" " * sent)


@contextmanager
def silent_receiver():
    """The URL of a server that takes connections and never answers."""
    with socket.create_server(("127.0.0.1", 0), backlog=1024) as server:
        yield f"http://127.0.0.1:{server.getsockname()[1]}/hook"
