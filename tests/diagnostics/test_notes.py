"""Each note appears on its kind of fault, and not on the right runs that look most like it."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

import pedagogy_lib as mc
from tests.diagnostics.runs import FAULTY, FITS, RIGHT, clipped, fitted, mixture, notes, slow_part
from tests.diagnostics.series import autoregression

pytestmark = pytest.mark.filterwarnings("error")
quick = settings(max_examples=25, derandomize=True, deadline=None, database=None)
seeds, units = st.integers(0, 2**31 - 1), st.sampled_from([1e-200, -1.0, 1e-3, 1e9])
GOOD = autoregression(0.5, (4, 1000), seed=1)


@pytest.mark.parametrize("name", RIGHT)
def test_a_right_run_has_no_note(name):
    assert notes(RIGHT[name]((4, 1000), np.random.default_rng(1))) == set()


@pytest.mark.parametrize("name", FAULTY)
def test_a_fault_has_its_own_note_and_no_other(name):
    key, sampler = FAULTY[name]
    length = 20_000 if key in ("modes", "batches") else 2000
    assert notes(sampler((4, length), np.random.default_rng(1))) == {key}


@pytest.mark.parametrize("name", FITS)
def test_fits(name):
    assert notes(fitted(name, seed=1)) == {FITS[name][0]} - {None}


def test_a_note_names_the_parameter_and_the_value():
    draws = np.stack([GOOD, np.maximum(GOOD, -0.25)], axis=2)
    trace = mc.Trace(draws, ["a", "b"])
    share = f"{np.mean(GOOD < -0.25):.1%}"
    assert f"value of b ({share} of the draws are -0.25)," in mc.summary(trace).problems[0]
    trace.draws[:, :, 1] = 7 - np.random.default_rng(1).exponential(0.01, GOOD.shape)
    trace.bounds = np.array([[-9, 9], [2, 7]])
    assert "a bound for b (at 7)." in mc.summary(trace).problems[0]


@pytest.mark.parametrize(
    "copied",
    [
        GOOD[[0, 1, 2, 1]],
        GOOD[[0, 0, 0, 0], :30],
        np.tile(GOOD, 4),
        np.tile(GOOD[0], 2),
        np.tile(GOOD, (10, 1)),
        np.round(GOOD[[0, 1, 2, 1]]),
        GOOD[[0, 0, 0, 0]] > 0,
        GOOD[0] + 1e-3 * GOOD,
    ],
    ids=["pair", "short", "end to end", "one chain", "many", "whole", "binary", "near"],
)
def test_copies(copied):
    assert notes(copied) == {"copies"}


def test_one_start_for_many_chains_is_neither_an_atom_nor_a_copy():
    kernel = mc.MetropolisHastings(lambda x: -0.5 * x[:, 0] ** 2, mc.RandomWalk(9), vectorized=True)
    assert notes(mc.sample(kernel, [0.5], 400, chains=200, seed=1)) == set()


def test_a_chain_that_bounces_between_two_atoms_is_not_a_copy():
    assert notes(clipped(0, 1, np.zeros_like)((4, 2000), np.random.default_rng(1))) == {"atom"}


def test_whole_numbers_may_have_gaps():
    draws = 50 * mixture(0.5, 12)((4, 1000), np.random.default_rng(1))
    assert (notes(draws), notes(draws.round())) == ({"modes"}, set())


def test_the_advice_on_batches_gives_an_error_of_the_right_size():
    draws = slow_part((4, 20_000), np.random.default_rng(2))
    variance = np.linalg.inv(0.2 * np.eye(10) + 0.8)[0, 0] + 0.25
    exact = np.sqrt(variance * 57.2 / draws.size)
    assert mc.summary(draws)["x"]["mcse"] == pytest.approx(mc.mcse(draws))
    assert mc.mcse(draws) < 0.6 * exact < mc.mcse(draws, "batch", batch_size=5000) < 1.5 * exact


@quick
@given(seeds, units, st.floats(0.1, 0.9), st.floats(8, 1e6))
def test_modes_are_found_in_any_units(seed, unit, weight, distance):
    draws = mixture(weight, distance)((4, 500), np.random.default_rng(seed))
    assert notes(unit * draws) == {"modes"}


@quick
@given(seeds, units, st.floats(-1.5, 1.5), st.floats(0.02, 0.8))
def test_an_atom_is_found_anywhere(seed, unit, value, share):
    rng = np.random.default_rng(seed)
    draws = np.where(rng.random((4, 500)) < share, value, rng.normal(size=(4, 500)))
    assert notes(unit * draws) == {"atom"}


@quick
@given(seeds, units, st.floats(-0.9, 0.95), st.integers(1, 8), st.integers(4, 1000))
def test_an_autoregression_has_no_note(seed, unit, phi, chains, draws):
    assert notes(mc.Trace(unit * autoregression(phi, (chains, draws, 1), seed))) == set()


@quick
@given(arrays(float, (3, 45, 1), elements=st.floats(-1e300, 1e300)))
def test_no_draws_make_the_notes_raise_or_warn(draws):
    assert "nan times" not in str(mc.summary(draws))
