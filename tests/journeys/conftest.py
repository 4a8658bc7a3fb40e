"""A real browser on a real demonstration, started as `make run` starts it."""

import os
import shutil
from contextlib import suppress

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


def copy_of_the_demonstration(folders):
    """Making it is slow, so all the test processes share the first that is finished."""
    base = folders.getbasetemp()
    made = (base.parent if "PYTEST_XDIST_WORKER" in os.environ else base) / "demonstration"
    if not made.exists():
        with serving(fresh := folders.mktemp("fresh")):
            pass
        with suppress(OSError):  # another process was quicker
            fresh.rename(made)
    return shutil.copytree(made, folders.mktemp("home"), dirs_exist_ok=True)


@pytest.fixture(scope="module")
def site(browser, tmp_path_factory):
    with serving(copy_of_the_demonstration(tmp_path_factory)) as address:
        yield address


@pytest.fixture(scope="module")
def cookies(site):
    """Each person's, so that the deliberately slow password check runs once."""
    return {}


@pytest.fixture
def visit(browser, site, cookies):
    """visit("staff") is a page signed in as staff, and visit() is a visitor's. `scripts` lets a test run its own."""

    def page_of(username=None, width=1366, *, scripts=False):
        page = browser.new_page(base_url=site, viewport={"width": width, "height": 768}, java_script_enabled=scripts)
        page.context.add_cookies(cookies.get(username, []))
        page.goto("/")
        if username and username not in cookies:
            page.get_by_role("link", name="Sign in").click()
            page.get_by_label("User name").fill(username)
            page.get_by_label("Password").fill(PASSWORD)
            page.get_by_role("button", name="Sign in").click()
            cookies[username] = page.context.cookies()
        return page

    yield page_of
    for context in browser.contexts:
        context.close()
