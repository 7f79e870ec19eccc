"""Slips that any answer can make earn a hint that names them."""

import linecache
import math

import numpy as np
import pytest
from scipy import stats

import pedagogy_lib as mc
from pedagogy_lib.exercises.limits import OutOfTime


def seeded(x, rng):
    rng = np.random.default_rng(42)
    return rng.exponential()


def unseeded(x, rng):
    return np.random.default_rng().normal()  # not default_rng(42)


def exponentiates_first(x, y, forward, reverse):
    return min(1, np.exp(y + reverse) / np.exp(x + forward))


def swap_exponentiates_first(cold, hot, s, t):
    return min(1, np.exp(hot / s + cold / t) / np.exp(cold / s + hot / t))


@pytest.mark.parametrize(
    ("id", "answer", "words"),
    [
        ("mh.redraw", seeded, "seeds a generator"),
        ("beyond.slice", seeded, "seeds a generator"),
        ("mh.accept", exponentiates_first, "A common cause is underflow"),
        ("beyond.swap", swap_exponentiates_first, "A common cause is underflow"),
        ("mh.accept", lambda x, y, f, r: min(np.exp(y + r) / np.exp(x + f), 1), "underflow"),
        ("mh.accept", lambda x, y, f, r: min(1, math.exp(y + r) / math.exp(x + f)), "underflow"),
        ("mh.accept", lambda x, y, f, r: min(1, math.exp(y + r - x - f)), "overflowed"),
        ("mh.accept", lambda x, y, f, r: 1, "A common cause is"),
        ("mh.redraw", lambda x, rng: math.log(0), "math.log refuses 0"),
        ("mh.network", lambda person, friends, rng: rng.randint(3), "Use rng.integers"),
        ("bugs.failures", lambda theta, y, rng: rng.randn(2), "Use rng.standard_normal"),
    ],
)
def test_a_slip_is_named(id, answer, words):
    verdict = mc.check(id, answer)
    assert verdict.status == "failed" and words in verdict.hint
    assert id != "mh.accept" or "underflow" not in words or "upside" not in verdict.hint


def test_a_generator_with_no_seed_is_not_blamed():
    verdict = mc.check("beyond.slice", unseeded)
    assert verdict.status == "failed" and "seeds" not in verdict.hint


def slow_with_scipy(x, rng):
    stats.norm(x).pdf(0)
    raise OutOfTime


def slow_with_a_loop(x, rng):
    while True:
        raise OutOfTime


@pytest.mark.parametrize(
    ("answer", "said", "unsaid"),
    [(slow_with_scipy, "Build it once", "loop"), (slow_with_a_loop, "loop", "SciPy")],
)
def test_a_slow_answer_gets_the_cure_that_fits(answer, said, unsaid):
    verdict = mc.check("mh.redraw", answer)
    assert verdict.status == "failed" and verdict.what.startswith("Too slow to judge")
    assert said in verdict.hint and unsaid not in verdict.hint


def test_an_answer_in_another_cell_is_pointed_out(monkeypatch):
    def run(name, cell):
        monkeypatch.setitem(linecache.cache, name, (len(cell), None, cell.splitlines(True), name))
        exec(compile(cell, name, "exec"), space)

    space, stub = {"__name__": __name__}, "def accept(*logs):\n    raise NotImplementedError\n"
    run("<cell 1>", stub)
    run("<cell 2>", stub)
    assert not mc.check("mh.accept", space["accept"]).hint
    run("<cell 3>", "def accept(*logs):\n    return 1\n")
    run("<cell 4>", stub)
    verdict = mc.check("mh.accept", space["accept"])
    assert verdict.status == "not attempted" and "another cell" in verdict.hint
