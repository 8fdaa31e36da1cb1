"""Where a webhook may go: to public addresses, and to others only if the operator lists them."""

import re
import socket
from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass
from ipaddress import IPv4Address, IPv4Network, IPv6Address, IPv6Network, ip_address
from urllib.parse import urlsplit

Address = IPv4Address | IPv6Address
Allowed = Collection[IPv4Network | IPv6Network]

_GLOBAL_UNICAST = IPv6Network("2000::/3")
_NAT64 = IPv6Network("64:ff9b::/96")
# Python's own table of these differs between its patch releases.
_SPECIAL = (IPv4Network("192.0.0.0/24"), IPv6Network("2001::/23"), IPv6Network("2002::/16"))
_HOST = re.compile(r"([a-z0-9_-]{1,63}\.)*[a-z0-9_-]{1,63}\.?|[0-9a-f:.]+")


class Undeliverable(Exception):
    """Trying again would not help."""

    def __init__(self, message: str, fix: str) -> None:
        super().__init__(message)
        self.message, self.fix = message, fix


@dataclass(frozen=True, slots=True)
class Destination:
    uses_tls: bool
    host: str
    port: int
    # With the query.
    path: str


def is_allowed(address: Address, allowed: Allowed) -> bool:
    # These IPv6 addresses lead to the IPv4 address in their last four bytes.
    if isinstance(address, IPv6Address) and (address.ipv4_mapped or address in _NAT64):
        address = IPv4Address(address.packed[-4:])
    if any(address in network for network in allowed):
        return True
    if isinstance(address, IPv6Address) and address not in _GLOBAL_UNICAST:
        return False
    is_special = address.is_multicast or any(address in network for network in _SPECIAL)
    return address.is_global and not is_special


def not_public() -> Undeliverable:
    fix = "Use a public address, or have the operator list this one in ELLIPSOLVE_WEBHOOK_ALLOW."
    return Undeliverable("The webhook's address is not a public one.", fix)


def parse_destination(url: str, allowed: Allowed) -> Destination:
    """Refuses what can be told without a look-up. A name is judged each time it is connected to."""
    fix = "Give one like https://example.com/hooks/lp, in ASCII, with no spaces or user name."
    malformed = Undeliverable("The webhook_url is not a plain http or https URL.", fix)
    try:
        parts = urlsplit(url)
        host, port = parts.hostname or "", parts.port
    except ValueError:
        raise malformed from None
    is_plain = re.fullmatch("[!-~]+", url) and "@" not in parts.netloc and _HOST.fullmatch(host)
    if parts.scheme not in ("http", "https") or not is_plain or port == 0:
        raise malformed
    evident = _evident_addresses(host)
    if evident and not any(is_allowed(address, allowed) for address in evident):
        raise not_public()
    uses_tls = parts.scheme == "https"
    path = (parts.path or "/") + (f"?{parts.query}" if parts.query else "")
    return Destination(uses_tls, host, port or (443 if uses_tls else 80), path)


def _evident_addresses(host: str) -> list[Address]:
    if f".{host}".removesuffix(".").endswith(".localhost"):
        return [IPv4Address("127.0.0.1"), IPv6Address("::1")]
    with suppress(ValueError):
        return [ip_address(host)]
    with suppress(OSError):
        # The old spellings that resolvers still take, such as 0x7f.1.
        return [IPv4Address(socket.inet_aton(host))]
    return []
