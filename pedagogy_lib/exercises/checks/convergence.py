"""Checks for the exercises on convergence and Monte Carlo error."""

from typing import Any

import numpy as np

from ..._inputs import Array
from ...diagnostics import mcse, rhat
from ..judging import Wrong, as_number, call, exercise, expect_close, generator, guess
from ..methods import without

_LONG = 200_000


def _sticky(values: Array, stay: float, rng: np.random.Generator) -> Array:
    """A chain that repeats its last value with chance ``stay``, and else takes a fresh one.

    Every function of it has the autocorrelation time (1 + stay) / (1 - stay).
    """
    fresh = rng.random(len(values)) >= stay
    return values[np.maximum.accumulate(np.arange(len(values)) * fresh)]


def _expect_roughly(value: Any, exact: float, what: str, hint: str, slips: dict[str, Any]) -> None:
    """Within 30% of the exact value. ``slips`` maps a hint to the wrong value that earns it."""
    found = as_number(value, what)
    if abs(found / exact - 1) > 0.3:
        fitting = (guess(advice) for advice, slip in slips.items() if abs(found / slip - 1) < 0.15)
        raise Wrong(f"{what} is {found:.3g}, but should be near {exact:.3g}.", next(fitting, hint))


@exercise("convergence.batch")
@without("mcse", "mc.mcse")
def _(answer: Any) -> None:
    """``batch_error(y, b)`` is the sd of the whole batches' means over the root of their number."""
    rng = generator()
    for length, b in [(60, 10), (400, 25), (107, 20)]:
        y, count = rng.normal(size=length).cumsum(), length // b
        right = mcse(y, "batch", batch_size=b)
        interleaved = y[: count * b].reshape(b, count).mean(axis=0)
        expect_close(
            call(answer, y, b),
            right,
            f"The error for {length} draws in batches of {b}",
            hint="Average each whole batch, and treat those means as independent draws.",
            mistakes={
                "Use the sample standard deviation: ddof=1.": right * np.sqrt(1 - 1 / count),
                "Divide by the root of the number of batches.": right * np.sqrt(count),
                "A batch is b successive draws.": interleaved.std(ddof=1) / np.sqrt(count),
            },
        )


@exercise("convergence.plan")
def _(answer: Any) -> None:
    """``draws_needed(y, margin)`` is v τ (1.96 / margin)²."""
    rng = generator()
    for sd, stay, margin in [(3.0, 0.8, 0.01), (0.5, 0.9, 0.002)]:
        y = _sticky(rng.normal(7, sd, _LONG), stay, rng)
        independent = (1.96 * sd / margin) ** 2
        exact = independent * (1 + stay) / (1 - stay)
        _expect_roughly(
            call(answer, y, margin),
            exact,
            f"The number of draws for a margin of {margin}",
            "The margin shrinks with the square root of the number of draws.",
            {
                "That is the ESS needed. Each effective draw takes τ steps.": independent,
                "A 95% margin is 1.96 standard errors.": exact / 1.96**2,
            },
        )


@exercise("convergence.folded")
@without("rhat", 'mc.rhat(chains, "folded")', argument="folded")
def _(answer: Any) -> None:
    """``folded_rhat(chains)`` is split R-hat of the normal scores of distances from the median."""
    rng = generator()
    spreads = np.array([[1], [1], [1], [0.3]])
    for kind, draws in [
        ("chains of unequal spread", 5 + spreads * rng.normal(size=(4, 100))),
        ("skewed chains", spreads[1:] * rng.exponential(size=(3, 60))),
        ("chains with many ties", np.round(1.5 * spreads * rng.normal(size=(4, 50)))),
    ]:
        # The two middle draws tie in distance. On this grid, no rounding can break that tie.
        chains = np.round(draws * 2**20) / 2**20
        distances = np.abs(chains - np.median(chains))
        expect_close(
            call(answer, chains),
            rhat(chains, "folded"),
            f"The folded R-hat of {kind}",
            rtol=2e-4,
            hint="Take the median and the ranks over all the chains, and average tied ranks.",
            mistakes={
                "Fold first: take distances from the median.": rhat(chains, "bulk"),
                "Replace the distances by their ranks' normal scores.": rhat(distances, "split"),
                "Fold about the median.": rhat(np.abs(chains - chains.mean()), "bulk"),
            },
        )


@exercise("convergence.ratio")
def _(answer: Any) -> None:
    """``ratio_error(top, bottom)`` allows for the correlation in time and between the two."""
    rng = generator()
    for level, ratio, stay in [(2.0, 3.0, 0.9), (0.2, -1.5, 0.7)]:
        bottom = _sticky(level * rng.uniform(0.2, 1.8, _LONG), 0.8, rng)
        top = ratio * bottom + _sticky(rng.normal(0, 0.2 * level, _LONG), stay, rng)
        naive = 0.2 / np.sqrt(_LONG)
        exact = naive * np.sqrt((1 + stay) / (1 - stay))
        _expect_roughly(
            call(answer, top, bottom),
            exact,
            "The standard error of the ratio",
            "The two averages move together. Study top - ratio * bottom, or use batches.",
            {
                "Successive draws are correlated.": naive,
                "Remember to divide by the mean of bottom.": exact * level,
            },
        )


@exercise("convergence.quantile")
def _(answer: Any) -> None:
    """``quantile_error(y, p)`` is √(τ p (1 - p) / L) over the density at the quantile."""
    rng = generator()
    for p, scale, stay in [(0.9, 5.0, 0.6), (0.5, 0.1, 0.8), (0.2, 30.0, 0.8)]:
        y = _sticky(rng.exponential(scale, _LONG), stay, rng)
        tau, density = (1 + stay) / (1 - stay), (1 - p) / scale
        of_share = np.sqrt(tau * p * (1 - p) / _LONG)
        _expect_roughly(
            call(answer, y, p),
            of_share / density,
            f"The standard error of the {p} quantile of a skewed target",
            "Find the MCSE of the share of draws below it. How far does that move the quantile?",
            {
                "That is the error of a probability. Turn it into the units of y.": of_share,
                "Successive draws are correlated.": of_share / density / np.sqrt(tau),
            },
        )
