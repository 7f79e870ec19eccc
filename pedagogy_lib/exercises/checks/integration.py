"""Checks for the exercises on Monte Carlo integration."""

from functools import partial
from typing import Any

import numpy as np
import scipy

from ..judging import (
    Wrong,
    as_number,
    as_numbers,
    call,
    exercise,
    expect_close,
    expect_estimate,
    generator,
)
from ..methods import expect_simulation


@exercise("integration.budget")
def _(answer: Any) -> None:
    """``draws_needed(pilot, margin)`` is (1.96 s / margin)², or the same with 2 for 1.96."""
    for sd, margin in [(3.0, 0.01), (0.2, 0.004)]:
        pilot = generator().normal(10, sd, 500)
        n = (1.96 * pilot.std(ddof=1) / margin) ** 2
        expect_close(
            call(answer, pilot, margin),
            np.ceil(n),
            f"The number of draws for sd {pilot.std(ddof=1):.3g} and margin {margin}",
            rtol=0.05,
            hint="Write down the interval's half-width for n draws, and solve for n.",
            mistakes={
                "A 95% interval reaches further than one standard error.": n / 1.96**2,
                "The error falls as the square root of n.": np.sqrt(n),
                "The margin is half of the interval's length.": 4 * n,
            },
        )


@exercise("integration.box")
def _(answer: Any) -> None:
    """``integrate(f, low, high, n, rng)`` gives an integral over a box, and its standard error."""

    def product(x: Any) -> Any:
        return np.prod(x, axis=-1)

    n = 20_000
    for low, high in [([0, 0], [1, 1]), ([1], [4]), ([-1, 2, 0.5], [3, 5, 1])]:
        a, b = np.array(low, dtype=float), np.array(high, dtype=float)
        volume, mean = np.prod(b - a), np.prod((a + b) / 2)
        error = volume * np.sqrt((np.prod((a**2 + a * b + b**2) / 3) - mean**2) / n)
        found = call(answer, product, a, b, n, generator())
        value, its_error = as_numbers(found, "The estimate with its standard error", (2,))
        expect_estimate(
            value,
            volume * mean,
            error,
            f"The integral of the product of the coordinates, from {low} to {high},",
            hint="Draw each coordinate separately, and remember the box's volume.",
        )
        expect_close(
            its_error,
            error,
            f"The standard error for the box from {low} to {high}",
            rtol=0.1,
            mistakes={
                "The volume multiplies the error too.": error / volume,
                "That is the spread of one value. Divide by the square root of n.": error * n**0.5,
            },
        )
    expect_simulation(partial(call, answer, product, a, b, 100), "The estimate")


@exercise("integration.quantile")
def _(answer: Any) -> None:
    """``weighted_quantile(draws, log_weights, level)`` inverts the weighted draws' CDF."""
    draws = np.array([3.0, -1.0, 7.0, 0.5, 5.0, -4.0])
    log_weights = np.append(np.log([0.1, 0.15, 0.05, 0.4, 0.3]), -np.inf)
    for shift, hint in [
        (0, "Sort the draws and their weights together, then add up the weights in that order."),
        (2, "These weights do not sum to 1."),
        (-5000, "Subtract the largest log weight before you exponentiate."),
        (5000, "Subtract the largest log weight before you exponentiate."),
    ]:
        for level, quantile in [(0.5, 0.5), (0.01, -1), (0.6, 3), (0.7, 5), (0.97, 7)]:
            with np.errstate(all="ignore"):
                try:
                    found = call(answer, draws, log_weights + shift, level)
                except Wrong as wrong:
                    raise Wrong(wrong.what, wrong.hint or hint) from wrong
            weights = f"exp({shift}) × " * bool(shift) + str(np.exp(log_weights).round(2).tolist())
            what = f"The {level} quantile of {draws.tolist()} with weights {weights}"
            expect_close(found, quantile, what, hint=hint)


@exercise("integration.controls")
def _(answer: Any) -> None:
    """``controlled_mean(values, controls, means)`` is about as precise as a joint regression."""
    rng, n, noise = generator(), 400, 0.05
    for powers in (np.array([1]), np.array([1, 2, 3])):
        means, slopes, errors = 1 / (powers + 1), 5.0 - powers, []
        for _ in range(60):
            controls = rng.random((n, 1)) ** powers
            values = controls @ slopes + rng.normal(2, noise, n)
            found = as_number(call(answer, values, controls, means), "The estimate")
            errors.append(found - means @ slopes - 2)
        error, best = np.sqrt(np.mean(np.square(errors))), noise / np.sqrt(n)
        if not error < 2.5 * best:
            raise Wrong(
                f"With {len(powers)} control(s), your estimates are typically off by {error:.2g}. "
                f"The best coefficients would bring that down to {best:.2g}.",
                hint="Fit all the slopes together by least squares, and measure each control from "
                "its known mean, not from its average.",
            )


def chance_of_ruin(reserve: float, years: int = 50) -> float:
    """The exact answer, by following the density of the survivors' total loss on a grid."""
    width, loss = 0.04, scipy.stats.norm(-0.5)
    totals = reserve - width * (np.arange(int((reserve + 20) / width)) + 0.5)
    step = width * loss.pdf(totals - totals[:, None])
    survivors, falls = width * loss.pdf(totals), loss.sf(reserve - totals)
    chance = loss.sf(reserve)
    for _ in range(years - 1):
        chance += survivors @ falls
        survivors = survivors @ step
    return float(chance)


@exercise("integration.ruin")
def _(answer: Any) -> None:
    """``ruin_probability(reserve, n, rng)`` is within 5%, time after time."""
    for reserve, tolerance, hint in [  # the first is loose enough for plain simulation to pass
        (0.5, 0.1, "Ruin in any year counts. Weight only the years up to ruin."),
        (15.0, 0.05, "Reverse the drift so that ruin is common; weight only the years up to ruin."),
    ]:
        exact = chance_of_ruin(reserve)
        for stream in range(4):
            found = call(answer, reserve, 10_000, generator(stream))
            what = f"The chance of ruin with a reserve of {reserve:g}"
            expect_close(found, exact, what, rtol=tolerance, atol=0, hint=hint)
    expect_simulation(partial(call, answer, 0.5, 200), "The chance of ruin")
