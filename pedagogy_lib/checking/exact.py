"""The edge between a user's ``exact(n, rng)`` and the checks."""

import inspect
import math
from collections.abc import Callable
from typing import Any

import numpy as np

from .._door import require_arguments
from .._inputs import Array, as_floats, show

Exact = Callable[[int, np.random.Generator], Any]


class ExactDraws:
    """A user's source of exact draws, as a function from n to a checked ``(n, d)`` array."""

    def __init__(self, exact: Exact, rng: np.random.Generator) -> None:
        require_arguments(exact, "exact", "n", "rng")
        self._exact, self._rng = exact, rng
        first, second = self._draw(211), self._draw(211)
        self.scalar, self.dimension = first.ndim == 1, first[0].size
        require_fresh(first, second, "exact(n, rng)")

    def __call__(self, n: int) -> Array:
        wanted = max(n, 2)  # SciPy drops the first axis of a single multivariate draw
        return self._draw(wanted).reshape(wanted, self.dimension)[:n]

    def _draw(self, n: int) -> Array:
        draws = as_floats(self._exact(n, self._rng), "What exact(n, rng) returns")
        if draws.ndim not in (1, 2) or len(draws) != n or not draws.size:
            swapped = draws.ndim == 2 and draws.shape[1] == n
            raise ValueError(
                f"exact({n}, rng) returned shape {draws.shape}, but it must return one row a draw: "
                f"shape ({n},) or ({n}, d). {'Transpose it.' if swapped else 'Pass size=n.'}"
            )
        require_finite(draws, "exact(n, rng)")
        return draws


def require_finite(draws: Array, call: str) -> None:
    """Catch NaN and infinity, which have no rank."""
    for value in draws[~np.isfinite(draws)][:1]:
        raise ValueError(f"{call} returned {show(value)} among its draws. Each must be finite.")


def require_fresh(first: Array, second: Array, call: str) -> None:
    """Catch a function that sets its own seed. Only draws with few values can repeat by chance."""
    if np.array_equal(first, second) and _log_orderings(first) > 30:
        raise ValueError(
            f"{call} returned the same draws twice, but the test needs new ones each time. "
            "Draw with the rng that it is given, and set no seed inside it."
        )


def _log_orderings(rows: Array) -> float:
    """The log of the number of distinct orders in which the rows could have come."""
    _, counts = np.unique(rows, axis=0, return_counts=True)
    return math.lgamma(len(rows) + 1) - sum(math.lgamma(count + 1) for count in counts)


def accepts(function: Callable[..., Any], /, *args: Any, **kwargs: Any) -> bool:
    """Whether the function's signature allows these arguments."""
    try:
        inspect.signature(function).bind(*args, **kwargs)
    except ValueError:  # some compiled functions do not publish a signature
        return True
    except TypeError:
        return False
    return True
