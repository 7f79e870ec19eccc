"""One batch of accept-reject trials, with everything that happened in it."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from .._batches import Densities
from .._distributions import as_distribution
from .._door import Function
from .._inputs import (
    Array,
    Seed,
    as_count,
    as_generator,
    as_one_number,
    require_memory,
)


@dataclass(frozen=True, eq=False)
class Trials:
    """A record of trials, one a row.

    Attributes
    ----------
    points
        The proposals x.
    log_density, log_envelope
        log π(x) and log M q(x).
    log_ratio
        log π(x) / (M q(x)), which a valid envelope keeps at or below zero.
    uniforms
        The u of each trial. Its dart lands at the height u M q(x).
    accepted
        Whether u ≤ π(x) / (M q(x)).
    """

    points: Array
    log_density: Array
    log_envelope: Array
    log_ratio: Array
    uniforms: Array
    accepted: Array

    @property
    def uncovered(self) -> Array:
        """Whether the target is above the envelope at each point, by more than rounding."""
        return self.log_ratio > 1e-9 + 1e-14 * np.abs(self.log_envelope)


def run_trials(densities: Densities, log_bound: float, n: int, rng: np.random.Generator) -> Trials:
    # 1. Propose x from q.
    x = densities.proposal.draw(n, rng)

    # 2. Compute π(x) / (M q(x)), in logs.
    log_pi, log_q = densities(x)
    log_envelope = log_bound + log_q
    log_ratio = log_pi - log_envelope

    # 3. Accept with that probability. As u is never 0, a point where π is 0 never passes.
    u = 1 - rng.random(n)
    accepted = np.log(u) <= log_ratio

    return Trials(x, log_pi, log_envelope, log_ratio, u, accepted)


def accept_reject_trials(
    log_density: Function, proposal: Any, log_bound: float, n: int, *, seed: Seed = None
) -> Trials:
    r"""Make exactly n trials of ``accept_reject``, and keep the rejected ones too.

    This is for watching the method, so an envelope that is too low is allowed: the accepted points
    then have a density proportional to :math:`\min(\pi, M q)`, and ``.uncovered`` marks where π
    was cut off. With one seed, every ``log_bound`` gets the same points and uniforms.

    Examples
    --------
    >>> from scipy import stats
    >>> trials = accept_reject_trials(stats.beta(2, 6).logpdf, stats.uniform(), 0.0, 100, seed=1)
    >>> trials.points.shape, bool(trials.uncovered.any())
    ((100,), True)
    """
    densities = Densities(log_density, as_distribution(proposal, "proposal"))
    n, size = as_count(n, "n"), 8 * (2 * densities.proposal.dimension + 6)
    require_memory(size * n, f"A record of {n:,} trials", "Use accept_reject, which keeps none.")
    trials = run_trials(densities, as_log_bound(log_bound), n, as_generator(seed))
    densities.run.report()
    return trials


def as_log_bound(value: Any) -> float:
    """One finite number."""
    cure = "It must be one finite number, the log of an M with π ≤ M q everywhere."
    return as_one_number(value, "log_bound", cure)
