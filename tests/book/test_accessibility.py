"""Faults planted in a page are found, although it is thinned and its other looks are known."""

import pytest

from tests.book.accessibility import findings_in_both_themes, structure_findings, thin
from tools.browser import new_tab

PLANT = """(html) => [...document.querySelectorAll("article section > p")].at(-1)
    .insertAdjacentHTML("afterend", html)"""
FAINT = {
    "a token": (
        "<style>.highlight .mf { color: #ddd !important }</style>",
        "light",
        '"mf"',
    ),
    "the last paragraph": ('<p style="color: #bbb">planted</p>', "light", "planted"),
    "on a dark box": ('<div style="background: #333"><p>planted</p></div>', "light", "planted"),
    "half seen": ('<div style="opacity: 0.2"><p>planted</p></div>', "light dark", "planted"),
    "only in the dark": ('<p style="color: #333">planted</p>', "dark", "planted"),
    "a link told by colour alone": (
        '<p>Some words beside a <a href="#" style="text-decoration: none">planted</a> link</p>',
        "light dark",
        "link-in-text-block",
    ),
}


@pytest.fixture(scope="module")
def planted(browser, book):
    tab = new_tab(browser)

    def planted(html):
        tab.open(book / "chapters/scratch.html")
        tab.page.evaluate(PLANT, html)
        thin(tab.page)
        return tab.page

    return planted


@pytest.fixture(scope="module")
def legible(planted):
    looks = set()
    assert findings_in_both_themes(planted(""), looks) == {"light": [], "dark": []}
    return looks


@pytest.mark.parametrize(("html", "themes", "words"), FAINT.values(), ids=FAINT)
def test_faint_text_is_found_each_time_that_it_is_met(planted, legible, html, themes, words):
    page = planted(html)
    for _ in range(2):
        found = findings_in_both_themes(page, legible)
        assert {theme for theme in found if found[theme]} == set(themes.split())
        assert all(words in finding for finding in found["light"] + found["dark"])


def test_text_that_is_fading_in_is_judged_as_it_will_be(planted, legible):
    page = planted(
        "<style>@keyframes rise { from { opacity: 0.2 } }</style>"
        '<p style="animation: rise 1000s">planted</p>'
    )
    assert findings_in_both_themes(page, legible) == {"light": [], "dark": []}


def test_a_button_with_no_name_is_found(planted):
    (finding,) = structure_findings(planted("<button></button>"))
    assert finding.startswith("button-name")
