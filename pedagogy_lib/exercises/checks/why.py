"""Checks for the exercises on why we simulate."""

import math
from functools import partial
from typing import Any

import numpy as np
import scipy

from ..judging import (
    Wrong,
    as_numbers,
    call,
    exercise,
    expect_close,
    expect_estimate,
    expect_law,
    generator,
)
from ..methods import expect_simulation


@exercise("why.between")
def _(answer: Any) -> None:
    """``chance_between(draws, low, high)`` is the share of draws in the interval."""
    for draws, low, high in [
        (np.array([1.0, 2.0, 3.0, 4.0, 5.0]), 1.5, 3.5),
        (generator().normal(size=1000), -0.5, 2.0),
    ]:
        inside = (low < draws) & (draws < high)
        expect_close(
            call(answer, draws, low, high),
            inside.mean(),
            f"The chance of lying between {low} and {high}, from {len(draws)} draws,",
            hint="What share of the draws is both above low and below high?",
            mistakes={
                "That is the count. A probability is a share of all the draws.": inside.sum(),
                "That is the mean of those draws. Average the indicator.": draws[inside].mean(),
            },
        )


@exercise("why.birthdays")
def _(answer: Any) -> None:
    """``triple_birthday(people, rooms, rng)`` estimates the chance that three share a day."""
    rooms = 4000
    for people in (40, 88, 150):
        no_triple = sum(  # by the number of days that exactly two people share
            math.comb(365, pairs)
            * math.comb(365 - pairs, people - 2 * pairs)
            * math.factorial(people)
            // 2**pairs
            for pairs in range(people // 2 + 1)
        )
        p = 1 - no_triple / 365**people
        expect_estimate(
            call(answer, people, rooms, generator(people)),
            p,
            math.sqrt(p * (1 - p) / rooms),
            f"The chance for {people} people",
            hint="A room counts once if any single day has three or more birthdays on it.",
        )
    expect_simulation(partial(call, answer, 88, 50), "The share of rooms")


@exercise("why.week")
def _(answer: Any) -> None:
    """``week_totals(draws, rng)`` is negative binomial when θ is gamma."""
    for shape, rate in [(16, 3.5), (3, 2.0)]:
        draws = generator(shape).gamma(shape, 1 / rate, 10_000)
        what = "the weekly totals"
        expect_law(
            as_numbers(call(answer, draws, generator()), what, draws.shape),
            scipy.stats.nbinom(shape, rate / (rate + 7)),
            what,
            hint="Each draw of θ is one bakery: it keeps that θ all week, but each day is new.",
        )


@exercise("why.relative")
def _(answer: Any) -> None:
    """``relative_estimate(draws)`` is E[1/θ] / E[1/θ²]."""
    for draws in (generator().gamma(6, 1 / 2, 5000), generator().lognormal(3, 0.6, 5000)):
        expect_close(
            call(answer, draws),
            np.sum(1 / draws) / np.sum(draws**-2),
            "The best action",
            rtol=0.01,  # a numerical search is a fair method too
            hint="Expand the square. The expected loss is a parabola in a.",
            mistakes={"The mean is best for squared error, not for this loss.": draws.mean()},
        )


@exercise("why.shortest")
def _(answer: Any) -> None:
    """``shortest_interval(draws, level)`` holds enough draws, and no shorter interval does."""
    rng = generator()
    for draws, level in [
        (np.array([9.0, 1.0, 4.0, 20.0, 2.0, 3.5, 6.0]), 0.5),
        (rng.gamma(2, size=1001), 0.9),
        (-rng.exponential(size=100_001), 0.95),
    ]:
        low, high = as_numbers(call(answer, draws, level), "The pair (low, high)", (2,))
        what = f"For {len(draws):,} draws and level {level}, the interval ({low:.5g}, {high:.5g})"
        needed, held = math.ceil(level * len(draws)), np.sum((low <= draws) & (draws <= high))
        if held < needed:
            raise Wrong(
                f"{what} holds {held:,} draws, but needs {needed:,}.",
                hint="Round the number of draws up, and count both ends.",
            )
        x = np.sort(draws)
        shortest = np.min(x[needed - 1 :] - x[: len(x) - needed + 1])
        if high - low > shortest * (1 + 1e-9):
            raise Wrong(
                f"{what} has length {high - low:.7g}, but one of length {shortest:.7g} would do.",
                hint=f"Sort the draws, and compare every run of exactly {needed:,} neighbours.",
            )
