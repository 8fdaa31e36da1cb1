"""An address that can be pointed at another server, as a managed Redis's is after a failover."""

import select
import socket
import threading
from contextlib import contextmanager, suppress
from socketserver import BaseRequestHandler, ThreadingTCPServer


class _Relay(BaseRequestHandler):
    def handle(self):
        with suppress(OSError), socket.create_connection(("127.0.0.1", self.server.target)) as far:
            other_end = {self.request: far, far: self.request}
            for end in other_end:
                end.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            while True:
                for end in select.select(list(other_end), [], [])[0]:
                    if not (data := end.recv(2**16)):
                        return
                    other_end[end].sendall(data)


@contextmanager
def movable_address(port):
    """New connections go to its `target`. Open ones stay where they are."""
    with ThreadingTCPServer(("127.0.0.1", 0), _Relay) as relay:
        relay.target, relay.url = port, f"redis://127.0.0.1:{relay.server_address[1]}/0"
        threading.Thread(target=relay.serve_forever, args=[0.02]).start()
        try:
            yield relay
        finally:
            relay.shutdown()
