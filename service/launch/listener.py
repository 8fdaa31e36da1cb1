"""The listening socket. It outlives the web processes, so callers wait while those restart."""

import socket
from ipaddress import ip_address

from ellipsolve.service.launch.supervisor import LaunchError
from ellipsolve.service.settings import Settings


def listen(settings: Settings) -> socket.socket:
    host, port = settings.host.strip("[]"), settings.port
    try:
        found = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)
        # IPv4 first, since every client that is given `localhost` tries it.
        family, *_, address = min(found, key=lambda entry: entry[0] != socket.AF_INET)
        is_open_to_all = not settings.api_keys and not ip_address(address[0]).is_loopback
        if is_open_to_all and not settings.allow_anonymous:
            raise LaunchError(
                f"On {host} and with no API keys, anyone who can reach this machine could use it. "
                "Set ELLIPSOLVE_API_KEYS=name:key, or pass --allow-anonymous."
            )
        return socket.create_server(address, family=family, backlog=2048)
    except (OSError, UnicodeError) as error:
        cause = str(getattr(error, "strerror", error)).partition(" (")[0]
        raise LaunchError(
            f"Cannot listen on {host} port {port}: {cause}. Choose another --host or --port."
        ) from None


def url_of(listener: socket.socket) -> str:
    host, port, *_ = listener.getsockname()
    host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"
