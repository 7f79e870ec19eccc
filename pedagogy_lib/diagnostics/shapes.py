"""Shapes that a mean and an sd hide: several modes, an atom, a pile against a bound.

``chains`` is always one parameter's ``(chain, draw)`` array.
"""

import numpy as np

from .._inputs import Array

VALLEY = 3  # how many times as dense as the valley between them two modes must be
FEWEST = 20  # effective draws, below which a window says little about the density


def arrivals(chains: Array) -> Array:
    """The values that the chains moved to, in order. A rejected move adds nothing."""
    return chains[:, 1:][chains[:, 1:] != chains[:, :-1]]


def is_whole(chains: Array) -> bool:
    return bool(np.all(chains == np.round(chains)))


def atom(values: Array, visits: Array) -> float | None:
    """A value that the chains keep coming back to, although nearly all others occur only once.

    The chains arrived ``visits[i]`` times at ``values[i]``.
    """
    if len(values) < 20 or np.mean(visits == 1) < 0.9:
        return None
    return float(values[visits.argmax()]) if visits.max() >= max(10, visits.sum() / 1000) else None


def has_several_modes(chains: Array, ess: float) -> bool:
    """Is there a deep valley in the density, with a peak on each side?

    Slide a window that holds a fixed share of the sorted draws. It is narrow where the density is
    high, so a valley is a wide window with a narrow one somewhere to its left and to its right.
    With m effective draws in a window, the log of its width has a standard error near 1/√m.
    """
    x = np.sort(chains, axis=None)
    distinct = np.concatenate([[0], np.cumsum(x[1:] > x[:-1])])
    marks = np.linspace(0, x.size - 1, 401).astype(np.int64)
    x, distinct = x[marks], distinct[marks]
    for span in (4, 10, 20, 40):  # windows that hold 1%, 2.5%, 5% and 10% of the draws
        m = ess * span / 400
        if m >= FEWEST:
            width = x[span:] - x[:-span]
            # A few values, repeated many times, make a narrow window but not a peak.
            peak = np.where(distinct[span:] - distinct[:-span] >= FEWEST, width, np.inf)
            left, right = np.minimum.accumulate(peak), np.minimum.accumulate(peak[::-1])[::-1]
            if np.any(width > VALLEY * np.exp(2.5 / np.sqrt(m)) * np.maximum(left, right)):
                return True
    return False


def pressed_bound(chains: Array, low: float, high: float) -> float | None:
    """The end of a finite range that the draws are squeezed against, if there is one.

    Where a density is cut off while still climbing steeply, the distance to the bound is small and
    nearly exponential, so its mean is near its sd; a half-normal's is 1.32 sds. Right models do the
    same at a natural limit, so zero, a lone bound and the ends of (0, 1) are never reported.
    """
    if not np.isfinite(high - low) or (low, high) == (0, 1):
        return None
    above, below = (chains - low) / (high - low), (high - chains) / (high - low)
    gap = np.minimum(above, below)
    bound = low if np.mean(above < below) > 0.5 else high
    is_close = 0 <= gap.mean() < 0.03 * min(1, abs(bound) / (high - low))
    return float(bound) if is_close and gap.mean() < 1.2 * gap.std() else None
