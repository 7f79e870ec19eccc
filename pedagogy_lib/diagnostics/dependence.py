"""Dependence that the ESS misses: chains that copy one another, and a long, faint memory.

``chains`` is always one parameter's ``(chain, draw)`` array.
"""

import numpy as np
from scipy.special import chdtri

from .._inputs import Array
from .correlation import autocovariance
from .standard_error import batch_mcse


def repeats_a_path(path: Array, distinct: int) -> bool:
    """Does a stretch of continuous draws occur twice, in any chains and at any times?

    ``path`` is the values that the chains moved to, of which ``distinct`` are different. Discrete
    or rounded draws also revisit values, but then go on to other ones.
    """
    if not 20 <= distinct <= 0.95 * len(path):
        return False
    order = np.argsort(path[:-1])
    here, after = path[order], path[order + 1]
    revisited = here[1:] == here[:-1]
    retraced = here[1:][revisited & (after[1:] == after[:-1])]
    return bool(len(retraced) >= 0.8 * revisited.sum() and len(np.unique(retraced)) >= 20)


def move_together(chains: Array) -> bool:
    """Do two chains go up and down at the same steps, as they do when they share a seed?

    By Bartlett's formula, the correlation of two independent series of length n has variance
    Σ ρ(k)² / n, summed over all lags. To keep the cost down, only the last 2,000 steps are used,
    and every pair includes one of the first 16 chains.
    """
    signs = np.sign(np.diff(chains[:, -2001:]))
    signs = signs[np.count_nonzero(signs, axis=1) >= 20]
    signs = signs[signs.min(axis=1) < signs.max(axis=1)]
    if len(signs) < 2:
        return False
    signs -= signs.mean(axis=1, keepdims=True)
    signs /= np.linalg.norm(signs, axis=1, keepdims=True)
    correlation = np.triu(signs[:16] @ signs.T, k=1).max()
    if correlation < 0.3:
        return False
    covariance = autocovariance(signs)
    variance = (2 * np.sum((covariance / covariance[0]) ** 2) - 1) / signs.shape[1]
    return bool(correlation > 6 * np.sqrt(variance))


def understatement(chains: Array, mcse: float) -> float | None:
    """How many times ``mcse`` the error from long batches is, if chance cannot explain that.

    If ``mcse`` is right, the squared ratio from k batches is about χ²(k - 1) / (k - 1). It must
    pass the 99.9% point of that by a half, since ``mcse`` is itself an estimate.
    """
    count, n = chains.shape
    for wanted in (16, 32, 64):
        size = n // max(1, wanted // count)
        if size >= 20:
            freedom = count * (n // size) - 1
            ratio = batch_mcse(chains, size) / mcse
            if ratio**2 > 1.5 * chdtri(freedom, 0.001) / freedom:
                return ratio
    return None
