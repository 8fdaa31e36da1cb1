"""Requests to the service, retried where that can help, with its errors as exceptions."""

import gzip
import json
import math
import random
import time
from itertools import count
from typing import Any

import httpx

from ellipsolve.client.errors import (
    Busy,
    NotFound,
    ServiceError,
    StateConflict,
    Unauthorized,
    Unreachable,
)
from ellipsolve.errors import Fault, InvalidProblem, LimitExceeded, ParseError

_REFUSALS = {kind.status: kind for kind in (ParseError, InvalidProblem, LimitExceeded)}
_ERRORS: dict[int, type[ServiceError]] = {
    401: Unauthorized,
    403: Unauthorized,
    404: NotFound,
    409: StateConflict,
    429: Busy,
    503: Busy,
}
_PASSING = frozenset((429, 502, 503, 504))
_LOOPBACK = frozenset(("localhost", "127.0.0.1", "::1"))
_COMPRESS_FROM = 2**16
_FIRST_PAUSE, _LONGEST_PAUSE, _LONGEST_RETRY_AFTER = 0.25, 8.0, 60.0
# An address that has never answered is more likely wrong than restarting.
_RETRIES_AT_FIRST_CONTACT = 2
# A reply that the service holds until a deadline needs a moment to arrive, as does a last look.
_GRACE, _SHORTEST_TIMEOUT = 0.5, 1.0


class Overdue(Exception):
    """The deadline passed with no usable reply."""


class Transport:
    """Every request that passes through here has to be safe to repeat."""

    def __init__(self, url: str, api_key: str | None, timeout: float, retries: int) -> None:
        self.url = (url if "://" in url else f"http://{url}").rstrip("/")
        try:
            address = httpx.URL(self.url)
        except httpx.InvalidURL as error:
            raise Unreachable(f"{url!r} is not a URL: {error}") from None
        if address.scheme not in ("http", "https") or not address.host:
            raise Unreachable(f"{url!r} is not an http or https URL.")
        api_key = (api_key or "").strip()
        if not (api_key.isascii() and api_key.isprintable()):
            raise Unauthorized("An API key holds only printable ASCII characters.")
        self._shown = address.copy_with(username=None, password=None)
        self._timeout, self._retries = timeout, retries
        self._has_answered = False
        self._http = httpx.Client(
            base_url=address,
            headers={"Authorization": f"Bearer {api_key}"} if api_key else None,
            # A proxy from the environment could not reach this machine's loopback.
            trust_env=address.host not in _LOOPBACK,
        )

    def close(self) -> None:
        self._http.close()

    def request(
        self,
        method: str,
        path: str,
        body: object = None,
        *,
        idempotency_key: str | None = None,
        deadline: float = math.inf,
        **query: Any,
    ) -> dict[str, Any]:
        """`deadline` is on the monotonic clock, and bounds silence and retries alike."""
        content, headers = _encoded(body)
        if idempotency_key:
            headers["Idempotency-Key"] = idempotency_key
        request = self._http.build_request(
            method,
            path,
            content=content,
            headers=headers,
            params={name: value for name, value in query.items() if value is not None},
        )
        for attempt in count():
            pause = min(_FIRST_PAUSE * 2**attempt, _LONGEST_PAUSE) * random.uniform(0.75, 1.25)
            left = deadline - time.monotonic()
            patience = max(left + _GRACE, 0 if attempt else _SHORTEST_TIMEOUT)
            timeout = min(self._timeout + (query.get("wait") or 0), patience)
            request.extensions["timeout"] = httpx.Timeout(timeout).as_dict()
            try:
                response = self._http.send(request)
            except httpx.RequestError as error:
                trouble = f"no reply came from {self._shown} ({error})"
                if time.monotonic() >= deadline:
                    raise Overdue(trouble) from error
                never_up = isinstance(error, httpx.ConnectError) and not self._has_answered
                if attempt >= self._retries or (never_up and attempt >= _RETRIES_AT_FIRST_CONTACT):
                    message = f"No reply from {self._shown} ({error}). Is `ellipsolve serve` there?"
                    raise Unreachable(message) from error
            else:
                self._has_answered = True
                if method == "DELETE" and attempt and response.status_code == 404:
                    # An earlier attempt did it, and its reply was lost.
                    return {}
                pause = max(pause, _retry_after(response) or 0)
                hopeless = attempt >= self._retries or pause > _LONGEST_RETRY_AFTER
                if response.status_code not in _PASSING or hopeless:
                    break
                trouble = f"{self._shown} answered {response.status_code}"
            left = max(deadline - time.monotonic(), 0)
            time.sleep(min(pause, left))
            if pause >= left:
                raise Overdue(trouble)
        return self._document(response)

    def _document(self, response: httpx.Response) -> dict[str, Any]:
        status = response.status_code
        try:
            document = response.json() if status != 204 else {}
        except ValueError:
            document = None
        if not isinstance(document, dict):
            detail = f"The reply of {self._shown} ({status}) is not from ellipsolve's API."
            document = {}
        elif response.is_success:
            return document
        else:
            detail = str(document.get("detail") or document.get("title") or f"HTTP {status}.")
        faults = [_fault(item) for item in document.get("errors") or [] if isinstance(item, dict)]
        if status in _REFUSALS:
            raise _REFUSALS[status](faults or Fault(detail, ""))
        request_id = response.headers.get("X-Request-Id")
        raise _ERRORS.get(status, ServiceError)(detail, status, _retry_after(response), request_id)


def _encoded(body: object) -> tuple[bytes | None, dict[str, str]]:
    if body is None:
        return None, {}
    content, headers = json.dumps(body).encode(), {"Content-Type": "application/json"}
    if len(content) < _COMPRESS_FROM:
        return content, headers
    return gzip.compress(content, 1, mtime=0), headers | {"Content-Encoding": "gzip"}


def _retry_after(response: httpx.Response) -> float | None:
    seconds = response.headers.get("Retry-After", "")
    return float(seconds) if seconds.isdecimal() else None


def _fault(item: dict[str, Any]) -> Fault:
    return Fault(
        item.get("message", ""), item.get("fix", ""), item.get("pointer"), item.get("line")
    )
