"""Judge a step by whether it keeps its target, in a fixed and small number of calls.

Every chain takes one step, which yields the most evidence for a call. The argument, and the bound
on false alarms, are those of :mod:`...checking.invariance`.
"""

from collections.abc import Callable, Iterator
from math import inf
from typing import Any

import numpy as np

from ..._inputs import Array, as_names
from ...checking.exact import Exact, ExactDraws
from ...checking.experiment import Subject, explain, run_experiment
from ..judging import Wrong, as_numbers, generator

Step = Callable[[Any, np.random.Generator], Any]

STEPS = 10_000


def expect_keeps(
    step: Step,
    exact: Exact,
    *,
    hint: str,
    names: list[str] | None = None,
    steps: int = STEPS,
    memory: bool = True,
) -> None:
    """It keeps the target, moves each coordinate and (if ``memory``) depends on its start."""
    chains = _Chains(step, exact, names, hint)
    with np.errstate(all="ignore"):
        outcome = run_experiment(chains, chains.exact(10_000), {1: 1000}, steps, inf)
        if outcome.fault:
            figures = explain(chains, outcome, 2500, 4, inf)
            raise Wrong(f"Exact draws do not stay exact. {figures}", hint)
        if not outcome.moved.any():
            raise Wrong(
                "The step never moves.",
                hint="A common cause is that the old state is returned, whatever the test says.",
            )
        for still in np.flatnonzero(~outcome.moved):
            raise Wrong(
                f"The step never moves {chains.names[still]}.",
                hint="Every coordinate needs its chance of an update, or it stays at its start.",
            )
        if memory:
            expect_memory(*np.concatenate(chains.first_steps, axis=1))


def expect_memory(before: Array, after: Array) -> None:
    """Some column of ``after`` is correlated with some column of ``before``, beyond chance."""
    width = before.shape[1]
    correlations = np.corrcoef(before, after, rowvar=False)[:width, width:]
    if not np.abs(correlations).max() > 5 / np.sqrt(len(before)):
        raise Wrong(
            "The new state has the right distribution, but does not depend on the old one.",
            hint="Drawing directly from the target avoids the task. Write the step described.",
        )


class _Chains(Subject):
    def __init__(self, step: Step, exact: Exact, names: list[str] | None, hint: str) -> None:
        self.step, self.hint, self.rng = step, hint, generator(1)
        self.source = ExactDraws(exact, generator(2))
        self.names = as_names(names, self.source.dimension)
        self.first_steps: list[Array] = []

    def exact(self, n: int) -> Array:
        return self.source(n)

    def walk(self, n: int) -> Iterator[Array]:
        start = self.exact(n)
        yield start
        x = self._advance(start)
        self.first_steps.append(np.stack([start, x]))
        while True:
            yield x
            x = self._advance(x)

    def _advance(self, x: Array) -> Array:
        points, shape = (x[:, 0].tolist(), ()) if self.source.scalar else (x, x.shape[1:])
        ends = [as_numbers(self.step(p, self.rng), "The next state", shape) for p in points]
        if not np.isfinite(ends).all():
            raise Wrong("A step ended at infinity.", self.hint)
        return np.reshape(ends, x.shape)
