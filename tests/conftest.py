"""The browser that the tests of the book and of the players share."""

import os

import pytest


@pytest.fixture(scope="module")
def browser():
    """Not one for the session: Playwright's event loop would get in the way of nbval's."""
    from playwright.sync_api import sync_playwright

    from tools.browser import COMMANDS, SHELL, NoBrowserError, launch

    with sync_playwright() as playwright:
        try:
            chromium = launch(playwright, [SHELL, *COMMANDS])
        except NoBrowserError as error:
            (pytest.fail if os.environ.get("CI") else pytest.skip)(str(error))
        yield chromium
        chromium.close()
