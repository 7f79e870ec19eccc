r"""Importance sampling: draw from q, and correct each draw by its weight :math:`w = \pi / q`.

If π integrates to 1, the *plain* estimate of :math:`E_\pi[h]` is the average of :math:`w h`. If it
is known only up to a constant, the *self-normalised* estimate is :math:`\sum w h / \sum w`, in
which the constant cancels.
"""

import math
from typing import Any

import numpy as np

from .._batches import Densities, batches
from .._distributions import as_distribution
from .._door import ANY_WIDTH, Function, UserFunction, listening
from .._door.density import UNDERFLOW
from .._inputs import Array, Seed, as_count, as_generator, require_memory, show
from .._progress import warn_interrupted
from .doubts import Doubts
from .plain import Estimate, average, in_units, scale_of
from .tails import effective_size


class ImportanceSample:
    """Weighted draws, as ``importance_sample`` returns them. Its arrays are read-only.

    Attributes
    ----------
    draws
        From the proposal: ``(n,)`` numbers or ``(n, d)`` vectors.
    log_weights
        log π - log q at each draw.
    weights
        The weights divided by their sum.
    ess
        The effective sample size, (Σw)² / Σw².
    log_evidence
        The log of the mean weight, which estimates log ∫π. With π as prior times likelihood, that
        is the log marginal likelihood.
    log_evidence_error
        Its standard error.
    normalized
        Whether ``expect`` gives the plain estimate.
    """

    def __init__(
        self, draws: Array, log_weights: Array, normalized: bool, densities: Densities
    ) -> None:
        self.draws, self.log_weights, self.normalized = draws, log_weights, normalized

        # Take out the largest weight first, or logs near -1000 would all become zero.
        top = float(log_weights.max())
        scaled = log_weights - top
        mean = average(np.exp(scaled, out=scaled))
        self.ess = effective_size(scaled)
        self.log_evidence = top + math.log(mean.value)
        self.log_evidence_error = mean.standard_error / mean.value

        self._run, self._doubts = densities.run, Doubts(densities, draws, log_weights)
        if normalized:
            self._doubts.check_constant(self.log_evidence, self.log_evidence_error)
        else:
            self._doubts.check_weights(scaled, self.ess)
        self.weights = np.divide(scaled, scaled.sum(), out=scaled)
        for array in (self.draws, self.log_weights, self.weights):
            array.flags.writeable = False

    def __repr__(self) -> str:
        return f"ImportanceSample({len(self.draws):,} draws, ess={self.ess:,.1f})"

    def expect(self, h: Function) -> Estimate:
        r"""Estimate the expectation of h under the target.

        ``h`` gets one point, or an array of them, in the target's support, and returns a number or
        a row of numbers for each. With :math:`W` the weights divided by their sum, the
        self-normalised estimate and its squared standard error are

        .. math:: \tilde\mu = \sum W_i h_i, \qquad
                  \frac{\mathrm{ESS}}{\mathrm{ESS} - 1} \sum W_i^2 (h_i - \tilde\mu)^2.

        With ``normalized=True`` they are those of the average of :math:`w h`.
        """
        function = UserFunction(h, "h", self._run, width=ANY_WIDTH)
        values = self._evaluate(function)
        if self.normalized:
            result = _plain(values, self.log_weights)
        else:
            result = _self_normalized(values, self.weights, self.ess)
        self._doubts.check_terms(function, values, None if self.normalized else result.value)
        return result

    def _evaluate(self, h: UserFunction) -> Array:
        """h at each draw; zero outside the target's support, where it need not be defined."""
        values = np.empty(0)
        for batch in batches(len(self.draws), self.draws[0].size):
            inside = self.log_weights[batch] > -np.inf
            if not len(x := self.draws[batch][inside]):
                continue
            with listening():
                answer = h(x)
            for row in np.argwhere(~np.isfinite(answer))[:1, 0]:
                raise ValueError(
                    f"h returned {show(answer[row])} at x = {show(x[row])}. "
                    "It must be finite wherever the target's density is positive."
                )
            if not len(values):
                n, cure = len(self.draws), "Estimate fewer quantities at a time."
                require_memory(32 * n * answer[0].size, f"Averaging h over {n:,} draws", cure)
                values = np.zeros((n, *answer.shape[1:]))
            values[batch][inside] = answer
        return values


def _plain(h: Array, log_weights: Array) -> Estimate:
    with np.errstate(divide="ignore"):
        log_terms = (np.log(np.abs(h)).T + log_weights).T
    return average(np.sign(h) * np.exp(log_terms))


def _self_normalized(h: Array, w: Array, ess: float) -> Estimate:
    unit = scale_of(h)
    parts = list(batches(len(h), h[0].size))
    mean = sum(w[rows] @ (h[rows] / unit) for rows in parts)
    variance = sum(w[rows] ** 2 @ (h[rows] / unit - mean) ** 2 for rows in parts)
    # Deviations from an estimated mean are too small; with equal weights this is n / (n - 1).
    variance = variance * ess / (ess - 1) if ess > 1 else variance + np.inf
    return in_units(unit, mean, np.sqrt(variance), max(ess - 1, 1.0))


def importance_sample(
    log_density: Function, proposal: Any, n: int, *, normalized: bool = False, seed: Seed = None
) -> ImportanceSample:
    """Draw n points from a proposal, and weight them to stand for a target.

    There is a warning if the weights have a heavy tail or if very few draws carry them. To look for
    such a tail, ``log_density`` and h are also tried at up to 1,024 points beyond the draws.
    Ctrl-C returns the draws made so far.

    Parameters
    ----------
    log_density
        log π, which is ``-inf`` outside the support. It may take one point, but is much faster if
        it takes ``(m,)`` numbers or ``(m, d)`` vectors, and returns m values.
    proposal
        The SciPy distribution q. It must be positive wherever π is, or with ``normalized=True``
        wherever π h is not zero.
    n
        How many draws to make.
    normalized
        False gives self-normalised estimates, which are right whatever constant π lacks. True
        promises that π integrates to 1, and gives plain estimates. A rare event needs these: a
        proposal aimed at the event is a poor one for estimating the constant. Only the terms w h
        are then judged for a heavy tail, and not the weights, ``ess`` or ``log_evidence``.
    seed
        A whole number or a ``numpy.random.Generator``.

    Examples
    --------
    >>> import pedagogy_lib as mc
    >>> from scipy import stats
    >>> weighted = mc.importance_sample(lambda x: -(x**2) / 2, stats.t(3), 100_000, seed=1)
    >>> round(weighted.expect(lambda x: x**2).value, 1), round(weighted.log_evidence, 2)
    (1.0, 0.92)

    The chance that a standard normal exceeds 4.5:

    >>> far = mc.importance_sample(stats.norm.logpdf, stats.norm(4.5), 1e6, normalized=True, seed=1)
    >>> print(f"{far.expect(lambda x: x > 4.5).value:.1e}")
    3.4e-06
    """
    q, n, rng = as_distribution(proposal, "proposal"), as_count(n, "n", 2), as_generator(seed)
    densities = Densities(log_density, q)
    require_memory(
        8 * n * (q.dimension + 5),  # the draws, their weights, and room to work
        f"Weighting {n:,} draws",
        "Ask for fewer, and average the estimates from several runs.",
    )

    draws, log_weights, count = np.empty(0), np.empty(n), 0
    try:
        for batch in batches(n, q.dimension):
            x = q.draw(batch.stop - batch.start, rng)
            log_pi, log_q = densities(x)
            if count == 0:
                draws = np.empty((n, *q.shape), x.dtype)
            draws[batch], log_weights[batch], count = x, log_pi - log_q, batch.stop
    except KeyboardInterrupt as interrupt:
        warn_interrupted(interrupt, count, n)
    draws, log_weights = draws[:count], log_weights[:count]

    densities.run.report()
    if log_weights.max() == -np.inf:
        raise ValueError(
            f"None of the {len(draws):,} draws landed in the target's support: log_density was "
            f"never above -inf, at x = {show(draws[0])} for one. Use a proposal that covers the "
            f"support. {UNDERFLOW}"
        )
    return ImportanceSample(draws, log_weights, bool(normalized), densities)
