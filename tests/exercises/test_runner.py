import os
import subprocess
import sys
import textwrap
import threading
import time

import numpy as np
import pytest

import pedagogy_lib as mc
from pedagogy_lib.exercises import checks, limits, registry
from pedagogy_lib.exercises.judging import call, exercise, expect_close


@pytest.fixture(autouse=True)
def demo(monkeypatch):
    def doubles(answer):
        expect_close(call(answer, np.ones(2)), [2, 2], "<b>The result</b>", hint="Add <i>.")

    monkeypatch.delenv("PEDAGOGY_STRICT", raising=False)
    registry.exercise_ids()
    monkeypatch.setattr(registry, "_EXERCISES", dict(registry._EXERCISES))
    exercise("demo.double")(doubles)
    exercise("demo.quick", seconds=0.05)(doubles)


def stub(x):
    raise NotImplementedError


def test_a_right_answer_passes_and_is_printed_once(capsys):
    verdict = mc.check("demo.double", lambda x: x + x)
    assert verdict and verdict.passed and verdict.status == "passed"
    assert capsys.readouterr().out.count("demo.double: passed") == 1


@pytest.mark.parametrize("answer", [stub, ..., (1, ...), {"a": ...}, lambda x: ...])
def test_a_stub_is_not_attempted(answer):
    verdict = mc.check("demo.double", answer)
    assert verdict.status == "not attempted" and not verdict.passed


@pytest.mark.parametrize(
    ("answer", "words"),
    [
        (lambda x: x, "is [1., 1.], but should be [2., 2.].\nHint: Add"),
        (lambda x: x[5], "IndexError"),
        (lambda x: x[5], 'lambda x: x[5], "'),
        (lambda x: np.ones((2, 2)), "shape (2, 2)"),
        (lambda x: None, "returned None"),
        (lambda x: "two", "'two'"),
        (lambda x: x * np.nan, "NaN"),
        (lambda x: sys.exit(0), "SystemExit"),
        (lambda: 2, "Keep the arguments"),
        (None, "asks for a function"),
    ],
)
def test_a_bad_answer_is_explained(answer, words):
    verdict = mc.check("demo.double", answer)
    assert verdict.status == "failed" and words in verdict.message


def spins(x):
    while True:
        pass


def swallows(x):
    for _ in range(2):
        try:
            spins(x)
        except BaseException:
            time.sleep(0)
    spins(x)


def samples(x):
    mc.sample(lambda x, rng: x, 0, draws=10, thin=10**9)


@pytest.mark.parametrize("answer", [spins, swallows, samples])
def test_an_endless_answer_is_stopped(answer):
    threads = set(threading.enumerate())
    assert "stopped after 0.05 seconds" in mc.check("demo.quick", answer).message
    assert {thread for thread in threading.enumerate() if "watch" in thread.name} <= threads


def test_an_answer_that_grows_for_ever_is_stopped(monkeypatch):
    def grows(x):
        kept = []
        while True:
            kept.append(np.ones(100_000))
            time.sleep(0.002)

    monkeypatch.setattr(limits, "MEMORY_LIMIT", 2e7)
    assert "more memory" in mc.check("demo.double", grows).message


def test_a_flood_of_printing_is_cut_short(capsys):
    assert mc.check("demo.double", lambda x: [print("debug") for _ in range(10_000)] and 2 * x)
    printed = capsys.readouterr().out
    assert "debug" in printed and "left out" in printed and len(printed) < 2500


def test_ctrl_c_still_interrupts():
    def interrupted(x):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        mc.check("demo.double", interrupted)


def test_text_stays_text_in_the_html():
    html = mc.check("demo.double", lambda x: x).html()
    assert "&lt;b&gt;The result" in html and "<b>" not in html and "<i>" not in html


@pytest.mark.parametrize("answer", [stub, lambda x: x])
def test_strict_mode_raises_at_anything_but_a_pass(answer, monkeypatch):
    monkeypatch.setenv("PEDAGOGY_STRICT", "1")
    assert mc.check("demo.double", lambda x: 2 * x)
    with pytest.raises(AssertionError, match=r"demo\.double"):
        mc.check("demo.double", answer)


@pytest.mark.parametrize("id", ["demo.duoble", "dmeo.double", "Demo.Double", "double"])
def test_an_unknown_id_suggests_near_ones(id):
    with pytest.raises(ValueError, match=r"Did you mean 'demo\.double'"):
        mc.check(id, stub)


def test_swapped_arguments_are_explained():
    with pytest.raises(TypeError, match="id comes first"):
        mc.check(stub, "demo.double")


def test_a_file_of_checks_is_found_by_its_prefix(tmp_path, monkeypatch):
    source = "from ..judging import exercise\nexercise('{}.one')(lambda answer: None)"
    (tmp_path / "fresh.py").write_text(source.format("fresh"))
    (tmp_path / "stray.py").write_text(source.format("other"))
    monkeypatch.setattr(checks, "__path__", [str(tmp_path)])
    assert mc.check("fresh.one", 1)
    with pytest.raises(ValueError, match=r"Move it to checks/other\.py"):
        mc.check("stray.one", 1)


def test_in_ipython_a_verdict_shows_once_wherever_it_is_called(tmp_path):
    script = """
        from IPython.core.interactiveshell import InteractiveShell
        import pedagogy_lib as mc
        from pedagogy_lib.exercises.judging import exercise
        exercise("demo.any")(lambda answer: None)
        shell = InteractiveShell.instance(user_ns={"go": lambda: mc.check("demo.any", 1)})
        for cell in ["go()", "go(); 1", "kept = go()", "kept", "go()\\ngo()"]:
            shell.run_cell(cell)
            print("|")
    """
    command = [sys.executable, "-c", textwrap.dedent(script)]
    environment = os.environ | {"IPYTHONDIR": str(tmp_path)}
    output = subprocess.check_output(command, text=True, env=environment)
    assert [cell.count("passed") for cell in output.split("|")] == [1, 1, 1, 1, 2, 0]
