"""The planted bugs are read from the chapter itself, so that these tests cannot drift from it."""

import importlib.util
from itertools import count
from pathlib import Path

import numpy as np
import pytest

import pedagogy_lib as mc
from pedagogy_lib.checking import experiment
from pedagogy_lib.course.notebooks import read_notebook
from pedagogy_lib.exercises.registry import exercise_ids, find, fingerprint, ids_in
from tests.exercises.checks.feedback import assert_fails

CHAPTER = Path(__file__).parents[3] / "chapters" / "12_checking.ipynb"
PLANTED = [id for id in exercise_ids("bugs") if find(id).planted]


@pytest.fixture
def stub(tmp_path):
    """The chapter's function for an id, after some replacements in its source."""

    def load(id, *edits):
        (cell,) = (c.source for c in read_notebook(CHAPTER).cells if id in ids_in(c.source))
        source = cell[: cell.index("mc.check")]
        for old, new in edits:
            assert old in source
            source = source.replace(old, new)
        file = tmp_path / "answer.py"
        file.write_text(f"import math\nimport numpy as np\n{source}", encoding="utf-8")
        spec = importlib.util.spec_from_file_location("answer", file)
        module = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(module)
        return getattr(module, source.removeprefix("def ").partition("(")[0])

    return load


def test_there_are_at_least_eight_bugs():
    assert len(PLANTED) >= 8


@pytest.mark.parametrize("id", PLANTED)
def test_an_untouched_bug_shows_its_symptom_and_no_hint(id, stub):
    answer = stub(id)
    assert fingerprint(answer) == find(id).planted, f'Write planted="{fingerprint(answer)}".'
    verdict = mc.check(id, answer)
    assert verdict.status == "not attempted"
    assert "should be" in verdict.what
    assert not verdict.hint


def test_a_bug_whose_source_cannot_be_read_still_fails(stub):
    answer = stub("bugs.speeds")
    answer.__code__ = answer.__code__.replace(co_filename="<typed at a prompt>")
    assert fingerprint(len) is None
    assert_fails("bugs.speeds", answer, "Hint")


@pytest.mark.parametrize(
    ("id", "old", "new", "words"),
    [
        ("bugs.speeds", "ratio(np.sqrt(2))", "ratio(1.2)", "Plot it"),
        ("bugs.path", "3 * rng", "4 * rng", "variance"),
        ("bugs.count", "abs(k + (1 if", "max(1, k + (1 if", "proposal matrix"),
        ("bugs.share", "- log_density(p)", "- log_density(p) + math.log(new / p)", "p has mean"),
        ("bugs.pair", "return k, p", "return [k, p]", "correlation"),
        ("bugs.greedy", "abs(a) > abs(b)", "a > b", "has mean"),
        ("bugs.greedy", "abs(a) > abs(b)", "True", "never moves b"),
        ("bugs.drift", " + log_reverse - log_forward", "", "variance"),
        ("bugs.failures", "6 + 2, 1 / 5 + rate", "6, 1 / (5 + rate)", "b has mean"),
        ("bugs.tuned", "1.5 if", "1.4 if", "same kernel"),
        ("bugs.tuned", "1.5 if accepted else 0.5", "1", "still tune"),
        ("bugs.tuned", "1.5 if accepted else 0.5", "1.1 if accepted else 0.9", "same kernel"),
        ("bugs.tuned", "1.5 if accepted else 0.5", "1.002 if accepted else 0.998", "same kernel"),
        ("bugs.tuned", "x + scale *", "x + 2 *", "scale that you are given"),
    ],
)
def test_a_false_mend_fails(id, old, new, words, stub):
    assert_fails(id, stub(id, (old, new)), words)


@pytest.mark.parametrize(
    ("id", "old", "new"),
    [
        ("bugs.speeds", "ratio(np.sqrt(2))", "10"),
        ("bugs.count", "mass(new) / mass(k)", "mass(new) / mass(k) * 2 ** ((new == 0) - (k == 0))"),
    ],
)
def test_a_mend_unlike_the_solution_passes(id, old, new, stub):
    assert mc.check(id, stub(id, (old, new))).passed


def test_a_step_that_leaves_a_coordinate_alone_is_not_told_to_pass_block(stub):
    for id, old, new in [
        ("bugs.greedy", "abs(a) > abs(b)", "True"),
        ("bugs.failures", "rng.gamma(6 + 2, 1 / 5 + rate)", "b"),
    ]:
        message = mc.check(id, stub(id, (old, new))).message
        assert "never moves b" in message and "block" not in message


@pytest.mark.parametrize("id", ["bugs.count", "bugs.failures"])
def test_a_slow_computer_gives_the_same_verdict(id, stub, monkeypatch):
    answer = stub(id, ("return", "return  "))
    quick = mc.check(id, answer)
    monkeypatch.setattr(experiment, "cpu_time", count(0, 100).__next__)
    assert mc.check(id, answer) == quick and quick.status == "failed"


def detector(functions, paired=True, limit=5):
    def keeps_normal(step, rng):
        x = rng.normal(size=100_000)
        y, x = step(x, rng), x if paired else rng.normal(size=len(x))
        differences = [f(y) - f(x) for f in functions]
        return all(abs(d.mean()) <= limit * d.std() / len(d) ** 0.5 for d in differences)

    return keeps_normal


def test_the_detector():
    powers = [lambda x, k=k: x**k for k in (1, 2, 3, 4)]
    assert mc.check("bugs.detector", detector(powers)).passed
    assert_fails("bugs.detector", detector(powers[:2]), "only the mean and variance")
    assert_fails("bugs.detector", detector(powers, paired=False), "creeps")
    assert_fails("bugs.detector", detector(powers, limit=0), "failed a right step")
    assert_fails("bugs.detector", lambda step, rng: np.ones(2), "True or False")
