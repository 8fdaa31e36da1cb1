"""Deliveries go to this test's own loopback listener; the rule on addresses is a function."""

import base64
import hashlib
import hmac
import socket
import ssl
import subprocess
import threading
import time
from contextlib import suppress
from http.client import HTTPException
from ipaddress import ip_address, ip_network

import pytest

from ellipsolve.service.api.replies import WebhookEvent
from ellipsolve.service.webhooks import sending
from ellipsolve.service.webhooks.addresses import (
    Destination,
    Undeliverable,
    is_allowed,
    parse_destination,
)
from ellipsolve.service.webhooks.signing import new_secret
from tests.support.jobs import QUICK, endless, faults, submit
from tests.support.processes import Service, eventually
from tests.support.receiver import receiver

LOOPBACK = [ip_network("127.0.0.1")]


def settled(http, url):
    def webhook():
        state = http.get(url).json()["webhook"]
        return state["status"] != "pending" and state

    return eventually(webhook)


def delivery(http):
    with receiver() as listener:
        http.post(f"{submit(http, params={'webhook_url': listener.url})}/cancel")
        return eventually(lambda: listener.calls)[0]


def is_signed_by(call, *secrets):
    signed = "{webhook-id}.{webhook-timestamp}.".format_map(call.headers).encode() + call.body
    keys = [base64.b64decode(secret.removeprefix("whsec_")) for secret in secrets]
    digests = [base64.b64encode(hmac.new(key, signed, hashlib.sha256).digest()) for key in keys]
    return call.headers["webhook-signature"] == " ".join(f"v1,{d.decode()}" for d in digests)


def test_a_signed_webhook_is_retried_and_follows_no_redirect(http):
    with receiver(307) as listener:
        url = submit(http, QUICK | {"webhook_url": f"{listener.url}?token=1"})
        assert settled(http, url).items() >= {"status": "delivered", "attempts": 2}.items()
    first, second = listener.calls
    assert first.path == second.path == "/hook?token=1"
    assert first.headers["webhook-id"] == second.headers["webhook-id"]
    event = WebhookEvent.model_validate(second.event)
    assert (event.type, event.data.verdict) == ("job.finished", "optimal")
    assert url.endswith(event.data.id)
    assert is_signed_by(second, http.get("/v1/webhook-secret").json()["secret"])


def test_a_rotated_secret_signs_until_its_overlap_ends(http):
    first = http.get("/v1/webhook-secret").json()["secret"]
    second = http.post("/v1/webhook-secret/rotate").json()["secret"]
    assert http.get("/v1/webhook-secret").json()["secret"] == second != first
    assert is_signed_by(delivery(http), second, first)
    third = http.post("/v1/webhook-secret/rotate?overlap=0").json()["secret"]
    assert is_signed_by(delivery(http), third)


def test_the_operators_secrets_all_sign(tmp_path):
    new, old = new_secret(), new_secret()
    settings = {"webhook_secret": f"{new},{old}", "webhook_allow": "127.0.0.1"}
    with Service(tmp_path, workers=0, **settings) as service:
        assert service.http.get("/v1/webhook-secret").json()["secret"] == new
        assert is_signed_by(delivery(service.http), new, old)
        faults(service.http.post("/v1/webhook-secret/rotate"), 409)


def test_a_cancel_is_announced_and_410_ends_the_retries(http):
    with receiver(410) as listener:
        url = submit(http, endless(), params={"webhook_url": listener.url})
        http.post(f"{url}/cancel")
        assert settled(http, url).items() >= {"status": "abandoned", "attempts": 1}.items()
    assert [call.event["type"] for call in listener.calls] == ["job.canceled"]


@pytest.mark.parametrize(
    "address",
    """127.0.0.1 0.0.0.0 10.1.2.3 172.16.0.1 192.168.1.1 169.254.1.1 100.64.0.1 192.0.0.8 224.0.0.1
    255.255.255.255 :: ::1 fe80::1 fc00::1 fec0::1 ff0e::1 ::ffff:10.0.0.1 ::10.0.0.1
    64:ff9b::a00:1 2002:a00:1::1 2001::1""".split(),  # noqa: SIM905
)
def test_these_addresses_are_not_public(address):
    assert not is_allowed(ip_address(address), [])


def test_public_and_listed_addresses_are_allowed():
    listed = [ip_network("10.1.0.0/16")]
    for address in ("93.184.216.34", "2606:2800::1", "10.1.2.3", "::ffff:10.1.2.3"):
        assert is_allowed(ip_address(address), listed)
    assert not is_allowed(ip_address("10.2.0.1"), listed)


@pytest.mark.parametrize(
    "url",
    [
        *("http://localhost/", "http://a.localhost./", "http://[::1]/", "http://0x7f.1/"),
        *("http://2130706433/", "ftp://example.com", "http://user@example.com", "http://"),
        *("http://example.com:0", "http://example.com:x", "http://example.com/\r\nX: y"),
    ],
)
def test_these_urls_are_refused_without_a_look_up(url):
    with pytest.raises(Undeliverable):
        parse_destination(url, [])


@pytest.fixture
def name_on_loopback(monkeypatch):
    """A host name that resolves to 127.0.0.1, with no DNS involved."""
    resolve = socket.getaddrinfo
    monkeypatch.setattr(socket, "getaddrinfo", lambda _, *a, **k: resolve("127.0.0.1", *a, **k))
    return "hooks.test"


def test_a_name_is_judged_by_the_address_that_it_resolves_to(name_on_loopback):
    with receiver() as listener:
        destination = parse_destination(f"http://{name_on_loopback}:{listener.server_port}", [])
        with pytest.raises(Undeliverable):
            sending.post(destination, b"{}", {}, [])
        assert listener.calls == []
        assert sending.post(destination, b"{}", {}, LOOPBACK) == 204
    assert listener.calls[0].headers["host"] == f"{name_on_loopback}:{listener.server_port}"


def test_tls_checks_the_certificate_against_the_name(name_on_loopback, tmp_path, monkeypatch):
    request = (
        f"req -x509 -newkey rsa:2048 -nodes -keyout key -out cert -subj /CN={name_on_loopback}"
    )
    command = ["openssl", *request.split(), "-addext", f"subjectAltName=DNS:{name_on_loopback}"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    server = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    server.load_cert_chain(tmp_path / "cert", tmp_path / "key")
    trusting = ssl.create_default_context(cafile=tmp_path / "cert")
    monkeypatch.setattr(sending, "_tls", lambda: trusting)
    with receiver(tls=server) as listener:
        port = listener.server_port
        assert (
            sending.post(Destination(True, name_on_loopback, port, "/"), b"", {}, LOOPBACK) == 204
        )
        with pytest.raises(ssl.SSLCertVerificationError):
            sending.post(Destination(True, "other.test", port, "/"), b"", {}, LOOPBACK)


def test_a_reply_that_trickles_for_ever_is_cut_off():
    def trickle():
        with suppress(OSError), server.accept()[0] as connection:
            while True:
                connection.send(b"H")
                time.sleep(0.05)

    with socket.create_server(("127.0.0.1", 0)) as server:
        threading.Thread(target=trickle, daemon=True).start()
        destination = Destination(False, *server.getsockname(), "/")
        with pytest.raises((OSError, HTTPException)):
            sending.post(destination, b"{}", {}, LOOPBACK, timeout=0.3)
