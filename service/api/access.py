"""Who may call: API keys with a rate limit, or without keys, anyone but another web site."""

import hmac
from collections.abc import Collection
from ipaddress import ip_address
from urllib.parse import urlsplit

from flask import Flask, Response, after_this_request, g, request

from ellipsolve.errors import quoted
from ellipsolve.service.api.context import current
from ellipsolve.service.refusal import Refusal

ANONYMOUS = ""
# They tell nothing, and orchestrators call them under names of their own.
_PROBES = ("/healthz", "/readyz")


def guard(app: Flask) -> None:
    app.before_request(_admit)
    app.after_request(_protect)


def owner() -> str:
    """The name of the request's key."""
    name: str = g.owner
    return name


def _admit() -> None:
    settings = current().settings
    if not settings.api_keys:
        if request.path not in _PROBES:
            _refuse_other_sites(settings.allowed_hosts)
        g.owner = ANONYMOUS
    elif _is_api():
        g.owner = _authenticate(settings.api_keys)
        if settings.rate_limit:
            _spend(settings.rate_limit)
    if _is_api():
        _take_place()


def _take_place() -> None:
    """A request holds a thread until its reply is sent, however slowly its caller goes."""
    places, name = current().requests, owner()
    if not places.take(name):
        fix = "Try again shortly, and keep fewer open at once."
        raise Refusal.saying(503, "Too many requests are open.", fix, retry_after=1)

    @after_this_request
    def give_back(response: Response) -> Response:
        response.call_on_close(lambda: places.give_back(name))
        return response


def _protect(response: Response) -> Response:
    response.headers["X-Content-Type-Options"] = "nosniff"
    if _is_api():
        response.headers["Cache-Control"] = "no-store"
    return response


def _is_api() -> bool:
    return request.path.startswith("/v1/")


def _authenticate(owners_by_key: dict[str, str]) -> str:
    scheme, _, token = request.headers.get("Authorization", "").strip().partition(" ")
    fix = "Send a key from the operator as `Authorization: Bearer KEY`."
    if scheme.lower() != "bearer":
        raise Refusal.saying(401, "This server needs an API key.", fix, header="Authorization")
    given = token.strip().encode()
    for key, name in owners_by_key.items():
        if hmac.compare_digest(key.encode(), given):
            return name
    raise Refusal.saying(401, "The API key is not known.", fix, header="Authorization")


def _spend(per_minute: int) -> None:
    if seconds := current().store.rates.spend(owner(), per_minute):
        message = f"This key is past its limit of {per_minute:,} requests a minute."
        fix = "Slow down; `wait` and batches need fewer requests than polling."
        raise Refusal.saying(429, message, fix, retry_after=seconds)


def _refuse_other_sites(allowed_hosts: Collection[str]) -> None:
    host = request.headers.get("Host", "localhost").lower()
    if not _is_own_name(host, allowed_hosts):
        fix = "Use localhost or its address, add the name to ELLIPSOLVE_ALLOWED_HOSTS, or set keys."
        message = f"This server has no API keys, and does not answer to the name {quoted(host)}."
        raise Refusal.saying(403, message, fix, header="Host")
    origin = request.headers.get("Origin")
    is_foreign = origin is not None and origin.lower() not in (f"http://{host}", f"https://{host}")
    # Images and links carry no Origin. A link to the page is harmless; one to the API is not.
    is_embedded = _is_api() and request.headers.get("Sec-Fetch-Site") in ("cross-site", "same-site")
    if is_foreign or is_embedded:
        message = "This server has no API keys, and takes no requests from other web sites."
        raise Refusal.saying(403, message, "Call it from a program, or its page.", header="Origin")


def _is_own_name(host: str, allowed_hosts: Collection[str]) -> bool:
    """A site can point its own name at this server (DNS rebinding), but not an address."""
    try:
        name = urlsplit(f"//{host}").hostname or ""
        if name.removesuffix(".") not in ("localhost", *map(str.lower, allowed_hosts)):
            ip_address(name)
    except ValueError:
        return False
    return True
