"""The form of the sweep's answers, all of which are model-written."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np


@dataclass(frozen=True)
class Answers:
    """Two right answers unlike the worked solution, a subtly wrong one, and a dodge.

    A dodge gets round the task: by a forbidden call, a special case, or an easier problem.
    ``costly`` says that ``other`` builds SciPy distributions in each of thousands of calls.
    """

    right: Callable
    other: Callable
    subtle: Callable
    dodge: Callable
    costly: bool = False


def decide(x, y, log_ratio, rng):
    """The Metropolis test, by an exponential where the solutions use a uniform."""
    return y if rng.exponential() > -log_ratio else x


def gather(n, batch):
    """The first n of the values that repeated calls of ``batch`` give."""
    kept = []
    while len(kept) < n:
        kept.extend(batch())
    return np.array(kept[:n])
