"""Plain Monte Carlo: the average of independent values, and how far off it may be."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special

from .._batches import batches
from .._inputs import Array, as_floats, show, warn
from .tails import heavy_tail


@dataclass(frozen=True, repr=False)
class Estimate:
    """A Monte Carlo estimate. It prints with as many digits as its error allows.

    Attributes
    ----------
    value, standard_error
        Two numbers, or two arrays if several quantities were estimated together.
    degrees_of_freedom
        Of the standard error: n - 1 for an average of n values.

    Examples
    --------
    >>> Estimate(3.14159, 0.0123)
    3.142 ± 0.012
    """

    value: Any
    standard_error: Any
    degrees_of_freedom: float = math.inf

    def interval(self, level: float = 0.95) -> tuple[Any, Any]:
        """The confidence interval value ± t × standard error.

        t is Student's quantile, which at the 95% level is 1.96 for all but small samples.
        """
        chance = as_floats(level, "level")
        if chance.ndim or not 0 < chance < 1:
            raise ValueError(f"level is {show(level)}. Give a number between 0 and 1, like 0.95.")
        t = -float(special.stdtrit(self.degrees_of_freedom, (1 - chance) / 2))
        return self.value - t * self.standard_error, self.value + t * self.standard_error

    def __float__(self) -> float:
        return float(self.value)

    def __repr__(self) -> str:
        texts = map(_rounded, np.ravel(self.value), np.ravel(self.standard_error))
        return f"[{', '.join(texts)}]" if np.ndim(self.value) else next(texts)


def estimate(values: Any) -> Estimate:
    r"""Estimate an expectation from independent values :math:`h(X_1), \dots, h(X_n)`.

    The estimate is their mean. Its standard error is :math:`s / \sqrt{n}`, with s their standard
    deviation. That formula is wrong for the draws of a Markov chain, which need ``mcse``. There is
    a warning where it visibly fails: if the variance looks infinite, or an event never happened.

    Parameters
    ----------
    values
        n numbers, or an ``(n, k)`` array to estimate k expectations.

    Examples
    --------
    >>> import pedagogy_lib as mc
    >>> mc.estimate([1, 2, 3, 4, 5])
    3.00 ± 0.71
    """
    h = _as_values(values)
    result = average(h)
    for column in h.reshape(len(h), -1).T:
        if doubt := never_varied(column) or heavy_tail(_deviations(column)):
            warn(f"The standard error cannot be trusted: {doubt}.")
            break
    return result


def average(h: Array) -> Estimate:
    """The mean and its standard error, unchecked."""
    n, unit = len(h), scale_of(h)
    # In batches: with millions of values, a copy of them all costs more than the arithmetic.
    parts = list(batches(n, h[0].size))
    mean = sum(np.sum(h[rows] / unit, axis=0) for rows in parts) / n
    variance = sum(np.sum((h[rows] / unit - mean) ** 2, axis=0) for rows in parts) / (n - 1)
    standard_error = np.sqrt(variance / n)
    return in_units(unit, mean, standard_error, n - 1)


def scale_of(h: Array) -> Array:
    """A power of two near each column's size. Dividing by it keeps squares in range, exactly."""
    return np.ldexp(0.5, np.frexp(np.maximum(h.max(axis=0), -h.min(axis=0)))[1])


def in_units(unit: Any, value: Any, standard_error: Any, degrees_of_freedom: float) -> Estimate:
    """An estimate multiplied by ``unit``, with single numbers as Python floats."""
    pair = unit * value, unit * standard_error
    value, standard_error = pair if np.ndim(value) else map(float, pair)
    return Estimate(value, standard_error, degrees_of_freedom)


def never_varied(h: Array) -> str:
    """A finding if h looks like the indicator of an event that never, or always, happened."""
    if h[0] in (0, 1) and np.all(h == h[0]):
        return (
            f"all {len(h):,} values are {h[0]:g}, which does not show that no other can occur. "
            "For a rare event, use importance_sample with normalized=True and a proposal near it"
        )
    return ""


def _deviations(h: Array) -> Array:
    """Distances from the median, which a few thousand of the values locate well enough."""
    deviations = h - np.median(h[:: 1 + len(h) // 4096])
    return np.abs(deviations, out=deviations)


def _as_values(values: Any) -> Array:
    h = as_floats(values, "values")
    if h.ndim not in (1, 2) or len(h) < 2 or h.size == 0:
        raise ValueError(
            f"values has shape {h.shape}. A standard error needs two or more values, "
            "as (n,) or, for k quantities, as (n, k)."
        )
    for where in np.argwhere(~np.isfinite(h))[:1]:
        raise ValueError(
            f"values{where.tolist()} is {h[tuple(where)]}, so there is no average. Find out why: "
            "dropping such values would bias the estimate."
        )
    if h.ndim == 2 and h.shape[1] > max(100, 10 * len(h)):
        warn(f"values has shape {h.shape}, and its axes look swapped: each row is one draw.")
    return h


def _rounded(value: float, error: float) -> str:
    """The error to two digits, and the value to the same decimal place."""
    if not (0 < error < math.inf and math.isfinite(value)):
        return f"{value:.6g} ± {error:g}"
    place = math.floor(math.log10(error)) - 1
    size = math.floor(math.log10(max(abs(value), error)))
    if size >= -4 and -15 <= place <= 0:
        return f"{value:.{-place}f} ± {error:.{-place}f}"
    return f"{value:.{min(size - place, 15)}e} ± {error:.1e}"
