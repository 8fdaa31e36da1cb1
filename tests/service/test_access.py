"""API keys and their limits, and what guards a server that has none."""

import pytest

from tests.support.jobs import QUICK, faults, submit
from tests.support.processes import Service

NAMES = ("owner", "other", "hasty", "greedy")


@pytest.fixture(scope="module")
def keyed(tmp_path_factory, on_store):
    """With no workers, so that jobs stay queued."""
    keys = ",".join(f"{name}:{name}-key" for name in NAMES) + ", owner:second:key"
    settings = {"api_keys": keys, "rate_limit": 30, "max_queued_jobs": 3, "web_processes": 2}
    with Service(tmp_path_factory.mktemp("keyed"), workers=0, **settings, **on_store) as service:
        yield service


@pytest.mark.parametrize(
    "header", [b"", b"Bearer", b"Bearer wrong", b"Basic owner-key", b"Bearer \xff"]
)
def test_the_api_needs_a_known_key(keyed, header):
    for reply in (
        keyed.http.post("/v1/jobs", json=QUICK, headers={"Authorization": header}),
        keyed.http.post("/v1/check", headers={"Authorization": header}),
    ):
        faults(reply, 401)
        assert reply.headers["WWW-Authenticate"] == "Bearer"


def test_probes_and_the_spec_need_none(keyed):
    assert all(map(keyed.answers, ("/healthz", "/metrics", "/openapi.yaml")))
    assert "worker" in faults(keyed.http.get("/readyz"), 503)[0]["message"]


def test_each_name_sees_only_its_own_jobs(keyed):
    same_key = {"Idempotency-Key": "shared"}
    with keyed.client("owner-key") as owner, keyed.client("other-key") as other:
        url = submit(owner, headers=same_key)
        batch = owner.post("/v1/batches", json={"jobs": [QUICK]}).headers["Location"]
        for path in (url, f"{url}/log", f"{url}/problem", f"{url}/events", batch):
            faults(other.get(path), 404)
        faults(other.post(f"{url}/cancel"), 404)
        faults(other.delete(url), 404)
        assert other.get("/v1/jobs").json()["jobs"] == []
        assert submit(other, headers=same_key) != url
        assert owner.get("/v1/webhook-secret").json() != other.get("/v1/webhook-secret").json()
    with keyed.client("second:key") as owner:
        assert owner.get(url).json()["status"] == "queued"
    assert "-key" not in keyed.log + keyed.output


def test_the_rate_limit_holds_across_processes_and_spares_others(keyed):
    with keyed.client("hasty-key") as hasty, keyed.client("other-key") as other:
        replies = [hasty.get("/v1/jobs", headers={"Connection": "close"}) for _ in range(50)]
        assert {reply.status_code for reply in replies[:30]} == {200}
        faults(next(reply for reply in replies if reply.status_code != 200), 429)
        assert other.get("/v1/jobs").status_code == 200


def test_the_limit_on_queued_jobs(keyed):
    with keyed.client("greedy-key") as greedy:
        key = {"Idempotency-Key": "first"}
        first, _ = submit(greedy, headers=key), submit(greedy)
        faults(greedy.post("/v1/batches", json={"jobs": [QUICK] * 2}), 429)
        submit(greedy)
        faults(greedy.post("/v1/jobs", json=QUICK), 429)
        assert submit(greedy, headers=key) == first
        greedy.post(f"{first}/cancel")
        submit(greedy)


@pytest.mark.parametrize(
    "headers",
    [
        {"Origin": "https://site.test"},
        {"Origin": "null"},
        {"Origin": "http://127.0.0.1:1"},
        {"Sec-Fetch-Site": "cross-site"},
        {"Host": "site.test"},
        {"Host": "localhost.site.test:80", "Origin": "http://localhost.site.test:80"},
    ],
    ids=str,
)
def test_without_keys_other_sites_are_kept_out(shared_service, headers):
    faults(shared_service.http.post("/v1/jobs", json=QUICK, headers=headers), 403)
    faults(shared_service.http.get("/v1/jobs", headers=headers), 403)


@pytest.mark.parametrize("host", ["localhost:8000", "127.0.0.1", "[::1]:80"])
def test_without_keys_the_servers_own_page_is_let_in(shared_service, host):
    headers = {"Host": host, "Origin": f"http://{host}", "Sec-Fetch-Site": "same-origin"}
    assert shared_service.http.get("/v1/jobs", headers=headers).status_code == 200
