"""Signs that an average rests on terms too rare to have been seen.

A standard error is computed from the terms that were drawn, so it knows nothing of the others.
``heavy_tail`` extrapolates from the largest terms. ``Scouts`` goes and looks, where the densities
are at hand. Each returns its finding in words, or an empty string.
"""

import math
from collections.abc import Callable

import numpy as np

from .._batches import Densities, batches
from .._inputs import Array


def effective_size(weights: Array) -> float:
    """(Σw)² / Σw²."""
    return float(weights.sum() ** 2 / (weights @ weights))


def tail_shape(sizes: Array, m: int) -> float:
    """Hill's estimate of k in P(size > t) ≈ c t^(-1/k), from the m largest of positive sizes.

    The variance is finite if k < 1/2, and the mean if k < 1.
    """
    logs = np.log(np.partition(sizes, -m - 1)[-m - 1 :])
    return float(logs[1:].mean() - logs[0])


def heavy_tail(sizes: Array, limit: float = 0.5) -> str:
    """A finding if the shape k of these non-negative terms' tail is clearly above ``limit``."""
    if np.count_nonzero(sizes) < 200:  # too few to have a tail
        return ""
    # When the variance is infinite, the largest square stays a fair share of the sum of squares.
    top = sizes.max()
    if sum(np.square(sizes[batch] / top).sum() for batch in batches(len(sizes))) > 20:
        return ""
    sizes = np.maximum(sizes[sizes > 0] / top, 1e-150)
    # Bounded terms can span many orders of magnitude too, so look only among those that count.
    m = int(max(20, min(math.sqrt(len(sizes)), effective_size(sizes) / 4)))
    k = tail_shape(sizes, m)
    if k < limit * (1 + 2 / math.sqrt(m)):  # the estimate's standard error is k / √m
        return ""
    return (
        f"the tail is heavy, with a Pareto shape near {k:.2f} where 0.5 or more means infinite "
        "variance, so a few draws decide the answer"
    )


class Scouts:
    """Points beyond the proposal's reach: its first draws, stretched away from their centre.

    Stretched by s, a draw x becomes a draw y from the density q(x) / s^d. So the scouts are an
    importance sample too, and can measure what lies where the real draws never go.
    """

    STRETCHES = (2.0, 4.0, 16.0, 64.0)

    def __init__(self, densities: Densities, draws: Array) -> None:
        q, x = densities.proposal, draws[:256]
        self._groups: list[tuple[Array, Array, Array]] = []
        centre = np.median(x, axis=0)
        with np.errstate(all="ignore"):
            log_q = q.log_density(x)
            for s in () if q.discrete else self.STRETCHES:
                y = centre + s * (x - centre)
                try:
                    log_q_y = q.log_density(y)
                    inside = np.isfinite(log_q_y)
                    log_pi = densities.target.anywhere(y[inside])
                except Exception:  # the user never promised a density that works out here
                    continue
                except KeyboardInterrupt:  # the draws are made, and are worth more than this check
                    break
                log_share = log_pi - log_q[inside] + q.dimension * math.log(s) - math.log(len(x))
                self._groups.append((y[inside], log_pi - log_q_y[inside], log_share))

    def unseen(self, terms: Array, top: float, size: Callable[[Array], Array] | None = None) -> str:
        """A finding if terms far above all those drawn make up a telling part of the integral.

        A term is a weight, times ``size(x)`` if that is given. Those drawn are e^top ``terms``.
        """
        missed, mean = 0.0, terms.mean()
        for y, log_weight, log_share in self._groups:
            with np.errstate(all="ignore"):
                try:
                    log_size = 0.0 if size is None else np.log(size(y))
                except Exception:  # as above, for h
                    continue
                log_term = log_weight + log_size
                beyond = np.isfinite(log_term) & (log_term > top + math.log(10))
                shares = np.exp((log_share + log_size - top)[beyond])
                missed = max(missed, shares.sum() / mean)
        relative_error = 1 / math.sqrt(effective_size(terms))
        if missed < min(0.01, relative_error / 10):
            return ""
        return (
            f"the tail is heavy: roughly {100 * (1 - 1 / (1 + missed)):.3g}% of the integral lies "
            "out of the draws' reach, where the terms are over ten times the largest one drawn"
        )
