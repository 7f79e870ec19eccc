"""The quantile method: if U is uniform on (0, 1), then F⁻¹(U) has distribution function F."""

import numpy as np

from .._batches import batches
from .._door import Function, UserFunction, listening
from .._inputs import Array, Seed, as_count, as_generator, require_memory
from .._progress import warn_interrupted


def quantile_sample(quantile: Function, n: int, *, seed: Seed = None) -> Array:
    r"""Draw :math:`X = F^{-1}(U)`, n times.

    Ctrl-C returns the draws made so far.

    Parameters
    ----------
    quantile
        The function :math:`F^{-1}`. It gets numbers strictly between 0 and 1, in an array if it
        can take one.
        ``invert_cdf`` makes one from F.
    n
        How many draws to make.
    seed
        A whole number or a ``numpy.random.Generator``.

    Returns
    -------
    numpy.ndarray
        The n draws: integers if ``quantile`` returns integers.

    Examples
    --------
    >>> import numpy as np
    >>> import pedagogy_lib as mc
    >>> draws = mc.quantile_sample(lambda u: -np.log(1 - u) / 2, 10_000, seed=1)  # Exp(2)
    >>> print(draws.mean().round(1))
    0.5
    """
    inverse, n, rng = UserFunction(quantile, "quantile"), as_count(n, "n"), as_generator(seed)
    inverse.integers = True
    require_memory(8 * n, f"Keeping {n:,} draws", "Draw and summarise them in smaller batches.")

    draws, count = np.empty(0), 0
    try:
        for batch in batches(n):
            u = np.maximum(rng.random(batch.stop - batch.start), 2.0**-54)  # never exactly 0
            with listening():
                x = inverse(u)

            _require_finite(x, u)
            if count == 0:
                draws = np.empty(n, dtype=np.result_type(x, np.int64))
            draws = draws.astype(np.result_type(draws, x), copy=False)
            draws[batch], count = x, batch.stop
    except KeyboardInterrupt as interrupt:
        warn_interrupted(interrupt, count, n)
    return draws[:count]


def _require_finite(x: Array, u: Array) -> None:
    for i in np.flatnonzero(~np.isfinite(x))[:1]:
        raise ValueError(
            f"quantile returned {x[i]} at u = {u[i]}, but a quantile is finite for 0 < u < 1. "
            "Check the formula. Far in an upper tail F rounds to 1, so invert 1 - F there instead."
        )
