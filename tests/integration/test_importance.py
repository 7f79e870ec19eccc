import math

import numpy as np
import pytest
from scipy import special, stats

import pedagogy_lib as mc
from pedagogy_lib._distributions import as_distribution
from tests.independent import interrupting, scribbling, share_warned

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")
LOG_CONSTANT = np.log(2 * np.pi) / 2
WIDE, SHIFTED = as_distribution(stats.norm(0.5, 2)), as_distribution(stats.norm(4.5))


def bell(x):
    return -x * x / 2


def normal(x):
    return bell(x) - LOG_CONSTANT


def cauchy(x):
    return -np.log1p(x * x)


def weighted(log_density=bell, proposal=WIDE, n=2000, seed=1, **options):
    return mc.importance_sample(log_density, proposal, n, seed=seed, **options)


def assert_near(found, exact):
    assert np.all(np.abs(found.value - exact) < 4 * found.standard_error)


def test_95_percent_intervals_cover_95_percent():
    repeats, hits = 600, []
    for seed in range(repeats):
        sample = weighted(n=1000, seed=seed)
        rare = weighted(normal, SHIFTED, 1000, seed, normalized=True)
        cases = [
            (sample.expect(np.square), 1),
            (mc.Estimate(sample.log_evidence, sample.log_evidence_error), LOG_CONSTANT),
            (rare.expect(lambda x: x > 4.5), special.ndtr(-4.5)),
            (mc.estimate(sample.draws**2), 1),  # the control, which ignores the weights
        ]
        hits.append([e.interval()[0] < exact < e.interval()[1] for e, exact in cases])
    *coverage, control = np.mean(hits, axis=0)
    np.testing.assert_allclose(coverage, 0.95, atol=4 * np.sqrt(0.95 * 0.05 / repeats))
    assert control < 0.5


@pytest.mark.parametrize("proposal", [SHIFTED, stats.expon(4.5)])
def test_a_rare_event(proposal):
    exact = math.erfc(4.5 / math.sqrt(2)) / 2
    assert f"{exact:.3e}" == "3.398e-06"
    found = weighted(normal, proposal, 1e5, normalized=True).expect(lambda x: x > 4.5)
    assert_near(found, exact)
    assert found.standard_error < 0.01 * exact


def test_self_normalising_a_rare_event_is_warned_of_once_with_the_cure():
    with pytest.warns(RuntimeWarning, match="pass normalized=True") as seen:
        weighted(normal, SHIFTED).expect(lambda x: x > 4.5)
    assert [warning.filename for warning in seen] == [__file__]


def test_prior_draws_give_the_posterior_and_the_marginal_likelihood():
    prior = stats.beta(2, 2)
    sample = weighted(lambda p: prior.logpdf(p) + stats.binom.logpmf(7, 10, p), prior, 5e4)
    assert_near(sample.expect(lambda p: np.c_[p, p > 0.5]), [9 / 14, stats.beta(9, 5).sf(0.5)])
    exact = stats.betabinom.logpmf(7, 10, 2, 2)
    assert_near(mc.Estimate(sample.log_evidence, sample.log_evidence_error), exact)


def test_vectors_and_their_ess():
    sample = weighted(lambda x: bell(x).sum(axis=1), stats.multivariate_normal([0, 0, 0], 2), 5e4)
    assert_near(sample.expect(np.square), np.ones(3))
    assert sample.ess / 5e4 == pytest.approx((math.sqrt(3) / 2) ** 3, rel=0.02)


def test_a_discrete_target():
    assert_near(weighted(stats.poisson(3).logpmf, stats.geom(0.2, loc=-1)).expect(np.square), 12)


@pytest.mark.parametrize("normalized", [False, True])
def test_equal_weights_give_plain_monte_carlo(normalized):
    sample = weighted(normal, stats.Normal(), 50, normalized=normalized)
    expected = mc.estimate(np.sin(sample.draws)).interval()
    assert sample.expect(np.sin).interval() == pytest.approx(expected)


@pytest.mark.parametrize("shift", [-10_000, -1000, 10_000])
def test_a_shift_changes_only_the_evidence(shift):
    first, second = weighted(), weighted(lambda x: bell(x) + shift)
    assert second.expect(np.cos).interval() == pytest.approx(first.expect(np.cos).interval())
    assert second.log_evidence - shift == pytest.approx(first.log_evidence)


@pytest.mark.parametrize("n", [100, 1000, 10_000])
@pytest.mark.parametrize("scale", [1, 3])
def test_a_cauchy_target_from_a_normal_proposal_is_never_missed(n, scale):
    proposal = as_distribution(stats.norm(0, scale))
    for seed in range(20):
        with pytest.warns(RuntimeWarning, match="weights.*tail is heavy"):
            weighted(cauchy, proposal, n, seed)


def test_weights_that_blow_up_at_a_boundary_are_warned_of():
    proposal = as_distribution(stats.uniform())
    assert share_warned(lambda s: weighted(lambda x: -0.8 * np.log(x), proposal, 1e4, s), 40) > 0.8


def test_an_h_of_infinite_variance_is_warned_of_though_the_weights_are_equal():
    proposal = as_distribution(stats.cauchy())
    assert share_warned(lambda s: weighted(cauchy, proposal, 1e4, s).expect(np.abs), 40) > 0.6


@pytest.mark.parametrize(
    ("log_density", "proposal"),
    [
        (bell, stats.norm()),
        (bell, stats.cauchy()),
        (bell, stats.norm(0, 50)),
        (cauchy, stats.t(0.5)),
        (lambda x: bell(x) + bell((x - 2) / 0.3), stats.norm()),
        (lambda x: bell(x).sum(axis=1), stats.multivariate_normal(np.zeros(5), 4)),
    ],
)
def test_bounded_weights_are_not_warned_of(log_density, proposal):
    law = as_distribution(proposal)
    assert share_warned(lambda s: weighted(log_density, law, 5000, s).expect(np.tanh), 20) == 0


def test_one_draw_with_all_the_weight_has_no_standard_error():
    with pytest.warns(RuntimeWarning, match="ESS 1.0"):
        sample = weighted(lambda x: bell(x * 1e6))
    assert sample.expect(np.sin).standard_error == np.inf


def test_an_event_that_no_draw_reached_is_warned_of():
    with pytest.warns(RuntimeWarning, match="values are 0"):
        weighted().expect(lambda x: x > 100)


@pytest.mark.parametrize("shift", [LOG_CONSTANT, -10_000])
def test_a_false_promise_of_a_normalised_density_is_warned_of(shift):
    with pytest.warns(RuntimeWarning, match="normalising constant"):
        weighted(lambda x: normal(x) + shift, normalized=True)


def test_nan_gets_no_weight_and_h_is_not_asked_there():
    with pytest.warns(RuntimeWarning, match="NaN at") as seen:
        sample = weighted(lambda x: np.log(x) - x, stats.cauchy(1), 2e4)
    assert len(seen) == 1
    assert_near(sample.expect(np.log), special.digamma(2))


def test_functions_that_write_to_their_arguments_change_nothing():
    assert weighted(scribbling(bell)).expect(scribbling(np.cos)) == weighted().expect(np.cos)


def test_a_density_may_refuse_points_beyond_the_draws():
    def tabulated(x):
        if np.abs(x).max() > 12:
            raise ValueError("off the table")
        return bell(x)

    assert weighted(tabulated).ess == weighted().ess


def test_ctrl_c_keeps_the_draws_so_far():
    with pytest.warns(RuntimeWarning, match="Interrupted"):
        sample = weighted(interrupting(bell, 40_000), n=1e6)
    assert 40_000 <= len(sample.draws) < 1e6
    assert_near(sample.expect(np.square), 1)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"log_density": lambda x: np.log(x > 100)}, "None of the 2,000 draws"),
        ({"log_density": lambda x: x + np.inf}, r"\+inf at x"),
        ({"log_density": lambda x: None}, "return statement"),
        ({"log_density": lambda x: bell(x) - bell(x).max()}, "not vectorized"),
        ({"log_density": lambda x: bell(x) + 10_000, "normalized": True}, "normalising constant"),
        ({"proposal": np.random.default_rng(1).normal}, "SciPy distribution"),
        ({"n": 1}, "2 or more"),
        ({"n": 1e14}, "GB"),
    ],
)
def test_bad_input(arguments, message):
    with pytest.raises((TypeError, ValueError), match=message):
        weighted(**arguments)


@pytest.mark.parametrize(
    ("h", "message"),
    [(np.log, "h returned nan"), (lambda x: x - np.mean(x), "not vectorized"), (3, "function")],
)
def test_a_bad_h(h, message):
    with pytest.raises((TypeError, ValueError), match=message):
        weighted().expect(h)
