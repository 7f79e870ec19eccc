"""The coordinates that a kernel updates."""

from collections.abc import Sequence
from typing import TypeAlias

import numpy as np

from .._inputs import Array, show
from .._labels import Labels

BlockLike: TypeAlias = int | slice | Sequence[int] | Array | None


class Block:
    """Some of the ``dimension`` coordinates: an index, a list of them, a slice, or None for all."""

    def __init__(self, block: BlockLike, dimension: int, labels: Labels | None = None) -> None:
        self.indices = _indices(block, dimension)
        self.labels = labels and tuple(labels[i] for i in self.indices)
        self.size = len(self.indices)
        self.is_everything = np.array_equal(self.indices, np.arange(dimension))

    def of(self, x: Array) -> Array:
        """The block's columns of ``x``."""
        return x if self.is_everything else x[:, self.indices]

    def replace(self, x: Array, values: Array) -> Array:
        """``x`` with new values in the block's columns; ``x`` itself is left alone."""
        if self.is_everything:
            return values
        y = x.copy()
        y[:, self.indices] = values
        return y


def _indices(block: BlockLike, dimension: int) -> Array:
    everything = np.arange(dimension)
    if block is None:
        return everything
    try:
        chosen = everything[block] if isinstance(block, slice) else np.atleast_1d(block)
        if chosen.size and (chosen.ndim != 1 or chosen.dtype.kind not in "iu"):
            raise TypeError
    except (TypeError, ValueError):
        raise TypeError(
            f"block is {show(block)}. Give a coordinate's index, a list of them, or a slice."
        ) from None
    if isinstance(block, slice):
        in_range = all(abs(end or 0) <= dimension for end in (block.start, block.stop))
    else:
        in_range = bool(np.all((-dimension <= chosen) & (chosen < dimension)))
    if not in_range:
        raise ValueError(
            f"block {show(block)} is out of range: the state has {dimension} coordinates. "
            f"Use indices from 0 to {dimension - 1}."
        )
    if not chosen.size or len(set(everything[chosen])) < chosen.size:
        raise ValueError(
            f"block {show(block)} is empty or repeats a coordinate. Name each one once."
        )
    return everything[chosen]


def label_on(name: str, block: BlockLike) -> str:
    """A kernel's label, such as "Gibbs on [0, 1]"."""
    if isinstance(block, slice):
        ends = (block.start, block.stop) + (() if block.step is None else (block.step,))
        return f"{name} on {':'.join('' if end is None else str(end) for end in ends)}"
    return name if block is None else f"{name} on {show(block)}"
