"""Every page of the built book, opened from a file with the network off."""

import pytest
from sphinx_external_toc.parsing import parse_toc_yaml

from tests.book.accessibility import findings_in_both_themes, structure_findings, thin
from tests.book.players import CONTROLS, check_control, check_phone, check_playing, wake
from tests.course.scratch import ROOT
from tools.browser import WIDE, new_tab

LISTED = [
    name.removesuffix(".ipynb").removesuffix(".md") for name in parse_toc_yaml(ROOT / "_toc.yml")
]
PAGES = [pytest.param(p, marks=pytest.mark.xdist_group(p)) for p in [*LISTED, "search", "genindex"]]
LARGEST_PAGE = 3_000_000  # bytes


@pytest.fixture(scope="module", params=PAGES)
def file(request, book):
    return book / f"{request.param}.html"


@pytest.fixture(scope="module")
def tab(browser):
    """One for all the pages, so that the browser compiles their scripts once."""
    return new_tab(browser)


@pytest.fixture(scope="module")
def seen(tab, file):
    """One visit serves all of a page's tests."""
    tab.resize(WIDE)
    tab.open(file)
    tab.open_answers()
    return tab


@pytest.fixture(scope="module")
def thinned(seen):
    """This changes the page, so its tests come last."""
    thin(seen.page)
    seen.resize(WIDE)
    return seen.page


@pytest.fixture(scope="module")
def legible():
    return set()


def test_it_is_small_and_holds_no_widget_state(file):
    assert file.stat().st_size < LARGEST_PAGE
    assert b"jupyter.widget-state" not in file.read_bytes()


def test_it_loads_with_no_network_and_no_script_error(seen):
    assert seen.bad_requests == []
    assert seen.script_errors == []


def test_its_maths_is_typeset(seen):
    assert seen.bad_maths() == []


def test_its_players_answer_every_control(seen):
    for player in seen.page.locator(".mc-player").all():
        wake(player)
        check_playing(player)
        for control in player.locator(CONTROLS).all():
            check_control(player, control)
        assert player.get_by_role("alert").all_text_contents() in ([], [""])
    assert seen.script_errors == []


def test_it_fits_a_phone(seen):
    seen.resize(375, 667)
    assert seen.overflow() == []
    for player in seen.page.locator(".mc-player").all():
        wake(player)
        check_phone(player)


def test_it_is_accessible(thinned):
    assert structure_findings(thinned) == []


def test_it_is_legible_in_both_themes(thinned, legible):
    assert findings_in_both_themes(thinned, legible) == {"light": [], "dark": []}
