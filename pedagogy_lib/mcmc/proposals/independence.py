r"""The independence proposal, :math:`q(y \mid x) = q(y)`.

The ratio is :math:`w(y) / w(x)` for the importance weight :math:`w = \pi / q`, so the chain sticks
wherever :math:`w` is large. Give :math:`q` heavier tails than the target.
"""

from typing import Any, Self

import numpy as np

from ..._distributions import as_distribution
from ..._door import LogDensity, Run
from ..._inputs import Array, show, warn
from ..block import Block
from .base import BaseProposal


class Independence(BaseProposal):
    """A fresh draw from one fixed distribution, wherever the chain is.

    Parameters
    ----------
    distribution
        A SciPy distribution with as many coordinates as the kernel moves, continuous or discrete.

    Examples
    --------
    With the target itself as the proposal, every move is accepted:

    >>> from scipy import stats
    >>> import pedagogy_lib as mc
    >>> kernel = mc.MetropolisHastings(lambda x: -abs(x), mc.Independence(stats.laplace()))
    >>> mc.sample(kernel, start=0, draws=100, seed=1).acceptance_rate
    1.0
    """

    def __init__(self, distribution: Any) -> None:
        self.distribution, self._law = distribution, as_distribution(distribution)

    def draw(self, x: Array, rng: np.random.Generator) -> Array:
        return self._law.draw(len(x), rng).reshape(len(x), -1).astype(float)

    def log_density(self, new: Array, x: Array) -> Array:
        return self._law.log_density(new)

    def prepare(self, run: Run, block: Block, vectorized: bool) -> Self:
        if self._law.dimension != block.size:
            raise ValueError(
                f"The distribution has dimension {self._law.dimension}, but the kernel moves "
                f"{block.size} coordinates. Make the two agree: scipy.stats.norm([0, 0], 2) and "
                "multivariate_normal draw vectors, and block= picks coordinates."
            )
        return super().prepare(run, block, vectorized)

    def check_start(self, log_pi: LogDensity) -> None:
        start = self.block.of(self.run.start)
        for chain in np.flatnonzero(self._law.log_density(start) == -np.inf)[:1]:
            warn(
                f"Chain {chain} starts at {show(start[chain])}, which the independence proposal "
                "never draws, so that proposal alone can never move it. Choose a distribution "
                "that covers the whole of the target's support."
            )
