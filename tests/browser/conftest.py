"""Playwright on the system's Chromium, against a live server."""

import os
import shutil
from pathlib import Path

import pytest
from django.db import connections
from django.test import Client

BROWSERS = ["chromium", "chromium-browser", "google-chrome"]
OFFLINE = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
LAPTOP = {"width": 1366, "height": 800}


@pytest.fixture(scope="package")
def browser():
    executable = next(filter(None, map(shutil.which, BROWSERS)), None)
    if executable is None:
        give_up = pytest.fail if os.environ.get("CI") == "true" else pytest.skip
        give_up("the browser tests need Chromium on PATH")
    from playwright.sync_api import expect, sync_playwright

    expect.set_options(timeout=30_000)  # the suite keeps every core busy

    # Playwright keeps an event loop in this thread, which Django takes for asynchronous code
    # and gives database connections of its own.
    with pytest.MonkeyPatch.context() as patch, sync_playwright() as playwright:
        patch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "1")
        chromium = playwright.chromium.launch(executable_path=executable, args=OFFLINE)
        yield chromium
        chromium.close()
        connections.close_all()


@pytest.fixture
def open_page(browser, live_server, transactional_db):
    """`open_page(user, "pl")` is a page logged in as the user. A script error fails the test."""
    contexts, script_errors = [], []

    def open_page(user=None, language="en"):
        context = browser.new_context(base_url=live_server.url, locale=language, viewport=LAPTOP)
        contexts.append(context)
        if user is not None:
            client = Client()
            client.force_login(user)
            context.add_cookies(
                [
                    {"name": name, "value": cookie.value, "url": live_server.url}
                    for name, cookie in client.cookies.items()
                ]
            )
        page = context.new_page()
        page.on("pageerror", lambda error: script_errors.append(str(error)))
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert script_errors == []


@pytest.fixture
def screenshot():
    """`screenshot(page, "name")` saves a picture if SCREENSHOTS names a folder."""

    def screenshot(page, name):
        if folder := os.environ.get("SCREENSHOTS"):
            page.screenshot(path=Path(folder) / f"{name}.png", full_page=True)

    return screenshot
