"""The Monte Carlo standard error: how far a chain's average may be from the target's mean."""

import math
from functools import partial
from typing import Any

import numpy as np

from .._inputs import Array, as_count, require_choice
from .draws import each_parameter
from .effective_size import geyer_ess


def mcse(x: Any, method: str = "ess", *, batch_size: int | None = None) -> Any:
    r"""The Monte Carlo standard error of the mean of all the draws.

    .. math:: \mathrm{MCSE} = s / \sqrt{\mathrm{ESS}},

    where :math:`s` is the draws' standard deviation. For the error in an estimate of
    :math:`E\,h(X)`, pass the values of :math:`h`.

    Parameters
    ----------
    x
        A ``Trace``, or an array ``(draw,)``, ``(chain, draw)`` or ``(chain, draw, parameter)``.
        ArviZ data and pandas tables labelled by chain and draw are read as a ``Trace``.
    method
        ``"ess"`` is the formula above, with Geyer's rule. ``"naive"`` puts the number of draws in
        place of the ESS, which is right only if they are independent. ``"batch"`` cuts each chain
        into batches and treats their means as independent.
    batch_size
        The draws in a batch: by default the square root of a chain's length, rounded down. Draws
        left over at the end of a chain are not used.

    Returns
    -------
    float or numpy.ndarray
        The error in each parameter's own units. Its shape, and when it is NaN, are as for ``ess``.

    Examples
    --------
    >>> import numpy as np
    >>> import pedagogy_lib as mc
    >>> x = np.repeat(np.random.default_rng(1).normal(size=2500), 4)
    >>> round(mc.mcse(x), 2), round(mc.mcse(x, method="naive"), 2)
    (0.02, 0.01)
    """
    require_choice(method, "method", METHODS)
    statistic = METHODS[method]
    if batch_size is not None:
        if method != "batch":
            raise ValueError(f"batch_size has no use with method={method!r}. Add method='batch'.")
        statistic = partial(batch_mcse, size=as_count(batch_size, "batch_size"))
    return each_parameter(statistic, x, "The MCSE", has_units=True)


def naive_mcse(chains: Array) -> float:
    return float(chains.std(ddof=1) / np.sqrt(chains.size))


def ess_mcse(chains: Array) -> float:
    return float(chains.std(ddof=1) / np.sqrt(geyer_ess(chains)))


def batch_mcse(chains: Array, size: int | None = None) -> float:
    count, n = chains.shape
    size = size or math.isqrt(n)
    batches = n // size
    if count * batches < 2:
        raise ValueError(
            f"batch_size is {size:,}, which leaves fewer than two batches in chains of {n:,} "
            "draws. Use shorter batches or longer chains."
        )
    means = chains[:, : batches * size].reshape(count, batches, size).mean(axis=2)
    return naive_mcse(means)


METHODS: dict[str, Any] = {"ess": ess_mcse, "naive": naive_mcse, "batch": batch_mcse}
