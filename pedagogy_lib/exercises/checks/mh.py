"""Checks for the exercises on Metropolis-Hastings. Each imports what it alone needs."""

from functools import partial
from typing import Any

import numpy as np

from ..hints import UNDERFLOW
from ..judging import (
    Wrong,
    as_number,
    call,
    exercise,
    expect_close,
    expect_estimate,
    generator,
)
from ..methods import without


@exercise("mh.accept")
def _(answer: Any) -> None:
    """``accept_probability(log_pi_x, log_pi_y, log_q_forward, log_q_reverse)`` is min(1, r)."""
    for logs in [
        (-1.0, -2.5, -0.7, -0.7),
        (-2.5, -1.0, -0.7, -0.7),
        (-1.0, -2.0, -0.4, -1.1),
        (-2.0, -1.5, -0.2, -2.0),
        (-10_000.0, -10_001.0, -1.0, -1.0),
        (-10_000.0, -1.0, -1.0, -1.0),
        (-1.0, -np.inf, -1.0, -1.0),
    ]:
        x, y, forward, reverse = logs
        log_ratio = y - x + reverse - forward
        with np.errstate(all="ignore"):
            found = call(answer, *logs)
            mistakes = {
                "That is its log. Return the probability itself.": min(0, log_ratio),
                "A probability cannot be above 1.": np.exp(log_ratio),
                "The ratio is upside down.": np.exp(min(0, -log_ratio)),
                "The Hastings term is missing.": np.exp(min(0, y - x)),
                "The reverse move belongs on top.": np.exp(min(0, y - x + forward - reverse)),
            }
        hint = "Add and subtract the logs, cap the result at 0, and only then exponentiate."
        if x < -745:  # only rounding is left to go wrong
            hint, mistakes = f"{UNDERFLOW} {hint}", {}
        expect_close(
            found,
            np.exp(min(0, log_ratio)),
            f"accept_probability{logs}",
            hint=hint,
            mistakes=mistakes,
        )


@exercise("mh.matrix")
@without("metropolis_matrix", "mc.metropolis_matrix")
def _(answer: Any) -> None:
    """``transition_matrix(weights, Q)`` is the Metropolis-Hastings matrix."""
    from ...markov import metropolis_matrix

    rng = generator()
    counts = rng.uniform(1, 4, (5, 5)) * (np.abs(np.subtract.outer(range(5), range(5))) != 2)
    for weights, Q in [
        (np.array([1.0, 4.0]), np.array([[0.5, 0.5], [0.5, 0.5]])),
        (np.array([1.0, 2.0]), np.array([[0.2, 0.8], [0.1, 0.9]])),
        (rng.uniform(1, 9, 5), counts / counts.sum(axis=1, keepdims=True)),
    ]:
        P = metropolis_matrix(weights, Q)
        moves = P - np.diag(np.diag(P))
        plain = Q * np.minimum(1, weights / weights[:, None])
        rejected = "Rows must sum to 1. Where does the chain go when it rejects?"
        with np.errstate(all="ignore"):
            found = call(answer, weights, Q)
        expect_close(
            found,
            P,
            f"the matrix for weights {weights.round(2)}",
            hint="Off the diagonal, P[i, j] is Q[i, j] times the chance of accepting that move.",
            mistakes={
                rejected: moves + np.diag(np.diag(Q)),
                "The diagonal holds the chance of staying put, which is not zero.": moves,
                "Q is not symmetric: use the Hastings term.": plain + np.diag(1 - plain.sum(1)),
            },
        )


@exercise("mh.network")
def _(answer: Any) -> None:
    """``network_step(person, friends, rng)`` goes to each friend with chance 1 / max(degrees)."""
    friends = [[1, 2, 3, 4, 5], [0, 2], [0, 1, 3], [0, 2], [0], [0, 6], [5]]
    rng, n = generator(), 3000
    for person in (0, 2, 4, 5):
        own = friends[person]
        ends = np.array(
            [as_number(call(answer, person, friends, rng), "The next person") for _ in range(n)]
        )
        for stranger in np.setdiff1d(ends, [person, *own])[:1]:
            raise Wrong(
                f"From person {person}, whose friends are {own}, the step went to {stranger:g}.",
                hint="Return the friend or the same person, not a position in the list.",
            )
        for friend in own:
            p = 1 / max(len(own), len(friends[friend]))
            expect_estimate(
                np.mean(ends == friend),
                p,
                np.sqrt(p * (1 - p) / n),
                f"The chance of going from someone with {len(own)} friend(s) to a particular "
                f"friend who has {len(friends[friend])}",
                hint="The target cancels. What are the chances of this proposal and its reverse?",
            )


@exercise("mh.redraw")
def _(answer: Any) -> None:
    """``mended_step(x, rng)`` keeps Exponential(1), with normal steps cut off at zero."""
    from scipy.special import ndtr

    from ._keeps import expect_keeps

    expect_keeps(
        partial(call, answer),
        lambda n, rng: rng.exponential(size=n),
        hint="The loop divides the normal density by Φ(x). What does that do to q(x|y) / q(y|x)?",
    )
    x, rng, n = 0.5, generator(), 3000
    p = 1 - 0.5 / ndtr(x)  # every proposal below x is accepted
    expect_estimate(
        np.mean([as_number(call(answer, x, rng), "The next state") < x for _ in range(n)]),
        p,
        np.sqrt(p * (1 - p) / n),
        f"Your step keeps the target, but its chance of moving down from x = {x}",
        hint="Keep the loop that redraws a standard normal step, and change only the ratio.",
    )


@exercise("mh.delayed")
def _(answer: Any) -> None:
    """``delayed_step(x, log_density, log_cheap, rng)`` screens with g, and is exact for π."""
    from scipy.special import ndtri

    from ._keeps import expect_keeps

    calls = 0

    def log_density(x: Any) -> Any:
        nonlocal calls
        calls += 1
        return -0.5 * x**2

    def log_cheap(x: Any) -> Any:
        return -1.5 * abs(x - 0.5)

    x, rng, n = 0.5, generator(), 6000
    consulted = moved = 0
    for _ in range(n):
        calls = 0
        moved += as_number(call(answer, x, log_density, log_cheap, rng), "The next state") != x
        consulted += calls > 0
    expect_keeps(
        lambda x, rng: call(answer, x, log_density, log_cheap, rng),
        lambda n, rng: rng.standard_normal(n),
        hint="Treat the whole first stage as a proposal. What is its Hastings term?",
        steps=8000,
    )

    y = x + ndtri((np.arange(2000) + 0.5) / 2000)
    cheap_ratio = log_cheap(y) - log_cheap(x)
    first = np.exp(np.minimum(0, cheap_ratio))
    second = np.exp(np.minimum(0, log_density(y) - log_density(x) - cheap_ratio))
    for share, p, what, hint in [
        (
            consulted / n,
            first.mean(),
            "call log_density",
            "Return at once if the first test fails.",
        ),
        (moved / n, (first * second).mean(), "move", "Give each test a uniform of its own."),
    ]:
        name = f"From x = {x}, the share of steps that {what}"
        expect_estimate(share, p, np.sqrt(p * (1 - p) / n), name, hint=hint)
