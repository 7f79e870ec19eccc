"""Start many chains from exact draws, step them, and weigh the evidence.

The sampler is behind :class:`Subject`, so that ``check_sampler`` and ``geweke_test`` share this.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import cycle

import numpy as np

from .._inputs import Array
from .._machine import cpu_time
from .evidence import Sums, find_fault
from .figures import GROUPS, describe
from .statistics import Statistics

Plan = dict[int, int]  # for a number of steps, how many chains take that many in each round


class Subject(ABC):
    """A sampler under test, with a source of exact draws from its target."""

    names: tuple[str, ...]

    @abstractmethod
    def exact(self, n: int) -> Array:
        """``n`` independent exact draws."""

    @abstractmethod
    def walk(self, n: int) -> Iterator[Array]:
        """``n`` new exact draws, then the same chains after each step, without end."""


@dataclass
class Outcome:
    """What the experiment saw."""

    fault: str  # empty if none was found
    moved: Array  # for each coordinate, whether any chain changed it
    found: Array  # where some of the chains ended
    exact: Array  # exact draws to set beside them
    budget: int  # the steps that it was allowed
    chains: int = 0
    steps: int = 0
    out_of_time: bool = False

    @property
    def effort(self) -> str:
        return f"{self.steps:,} steps of {self.chains:,} chains"

    @property
    def caveat(self) -> str:
        if not self.out_of_time:
            return ""
        return " The time ran out early, so a small fault may be missed: raise seconds= to go on."


class Deadline:
    """A limit on processor time, which other programs on a busy computer do not use up."""

    def __init__(self, seconds: float) -> None:
        self._end = cpu_time() + seconds

    @property
    def passed(self) -> bool:
        return cpu_time() > self._end


def run_experiment(
    subject: Subject, reference: Array, plan: Plan, steps: int, seconds: float
) -> Outcome:
    """Go round the plan until a fault is certain, or the steps or the seconds are spent."""
    statistics, deadline = Statistics(reference, subject.names), Deadline(seconds)
    nothing = Sums(*np.zeros((2, len(statistics.labels))))
    accounts = dict.fromkeys(plan, nothing)
    outcome = Outcome("", np.zeros(len(subject.names), bool), reference[:0], reference, steps)

    for batch, (length, n) in enumerate(cycle(plan.items())):
        n = max(1, n >> max(0, 4 - batch // len(plan)))  # begin small, in case a step is slow
        walk = subject.walk(n)
        before = after = next(walk)
        for _ in range(length):
            after = next(walk)
        accounts[length] += statistics.differences(before, after)

        outcome.moved |= (after != before).any(axis=0)
        outcome.chains += n
        outcome.steps += n * length
        if length == max(plan) and len(outcome.found) < len(reference):
            outcome.found = np.vstack([outcome.found, after])
        outcome.out_of_time = deadline.passed and outcome.steps < steps
        last = outcome.out_of_time or outcome.steps >= steps
        if last or length == max(plan):
            pooled = sum(accounts.values(), nothing)
            if fault := find_fault([pooled, *accounts.values()], statistics.weights):
                culprit, rose = fault
                outcome.fault = f"{statistics.labels[culprit]} {'rises' if rose else 'falls'}"
        if last or outcome.fault:
            break
    if not len(outcome.found):
        outcome.found = after
    return outcome


def explain(subject: Subject, outcome: Outcome, chains: int, length: int, seconds: float) -> str:
    """Let a fault grow over longer chains, and measure it. Updates the outcome's draws.

    This takes no more steps than the experiment was allowed, so a small budget stays small.
    """
    shrink = min(1.0, outcome.budget / (chains * length)) ** 0.5
    chains, length = int(chains * shrink), max(1, int(length * shrink))
    deadline, kept = Deadline(seconds), []
    try:
        for taken, x in enumerate(subject.walk(max(chains, GROUPS))):
            kept.append(x)
            if taken == length or (taken and deadline.passed):
                break
    except (ValueError, ArithmeticError):  # a wrong chain may run off to infinity
        pass
    vague = f"As the chains run, {outcome.fault}."
    if len(kept) < 2:
        return vague
    late = kept[: (len(kept) - 1) // 2 : -max(1, len(kept) // 16)]
    outcome.found = np.stack(late, axis=1).reshape(-1, len(subject.names))
    outcome.exact = subject.exact(len(outcome.found))
    figures = describe(outcome.found, outcome.exact, subject.names)
    return f"Within {len(kept) - 1} steps, {figures}." if figures else vague
