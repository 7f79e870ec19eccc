from itertools import count

import numpy as np
import pytest
from scipy import stats

import pedagogy_lib as mc
from pedagogy_lib.checking import experiment
from pedagogy_lib.exercises import judging as kit
from pedagogy_lib.exercises.judging import Wrong
from tests.checking.samplers import correlated, normal


def test_call_protects_the_checks_own_arrays():
    x = np.zeros(2)
    assert kit.call(lambda x: x.__iadd__(1), x).tolist() == [1, 1]
    assert not x.any()


def test_expect_close_takes_infinities_and_one_number_in_an_array():
    kit.expect_close([-np.inf, 1 + 1e-9], [-np.inf, 1], "it")
    kit.expect_close(np.array([2]), 2, "it")
    with pytest.raises(Wrong, match=r"Entry \[1, 0\] of it is 0, but should be 1."):
        kit.expect_close(np.eye(3), np.tri(3), "it")


@pytest.mark.parametrize(("value", "hint"), [(0.5, "Upside down?"), (3, "General.")])
def test_a_known_mistake_earns_its_own_hint(value, hint):
    with pytest.raises(Wrong) as caught:
        kit.expect_close(value, 2, "it", hint="General.", mistakes={"Upside down?": 0.5})
    assert caught.value.hint == hint


def test_expect_estimate():
    kit.expect_estimate(1.05, 1, 0.01, "it")
    with pytest.raises(Wrong, match="too far out"):
        kit.expect_estimate(1.07, 1, 0.01, "it")


@pytest.mark.parametrize(
    ("right", "wrong"),
    [
        (stats.cauchy(), stats.t(1.3)),
        (stats.poisson(3), stats.poisson(3.2)),
        (stats.bernoulli(0.3), stats.uniform()),
        (stats.uniform(), stats.uniform(0, 1.002)),
    ],
)
def test_expect_law(right, wrong):
    rng = kit.generator()
    for n in [1, 5, 50, 500, 5000] * 4:
        kit.expect_law(right.rvs(n, random_state=rng), right)
    with pytest.raises(Wrong, match="should be"):
        kit.expect_law(wrong.rvs(20_000, random_state=rng), right)


def test_expect_law_judges_a_circular_law():
    law, rng = stats.vonmises(2), np.random.default_rng(0)
    kit.expect_law(law.rvs(2000, random_state=rng), law)
    with pytest.raises(Wrong, match="is wrong"):
        kit.expect_law(rng.uniform(-np.pi, np.pi, 2000), law)


@pytest.mark.parametrize(
    "judge",
    [
        lambda: kit.expect_law(np.zeros(100), stats.norm(0, -1)),
        lambda: kit.expect_law([0.0, np.nan], stats.norm()),
        lambda: kit.expect_close(1, np.nan, "it"),
        lambda: kit.expect_close(np.nan, np.nan, "it"),
        lambda: kit.expect_estimate(1, np.nan, 1, "it"),
        lambda: kit.expect_estimate(1, 1, np.nan, "it"),
        lambda: kit.expect_same_law([0.0, np.nan], normal),
        lambda: kit.expect_same_law([0.0, 1.0], lambda n, rng: np.full(n, np.nan)),
    ],
)
def test_a_nan_is_never_a_pass(judge):
    with pytest.raises((Wrong, ValueError), match=r"NaN|nan"):
        judge()


def test_expect_law_takes_the_newer_distributions():
    kit.expect_law(normal(5000, kit.generator()), stats.Normal())
    with pytest.raises(Wrong):
        kit.expect_law(normal(5000, kit.generator()), stats.Normal(mu=0.2))


def test_expect_same_law():
    kit.expect_same_law(correlated(0.5)(5000, kit.generator()), correlated(0.5))
    with pytest.raises(Wrong, match="correlation"):
        kit.expect_same_law(correlated(0.2)(5000, kit.generator()), correlated(0.5))


@pytest.mark.parametrize("draws", [[], [np.inf], np.zeros((3, 2)), "draws", None])
def test_things_that_are_not_draws(draws):
    with pytest.raises(Wrong):
        kit.expect_law(draws, stats.norm())


def test_expect_invariant():
    def autoregression(rho):
        return mc.Step(lambda x, rng: rho * x + 0.8 * rng.normal(size=x.shape), vectorized=True)

    kit.expect_invariant(autoregression(0.6), normal)
    with pytest.raises(Wrong, match="variance"):
        kit.expect_invariant(autoregression(0.7), normal)


def test_expect_invariant_does_all_its_work_however_slow_the_computer(monkeypatch):
    monkeypatch.setattr(experiment, "cpu_time", count(0, 100).__next__)
    step = mc.Step(lambda x, rng: 0.6 * x + 0.82 * rng.normal(size=x.shape), vectorized=True)
    assert mc.check_sampler(step, normal, seed=1).passed  # its time runs out
    with pytest.raises(Wrong, match="do not stay exact"):
        kit.expect_invariant(step, normal, seconds=4)


@pytest.mark.parametrize("value", [[[1], [2]], [[1, 2]], (np.ones(1), 2), [[[1]], np.array([2])]])
def test_axes_of_length_one_make_no_difference(value):
    kit.expect_close(value, [1, 2], "it")


def test_a_transposed_array_is_not_reshaped():
    with pytest.raises(Wrong, match="shape"):
        kit.as_numbers(np.ones((3, 2)), "it", (2, 3))


@pytest.mark.parametrize(("value", "mistakes"), [(1, {"A.": 1}), (3, {"B.": 3, "A.": 3})])
def test_a_mistake_that_others_would_match_is_only_a_guess(value, mistakes):
    with pytest.raises(Wrong) as caught:
        kit.expect_close(value, 2, "it", mistakes=mistakes)
    assert caught.value.hint.startswith("A common cause is") and "A." in caught.value.hint
