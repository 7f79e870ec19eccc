"""Open built pages in Chromium with the network off. Shared by the preview and the tests."""

import os
import shutil
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from playwright.sync_api import Browser, Error, Page, Playwright

COMMANDS = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome")
SHELL = "chromium-headless-shell"  # the same engine, with no window to set up for each tab
WIDE = 1280  # pixels
PATIENCE = 120_000  # milliseconds; only a broken page, or a very busy machine, uses much of it

_SETTLE = """async () => {
    await window.MathJax?.startup?.promise;
    await document.fonts.ready;
    for (let i = 0; i < 3; i++) await new Promise(requestAnimationFrame);
}"""

_OPEN_ANSWERS = """() => {
    for (const e of document.querySelectorAll("article details")) e.open = true;
    for (const e of document.querySelectorAll(".toggle")) e.classList.remove("toggle-hidden");
}"""

# Whatever reaches past the window's edge, unless it does so inside a box that scrolls.
_OVERFLOW = """() => {
    const edge = document.documentElement.clientWidth + 1;
    const scrolls = (e) => e.matches("article *") && (
        getComputedStyle(e).overflowX !== "visible" || scrolls(e.parentElement));
    const out = (e) => e.getBoundingClientRect().right > edge && !scrolls(e.parentElement);
    const found = [...document.querySelectorAll("article *")]
        .filter((e) => e.checkVisibility() && !e.closest("mjx-assistive-mml"))
        .filter((e) => out(e) && !out(e.parentElement))
        .map((e) => `<${e.localName}> ${e.textContent.trim().slice(0, 60)}`);
    if (document.documentElement.scrollWidth > edge) found.push("the page scrolls sideways");
    return found;
}"""

_BAD_MATHS = """() => [...document.querySelectorAll("article .math")].flatMap((e) => {
    const error = e.querySelector("[data-mjx-error]");
    if (error) return [error.dataset.mjxError];
    return e.querySelector("mjx-container") ? [] : [`not typeset: ${e.textContent.slice(0, 60)}`];
})"""


class NoBrowserError(Exception):
    pass


def launch(playwright: Playwright, commands: Sequence[str] = COMMANDS) -> Browser:
    """Start $CHROMIUM, or one on the path, or an installed Chrome, or Playwright's own."""
    on_path = next(filter(None, map(shutil.which, commands)), None)
    if path := os.environ.get("CHROMIUM") or on_path:
        return playwright.chromium.launch(executable_path=path)
    for channel in ("chrome", None):
        try:
            return playwright.chromium.launch(channel=channel)
        except Error:
            continue
    raise NoBrowserError("No Chromium or Chrome was found. Install one, or set CHROMIUM to it.")


@dataclass
class Visit:
    """An open page, and what has gone wrong on it so far."""

    page: Page
    script_errors: list[str] = field(default_factory=list)
    bad_requests: list[str] = field(default_factory=list)  # outside, or for a missing file

    def open(self, file: Path) -> None:
        """Go to a file, forget the last one's faults, and wait for its maths."""
        self.script_errors.clear()
        self.bad_requests.clear()
        self.page.goto(file.resolve().as_uri())
        self.page.add_style_tag(content="*, ::after { transition: none !important }")
        self.page.evaluate(_SETTLE)

    def open_answers(self) -> None:
        self.page.evaluate(_OPEN_ANSWERS)

    def resize(self, width: int, height: int = 900) -> None:
        self.page.set_viewport_size({"width": width, "height": height})
        self.page.evaluate(_SETTLE)

    def overflow(self) -> list[str]:
        return self.page.evaluate(_OVERFLOW)

    def bad_maths(self) -> list[str]:
        return self.page.evaluate(_BAD_MATHS)


def new_tab(browser: Browser, *, width: int = WIDE, dark: bool = False) -> Visit:
    """An empty tab with storage of its own. Close ``.page`` afterwards."""
    page = browser.new_page(
        viewport={"width": width, "height": 900},
        color_scheme="dark" if dark else "light",
        offline=True,
    )
    page.set_default_timeout(PATIENCE)
    seen = Visit(page)
    page.on("pageerror", lambda error: seen.script_errors.append(str(error)))
    page.on("console", lambda m: seen.script_errors.append(m.text) if m.type == "error" else None)
    page.on("requestfailed", lambda request: seen.bad_requests.append(request.url))
    return seen


def visit(browser: Browser, file: Path, *, width: int = WIDE, dark: bool = False) -> Visit:
    """Open a file in a new tab."""
    seen = new_tab(browser, width=width, dark=dark)
    seen.open(file)
    return seen
