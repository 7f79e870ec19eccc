"""Checks for the exercises in the four case studies."""

from typing import Any

import numpy as np
import scipy

from ...models import Challenger, Coal, EightSchools
from ..judging import Wrong, as_number, call, exercise, expect_close, generator


@exercise("cases.new_pump")
def _(answer: Any) -> None:
    """``chance_of_no_failure(alpha, beta, time)`` averages a negative binomial's mass at 0."""
    alpha, beta = generator().gamma(3, 0.3, (2, 200))
    for time in (2.0, 0.3):
        at_the_means = (beta.mean() / (beta.mean() + time)) ** alpha.mean()
        expect_close(
            call(answer, alpha, beta, time),
            scipy.stats.nbinom.pmf(0, alpha, beta / (beta + time)).mean(),
            f"The chance of no failure in {time:g} thousand hours",
            hint="Integrate exp(-θ time) against the Gamma(α, β) density, then average the draws.",
            mistakes={
                "The new pump's rate is not α / β, but a draw from Gamma(α, β).": np.mean(
                    np.exp(-time * alpha / beta)
                ),
                "Average the chances, not the parameters.": at_the_means,
            },
        )


@exercise("cases.collapsed_shape")
def _(answer: Any) -> None:
    """``log_alpha_ratio(new, alpha, theta)`` has β integrated out."""
    for new, alpha, size in [(1.1, 0.6, 10), (0.4, 2.0, 3), (3.0, 2.5, 200)]:
        theta, both = generator(size).gamma(2, 0.4, size), np.array([new, alpha])
        # p(α, θ) = p(α, β, θ) / p(β | α, θ) at any β. We take 1.
        joint = scipy.stats.gamma.logpdf(theta[:, None], both).sum(axis=0) - both
        given = scipy.stats.gamma.logpdf(1, 0.1 + size * both, scale=1 / (1 + theta.sum()))
        right = (joint - given) @ [1, -1]
        expect_close(
            call(answer, new, alpha, theta),
            right,
            f"The log ratio from α = {alpha:g} to {new:g}, with {size} pumps,",
            rtol=1e-4,  # room for a numerical integral
            hint="The integral over β is Γ(shape) / rate^shape, for the shape and rate of its "
            "full conditional. Take n from theta, and use gammaln.",
            mistakes={
                "The prior of α is missing.": right + new - alpha,
                "Leave the Hastings term to the proposal.": right + np.log(new / alpha),
                "The new value belongs on top.": -right,
            },
        )


@exercise("cases.second_change")
def _(answer: Any) -> None:
    """``second_change(y, k1, middle, last)`` is the full conditional of the second date."""
    for y, k1, middle, last in [
        (np.array([5, 4, 2, 3, 0, 1, 0]), 2, 2.0, 0.5),
        (Coal().counts, 41, 1.1, 0.4),
        (np.array([9000, 4000, 4100, 2900, 2000, 2050]), 1, 4000.0, 2000.0),
    ]:
        dates, year = np.arange(k1 + 1, len(y)), np.arange(k1, len(y))
        rates = np.where(year < dates[:, None], middle, last)
        with np.errstate(all="ignore"):
            found = call(answer, y, k1, middle, last)
        if y.max() > 1000 and not np.isfinite(found).all():
            raise Wrong(
                "With counts in the thousands, your probabilities are not finite.",
                hint="Work in logs, and subtract the largest before you exponentiate.",
            )
        expect_close(
            found,
            scipy.special.softmax(scipy.stats.poisson.logpmf(y[k1:], rates).sum(axis=1)),
            f"The probabilities of k2 = {k1 + 1} to {len(y) - 1}",
            hint="y[k2] is the first year at the last rate. The probabilities sum to 1.",
        )


@exercise("cases.launch_rule")
def _(answer: Any) -> None:
    """``coldest_launch(draws, candidates, limit)`` averages the curves, not the parameters."""
    rng = generator()
    slope = -rng.gamma(5, 0.06, 500)
    draws = np.column_stack([rng.normal(-1.2, 0.6, 500) - 70 * slope, slope])
    rising = np.arange(50.0, 100.0)
    for limit, candidates in [(0.02, rising), (0.3, rising), (0.1, rng.permutation(rising))]:
        log_odds = draws @ [np.ones_like(candidates), candidates]
        right = candidates[scipy.special.expit(log_odds).mean(axis=0) <= limit].min()
        plug_in = candidates[scipy.special.expit(log_odds.mean(axis=0)) <= limit].min()
        expect_close(
            call(answer, draws, candidates, limit),
            right,
            f"The lowest temperature with a chance of at most {limit:g}",
            hint="Return a temperature, not its position. The candidates may be in any order.",
            mistakes={"Average the chances over the draws, not the parameters.": plug_in},
        )


@exercise("cases.probit")
def _(answer: Any) -> None:
    """``log_probit(a, b, t, damaged)`` is a Bernoulli log likelihood that does not underflow."""
    flights = Challenger()
    t, damaged = flights.temperature, flights.damaged == 1
    for a, b in [(-0.7, -0.14), (0.5, 0.05), (3.0, 8.0)]:
        z = a + b * (t - 70)
        with np.errstate(all="ignore"):
            found = call(answer, a, b, t, damaged)
        if abs(b) > 1 and not np.isfinite(found).all():
            raise Wrong(
                f"At a = {a:g}, b = {b:g} your log likelihood is not finite.",
                hint="A common cause is that Φ rounds to 0 or 1. SciPy can compute log Φ.",
            )
        hits = scipy.stats.norm.logcdf(z[damaged]).sum()
        expect_close(
            found,
            hits + scipy.stats.norm.logsf(z[~damaged]).sum(),
            f"The log likelihood at a = {a:g}, b = {b:g}",
            hint="A damaged flight contributes Φ(a + b (t - 70)), and any other 1 minus that.",
            mistakes={"The flights without damage are evidence too.": hits},
        )


@exercise("cases.stretch")
def _(answer: Any) -> None:
    """``log_stretch_ratio(epsilon, mu, tau, theta, y, s)`` counts the change of volume."""
    for epsilon, model in [(0.7, EightSchools()), (-1.2, EightSchools([9, -4, 1], [3, 2, 6]))]:
        y, s, mu, tau, factor = model.effects, model.errors, 3.0, 2.5, np.exp(epsilon)
        theta = generator().normal(mu, tau, len(y))
        new, old = np.r_[mu, factor * tau, mu + factor * (theta - mu)], np.r_[mu, tau, theta]
        heights = model.log_posterior(new) - model.log_posterior(old)
        volume = "Stretching the effects changes volume, and the ratio must allow for that."
        what = f"The log ratio for ε = {epsilon:g}, with {len(y)} schools,"
        expect_close(
            as_number(call(answer, epsilon, mu, tau, theta, y, s), what),
            heights + (len(y) + 1) * epsilon,
            what,
            hint="The z's do not move, so use the non-centred density of log τ.",
            mistakes={
                volume: heights + epsilon,
                f"{volume} So must it for the step being on log τ.": heights,
                "The step is symmetric in log τ, not in τ.": heights + len(y) * epsilon,
            },
        )
