"""Signatures in the manner of Standard Webhooks."""

import base64
import hmac
import secrets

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


def signature_headers(secret: str, message_id: str, timestamp: int, body: bytes) -> dict[str, str]:
    digest = hmac.digest(
        secret_bytes(secret), f"{message_id}.{timestamp}.".encode() + body, "sha256"
    )
    return {
        "webhook-id": message_id,
        "webhook-timestamp": str(timestamp),
        "webhook-signature": "v1," + base64.b64encode(digest).decode(),
    }
