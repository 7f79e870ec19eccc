"""Python in the page: what a cell shows, and what happens when things go wrong."""

import re

import pytest
from playwright.sync_api import expect

from pedagogy_lib.course.notebooks import read_notebook
from tests.book.accessibility import colour_findings, structure_findings
from tests.book.players import (
    CONTROLS,
    check_control,
    check_new_run,
    check_playing,
    check_presenting,
    wake,
)
from tests.book.test_lab import PLAYERS, SET_UP
from tests.course.scratch import ROOT
from tools.browser import PATIENCE, Visit
from tools.reader import Reader, solutions
from tools.run_in_page import cell_faults, exercise_faults, pages

MH = "06_metropolis_hastings"
ENDLESS = {
    "in Python": "print('begun')\nwhile True: pass",
    "in compiled code": "import itertools\nprint('begun')\nsum(itertools.count())",
    "printing": "while True: print('begun', 'x' * 1000)",
    "showing": "while True: display('begun')",
    "that catches Stop": "print('begun')\nwhile True:\n try:\n  while True: pass\n except: pass",
}
# The page is parsed but not laid out, which is most of the cost of opening it.
READ_CELLS = """(html) => {
    const page = new DOMParser().parseFromString(html, "text/html");
    const all = (selector) => [...page.querySelectorAll(selector)];
    return [
        all(".mc-cell[data-exercise]").map((cell) => cell.dataset.exercise),
        all(".mc-cell .cell_input pre").map((code) => code.textContent),
    ];
}"""


@pytest.fixture(scope="module")
def scratch(browser, site):
    """One Python for the tests that only need somewhere to run code."""
    with browser.new_context() as context:
        context.set_default_timeout(PATIENCE)
        reader = Reader(context.new_page(), site.address)
        reader.open("scratch")
        yield reader


def test_a_page_that_is_only_read_loads_one_small_script_and_stores_nothing(open_page, site, book):
    site.asked.clear()
    reader = open_page(MH, site, maths=True)
    (path,) = [path for path in site.asked if "/live/" in path]
    assert (book / path[1:]).stat().st_size < 25_000
    assert reader.tab.evaluate("Object.keys(localStorage).filter((k) => /monte/.test(k))") == []
    assert reader.tab.locator(".mc-cell[data-state=idle] .mc-output").count() == 26


def test_every_cell_holds_the_notebooks_code_and_every_exercise_is_marked(browser, book):
    with browser.new_context() as context:
        tab, marked = context.new_page(), []
        for page in pages():
            html = (book / f"chapters/{page}.html").read_text(encoding="utf-8")
            exercises, shown = tab.evaluate(READ_CELLS, html)
            marked += exercises
            if (path := ROOT / f"chapters/{page}.ipynb").exists():
                code = [f"{c.source}\n" for c in read_notebook(path).cells if c.cell_type == "code"]
                assert shown == code
    assert sorted(marked) == sorted(solutions())


def test_an_exercise_by_keyboard_then_the_download_is_not_made_twice(open_page, site, book):
    reader = open_page(MH, site, maths=True)
    site.asked.clear()
    tab, cell = reader.tab, reader.tab.locator('[data-exercise="mh.accept"]')
    outside = []
    tab.on("request", lambda r: site.address in r.url or outside.append(r.url))
    cell.get_by_text("NotImplementedError").click()
    expect(cell.get_by_role("textbox")).to_be_focused()
    for key in ("End", "Shift+Home", "Backspace"):
        tab.keyboard.press(key)
    tab.keyboard.type("r = log_pi_y + log_q_reverse - log_pi_x - log_q_forward\n")
    tab.keyboard.type("return np.exp(min(0, r / 1))")  # indented for us; and / is not a shortcut
    tab.keyboard.press("Shift+Enter")
    outcome = reader.finish("mh.accept")
    assert outcome.verdicts == ["passed"], outcome
    assert outcome.said == "First ran what this needs from cell 1."
    expect(tab.locator(".mc-work")).to_contain_text("1 of 5 passed")
    assert structure_findings(tab) == [] and colour_findings(tab, set()) == []

    tab.keyboard.press("Escape")
    expect(cell.get_by_role("button", name="Run")).to_be_focused()
    tab.keyboard.press("Tab")
    expect(cell.get_by_role("button", name="Stop")).to_be_focused()
    seen = Visit(tab)
    seen.resize(375)
    assert seen.overflow() == []

    assert outside == []
    assert sum((book / path[1:]).stat().st_size for path in site.asked) < 35e6
    assert not re.search("matplotlib|pandas", str(site.asked))
    site.asked.clear()
    assert open_page("index", site).run(1).finished
    assert not [path for path in site.asked if path.endswith(".bin")]


@pytest.mark.parametrize("page", ["02_quantile_method", "examples/challenger"])
def test_a_page_run_from_the_bottom_up_gives_the_books_outputs(open_page, page):
    assert list(cell_faults(open_page(page), page, backwards=True)) == []


def test_solutions_pass_as_the_first_thing_pressed_and_a_wrong_answer_fails(open_page, site):
    assert list(exercise_faults(open_page(MH, site), MH)) == []


def test_the_comparison_with_the_book_can_fail(open_page):
    spoil = (
        "addEventListener('load', () => document.querySelector('#cell-2 .stream pre').append(1))"
    )
    reader = open_page("01_why_simulate", before=spoil)
    assert next(cell_faults(reader, "01_why_simulate")).startswith("cell 2 gave")


def test_a_cell_uses_the_readers_edits_above_it_and_blames_a_broken_one(open_page):
    reader = open_page(MH)
    reader.type(3, "print('mine')\nP = np.array([[0.9, 0.1], [0.3, 0.7]])")
    outcome = reader.run(4)
    assert "[0.75 0.25]" in outcome.printed
    assert outcome.said == "First ran what this needs from cells 1 and 3."
    assert reader.outcome(3).printed == "mine\n"
    assert reader.run(4).said == "Finished."

    reader.type(3, "P = (")
    assert reader.run(4).said == "Not run. It needs cell 3, which failed."
    assert "SyntaxError" in reader.outcome(3).error


def test_a_pass_cannot_rest_on_code_that_has_been_deleted(open_page):
    reader, (_, answer) = open_page(MH), solutions()["mh.accept"]
    assert reader.run("mh.accept", answer).verdicts == ["passed"]
    assert "NameError" in reader.run("mh.accept", answer.splitlines()[-1]).error
    expect(reader.tab.locator(".mc-work")).to_contain_text("0 of 5 passed")
    assert "no verdict" in reader.run("mh.accept", answer.rpartition("\n")[0]).said


@pytest.mark.parametrize(
    ("code", "words"),
    [
        ("def f():\n    return 1 / 0\nf()", 'File "<cell 8>", line 2, in f\n    return 1 / 0'),
        ("%pip install x", "plain Python"),
        ("import pymc", "cannot install more"),
        ("input()", "cannot answer input()"),
        ("mc.read_columns('gone.csv', ['x'])", "files that you have chosen"),
        ("exit()", "SystemExit"),
        ("def f(): f()\nf()", "RecursionError"),
        ("mc.sample(lambda x, rng: x, 0, draws=1e8)", "half of this page's memory"),
    ],
)
def test_an_error_is_explained(scratch, code, words):
    error = scratch.run(8, code).error
    assert words in error and "session.py" not in error


def test_text_tables_figures_and_warnings_come_in_order(scratch):
    code = """import warnings, matplotlib.pyplot as plt, pandas as pd
print("old\\rfirst"); plt.plot([1, 2]); plt.show(); warnings.warn("mind")
display(pd.DataFrame({"<i>": [1.5]})); plt.plot([2, 1]); 'last'"""
    for _ in range(2):
        outcome = scratch.run(8, code)
        assert re.fullmatch(r"first\s+UserWarning: mind\s+<i>\s+0\s+1.5\s+'last'", outcome.output)
    blocks = scratch.tab.locator("#cell-8 .mc-output > *")
    assert blocks.evaluate_all("(all) => all.map((e) => e.naturalWidth > 500)") == [
        *(False, True, False, False, False, True)
    ]


def test_a_long_run_shows_progress_and_stop_keeps_the_variables(scratch):
    scratch.type(8, "kept = 7\nmc.sample(lambda x, rng: x, 0, draws=1e7, chains=1)")
    scratch.press(8, "Run")
    scratch.wait_for("#cell-8 .stderr", "/10000000")
    scratch.press(8, "Stop")
    outcome = scratch.finish(8)
    assert outcome.said == "Stopped." and "returning the first" in outcome.output
    assert scratch.run(8, "kept").output == "7"


@pytest.mark.parametrize("served", [False, True], ids=["file", "server"])
def test_anything_endless_can_be_stopped_and_the_next_cell_works(open_page, site, served):
    reader = open_page("scratch", site if served else None)
    reader.type(1, "above = 6")
    for kind, code in ENDLESS.items():
        reader.type(8, code)
        reader.press(8, "Run")
        reader.wait_for("#cell-8 .mc-output", "begun")
        reader.type(7, "above * 7")
        reader.press(7, "Run")
        reader.wait_for("#cell-7 .mc-status", "Waiting for cell 8")
        reader.press(8, "Stop")
        outcome = reader.finish(8)
        assert outcome.said.startswith("Stopped.") and len(outcome.output) < 25_000, kind
        assert reader.finish(7).output == "42", kind
        reader.press(8, "Reset")


def test_code_that_arrives_while_a_cell_is_waiting_is_not_run(scratch):
    scratch.type(8, ENDLESS["in Python"])
    for cell in (8, 7):
        scratch.press(cell, "Run")
    key = scratch.tab.evaluate("JSON.parse(document.querySelector('#mc-page').text).cells[6].key")
    scratch.tab.evaluate("(key) => (location.hash = `cell=${key}&code=print('ran')`)", key)
    scratch.wait_for("#cell-7 .mc-warning", "came from a link")
    scratch.press(8, "Stop")
    outcome = scratch.finish(7)
    assert outcome.said.startswith("Not run") and "ran" not in outcome.printed
    scratch.press(7, "Reset")


def test_an_endless_answer_gets_a_verdict(scratch):
    code = """from pedagogy_lib.exercises.judging import exercise
exercise("demo.quick", seconds=0.2)(lambda answer: answer())
def spin():
    while True: pass
mc.check("demo.quick", spin)"""
    outcome = scratch.run(8, code)
    assert outcome.verdicts == ["failed"] and "stopped after 0.2 seconds" in outcome.output


def test_fit_warns_of_an_overflow_that_numpy_cannot_report(scratch):
    fit = "mc.fit(lambda t: t - np.log(1 + np.exp(t)) - (t / 1000) ** 2, 0, seed=1);"
    assert "NumPy cannot report in a web page" in scratch.run(8, fit).output
    assert scratch.run(8, fit.replace("/ 1000", "/ 10")).output == ""


def test_a_density_on_pandas_draws_a_warning_as_a_lost_nan_cannot_be_seen(scratch):
    code = "import pandas as pd\ny = pd.Series([2, 1])\nf = lambda r: (y * np.log(r) - r).sum()\n"
    outcome = scratch.run(8, f"{code}mc.laplace_approximation(f, 1.0).mode.round(2)")
    assert "uses pandas" in outcome.output and "[1.5]" in outcome.output


def test_the_warning_about_whole_numbers_is_true(scratch):
    total = int(scratch.run(8, "print(np.arange(100_000).sum())").printed)
    assert f"gives {total:,} in the page" in (ROOT / "chapters/running.md").read_text()


def test_every_kind_of_player_is_live(scratch):
    scratch.type(1, SET_UP)
    for code in ["mc.animate(rivals(1)['1'], 0, 200)", *PLAYERS]:
        assert scratch.run(8, code).players == 1, code
        player = scratch.tab.locator("#cell-8 .mc-player")
        wake(player)
        check_playing(player)
        for control in player.locator(CONTROLS).all()[:1]:
            check_control(player, control)
        assert player.locator(".mc-error").all_text_contents() == [""]
        if code == PLAYERS[0]:
            check_new_run(player)
            check_presenting(player)
    scratch.press(1, "Reset")


def test_a_player_outlives_stop_and_says_when_python_has_gone(scratch):
    code = """import itertools
def make(speed):
    while speed == 2: pass
    if speed == 3: sum(itertools.count())
    return mc.MetropolisHastings(lambda x: -x * x, mc.RandomWalk(speed))
mc.animate(make, 0, 50, controls={"speed": mc.widgets.Choice([1, 2, 3, 4])})"""
    scratch.run(8, code)
    player = scratch.tab.locator("#cell-8 .mc-player")
    for speed, words in [("2", "Stopped"), ("4", ""), ("3", "Run the cell again")]:
        player.get_by_label("speed", exact=True).select_option(label=speed)
        if words:
            scratch.wait_for("#cell-8[data-state=busy]")
            scratch.press(8, "Stop")
        scratch.finish(8)
        expect(player.get_by_role("alert", include_hidden=True)).to_have_text(
            re.compile(words or "^$")
        )


def test_output_can_neither_script_the_page_nor_ask_for_anything(scratch, site):
    code = """class Page:
    def _repr_html_(self):
        return '''<p id="cell-1" class="mc-work" onclick="hit = 1" style="position:fixed;color:red;
        background:url(/leak)">seen</p><script>hit = 1</script><img src=/leak onerror="hit = 1">
        <a href="javascript:hit = 1">link</a><style>@import '/leak'</style><iframe src=/leak>'''
print("<img src=/leak>")
display(Page())
player = mc.animate(lambda x, rng: x, 0, 5)
player._esm, player._view = "hit = 1", "../../../leak"
player"""
    outcome = scratch.run(8, code)
    assert "<img src=/leak>" in outcome.printed and "could not be shown" in outcome.output
    shown = scratch.tab.locator("#cell-8 .mc-html").inner_html()
    assert re.fullmatch(
        r'<p class="" style="color: red; background-color: initial;">seen</p>\s*link', shown
    )
    assert scratch.tab.evaluate("window.hit") is None and "leak" not in str(site.asked)


def test_a_file_that_the_code_writes_can_be_saved(scratch):
    scratch.run(8, "np.savetxt('draws.csv', [1, 2], fmt='%d')")
    with scratch.tab.expect_download() as download:
        scratch.tab.get_by_role("button", name="Save draws.csv").click()
    assert download.value.path().read_text() == "1\n2\n"


def test_a_csv_file_from_the_disk_is_fitted_and_goes_nowhere(open_page, site, tmp_path):
    reader, path = open_page("scratch", site), tmp_path / "Zoë's $1 data.csv"
    site.asked.clear()
    for slope in (-3, 5):  # the same name twice
        rows = [f"{x};{slope * x + x % 3 / 10}".replace(".", ",") for x in range(30)]
        path.write_text("\n".join(["X;Y", *rows]), encoding="utf-16")
        reader.tab.locator("#cell-5 input[type=file]").set_input_files(path)
        reader.wait_for("#cell-5 .mc-status", "stays in this browser")
        outcome = reader.run(8, "print(round(fitted['slope'].mean(), 1), fitted.converged)")
        assert outcome.printed == f"{slope}.0 True\n", outcome
    assert all(path.startswith("/_static/live/") for path in site.asked)


def test_the_playground_takes_the_readers_own_target(open_page):
    reader = open_page("playground")
    code = "import pedagogy_lib as mc\nlog_target = lambda x: -abs(x).sum()\nstarts = [1, 2]"
    reader.type(2, f"import numpy as np\n{code}")
    assert reader.run(3).players == 1
    player = reader.tab.locator("#cell-3 .mc-player")
    wake(player)
    check_playing(player)
    expect(player).to_contain_text("Cauchy walk")


def test_running_out_of_memory_is_explained_and_the_next_cell_works(open_page):
    reader = open_page("scratch")
    said = reader.run(8, "kept = []\nwhile True: kept.append(np.empty(10**7))").said
    assert "ran out of memory" in said and "on your own computer" in said
    assert reader.run(8, "np.ones(10**7).sum().item()").output == "10000000.0"


@pytest.mark.parametrize("fault", ["refused", "missing", "cut short", "damaged"])
def test_a_failed_download_is_explained_and_can_be_tried_again(open_page, site, book, fault):
    reader = open_page("scratch", site)
    whole = next(book.glob("_static/live/course-*.bin")).read_bytes()
    answer = {
        "refused": lambda route: route.abort(),
        "missing": lambda route: route.fulfill(status=404),
        "cut short": lambda route: route.fulfill(body=whole[:1000]),
        "damaged": lambda route: route.fulfill(body=whole[:1000] + whole[1000:][::-1]),
    }
    reader.tab.route("**/course-*.bin", answer[fault], times=1)
    said = reader.run(8, "6 * 7").said
    assert "could not be loaded" in said and "on your own computer" in said
    assert reader.run(8).output == "42"


def test_a_browser_that_cannot_run_it_is_told_before_any_download(open_page, site):
    reader = open_page(MH, site, before="WebAssembly.validate = () => false")
    expect(reader.tab.locator("h1 + .mc-notice")).to_contain_text("cannot run the book's Python")
    site.asked.clear()
    assert "on your own computer" in reader.run("mh.accept").said
    assert site.asked == []
