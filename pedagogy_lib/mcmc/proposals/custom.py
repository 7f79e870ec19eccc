"""A reader's own proposal, from a draw and its log density."""

from typing import Self

import numpy as np

from ..._door import Function, Run, UserFunction, require_arguments
from ..._inputs import Array, show
from ..block import Block
from .base import BaseProposal


class Proposal(BaseProposal):
    """Your own proposal.

    Parameters
    ----------
    draw
        ``draw(x, rng)`` returns a proposed point y.
    log_density
        ``log_density(y, x)`` returns log q(y | x). Terms free of both x and y may be left out,
        except in a ``ProposalMixture``.
    symmetric
        Say True, in place of giving a log density, if q(y | x) = q(x | y).
    whole_state
        Under a kernel with ``block=``, x and y are the block's values alone. With
        ``whole_state=True`` x is the whole state, so the proposal may depend on the rest of it.

    Examples
    --------
    An exponential whose mean is the current value:

    >>> import numpy as np
    >>> import pedagogy_lib as mc
    >>> proposal = mc.Proposal(
    ...     draw=lambda x, rng: rng.exponential(x),
    ...     log_density=lambda y, x: -np.log(x) - y / x,
    ... )
    >>> gamma = mc.MetropolisHastings(lambda x: 2 * np.log(x) - x, proposal)
    >>> round(mc.sample(gamma, start=1, draws=5000, seed=1).draws.mean())
    3
    """

    def __init__(
        self,
        draw: Function,
        log_density: Function | None = None,
        *,
        symmetric: bool = False,
        whole_state: bool = False,
    ) -> None:
        require_arguments(draw, "draw", "x", "rng")
        if log_density is not None:
            require_arguments(log_density, "log_density", "y", "x")
        elif not symmetric:
            raise TypeError(
                "The proposal has no log density, so the Hastings term cannot be computed. Give "
                "log_density(y, x), or say symmetric=True if q(y | x) = q(x | y)."
            )
        self._functions = draw, log_density
        self.symmetric, self.whole_state = symmetric, whole_state

    def draw(self, x: Array, rng: np.random.Generator) -> Array:
        new = self._draw(self._given(x), rng)
        for row in np.flatnonzero(np.isnan(new).any(axis=1))[:1]:
            raise ValueError(
                f"The proposal's draw returned {show(new[row])} from "
                f"{self.run.show(x[row])}. It must return numbers wherever a chain can be."
            )
        return new

    def log_density(self, new: Array, x: Array) -> Array:
        if self._log_density is None:
            raise TypeError("A proposal's log density is needed here. Give it log_density(y, x).")
        return self._log_density(new, self._given(x))

    def _given(self, x: Array) -> Array:
        return x if self.whole_state else self.block.of(x)

    _draw: UserFunction
    _log_density: UserFunction | None = None

    def prepare(self, run: Run, block: Block, vectorized: bool) -> Self:
        ready = super().prepare(run, block, vectorized)
        draw, log_density = self._functions
        given = None if self.whole_state else block.indices
        ready._draw = UserFunction(draw, "The proposal's draw", run, vectorized, block.size)
        ready._draw.check_vectorized_draws(given)
        if log_density is not None:
            role = "The proposal's log density"
            ready._log_density = UserFunction(log_density, role, run, vectorized)
            ready._log_density.check_vectorized(block.indices, given)
        return ready


def as_proposal(proposal: object) -> BaseProposal:
    """Take one of the library's proposals, or any object with ``draw`` and ``log_density``."""
    if isinstance(proposal, BaseProposal):
        return proposal
    if isinstance(proposal, type):
        raise TypeError(f"proposal is the class {proposal.__name__}. Call it to make a proposal.")
    if not hasattr(proposal, "draw"):
        raise TypeError(
            f"proposal is {show(proposal)}, which is not a proposal. Pass RandomWalk(scale=...), "
            "Independence(distribution), or your own as Proposal(draw, log_density)."
        )
    return Proposal(
        proposal.draw,
        getattr(proposal, "log_density", None),
        symmetric=getattr(proposal, "symmetric", False),
    )
