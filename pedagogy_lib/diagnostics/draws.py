"""The edge between a user's draws and the diagnostics.

Each diagnostic is a plain function of one parameter's ``(chain, draw)`` array. The code here reads
whatever was passed, sets aside parameters that cannot be judged, and applies it to the rest.
"""

from collections.abc import Callable, Iterable, Iterator
from copy import copy
from typing import Any

import numpy as np

from .._inputs import Array, as_floats, as_names, warn
from ..mcmc.trace import Trace
from .labelled import without_labels

MIN_DRAWS = 4  # two in each half of a chain: the fewest that have a variance


def as_trace(x: Any, names: Iterable[str] | None = None) -> Trace:
    """Draws in any form that ``summary`` takes, as a Trace."""
    x = without_labels(x)
    if isinstance(x, Trace):
        trace = copy(x)
        trace.names = x.names if names is None else as_names(names, len(x.names))
        return trace
    is_ready = type(x) is np.ndarray and x.dtype == float  # only read, so not worth copying
    draws = x if is_ready else as_floats(x, "The draws")
    if not 1 <= draws.ndim <= 3 or not draws.size:
        raise ValueError(
            f"The draws have shape {draws.shape}. Pass a Trace, or an array with axes (draw,), "
            "(chain, draw) or (chain, draw, parameter), none of them empty."
        )
    if draws.ndim > 1 and draws.shape[0] >= 4 * draws.shape[1]:
        warn(
            f"The axes look swapped: shape {draws.shape} is read as {draws.shape[0]:,} chains of "
            f"{draws.shape[1]:,} draws. If the columns are chains, pass x.swapaxes(0, 1); if they "
            "are the parameters of one chain, x[None]. If the shape is meant, wrap it in a Trace."
        )
    return Trace(np.atleast_3d(draws), names)


def parameters(trace: Trace) -> Iterator[Array]:
    """Each parameter's (chain, draw) array, contiguous in memory, which makes sorting quick."""
    for first in range(0, len(trace.names), 8):  # eight floats are fetched for the price of one
        yield from trace.draws[:, :, first : first + 8].transpose(2, 0, 1).copy()


def obstacle(chains: Array) -> str | None:
    """Why nothing can be said about one parameter's draws, if that is so."""
    if not np.isfinite(chains).all():
        return "some draws are NaN or infinite. Find the step of the sampler that made them."
    if chains.shape[1] < MIN_DRAWS:
        return f"the chains have fewer than {MIN_DRAWS} draws. Run them for longer."
    half = chains.shape[1] // 2
    if np.all(chains[:, :half] == chains[0, 0]) and np.all(chains[:, -half:] == chains[0, 0]):
        return (
            "the draws are constant. Unless the value is meant to be fixed, the sampler is stuck: "
            "try a smaller step, and check that some kernel updates this coordinate."
        )
    return None


def unit_of(chains: Array) -> float:
    """A power of two to divide by, so that squares of the draws neither overflow nor vanish."""
    return float(np.ldexp(1.0, np.frexp(max(chains.max(), -chains.min()))[1] - 1))


def each_parameter(
    statistic: Callable[[Array], float], x: Any, what: str, *, has_units: bool = False
) -> Any:
    """Apply ``statistic``: one value a parameter, or a float if ``x`` has no parameter axis."""
    x = without_labels(x)
    trace = as_trace(x)
    values = np.full(len(trace.names), np.nan)
    skipped: dict[str, list[str]] = {}
    for i, chains in enumerate(parameters(trace)):
        if reason := obstacle(chains):
            skipped.setdefault(reason, []).append(trace.names[i])
        else:
            unit = unit_of(chains)
            values[i] = statistic(chains / unit) * (unit if has_units else 1)
    if skipped:
        warn(" ".join(f"{what} is NaN for {listed(n)}: {why}" for why, n in skipped.items()))
    return values if isinstance(x, Trace) or np.ndim(x) == 3 else float(values[0])


def listed(names: Iterable[str], most: int = 5) -> str:
    """Names as they would be written in a sentence."""
    words = list(names)
    if len(words) > most:
        words[most - 1 :] = [f"{len(words) - most + 1} others"]
    return words[0] if len(words) == 1 else f"{', '.join(words[:-1])} and {words[-1]}"
