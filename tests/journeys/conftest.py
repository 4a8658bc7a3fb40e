"""A real browser on a real demonstration, started as `make run` starts it."""

import pytest
from playwright.sync_api import sync_playwright

from tests import programs
from tests.servers import PASSWORD, serving

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--no-first-run"]


@pytest.fixture(scope="module")
def browser():
    executable = programs.chromium()
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=executable, args=QUIET)


@pytest.fixture(scope="module")
def site(browser, tmp_path_factory):
    with serving(tmp_path_factory.mktemp("home")) as address:
        yield address


@pytest.fixture
def visit(browser, site):
    """visit("staff") is a page signed in as staff, and visit() is a visitor's. `scripts` lets a test run its own."""

    def page_of(username=None, width=1366, *, scripts=False):
        page = browser.new_page(base_url=site, viewport={"width": width, "height": 768}, java_script_enabled=scripts)
        page.goto("/")
        if username:
            page.get_by_role("link", name="Sign in").click()
            page.get_by_label("User name").fill(username)
            page.get_by_label("Password").fill(PASSWORD)
            page.get_by_role("button", name="Sign in").click()
        return page

    yield page_of
    for context in browser.contexts:
        context.close()
