"""A server and a browser for each module. Any console error or outside request fails the test."""

import pytest

from tests.support.browser import chromium, server


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    return tmp_path_factory.mktemp("jobs")


@pytest.fixture(scope="module")
def running(home):
    with server(home) as address, chromium() as browser:
        yield address, browser


@pytest.fixture
def page(running):
    address, browser = running
    page, faults = browser.new_page(viewport={"width": 1280, "height": 800}), []
    page.set_default_timeout(60_000)
    page.refusals = []  # the statuses that the test brings about on purpose
    page.on("console", lambda message: faults.append(message.text) if message.type == "error" else None)
    page.on("pageerror", lambda error: faults.append(str(error)))
    own = (address.partition("?")[0], "data:")
    page.on("request", lambda request: None if request.url.startswith(own) else faults.append(request.url))
    page.goto(address)
    yield page
    page.close()
    assert [fault for fault in faults if not any(f"status of {status}" in fault for status in page.refusals)] == []
