"""Batches of independent draws, and the densities at them.

Draws are made a batch at a time, so that the memory a function needs does not grow with the number
of draws, and so that Ctrl-C can keep the batches already made.
"""

from collections.abc import Iterator

import numpy as np

from ._distributions import Distribution
from ._door import Function, LogDensity, Run, listening
from ._door.run import ROLE
from ._door.signatures import gaps_in_data
from ._inputs import Array, show
from ._progress import progress


def batch_size(dimension: int = 1) -> int:
    """How many points to handle at once: few enough to stay in the processor's cache."""
    return max(256, 2**15 // dimension)


def batches(n: int, dimension: int = 1) -> Iterator[slice]:
    """Slices that cover ``range(n)``, with a progress bar if they prove slow."""
    size = batch_size(dimension)
    for i in progress(-(-n // size), unit="batch"):
        yield slice(i * size, min(n, (i + 1) * size))


class Densities:
    """The log densities of a target and a proposal at the proposal's draws, checked."""

    def __init__(self, log_density: Function, proposal: Distribution) -> None:
        self.run = Run(np.empty((0, proposal.dimension)), scalar=not proposal.shape)
        self.target, self.proposal = LogDensity(log_density, self.run, None), proposal
        self.target.warn_if_deaf()
        self._is_first = True

    def __call__(self, x: Array) -> tuple[Array, Array]:
        with listening():
            log_pi = self.target(x)
        if self._is_first and self.run.undefined.get(ROLE, [0])[0] == len(x):
            self._explain_nan()
        self._is_first, log_q = False, self.proposal.log_density(x)
        for row in np.flatnonzero(~(log_q > -np.inf))[:1]:
            raise ValueError(
                f"The proposal drew x = {show(x[row])}, where its own log density is {log_q[row]}. "
                "Its parameters may be too extreme for floating point; choose milder ones."
            )
        return log_pi, log_q

    def _explain_nan(self) -> None:
        """With no start at which to try it, a broken density shows as NaN at every draw."""
        gaps = gaps_in_data(self.target.function)
        if error := self.target.raw.error or (gaps and ValueError(f"{ROLE} is always NaN. {gaps}")):
            self.run.forget()
            raise error
