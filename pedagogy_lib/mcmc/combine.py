r"""Kernels made of kernels.

If each of :math:`K_1, \dots, K_m` leaves :math:`\pi` invariant, then so do the cycle
:math:`K_1 K_2 \cdots K_m` and the mixture :math:`\sum_i w_i K_i`, provided that the weights do not
depend on the state.
"""

from copy import copy
from dataclasses import replace
from typing import Any, Self

import numpy as np

from .._door import Run
from .._inputs import Array
from .choice import as_weights, choose, require_parts
from .kernel import Kernel, Move, State
from .step import KernelLike, as_kernel


class Combination(Kernel):
    """What a cycle and a mixture share: their parts, ``kernels``, and a way to apply them."""

    def __init__(self, *kernels: KernelLike) -> None:
        require_parts(kernels, type(self).__name__, "kernels")
        self.kernels = tuple(as_kernel(kernel) for kernel in kernels)

    def prepare(self, run: Run) -> Self:
        ready = copy(self)
        ready.kernels = tuple(kernel.prepare(run) for kernel in self.kernels)
        return ready

    def movers(self) -> list[Kernel]:
        return [mover for kernel in self.kernels for mover in kernel.movers()]

    def _apply(
        self, chosen: Array, state: State, rng: np.random.Generator
    ) -> tuple[State, list[Move]]:
        """Move row i of the state by kernel number ``chosen[i]``."""
        pieces, moves = [], []
        for number, kernel in enumerate(self.kernels):
            (rows,) = (chosen == number).nonzero()
            if len(rows) == len(chosen):
                return _advance(kernel, state, rng)
            if len(rows):
                piece, made = _advance(kernel, _select(state, rows), rng)
                pieces.append((rows, piece))
                moves += [
                    replace(move, chains=rows if move.chains is None else rows[move.chains])
                    for move in made
                ]
        return _reassemble(state, pieces), moves


class Cycle(Combination):
    """Apply every kernel in turn; that is one step.

    Parameters
    ----------
    *kernels
        Kernels, other cycles and mixtures, or plain functions ``step(x, rng)``.
    shuffle
        If true, each chain draws a new order at every step.

    Examples
    --------
    Metropolis within Gibbs, for x₀ ~ N(0, 1) and x₁ | x₀ ~ N(x₀, 1):

    >>> import pedagogy_lib as mc
    >>> def log_density(x):
    ...     return -0.5 * x[0] ** 2 - 0.5 * (x[1] - x[0]) ** 2
    >>> kernel = mc.Cycle(
    ...     mc.MetropolisHastings(log_density, mc.RandomWalk(scale=1.4), block=0),
    ...     mc.Gibbs(lambda x, rng: rng.normal(x[0]), block=1),
    ... )
    >>> trace = mc.sample(kernel, start=[0, 0], draws=2000, seed=1)
    >>> {label: round(rate, 1) for label, rate in trace.acceptance_rates.items()}
    {'RandomWalk on 0': 0.5, 'Gibbs on 1': 1.0}
    """

    def __init__(self, *kernels: KernelLike, shuffle: bool = False) -> None:
        super().__init__(*kernels)
        self.shuffle = shuffle

    def step(self, state: State, rng: np.random.Generator) -> tuple[State, list[Move]]:
        moves = []
        if self.shuffle:
            orders = rng.random((len(state.position), len(self.kernels))).argsort(axis=1)
            for chosen in orders.T:
                state, made = self._apply(chosen, state, rng)
                moves += made
        else:
            for kernel in self.kernels:
                state, made = _advance(kernel, state, rng)
                moves += made
        return state, moves


class Mixture(Combination):
    """Apply one kernel, which each chain picks at random at every step.

    Parameters
    ----------
    *kernels
        Kernels, other cycles and mixtures, or plain functions ``step(x, rng)``.
    weights
        The chances of picking each, up to a constant. Equal by default.

    Examples
    --------
    Small steps, with a leap one time in ten:

    >>> import pedagogy_lib as mc
    >>> small = mc.MetropolisHastings(lambda x: -abs(x), mc.RandomWalk(scale=1))
    >>> large = mc.MetropolisHastings(lambda x: -abs(x), mc.RandomWalk(scale=20))
    >>> trace = mc.sample(mc.Mixture(small, large, weights=[9, 1]), 0, draws=5000, seed=1)
    >>> {label: round(rate, 1) for label, rate in trace.acceptance_rates.items()}
    {'RandomWalk #1': 0.7, 'RandomWalk #2': 0.1}
    """

    def __init__(self, *kernels: KernelLike, weights: Any = None) -> None:
        super().__init__(*kernels)
        self.weights = as_weights(weights, len(self.kernels))

    def step(self, state: State, rng: np.random.Generator) -> tuple[State, list[Move]]:
        chosen = choose(self.weights, len(state.position), rng)
        return self._apply(chosen, state, rng)


def _advance(kernel: Kernel, state: State, rng: np.random.Generator) -> tuple[State, list[Move]]:
    """One step of every row, which keeps what the other kernels remember."""
    new, moves = kernel.step(state, rng)
    if state.memory:
        new = replace(new, memory={**state.memory, **(new.memory or {})})
    return new, moves


def _select(state: State, rows: Array) -> State:
    log_density = None if state.log_density is None else state.log_density[rows]
    memory = state.memory and {
        owner: tuple(array[rows] for array in arrays) for owner, arrays in state.memory.items()
    }
    return State(state.position[rows], log_density, state.scored_by, memory)


def _reassemble(before: State, pieces: list[tuple[Array, State]]) -> State:
    """One state again. It keeps the log densities only if one function computed them all."""
    position, log_density = np.empty(before.position.shape), np.empty(len(before.position))
    scored_by = pieces[0][1].scored_by
    for rows, piece in pieces:
        position[rows] = piece.position
        if piece.log_density is not None and piece.scored_by == scored_by:
            log_density[rows] = piece.log_density
        else:
            scored_by = None
    memory = _merge_memories(len(position), pieces)
    return State(position, None if scored_by is None else log_density, scored_by, memory)


def _merge_memories(n: int, pieces: list[tuple[Array, State]]) -> dict[Kernel, tuple[Array, ...]]:
    memory: dict[Kernel, tuple[Array, ...]] = {}
    for rows, piece in pieces:
        for owner, arrays in (piece.memory or {}).items():
            if owner not in memory:
                memory[owner] = tuple(np.full((n, *array.shape[1:]), np.nan) for array in arrays)
            for whole, array in zip(memory[owner], arrays, strict=True):
                whole[rows] = array
    return memory
