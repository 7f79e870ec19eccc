r"""A mixture of proposals, :math:`q(y \mid x) = \sum_i w_i\, q_i(y \mid x)`.

Whichever part drew :math:`y`, the ratio uses the whole sum. That costs more than a ``Mixture`` of
kernels, and accepts at least as often.
"""

from typing import Any, Self

import numpy as np

from ..._door import LogDensity, Run
from ..._inputs import Array
from ..block import Block
from ..choice import as_weights, choose, require_parts
from .base import BaseProposal
from .custom import as_proposal


class ProposalMixture(BaseProposal):
    """Draw from one of several proposals, picked at random.

    Parameters
    ----------
    *proposals
        All continuous or all discrete. Their densities are added together, so the log density of
        a ``Proposal`` of your own must be normalised here, with every constant kept.
    weights
        The chances of picking each, up to a constant. Equal by default.

    Examples
    --------
    >>> from scipy import stats
    >>> import pedagogy_lib as mc
    >>> local, anywhere = mc.RandomWalk(scale=0.5), mc.Independence(stats.norm(0, 10))
    >>> mc.ProposalMixture(local, anywhere, weights=[9, 1]).weights
    array([0.9, 0.1])
    """

    def __init__(self, *proposals: object, weights: Any = None) -> None:
        require_parts(proposals, "ProposalMixture", "proposals")
        self.proposals = tuple(as_proposal(proposal) for proposal in proposals)
        self.weights = as_weights(weights, len(proposals))
        self.symmetric = all(proposal.symmetric for proposal in self.proposals)

    def draw(self, x: Array, rng: np.random.Generator) -> Array:
        candidates = np.array([proposal.draw(x, rng) for proposal in self.proposals])
        return candidates[choose(self.weights, len(x), rng), np.arange(len(x))]

    def log_density(self, new: Array, x: Array) -> Array:
        terms = [
            np.log(weight) + proposal.log_density(new, x)
            for weight, proposal in zip(self.weights, self.proposals, strict=True)
            if weight > 0
        ]
        # NaN is what a formula such as -log(y) - y gives for a y that only another part draws.
        return np.logaddexp.reduce(np.where(np.isnan(terms), -np.inf, terms))

    def prepare(self, run: Run, block: Block, vectorized: bool) -> Self:
        ready = super().prepare(run, block, vectorized)
        ready.proposals = tuple(part.prepare(run, block, vectorized) for part in self.proposals)
        return ready

    def check_start(self, log_pi: LogDensity) -> None:
        for proposal in self.proposals:
            proposal.check_start(log_pi)
