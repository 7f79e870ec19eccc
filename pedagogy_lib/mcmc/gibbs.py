r"""The Gibbs update: draw one block afresh from its full conditional,

.. math:: x_B \sim \pi(\,\cdot \mid x_{-B}),

and leave the other coordinates alone. Nothing is ever rejected.
"""

from copy import copy
from typing import Self

import numpy as np

from .._door import Function, Run, UserFunction, require_arguments
from .block import Block, BlockLike, label_on
from .kernel import Kernel, Move, State


class Gibbs(Kernel):
    """Redraw a block from its full conditional. Join one for each block with ``Cycle``.

    Parameters
    ----------
    conditional
        ``conditional(x, rng)`` gets the whole state and returns new values for ``x[block]``.
        States are floats, so write ``int(x[k])`` to index with a discrete coordinate.
    block
        The coordinates to update: an index, a list of them or a slice.
    vectorized
        True if ``conditional`` takes an ``(n, d)`` array and draws for all n rows at once.

    Examples
    --------
    Two standard normals with correlation 0.8:

    >>> import pedagogy_lib as mc
    >>> first = mc.Gibbs(lambda x, rng: rng.normal(0.8 * x[1], 0.6), block=0)
    >>> second = mc.Gibbs(lambda x, rng: rng.normal(0.8 * x[0], 0.6), block=1)
    >>> trace = mc.sample(mc.Cycle(first, second), start=[0, 0], draws=5000, seed=1)
    >>> print(trace.draws.std().round(1))
    1.0
    """

    def __init__(
        self, conditional: Function, block: BlockLike, *, vectorized: bool = False
    ) -> None:
        require_arguments(conditional, "conditional", "x", "rng")
        self.conditional, self.block, self.vectorized = conditional, block, vectorized

    def step(self, state: State, rng: np.random.Generator) -> tuple[State, list[Move]]:
        x = state.position
        y = self._block.replace(x, self._conditional.draw(x, rng))
        return State(y), [Move(self, self._block, x, y, np.ones(len(x), dtype=bool))]

    _block: Block
    _conditional: UserFunction

    def prepare(self, run: Run) -> Self:
        ready = copy(self)
        ready._block = Block(self.block, run.dimension, run.labels)
        ready._conditional = UserFunction(
            self.conditional,
            f"The conditional of {self.label}",
            run,
            self.vectorized,
            ready._block.size,
        )
        ready._conditional.check_vectorized_draws()
        return ready

    @property
    def label(self) -> str:
        return label_on("Gibbs", self.block)
