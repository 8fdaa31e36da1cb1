import pytest


@pytest.fixture(params=["here", "there"])
def place(request):
    return ["--url", request.getfixturevalue("service_url")] if request.param == "there" else []
