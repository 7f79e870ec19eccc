"""Checks for the exercises on combining kernels."""

from functools import reduce
from itertools import permutations
from typing import Any

import numpy as np
import scipy

from ..._inputs import Array
from ...markov import metropolis_matrix
from ...mcmc import Cycle, Gibbs, MetropolisHastings, Multiplicative, RandomWalk
from ..judging import (
    Wrong,
    as_number,
    call,
    exercise,
    expect_close,
    expect_estimate,
    generator,
)
from ._keeps import expect_keeps
from ._moves import expect_moves


@exercise("combine.shuffled")
def _(answer: Any) -> None:
    """``shuffled_matrix(matrices)`` is the mean of their product over every order."""
    rng = generator()
    for count in (2, 3):
        parts = [metropolis_matrix([1, 2, 4], rng.dirichlet([1, 1, 1], 3)) for _ in range(count)]
        mixture = np.mean(parts, axis=0)
        expect_close(
            call(answer, parts),
            np.mean([reduce(np.matmul, order) for order in permutations(parts)], axis=0),
            f"the matrix for {count} kernels",
            hint="Multiply the matrices with @ in each possible order, and average the products.",
            mistakes={
                "That is the mixture, which applies only one of them.": mixture,
                "That is one fixed order.": reduce(np.matmul, parts),
                "That picks with replacement.": np.linalg.matrix_power(mixture, count),
            },
        )


@exercise("combine.sweep")
def _(answer: Any) -> None:
    """``metropolis_sweep(x, log_density, scales, rng)`` tests each coordinate, in d + 1 calls."""
    scales, calls = np.array([1.0, 0.5, 2.0]), 0

    def log_density(x: Any) -> Any:
        nonlocal calls
        calls += 1
        x = np.asarray(x)
        return -2 * (x[..., 0] - x[..., 1]) ** 2 - 0.5 * (x**2).sum(axis=-1)

    def step(x: Array, rng: np.random.Generator) -> Any:
        nonlocal calls
        calls = 0
        new = call(answer, x, log_density, scales, rng)
        if calls > len(x) + 1:
            raise Wrong(
                f"One sweep of {len(x)} coordinates called log_density {calls} times.",
                hint="Keep the log density of the current point in a variable.",
            )
        return new

    parts = [
        MetropolisHastings(log_density, RandomWalk(scale), block=j, vectorized=True)
        for j, scale in enumerate(scales)
    ]
    hint = "After an acceptance, update the stored log density; after a rejection, undo the change."
    expect_moves(step, np.array([1.5, 0.0, 0.5]), Cycle(*parts), hint=hint)


@exercise("combine.gamma")
def _(answer: Any) -> None:
    """``gamma_sweep(shape, rate, data, rng)`` is Gibbs for the rate, then a multiplicative step."""
    data = np.array([0.6, 2.9])

    def draw_rate(x: Array, rng: np.random.Generator) -> Array:
        return rng.gamma(1 + len(data) * x[:, 0], 1 / (1 + data.sum()))

    def log_shape(x: Array) -> Array:
        shape, rate = x.T
        slope = np.log(rate[:, None] * data).sum(axis=1) - 1
        return slope * shape - len(data) * scipy.special.gammaln(shape)

    right = Cycle(
        Gibbs(draw_rate, block=1, vectorized=True),
        MetropolisHastings(log_shape, Multiplicative(0.5), block=0, vectorized=True),
    )
    expect_moves(
        lambda x, rng: call(answer, x[0], x[1], data, rng),
        np.array([0.8, 3.0]),
        right,
        hint="Here x[0] is the shape and x[1] the rate. NumPy's gamma takes a scale. "
        "Use the new rate in the test, and the Hastings term.",
        n=8000,
    )


@exercise("combine.choosy")
def _(answer: Any) -> None:
    """``choosy_step(x, log_density, chance_small, rng)`` corrects weights that depend on x."""

    def log_density(x: Any) -> Any:
        return -0.5 * x**2

    def chance_small(x: Any) -> Any:
        return 0.1 + 0.8 * (abs(x) < 1)

    expect_keeps(
        lambda x, rng: call(answer, x, log_density, chance_small, rng),
        lambda n, rng: rng.standard_normal(n),
        hint="The choice of step size is part of the proposal. How likely is that choice from y?",
        steps=7000,
    )

    # On a flat target with an even-handed choice, every right method accepts every proposal.
    rng, n = generator(), 1500
    for chance in (0.8, 0.3):
        ends = [
            as_number(
                call(answer, 0.0, lambda x: 0.0, lambda x, c=chance: c, rng), "The next state"
            )
            for _ in range(n)
        ]
        short = scipy.special.erf(0.5 / np.array([0.3, 3]) / np.sqrt(2))
        p = short @ [chance, 1 - chance]
        what = f"On a flat target with chance_small(x) = {chance}, the share of steps"
        expect_close(
            np.mean(np.equal(ends, 0)), 0, f"{what} rejected", hint="Here the ratio is always 1."
        )
        expect_estimate(
            np.mean(np.abs(ends) < 0.5),
            p,
            np.sqrt(p * (1 - p) / n),
            f"{what} shorter than 0.5",
            hint="Pick the step size 0.3 with probability chance_small(x), and otherwise 3.",
        )
