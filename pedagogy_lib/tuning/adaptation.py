r"""A random walk that learns its own step.

For a target with covariance :math:`\Sigma` in :math:`d` dimensions, a good step has covariance
:math:`(2.4^2 / d)\,\Sigma`. The chains estimate :math:`\Sigma` as they go, and the size of the step
is corrected until the right share of moves is accepted. A chain whose kernel depends on its past
is not a Markov chain, so these draws are thrown away and the step is then frozen.
"""

from dataclasses import dataclass
from functools import partial
from typing import Any, Self

import numpy as np

from .._door import Function, Run
from .._inputs import Array, Seed, as_count, as_generator, as_positive, require_memory, warn
from .._progress import progress
from ..mcmc.kernel import Move, State
from ..mcmc.metropolis import MetropolisHastings
from ..mcmc.proposals.random_walk import RandomWalk
from ..mcmc.run import new_run, running
from .tuner import BATCH, Tuner, usual_rate


@dataclass(frozen=True, eq=False, repr=False)
class History:
    """Everything that the adaptive phase did, for plots and players.

    Attributes
    ----------
    start
        Where the chains began: (chain, parameter).
    positions, proposed
        Where each step ended, and the point that it tried: (chain, step, parameter).
    accepted
        Whether it moved: (chain, step).
    batch_covs
        The proposal's covariance in each batch of ten steps. ``covs`` has one for every step.
    """

    start: Array
    positions: Array
    proposed: Array
    accepted: Array
    batch_covs: Array

    @property
    def covs(self) -> Array:
        """The covariance with which each step was proposed: (step, parameter, parameter)."""
        return self.batch_covs[np.arange(self.accepted.shape[1]) // BATCH]


@dataclass(frozen=True, eq=False, repr=False)
class Adaptation:
    """What :func:`adapt` learned.

    Attributes
    ----------
    kernel
        Metropolis-Hastings with the learned step, frozen.
    cov
        That step's covariance.
    position
        Where the chains ended, one row each: the start for the run that counts.
    acceptance_rate
        The share of moves accepted in the last fifth of the steps.
    history
        Every position and proposal on the way.
    """

    kernel: MetropolisHastings
    cov: Array
    position: Array
    acceptance_rate: float
    history: History

    def __repr__(self) -> str:
        chains, steps = self.history.accepted.shape
        return (
            f"<Adaptation: {chains} × {steps:,} steps, "
            f"final acceptance rate {self.acceptance_rate:.2f}>"
        )


def adapt(
    log_density: Function,
    start: Any,
    steps: int = 2000,
    *,
    scale: Any = 1.0,
    cov: Any = None,
    acceptance_rate: float | None = None,
    chains: int | None = None,
    vectorized: bool = False,
    seed: Seed = None,
) -> Adaptation:
    """Tune a random walk's size and shape, then freeze it.

    Every ten steps the proposal grows or shrinks, according to whether too many or too few moves
    were accepted. At the end of each of a series of lengthening windows, its covariance moves
    towards 2.4²/d times that of the window's draws. In the last fifth only the size changes.

    Parameters
    ----------
    log_density, vectorized
        As for ``MetropolisHastings``.
    start, chains, seed
        As for ``sample``. The chains share one proposal, and all of them teach it.
    steps
        How many steps each chain takes. Learning a shape takes roughly 50 d² of them.
    scale, cov
        The first proposal, as for ``RandomWalk``.
    acceptance_rate
        The rate to aim for. The default falls from 0.44 in one dimension towards 0.234 in many.

    Returns
    -------
    Adaptation
        With ``.kernel``, ``.position``, ``.cov``, ``.acceptance_rate`` and ``.history``.

    Examples
    --------
    >>> import pedagogy_lib as mc
    >>> def ridge(x):
    ...     return -0.5 * (x[0] ** 2 + 100 * (x[1] - x[0]) ** 2)
    >>> tuned = mc.adapt(ridge, start=[0, 0], seed=1)
    >>> trace = mc.sample(tuned.kernel, tuned.position, draws=2000, seed=2)
    >>> bool(mc.ess(trace).min() > 500)
    True
    """
    run, steps = new_run(start, chains), as_count(steps, "steps")
    if acceptance_rate is not None and as_positive(acceptance_rate, "acceptance_rate") >= 1:
        raise ValueError(f"acceptance_rate is {acceptance_rate}. Give a share, such as 0.3.")
    require_memory(
        8 * steps * run.dimension * (2 * len(run.start) + run.dimension // BATCH),
        f"The history of {steps:,} steps",
        "Adapt for fewer steps.",
    )
    first = MetropolisHastings(log_density, RandomWalk(scale, cov), vectorized=vectorized)
    history, cov = learn(first, run, steps, acceptance_rate, as_generator(seed))
    taken = history.accepted.shape[1]
    if taken < steps:
        warn(f"Interrupted: returning what was learned in {taken:,} of {steps:,} steps.")
    if run.scalar and not vectorized:  # .position has rows, but the function expects a float
        log_density = partial(_with_float, log_density)
    return Adaptation(
        MetropolisHastings(log_density, RandomWalk(cov=cov), vectorized=vectorized),
        cov,
        history.positions[:, -1].copy(),
        float(history.accepted[:, taken * 4 // 5 :].mean()),
        history,
    )


class AdaptiveWalk(MetropolisHastings):
    """A random walk that tunes its step for a number of steps, and then keeps it."""

    def __init__(self, first: MetropolisHastings, steps: int, goal: float | None = None) -> None:
        super().__init__(first.log_density, first.proposal, vectorized=first.vectorized)
        self._steps, self._goal = steps, goal

    def step(self, state: State, rng: np.random.Generator) -> tuple[State, list[Move]]:
        t = self.taken
        if t < self._steps and t % BATCH == 0:
            if t:
                self._tuner.update(self._positions[:, :t], self._accepted[:, :t])
            self.proposal = RandomWalk(cov=self._tuner.cov).prepare(self._run, self._block, False)
            self.covs.append(self._tuner.cov)
        state, (move,) = super().step(state, rng)
        if t < self._steps:
            self._positions[:, t], self._proposed[:, t] = state.position, move.proposed
            self._accepted[:, t] = move.accepted
        self.taken, move.detail = t + 1, {"proposal": self.proposal}
        return state, [move]

    def history(self) -> History:
        so_far = np.s_[:, : self.taken]
        moves = self._positions[so_far], self._proposed[so_far], self._accepted[so_far]
        return History(self._run.start.copy(), *moves, np.array(self.covs))

    def prepare(self, run: Run) -> Self:
        ready, (chains, size) = super().prepare(run), run.start.shape
        assert isinstance(ready.proposal, RandomWalk)
        root = ready.proposal.factor()
        ready._tuner = Tuner(root @ root.T, self._goal or usual_rate(size), 0.8 * self._steps)
        ready._positions, ready._proposed = np.empty((2, chains, self._steps, size))
        ready._accepted = np.zeros((chains, self._steps), dtype=bool)
        ready._run, ready.taken, ready.covs = run, 0, []
        return ready

    taken: int
    covs: list[Array]
    _run: Run
    _tuner: Tuner
    _positions: Array
    _proposed: Array
    _accepted: Array


def learn(
    first: MetropolisHastings, run: Run, steps: int, goal: float | None, rng: np.random.Generator
) -> tuple[History, Array]:
    """The adaptive phase: its history, cut short by Ctrl-C, and the covariance it ends with."""
    with running(AdaptiveWalk(first, steps, goal), run) as (walk, state):
        assert isinstance(walk, AdaptiveWalk)
        try:
            for _ in progress(steps):
                state = walk.step(state, rng)[0]
        except KeyboardInterrupt:
            if not walk.taken:
                raise
    return walk.history(), walk.covs[-1]


def _with_float(function: Function, x: Any) -> Any:
    """The door tries a float first, and then an array, as it did for the adaptive phase."""
    try:
        return function(np.asarray(x).item())
    except (TypeError, IndexError, AttributeError):
        return function(np.reshape(x, 1))
