"""Checks for the exercises on accept-reject."""

import math
from functools import partial
from typing import Any

import numpy as np
import scipy

from ..judging import (
    as_numbers,
    call,
    exercise,
    expect_close,
    expect_estimate,
    expect_law,
    generator,
)
from ..methods import expect_simulation, generator_with_only, without

_DRAWS = 10_000


@exercise("reject.bound")
def _(answer: Any) -> None:
    """``beta_bound(a, b)`` is the height of the beta density at its mode."""
    for a, b in [(2.0, 6.0), (3.0, 3.0), (40.0, 1.5)]:
        law, mode = scipy.stats.beta(a, b), (a - 1) / (a + b - 2)
        bare = mode ** (a - 1) * (1 - mode) ** (b - 1)
        expect_close(
            call(answer, a, b),
            law.pdf(mode),
            f"beta_bound({a}, {b})",
            rtol=1e-4,  # a numerical search is a fair method too
            hint="M is the largest value of the target's density over the proposal's.",
            mistakes={
                "That is where the peak is. M is its height.": mode,
                "The density peaks at its mode, not at its mean.": law.pdf(law.mean()),
                "The target is normalised: include its constant.": bare,
            },
        )


@exercise("reject.wind")
def _(answer: Any) -> None:
    """``wind_directions(kappa, n, rng)`` gives n von Mises draws."""
    for kappa in (0.7, 4.0):
        what = f"the {_DRAWS:,} draws for kappa = {kappa}"
        rng = generator_with_only("random", "uniform")
        expect_law(
            as_numbers(call(answer, kappa, _DRAWS, rng), what, (_DRAWS,)),
            scipy.stats.vonmises_line(kappa),
            what,
            hint="Propose between -π and π, and divide exp(κ cos x) by its largest value.",
        )
    expect_simulation(partial(call, answer, 1.0, 10), "The sample")


@exercise("reject.constant")
def _(answer: Any) -> None:
    """``log_constant(log_density, proposal, log_bound, trials, rng)`` estimates log Z."""
    for shift, proposal, bound in [
        (0, scipy.stats.cauchy(), 4.0),
        (-1000, scipy.stats.laplace(), 9.0),
    ]:

        def log_density(x: Any, shift: float = shift) -> Any:
            return shift - x**2 / 2

        log_bound, rate = shift + math.log(bound), math.sqrt(2 * math.pi) / bound
        with np.errstate(all="ignore"):
            found = call(answer, log_density, proposal, log_bound, _DRAWS, generator())
        expect_estimate(
            found,
            log_bound + math.log(rate),
            math.sqrt((1 - rate) / (rate * _DRAWS)),
            f"With log_bound = {log_bound:.6g}, your log Z",
            hint="The acceptance rate estimates Z / M. Combine the logs before you exponentiate.",
        )
    expect_simulation(partial(call, answer, log_density, proposal, log_bound, 500), "Your log Z")


@exercise("reject.tail")
@without("truncnorm_gen", "scipy.stats.truncnorm")
def _(answer: Any) -> None:
    """``normal_tail(a, n, rng)`` gives n normal draws beyond a."""
    for a in (0.5, 3.0, 100.0):
        what = f"the {_DRAWS:,} draws for a = {a}"
        expect_law(
            as_numbers(call(answer, a, _DRAWS, generator()), what, (_DRAWS,)),
            scipy.stats.truncnorm(a, np.inf),
            what,
            hint="Put x = a + t and expand -x²/2. Which part is an exponential's log density?",
        )
