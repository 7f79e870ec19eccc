"""Which coordinates each kernel and each move changes, by name, for legends and captions."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from ...diagnostics.draws import listed
from ...mcmc import Gibbs, Hamiltonian, MetropolisHastings, Slice
from ...mcmc.block import Block
from ...mcmc.kernel import Kernel, Move

MOST_LISTED = 3


def named(indices: Sequence[int], names: Sequence[str]) -> str:
    """The names of some coordinates, as a range if many of them run on.

    Examples
    --------
    >>> named([1, 2, 3, 4], "abcdef")
    'b … e'
    >>> named([0, 2, 3, 5], "abcdef")
    'a, c and 2 others'
    """
    if len(indices) > MOST_LISTED and np.all(np.diff(indices) == 1):
        return f"{names[indices[0]]} … {names[indices[-1]]}"
    return listed((names[i] for i in indices), MOST_LISTED) if indices else ""


def named_label(label: str, part: Kernel, names: Sequence[str]) -> str:
    """A library kernel's label, with its coordinates named and not numbered."""
    if not isinstance(part, Gibbs | Hamiltonian | MetropolisHastings | Slice) or part.block is None:
        return label
    on = " on " + named(Block(part.block, len(names)).indices.tolist(), names)
    return re.sub(r" on [^#]*?(?= #|$)", lambda _: on, label)


def changes(moves: list[Move], shown: list[int], names: Sequence[str]) -> dict[str, Any] | None:
    """What each move set out to change; None if that is always the whole picture and no more.

    Move i has ``blocks[which[i]]``, which gives the axes that it changes and the names of what it
    changes out of view. Where that is one coordinate, ``unseen[i]`` is the value proposed for it.
    """
    if len(shown) == len(names) and all(move.block.size == len(names) for move in moves):
        return None
    which, unseen = np.empty(len(moves), dtype=np.int32), np.full(len(moves), np.nan)
    numbers: dict[Block, int] = {}
    hidden: list[list[int]] = []
    for i, move in enumerate(moves):
        if move.block not in numbers:
            numbers[move.block] = len(hidden)
            hidden.append([j for j in move.block.indices.tolist() if j not in shown])
        which[i] = numbers[move.block]
        if len(hidden[which[i]]) == 1:
            unseen[i] = move.proposed[0, hidden[which[i]][0]]
    blocks = [
        {
            "axes": [axis for axis, index in enumerate(shown) if index in block.indices],
            "hidden": named(out_of_view, names),
        }
        for block, out_of_view in zip(numbers, hidden, strict=True)
    ]
    return {"blocks": blocks, "which": which, "unseen": unseen}
