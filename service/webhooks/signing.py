"""Signatures in the manner of Standard Webhooks."""

import base64
import hmac
import secrets
from collections.abc import Iterable

_PREFIX = "whsec_"
_SHORTEST_SECRET = 24


def new_secret() -> str:
    return _PREFIX + base64.b64encode(secrets.token_bytes(32)).decode()


def secret_bytes(secret: str) -> bytes:
    try:
        key = base64.b64decode(secret.removeprefix(_PREFIX), validate=True)
    except ValueError:
        key = b""
    if len(key) < _SHORTEST_SECRET:
        raise ValueError(
            f"give {_PREFIX} and at least {_SHORTEST_SECRET} bytes in base64, "
            f"as from: echo {_PREFIX}$(openssl rand -base64 32)"
        )
    return key


def signature_headers(
    signing: Iterable[str], message_id: str, timestamp: int, body: bytes
) -> dict[str, str]:
    """While a secret is being replaced there are several, and a receiver needs one to match."""
    signed = f"{message_id}.{timestamp}.".encode() + body
    digests = (hmac.digest(secret_bytes(secret), signed, "sha256") for secret in signing)
    return {
        "webhook-id": message_id,
        "webhook-timestamp": str(timestamp),
        "webhook-signature": " ".join(f"v1,{base64.b64encode(each).decode()}" for each in digests),
    }
