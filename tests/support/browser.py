"""Chromium, on pages served from this process. Any error in the console or request to another host fails the test."""

import os
import shutil
from urllib.parse import urlsplit

import pytest
from django.conf import settings
from django.test import Client

_QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]


@pytest.fixture(scope="session")
def browser():
    from playwright.sync_api import sync_playwright

    names = [os.environ.get("WEARLINE_TEST_CHROMIUM", "chromium"), "chromium-browser", "google-chrome"]
    path = next(filter(None, map(shutil.which, names)), None)
    if path is None:
        pytest.skip("Chromium is not on the PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=_QUIET)


@pytest.fixture
def open_page(browser):
    """`open_page(base_url, width=360)`: a page in a browser profile of its own."""
    contexts, troubles = [], []

    def open_one(base_url, width=1280, **options):
        context = browser.new_context(base_url=base_url, viewport={"width": width, "height": 800}, **options)
        contexts.append(context)
        context.set_default_timeout(30_000)
        hosts = (urlsplit(base_url).hostname, None)
        context.on("request", lambda request: urlsplit(request.url).hostname in hosts or troubles.append(request.url))
        context.on("weberror", lambda error: troubles.append(str(error.error)))
        context.on("console", lambda note: _is_trouble(note) and troubles.append(note.text))
        return context.new_page()

    yield open_one
    for context in contexts:
        context.close()
    assert not troubles


def _is_trouble(note):
    # Tests refuse forms and cut the network on purpose.
    expected = ("net::ERR_", "status of 40", "htmx:")
    return note.type == "error" and not any(words in note.text for words in expected)


@pytest.fixture
def page_for(transactional_db, live_server, open_page):
    """`page_for(user, width=360)`: signed in. No worker runs: call `plant.sweep()`."""

    def signed_in(user, **options):
        client, name = Client(), settings.SESSION_COOKIE_NAME
        client.force_login(user)
        page = open_page(live_server.url, **options)
        page.context.add_cookies([{"name": name, "value": client.cookies[name].value, "url": live_server.url}])
        return page

    return signed_in
