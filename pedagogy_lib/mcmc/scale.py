"""Step sizes: one number, or one for each coordinate that a kernel moves."""

from typing import Any

import numpy as np

from .._inputs import Array, as_floats, show
from .._labels import in_order, labels_of
from .block import Block


class _Labelled(np.ndarray):
    """Step sizes that came as a Series, and wait to be matched with the start's labels."""

    series: Any = None


def as_scale(value: Any, name: str = "scale") -> Array:
    """Read a step size in a constructor."""
    scale = as_floats(value, name)
    if scale.ndim > 1:
        raise ValueError(
            f"{name} has shape {scale.shape}. Give one number, or one for each coordinate; "
            "a covariance matrix goes in RandomWalk(cov=...)."
        )
    if not np.all((scale > 0) & (scale < np.inf)):
        raise ValueError(
            f"{name} is {show(value)}, but a step size must be a finite number above zero."
        )
    if labels_of(value):
        labelled = scale.view(_Labelled)
        labelled.series = value.copy()
        return labelled
    return scale


def for_block(scale: Array, block: Block, name: str = "scale") -> Array:
    """The step size of each of the block's coordinates."""
    if scale.size not in (1, block.size):
        raise ValueError(
            f"{name} has {scale.size} entries, but the kernel moves {block.size} "
            "coordinates. Give one number, or one for each."
        )
    if (series := getattr(scale, "series", None)) is not None:
        scale = as_floats(in_order(series, name, block.labels), name)
    return np.full(block.size, scale)
