r"""A random walk on the log scale, :math:`y = x e^{\sigma z}` with :math:`z` standard normal.

It is not symmetric: :math:`q(x \mid y) / q(y \mid x) = y / x` for each coordinate.
"""

from typing import Any, Self

import numpy as np

from ..._door import Run
from ..._inputs import Array, show
from ..block import Block
from ..scale import as_scale, for_block
from .base import BaseProposal
from .steps import normal_log_density


class Multiplicative(BaseProposal):
    """Multiply a positive parameter by a random factor, so that it stays positive.

    Parameters
    ----------
    scale
        The standard deviation of the factor's log: one number, or one for each coordinate.

    Examples
    --------
    >>> import numpy as np
    >>> import pedagogy_lib as mc
    >>> gamma = mc.MetropolisHastings(lambda x: 2 * np.log(x) - x, mc.Multiplicative(1.4))
    >>> round(mc.sample(gamma, start=1, draws=5000, seed=1).draws.mean())
    3
    """

    def __init__(self, scale: Any) -> None:
        self.scale = as_scale(scale)

    def draw(self, x: Array, rng: np.random.Generator) -> Array:
        old = self.block.of(x)
        return old * np.exp(self.scale * rng.standard_normal(old.shape))

    def log_density(self, new: Array, x: Array) -> Array:
        factor = new / self.block.of(x)
        log_q = normal_log_density(np.log(factor), self.scale) - np.log(abs(new)).sum(axis=1)
        return np.where((factor > 0).all(axis=1), log_q, -np.inf)

    def prepare(self, run: Run, block: Block, vectorized: bool) -> Self:
        start = block.of(run.start)
        for chain in np.flatnonzero((start <= 0).any(axis=1))[:1]:
            raise ValueError(
                f"Chain {chain} starts at {show(start[chain])}, but a multiplicative step can "
                "neither leave zero nor change a sign. Start above zero, and use block= to pick "
                "the positive parameters."
            )
        ready = super().prepare(run, block, vectorized)
        ready.scale = for_block(self.scale, block)
        return ready
