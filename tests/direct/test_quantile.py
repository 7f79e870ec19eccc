import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import special, stats

import pedagogy_lib as mc
from tests.independent import QUICK, interrupting, scribbling

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")
LEVELS = np.array([1e-9, 0.01, 0.3, 0.6, 0.99, 1 - 1e-6])


@pytest.mark.parametrize(
    ("quantile", "law"),
    [
        (lambda u: -np.log1p(-u) / 2, stats.expon(scale=0.5)),
        (lambda u: (-np.log1p(-u)) ** (1 / 3), stats.weibull_min(3)),
        (lambda u: np.tan(np.pi * (u - 0.5)), stats.cauchy()),
    ],
)
def test_draws_follow_the_law_and_distorted_ones_do_not(quantile, law):
    assert stats.kstest(mc.quantile_sample(quantile, 7e4, seed=1), law.cdf).pvalue > 1e-4
    broken = mc.quantile_sample(lambda u: quantile(u**1.1), 7e4, seed=1)
    assert stats.kstest(broken, law.cdf).pvalue < 1e-4


def test_a_discrete_quantile_gives_integers():
    draws = mc.quantile_sample(lambda u: np.searchsorted([0.2, 0.7, 1], u), 10_000, seed=1)
    assert stats.chisquare(np.bincount(draws), [2000, 5000, 3000]).pvalue > 1e-4


def test_the_normal_between_10_and_11_needs_the_survival_function():
    (a, b), (c, d) = special.ndtr([10, 11]), special.ndtr([-10, -11])
    assert a == b == 1
    with pytest.raises(ValueError, match=r"returned inf.*invert 1 - F"):
        mc.quantile_sample(lambda u: special.ndtri(a + u * (b - a)), 10)
    with pytest.warns(RuntimeWarning, match="already 1 just below lower"):
        mc.invert_cdf(special.ndtr, 10, 11)
    quantile = mc.invert_cdf(lambda x: (c - special.ndtr(-x)) / (c - d), 10, 11)
    np.testing.assert_allclose(quantile(LEVELS), stats.truncnorm(10, 11).ppf(LEVELS), rtol=1e-10)


def test_a_seed_fixes_the_draws_even_if_the_function_writes_to_its_argument():
    draws = mc.quantile_sample(np.sqrt, 100, seed=3)
    np.testing.assert_array_equal(mc.quantile_sample(scribbling(np.sqrt), 100, seed=3), draws)
    assert not np.array_equal(mc.quantile_sample(np.sqrt, 100, seed=4), draws)


def test_ctrl_c_keeps_the_draws_so_far():
    with pytest.warns(RuntimeWarning, match="Interrupted"):
        draws = mc.quantile_sample(interrupting(np.sqrt, 40_000), 1e6, seed=1)
    np.testing.assert_array_equal(draws, mc.quantile_sample(np.sqrt, len(draws), seed=1))
    with pytest.raises(KeyboardInterrupt):
        mc.quantile_sample(interrupting(np.sqrt, 0), 10)


@pytest.mark.parametrize(
    ("quantile", "n", "message"),
    [
        (lambda u: u / u.max(), 10, "not vectorized"),
        (lambda u: None, 10, "return statement"),
        (lambda u: np.log(u - 1), 10, "returned nan"),
        (0.5, 10, "must be a function"),
        (np.sqrt, 0, "whole number"),
        (np.sqrt, 2.5, "whole number"),
        (np.sqrt, 1e14, "GB"),
    ],
)
def test_bad_input_to_quantile_sample(quantile, n, message):
    with pytest.raises((TypeError, ValueError), match=message):
        mc.quantile_sample(quantile, n, seed=1)


@pytest.mark.parametrize(
    "law",
    [stats.norm(), stats.beta(0.5, 6), stats.gamma(0.1), stats.cauchy(), stats.poisson(1000)],
    ids=lambda law: law.dist.name,
)
def test_inversion_agrees_with_scipy(law):
    for bounds in [(), law.support()]:
        np.testing.assert_allclose(mc.invert_cdf(law.cdf, *bounds)(LEVELS), law.ppf(LEVELS), 1e-7)


@QUICK
@given(st.integers(-250, 250), st.floats(-1e9, 1e9), st.floats(1e-12, 1 - 1e-12))
def test_inversion_finds_the_very_smallest_float_at_any_place_and_scale(exponent, centre, u):
    def cdf(x):
        return special.ndtr(x / 10.0**exponent - centre)

    x = mc.invert_cdf(cdf)(u)
    assert cdf(np.nextafter(x, -np.inf)) < u <= cdf(x)


def test_jumps_and_flat_parts():
    """Uniform on [0, 1] with mass 1/4, an atom of 1/2 at 2, and uniform on [5, 6]."""
    quantile = mc.invert_cdf(lambda x: (x.clip(0, 1) + 2 * (x >= 2) + (x - 5).clip(0, 1)) / 4)
    found = quantile([[0.125, 0.25, 0.26], [0.75, 0.875, 1]])
    np.testing.assert_allclose(found, [[0.5, 1, 2], [2, 5.5, 6]], rtol=1e-14)
    assert quantile(0) == -np.inf


def test_an_atom_at_the_lower_bound():
    assert mc.invert_cdf(stats.bernoulli(0.3).cdf, 0, 1)([0.1, 0.7, 0.8]).tolist() == [0, 0, 1]


@pytest.mark.parametrize(
    ("cdf", "bounds", "u", "x"),
    [
        (lambda x: np.exp(x) / (1 + np.exp(x)), (), 0.75, np.log(3)),
        (lambda x: 0.5 + x / np.sqrt(1 + x**2) / 2, (), 0.8, 0.75),
        (lambda x: x - x * np.log(x), (0, 1), 2 / np.e, 1 / np.e),
        (lambda x: 1 - 1 / x, (1, np.inf), 0.9, 10),
        (lambda x: x * (1 - 1e-12), (0, 1), 1, 1),
    ],
)
def test_formulas_that_fail_far_out_or_at_an_end(cdf, bounds, u, x):
    assert mc.invert_cdf(cdf, *bounds)(u) == pytest.approx(x)


@pytest.mark.parametrize(
    ("cdf", "bounds", "message"),
    [
        (lambda x: np.exp(-x * x) / 2, (), "not a density"),
        (special.ndtr, (-1, 1), "upper is large enough"),
        (lambda x: 0.5 + special.ndtr(x) / 2, (), "falls to 0"),
        (lambda x: 1 - np.exp(-x), (), "not a probability"),
        (lambda x: x * np.nan, (), "returned nan"),
        (lambda x: np.sin(2.5 * np.pi * x) ** 2, (0, 1), "never falls"),
        (special.ndtr, (1, 0), "lower < upper"),
        (special.ndtr, (np.nan, 0), "lower < upper"),
    ],
)
def test_what_is_not_a_distribution_function_is_explained(cdf, bounds, message):
    with pytest.raises(ValueError, match=message):
        mc.invert_cdf(cdf, *bounds)


@pytest.mark.parametrize("u", [-0.1, 95, np.nan])
def test_a_level_must_be_a_probability(u):
    with pytest.raises(ValueError, match="probability"):
        mc.invert_cdf(special.ndtr)(u)
