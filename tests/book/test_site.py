"""Finding one's way about the book, and proof that the checks on pages can fail."""

from pathlib import Path

import pytest
from playwright.sync_api import TimeoutError as BrowserTimeout
from playwright.sync_api import expect

from tests.book.players import CONTROLS, check_control
from tools.browser import PATIENCE, visit

FAULTY = """<!doctype html><article>
<p style="width: 900px">too wide</p>
<div style="overflow-x: auto"><p style="width: 900px">scrolls</p></div>
<span class="math">x</span><img src="missing.png"><script>undefinedName</script>
<div class="mc-player"><canvas></canvas><p class="mc-controls"><input type="range"></p></div>
</article>"""
FIGURES = """(html) => {
    const page = new DOMParser().parseFromString(html, "text/html");
    return [...page.querySelectorAll("article .cell_output img")]
        .map((img) => [img.alt, !!img.closest("figure")?.querySelector(".caption-number")]);
}"""


def test_the_book_builds_without_a_warning(build_faults):
    assert not build_faults, build_faults


def test_the_address_that_is_printed_leads_to_the_front_page(browser, book):
    page = browser.new_page(offline=True)
    page.goto((book / "index.html").as_uri(), wait_until="commit")
    page.wait_for_url("**/chapters/index.html", timeout=PATIENCE)
    expect(page.locator("article h1")).to_contain_text("Monte Carlo in Motion")
    page.close()


def test_there_is_one_search_box_and_it_finds_a_chapter(browser, book):
    page = visit(browser, book / "chapters/index.html").page
    box = page.locator(".search-button-field")
    assert box.count() == 1
    box.click()
    page.locator("#pst-search-dialog input").fill("Hastings")
    page.keyboard.press("Enter")
    page.wait_for_url("**/search.html?q=Hastings")
    found = page.locator("#search-results a[href*='06_metropolis_hastings']")
    expect(found.first).to_be_visible(timeout=PATIENCE)
    page.close()


def test_the_contents_open_on_a_phone(browser, book):
    page = visit(browser, book / "chapters/index.html", width=375).page
    page.locator(".primary-toggle:visible").click()
    page.locator("dialog .bd-links a[href='06_metropolis_hastings.html']").click()
    expect(page.locator("article h1")).to_contain_text("Metropolis", timeout=PATIENCE)
    page.close()


def test_the_checks_catch_a_faulty_page(browser, tmp_path):
    (tmp_path / "faulty.html").write_text(FAULTY)
    seen = visit(browser, tmp_path / "faulty.html", width=375)
    assert seen.overflow() == ["<p> too wide", "the page scrolls sideways"]
    assert seen.bad_maths() == ["not typeset: x"]
    assert seen.bad_requests == [(tmp_path / "missing.png").resolve().as_uri()]
    assert any("undefinedName" in error for error in seen.script_errors)
    player = seen.page.locator(".mc-player")
    with pytest.raises(BrowserTimeout):
        check_control(player, player.locator(CONTROLS), timeout=500)
    seen.page.close()


def test_every_anchor_that_was_published_still_exists(book):
    """A line of ``anchors.txt`` is a page, and then its anchors."""
    lost = []
    for line in Path(__file__).with_name("anchors.txt").read_text(encoding="utf-8").splitlines():
        page, *anchors = line.split()
        text = (book / f"chapters/{page}.html").read_text(encoding="utf-8")
        lost += [f"{page}#{anchor}" for anchor in anchors if f' id="{anchor}"' not in text]
    assert lost == []


def test_every_figure_has_a_number_and_a_caption(browser, book):
    with browser.new_page() as tab:
        figures = [
            (file.stem, alt, numbered)
            for file in book.glob("chapters/**/*.html")
            for alt, numbered in tab.evaluate(FIGURES, file.read_text(encoding="utf-8"))
        ]
    assert len(figures) > 50
    assert [(page, alt) for page, alt, numbered in figures if not numbered] == []
