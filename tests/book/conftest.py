import subprocess
import sys
from types import SimpleNamespace

import pytest
from filelock import FileLock

from tests.course.scratch import ROOT, is_built
from tools.browser import PATIENCE
from tools.reader import Reader, serving

# Typesetting is half the cost of opening a chapter, and test_pages.py checks it on every page.
NO_TYPESETTING = """addEventListener("readystatechange", () => {
    if (window.MathJax && !MathJax.version) MathJax.startup = { typeset: false };
}, true)"""


@pytest.fixture(scope="session")
def build_faults(tmp_path_factory, worker_id):
    """What a failed build said. The first worker to ask runs it, unless the book is up to date."""
    shared = tmp_path_factory.getbasetemp()
    report = (shared if worker_id == "master" else shared.parent) / "book.txt"
    with FileLock(report.with_suffix(".lock")):
        if not report.exists():
            said = ""
            if not is_built(ROOT):
                command = [sys.executable, "-m", "pedagogy_lib.course", "book", "--no-open"]
                done = subprocess.run(
                    command, cwd=ROOT, capture_output=True, text=True, errors="replace"
                )
                said = done.stdout + done.stderr if done.returncode else ""
            report.write_text(said, encoding="utf-8")
    return report.read_text(encoding="utf-8")


@pytest.fixture(scope="session")
def book(build_faults):
    """The folder of built pages."""
    assert not build_faults or "The book is at" in build_faults, build_faults
    return ROOT / "_build/html"


@pytest.fixture(scope="module")
def site(book):
    """The book on a static server, and the paths that it has been asked for."""
    asked = []
    with serving(book, asked) as address:
        yield SimpleNamespace(address=address, asked=asked)


@pytest.fixture
def open_page(browser, book):
    """Opens a page in a new tab, from a file unless given a site. Tabs share their storage."""
    context, errors = browser.new_context(), []
    context.set_default_timeout(PATIENCE)
    context.on("weberror", lambda error: errors.append(str(error.error)))

    def open_page(page, site=None, before="", maths=False):
        reader = Reader(context.new_page(), site.address if site else book.as_uri())
        reader.tab.add_init_script(before)
        if not maths:
            reader.tab.add_init_script(NO_TYPESETTING)
        reader.open(page)
        return reader

    yield open_page
    context.close()
    assert errors == []
