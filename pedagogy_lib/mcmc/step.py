"""A plain function ``step(x, rng) -> x_new`` as a kernel."""

from copy import copy
from typing import Self, TypeAlias

import numpy as np

from .._door import Function, Run, UserFunction, require_arguments
from .._inputs import show
from .block import Block
from .kernel import Kernel, Move, State

KernelLike: TypeAlias = Kernel | Function


class Step(Kernel):
    """Your own step function as a kernel. A step counts as accepted if it moved the chain.

    A plain function is wrapped in this for you; write it out only to say ``vectorized=True``.

    Examples
    --------
    >>> import pedagogy_lib as mc
    >>> def autoregression(x, rng):
    ...     return 0.6 * x + 0.8 * rng.standard_normal(x.shape)
    >>> mc.sample(mc.Step(autoregression, vectorized=True), [0], draws=10, seed=1).draws.shape
    (4, 10, 1)
    """

    def __init__(self, function: Function, *, vectorized: bool = False) -> None:
        hint = "If it is a log density, pass MetropolisHastings(log_density, proposal)."
        require_arguments(function, "step", "x", "rng", hint=hint)
        self.function, self.vectorized = function, vectorized

    def step(self, state: State, rng: np.random.Generator) -> tuple[State, list[Move]]:
        x = state.position
        y = self._call.draw(x, rng)
        return State(y), [Move(self, self._block, x, y, (y != x).any(axis=1))]

    _block: Block
    _call: UserFunction

    def prepare(self, run: Run) -> Self:
        ready = copy(self)
        ready._block = Block(None, run.dimension)
        ready._call = UserFunction(
            self.function, "The step function", run, self.vectorized, run.dimension
        )
        ready._call.check_vectorized_draws()
        return ready

    @property
    def label(self) -> str:
        return getattr(self.function, "__name__", "step")


def as_kernel(kernel: KernelLike) -> Kernel:
    """Take a kernel or a plain step function."""
    if isinstance(kernel, Kernel):
        return kernel
    if isinstance(kernel, type) or not callable(kernel):
        raise TypeError(
            f"{show(kernel)} is not a kernel. Pass MetropolisHastings(log_density, proposal), "
            "another of the library's kernels, or a function step(x, rng)."
        )
    return Step(kernel)
