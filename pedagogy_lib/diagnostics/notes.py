"""Notes on faults that R-hat and the ESS let pass. ``docs/summary.md`` has their error rates."""

from collections.abc import Iterator, Mapping

import numpy as np

from .._inputs import Array
from .dependence import move_together, repeats_a_path, understatement
from .draws import unit_of
from .shapes import arrivals, atom, has_several_modes, is_whole, pressed_bound

# The words before and after the names of the parameters
NOTES = {
    "bound": (
        "The draws press against a bound for ",
        ". Check the sign of the log density, and whether the bounds are too tight.",
    ),
    "copies": (
        "The chains are copies, wholly or in part, for ",
        ", so the ESS, MCSE and R-hat look better than they are. Give each run its own seed.",
    ),
    "atom": (
        "The chains keep returning to one exact value of ",
        ", which a continuous parameter never does. Unless that value is meant to have a "
        "probability of its own, look for a proposal that is clipped: reject such moves instead.",
    ),
    "modes": (
        "There are several modes in ",
        ", so do not rely on the mean, sd and interval to describe the draws. Plot a histogram, "
        "and report each mode.",
    ),
    "batches": (
        "Long batches contradict the MCSE of ",
        ". The chains have a slow part that the ESS misses. Run longer, and use "
        "mcse(x, 'batch', batch_size=...) with batches a quarter of a chain long.",
    ),
}


def faults(
    chains: Array, row: Mapping[str, float], bounds: Array | None
) -> Iterator[tuple[str, str]]:
    """The keys of the notes that one parameter needs, each with a detail to follow its name."""
    if bounds is not None and (bound := pressed_bound(chains, *bounds)) is not None:
        yield "bound", f" (at {bound:g})"
    unit, is_continuous = unit_of(chains), not is_whole(chains)
    scaled, path = chains / unit, arrivals(chains)
    values, visits = np.unique(path, return_counts=True)
    if move_together(scaled) or (is_continuous and repeats_a_path(path, len(values))):
        yield "copies", ""
        return  # the other tests take the chains to be independent
    if is_continuous:
        if (value := atom(values, visits)) is not None:
            yield "atom", f" ({(chains == value).mean():.1%} of the draws are {value:zg})"
        elif has_several_modes(scaled, min(row["ess_bulk"], row["ess_tail"])):
            yield "modes", ""
    if row["mcse"] > 0 and (ratio := understatement(scaled, row["mcse"] / unit)):
        yield "batches", f" (they give {ratio:.1f} times as much)"
