import math

import numpy as np
import pytest
from scipy import optimize, stats

import pedagogy_lib as mc
from pedagogy_lib.direct import accept_reject_trials
from tests.independent import interrupting, scribbling

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")
BETA, UNIFORM = stats.beta(2, 6), stats.uniform()


def beta_draws(log_density=BETA.logpdf, log_bound=1.1, n=1000, **options):
    return mc.accept_reject(log_density, UNIFORM, log_bound, n, seed=1, **options)


def assert_rate(result, p):
    assert abs(result.acceptance_rate - p) < 4 * np.sqrt(p * (1 - p) / result.trials)


@pytest.mark.parametrize(("proposal", "M"), [(stats.cauchy(), 1.5203), (stats.laplace(), 1.3155)])
def test_normal_draws_under_the_best_envelope(proposal, M):
    best = optimize.minimize_scalar(
        lambda x: proposal.logpdf(x) - stats.norm.logpdf(x), bracket=(0.5, 0.9, 3)
    )
    assert round(math.exp(-best.fun), 4) == M
    result = mc.accept_reject(stats.norm.logpdf, proposal, -best.fun, 5e4, seed=1)
    assert result.draws.shape == (50_000,)
    assert stats.kstest(result.draws, stats.norm.cdf).pvalue > 1e-4
    assert_rate(result, 1 / M)


def test_the_trials_for_one_draw_are_geometric():
    rng, proposal = np.random.default_rng(1), stats.Uniform(a=0, b=1)
    counts = [mc.accept_reject(np.log, proposal, 0, 1, seed=rng).trials for _ in range(400)]
    observed = np.bincount(np.minimum(counts, 4))[1:]
    assert stats.chisquare(observed, [200, 100, 50, 50]).pvalue > 1e-4


@pytest.mark.parametrize("d", [2, 10])
def test_acceptance_collapses_with_the_dimension(d):
    proposal = stats.multivariate_normal(np.zeros(d), 1.5**2)
    target = stats.multivariate_normal(np.zeros(d))
    result = mc.accept_reject(target.logpdf, proposal, d * np.log(1.5), 2000, seed=1)
    assert_rate(result, 1.5**-d)
    assert stats.kstest((result.draws**2).sum(axis=1), stats.chi2(d).cdf).pvalue > 1e-4


def test_a_discrete_target_can_be_a_table():
    table = np.log([1, 2, 5])
    draws = mc.accept_reject(lambda k: table[k], stats.randint(0, 3), np.log(15), 8e3, seed=1).draws
    assert stats.chisquare(np.bincount(draws), [1000, 2000, 5000]).pvalue > 1e-4


@pytest.mark.parametrize("shift", [-10_000, 10_000])
def test_a_shifted_density_gives_the_same_draws(shift):
    shifted = beta_draws(lambda x: BETA.logpdf(x) + shift, 1.1 + shift)
    np.testing.assert_array_equal(shifted.draws, beta_draws().draws)


def test_a_density_that_writes_to_its_argument_changes_nothing():
    np.testing.assert_array_equal(beta_draws(scribbling(BETA.logpdf)).draws, beta_draws().draws)


def test_an_envelope_that_touches_everywhere_accepts_everything():
    result = mc.accept_reject(lambda x: -x * x / 2, stats.norm(), np.log(2 * np.pi) / 2, 99, seed=1)
    assert result.trials == 99


@pytest.mark.parametrize("n", [1, 1000])
def test_a_low_envelope_is_reported_with_the_point_and_the_bound(n):
    with pytest.raises(ValueError, match=r"too low: at x = 0\.1[67].*π / q = 2\.81"):
        beta_draws(log_bound=0, n=n)


def test_a_proposal_with_lighter_tails_is_caught():
    with pytest.raises(ValueError, match="heavier tails"):
        mc.accept_reject(stats.cauchy.logpdf, stats.norm(), np.log(5), 1e4, seed=1)


def test_a_bound_rounded_down_is_only_a_warning():
    with pytest.warns(RuntimeWarning, match="round the bound up"):
        mc.accept_reject(stats.norm.logpdf, stats.cauchy(), np.log(1.5203), 1e4, seed=1)


def test_trials_under_a_low_envelope_follow_the_clipped_density():
    trials = accept_reject_trials(lambda x: np.log(2 * x), UNIFORM, 0, 20_000, seed=1)
    np.testing.assert_array_equal(trials.accepted, trials.uniforms <= 2 * trials.points)
    np.testing.assert_array_equal(trials.uncovered, trials.points > 0.5)
    draws = trials.points[trials.accepted]
    clipped = stats.kstest(draws, lambda x: np.where(x < 0.5, x * x, x - 0.25) / 0.75)
    assert stats.kstest(draws, np.square).pvalue < 1e-4 < clipped.pvalue


def test_the_recorded_trials_are_those_of_the_sampler():
    trials = accept_reject_trials(BETA.logpdf, UNIFORM, 1.1, 1024, seed=1)
    np.testing.assert_array_equal(trials.points[trials.accepted][:50], beta_draws(n=50).draws)


def test_nan_is_rejected_with_one_warning():
    with pytest.warns(
        RuntimeWarning, match=r"NaN at [\d,]+ proposed points, such as x = 0\.[0-4]"
    ) as seen:
        draws = beta_draws(lambda x: np.log(x - 0.5), 0, 1e4).draws
    assert len(seen) == 1
    assert draws.min() > 0.5


def test_ctrl_c_keeps_the_draws_so_far():
    with pytest.warns(RuntimeWarning, match="Interrupted"):
        result = beta_draws(interrupting(BETA.logpdf, 40_000), n=1e6)
    assert 0 < len(result.draws) < 1e6
    assert_rate(result, np.exp(-1.1))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"log_density": lambda x: np.log(x > 2), "n": 1e6}, "budget.*target's support"),
        ({"log_density": lambda x: np.log(x > 2), "n": 1}, "10,001,000.*target's support"),
        ({"log_bound": 50, "max_trials": 5000}, "0 of 5,000 trials.*tighter bound"),
        ({"log_density": lambda x: x + np.inf}, r"\+inf at x"),
        ({"log_density": lambda x: None}, "return statement"),
        ({"log_density": lambda x: np.c_[x, x]}, "must return one number"),
        ({"log_bound": np.inf}, "one finite number"),
        ({"log_bound": np.nan}, "one finite number"),
        ({"n": 0}, "whole number"),
        ({"n": 1e14}, "GB"),
    ],
)
def test_bad_input(arguments, message):
    with pytest.raises((TypeError, ValueError), match=message):
        beta_draws(**arguments)
