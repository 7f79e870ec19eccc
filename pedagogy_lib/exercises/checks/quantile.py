"""Checks for the exercises on the quantile method."""

from typing import Any

import numpy as np
import scipy

from ..judging import call, exercise, expect_close

_LEVELS = np.array([0.01, 0.2, 0.45, 0.7, 0.9, 0.999])
_AT = f"at u = {_LEVELS.tolist()}"


@exercise("quantile.pareto")
def _(answer: Any) -> None:
    """``pareto_quantile(u, alpha, minimum)`` inverts F(x) = 1 - (m / x)^α."""
    for alpha, minimum in [(2.0, 1.0), (0.7, 30.0)]:
        law = scipy.stats.pareto(alpha, scale=minimum)
        expect_close(
            call(answer, _LEVELS, alpha, minimum),
            law.ppf(_LEVELS),
            f"With alpha = {alpha} and minimum = {minimum}, the quantile {_AT}",
            hint="Solve 1 - (m / x)^α = u for x.",
            mistakes={"You inverted P(X > x). A quantile function rises with u.": law.isf(_LEVELS)},
        )


@exercise("quantile.lights")
def _(answer: Any) -> None:
    """``wait_quantile(u, green, red)`` is 0 across the jump, and then linear."""
    for green, red in [(30.0, 60.0), (45.0, 15.0)]:
        line = _LEVELS * (green + red) - green
        expect_close(
            call(answer, _LEVELS, green, red),
            line.clip(min=0),
            f"With green = {green} and red = {red}, the wait {_AT}",
            hint="F jumps at 0 by the chance of a green light, then climbs steadily to 1 at red.",
            mistakes={
                "A wait is never negative. Where do the u that hit the jump go?": line,
                "Just past the jump the wait should be near 0.": (line > 0) * _LEVELS * red,
            },
        )


@exercise("quantile.table")
def _(answer: Any) -> None:
    """``table_quantile(u, values, weights)`` is the first value at which F reaches u."""
    between, on_totals = [0.1, 0.3, 0.6, 0.95], [0.25, 0.5, 0.75]
    for u, values, weights, expected, hint in [
        (between, [1, 2, 5], [0.25, 0.5, 0.25], [1, 2, 2, 5], "Search the running totals."),
        (between, [1, 2, 5], [4, 2, 2], [1, 1, 2, 5], "These weights do not sum to 1."),
        (between, [5, -1, 2], [4, 1, 3], [-1, 2, 5, 5], "F adds up the values in rising order."),
        (on_totals, [0, 1, 2, 3, 4], [0, 1, 0, 2, 1], [1, 3, 3], "F(x) = u counts as reaching u."),
    ]:
        expect_close(
            call(answer, np.array(u), np.array(values, float), np.array(weights, float)),
            expected,
            f"For values {values} and weights {weights}, the quantile at u = {u}",
            hint=hint,
        )


@exercise("quantile.largest")
def _(answer: Any) -> None:
    """``largest_quantile(u, m)`` solves m log Φ(x) = log u."""
    for m in (1.0, 10.0, 1e6, 1e14, 1e20):
        rounding = (
            "A common cause is that u ** (1 / m) is rounded towards 1. Find 1 minus it directly."
        )
        expect_close(
            call(answer, _LEVELS, m),
            scipy.special.ndtri_exp(np.log(_LEVELS) / m),
            f"With m = {m:g}, the quantile {_AT}",
            hint=rounding if m > 1e6 else "The largest is at most x when all m of them are.",
        )
