"""Checks for the exercises on choosing a proposal."""

from functools import partial
from typing import Any

import numpy as np
import scipy

from ..._inputs import Array
from ...mcmc import Independence, MetropolisHastings, NormalAround, Proposal
from ..judging import (
    Wrong,
    as_number,
    as_numbers,
    call,
    exercise,
    expect_law,
    expect_same_law,
    generator,
)
from ._moves import expect_moves


@exercise("proposals.ball")
def _(answer: Any) -> None:
    """``ball_step(d, radius, rng)`` is uniform in the ball."""
    rng = generator()
    for d, radius in [(3, 2.0), (30, 0.5)]:
        steps = [as_numbers(call(answer, d, radius, rng), "The step", (d,)) for _ in range(4000)]
        lengths = np.linalg.norm(steps, axis=1)
        expect_law(
            lengths,
            scipy.stats.powerlaw(d, scale=radius),
            f"the step's length, for d = {d} and radius {radius},",
            hint="What share of the ball's volume lies within a distance s of its centre?",
        )
        expect_same_law(
            np.array(steps)[:, :3] / lengths[:, None],
            partial(_directions, d),
            "the step's direction",
            hint="Which random vector looks the same from every direction?",
        )


def _directions(d: int, n: int, rng: np.random.Generator) -> Array:
    z = rng.standard_normal((n, d))
    return z[:, :3] / np.linalg.norm(z, axis=1, keepdims=True)


@exercise("proposals.prior")
def _(answer: Any) -> None:
    """``prior_step(theta, draw_prior, log_likelihood, rng)`` accepts by the likelihood ratio."""

    def draw_prior(rng: np.random.Generator) -> float:
        return rng.beta(2, 3)

    def log_likelihood(theta: Any) -> Any:
        return 7 * np.log(theta) + 3 * np.log1p(-theta) - 2000

    def step(theta: float, rng: np.random.Generator) -> Any:
        return call(answer, theta, draw_prior, log_likelihood, rng)

    prior = scipy.stats.beta(2, 3)
    right = MetropolisHastings(
        lambda x: log_likelihood(x[:, 0]) + prior.logpdf(x[:, 0]),
        Independence(prior),
        vectorized=True,
    )
    hint = "Compare the two likelihoods, in logs, and return theta itself after a rejection."
    for theta in (0.4, 0.7):
        expect_moves(step, theta, right, hint=hint)


@exercise("proposals.tune")
def _(answer: Any) -> None:
    """``find_scale(log_density, draws, rate, rng)`` is a step size accepted at that rate."""
    rng = generator()
    for name, sd, rate in [
        ("a normal", 1.0, 0.44),
        ("a normal", 2e-4, 0.7),
        ("a normal", 1500.0, 0.234),
        ("an exponential", 3.0, 0.44),
    ]:
        normal = name == "a normal"
        target = (scipy.stats.norm if normal else scipy.stats.expon)(0, sd)
        draws = target.rvs(20_000, random_state=rng)
        with np.errstate(all="ignore"):
            scale = as_number(call(answer, target.logpdf, draws, rate, rng), "The step size")
        if normal:  # both rates are exact
            found = 2 / np.pi * np.arctan2(2 * sd, scale)
        else:
            found = scipy.special.erfcx(scale / sd / np.sqrt(2))
        if not abs(found - rate) <= 0.02:
            raise Wrong(
                f"On {name} target with standard deviation {sd:g}, your step size {scale:.3g} is "
                f"accepted at the rate {found:.2f}, and {rate} was asked for.",
                hint="The rate falls as the step grows. Try bisection on the log of the step size.",
            )


@exercise("proposals.variable")
def _(answer: Any) -> None:
    """``variable_step(x, log_density, size, rng)`` corrects for a step size that depends on x."""

    def log_density(x: Any) -> Any:
        return -np.log1p(x**2)

    def size(x: Any) -> Any:
        return 0.5 + 2 * abs(x)

    def step(x: float, rng: np.random.Generator) -> Any:
        return call(answer, x, log_density, size, rng)

    proposal = Proposal(
        lambda x, rng: rng.normal(x, size(x)),
        lambda y, x: scipy.stats.norm.logpdf(y, x, size(x))[:, 0],
    )
    right = MetropolisHastings(lambda x: log_density(x[:, 0]), proposal, vectorized=True)
    hint = "The move back has standard deviation size(y), so the factors 1/σ do not cancel."
    for x in (0.0, 2.0):
        expect_moves(step, x, right, hint=hint)


@exercise("proposals.shrink")
def _(answer: Any) -> None:
    """``shrink_step(x, log_likelihood, beta, rng)`` is preconditioned Crank-Nicolson."""
    beta = 0.6

    def log_likelihood(x: Any) -> Any:
        return -2 * (x[..., 0] + x[..., 1] - 1) ** 2

    def step(x: Array, rng: np.random.Generator) -> Any:
        return call(answer, x, log_likelihood, beta, rng)

    right = MetropolisHastings(
        lambda x: log_likelihood(x) - 0.5 * (x**2).sum(axis=1),
        NormalAround(lambda x: np.sqrt(1 - beta**2) * x, beta),
        vectorized=True,
    )
    hint = "Multiply the prior at x by q(y | x), expand the squares, and then swap x and y."
    for x in ([2.0, -1.0, 1.5], [0.0, 0.2, 0.0]):
        expect_moves(step, np.array(x), right, hint=hint)
