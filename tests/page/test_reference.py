"""/docs, and the policy that both pages are served under."""

import pytest
import yaml
from playwright.sync_api import expect


@pytest.mark.parametrize("path", ["/", "/docs"])
def test_the_policy_allows_only_the_services_own_files(shared_service, path):
    policy = shared_service.http.get(path).headers["Content-Security-Policy"]
    sources = dict(directive.split(" ", 1) for directive in policy.split("; "))
    assert sources["default-src"] == sources["frame-ancestors"] == "'none'"
    assert sources.pop("require-trusted-types-for") == "'script'"
    assert set(sources.values()) == {"'none'", "'self'"}


def test_the_reference_has_every_route_and_schema_and_no_dead_link(visit, shared_service):
    spec = yaml.safe_load(shared_service.http.get("/openapi.yaml").text)
    user = visit(java_script_enabled=False)
    page = user.page
    page.goto(f"{user.url}/docs")
    shown = {" ".join(text.split()[:2]) for text in page.locator(".route").all_inner_texts()}
    paths = spec["paths"] | spec["webhooks"]
    assert shown == {f"{method.upper()} {path}" for path in paths for method in paths[path]}

    anchors = set(page.locator("section").evaluate_all("all => all.map(each => each.id)"))
    links = page.locator("a[href^='#']").evaluate_all("all => all.map(a => a.hash.slice(1))")
    assert anchors == set(links)
    assert anchors >= {f"schema-{name}" for name in spec["components"]["schemas"]}

    expect(page.locator("header code", has_text='"300/7"')).to_be_visible()
    page.locator("#submit_job").get_by_role("link", name="Submission").click()
    expect(page.locator("#schema-Submission dt").first).to_be_in_viewport()
