r"""Accept-reject sampling.

Suppose that :math:`\pi \le M q` everywhere. Draw X from q and U uniformly, and keep X if
:math:`U \le \pi(X) / (M q(X))`. The points kept are independent, with density proportional to π.
"""

import math
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from .._batches import Densities, batch_size
from .._distributions import as_distribution
from .._door import Function
from .._door.density import UNDERFLOW
from .._inputs import Array, Seed, as_count, as_generator, require_memory, show, warn
from .._progress import progress, warn_interrupted
from .trials import Trials, as_log_bound, run_trials

_FEWEST_TRIALS = 1024  # enough to test the envelope, however few draws are wanted
_ROUNDED_BOUND = 1e-4  # an M that was rounded to five digits may be this much too low


@dataclass(frozen=True, eq=False)
class AcceptRejectSample:
    """The result of ``accept_reject``.

    Attributes
    ----------
    draws
        The accepted points: ``(n,)`` numbers or ``(n, d)`` vectors.
    trials
        How many proposals it took to get them.
    """

    draws: Array = field(repr=False)
    trials: int

    @property
    def acceptance_rate(self) -> float:
        """The share of trials accepted. It estimates ∫π / M, which is 1 / M if π is normalised."""
        return len(self.draws) / self.trials


def accept_reject(
    log_density: Function,
    proposal: Any,
    log_bound: float,
    n: int,
    *,
    max_trials: int | None = None,
    seed: Seed = None,
) -> AcceptRejectSample:
    """Make n exact draws from a density π that lies under an envelope M q.

    Finding π above the envelope is an error, or a warning if M is out by under 0.01%, as when it
    was rounded. Only proposed points are seen, so a run that passes does not prove the bound.
    Ctrl-C returns the draws made so far.

    Parameters
    ----------
    log_density
        log π, which need not be normalised and is ``-inf`` outside the support. It may take one
        point, but is much faster if it takes ``(m,)`` numbers or ``(m, d)`` vectors.
    proposal
        The SciPy distribution q.
    log_bound
        log M.
    n
        How many accepted points to return.
    max_trials
        The budget: ten million plus 1,000 a draw, by default. The run ends with an error once it
        is spent, or once it clearly cannot be enough.
    seed
        A whole number or a ``numpy.random.Generator``.

    Examples
    --------
    >>> import numpy as np
    >>> import pedagogy_lib as mc
    >>> from scipy import stats
    >>> result = mc.accept_reject(stats.norm.logpdf, stats.cauchy(), np.log(1.5204), 1e5, seed=1)
    >>> result.draws.shape, round(result.acceptance_rate, 2)
    ((100000,), 0.66)
    """
    q, n, rng = as_distribution(proposal, "proposal"), as_count(n, "n"), as_generator(seed)
    densities, log_bound = Densities(log_density, q), as_log_bound(log_bound)
    budget = 10**7 + 1000 * n if max_trials is None else as_count(max_trials, "max_trials", n)
    require_memory(
        16 * n * q.dimension, f"Making {n:,} draws", "Draw and summarise them in smaller batches."
    )

    watch = _Watch(log_bound, n, budget)
    kept: list[tuple[Array, int]] = []  # each batch's draws, and the trials used up to its end
    count = used = 0
    try:
        for percent in progress(100, unit="%"):
            while 100 * count < (percent + 1) * n:
                watch.require_hope(count, used)
                size = min(max(_FEWEST_TRIALS, n, used), batch_size(q.dimension), budget - used)
                trials = run_trials(densities, log_bound, size, rng)
                watch.require_cover(trials)

                rows = np.flatnonzero(trials.accepted)[: n - count]
                count += len(rows)
                used += size if count < n else int(rows[-1]) + 1
                kept.append((trials.points[rows], used))
    except KeyboardInterrupt as interrupt:
        warn_interrupted(interrupt, sum(len(draws) for draws, _ in kept), n)
    finally:
        densities.run.report()
    watch.warn_of_rounded_bound()
    return AcceptRejectSample(np.concatenate([draws for draws, _ in kept]), kept[-1][1])


class _Watch:
    """Ends a run whose envelope is broken, or which cannot finish."""

    def __init__(self, log_bound: float, n: int, budget: int) -> None:
        self.log_bound, self.n, self.budget = log_bound, n, budget
        self.highest = -math.inf  # of log π / (M q)
        self.breach = ""

    def require_cover(self, trials: Trials) -> None:
        top = trials.log_ratio.argmax()
        if trials.log_ratio[top] <= self.highest:
            return
        self.highest = float(trials.log_ratio[top])
        if trials.uncovered[top]:
            needed = self.log_bound + self.highest
            ratio = f" (π / q = {math.exp(needed):.7g})" if abs(needed) < 700 else ""
            self.breach = (
                f"The envelope is too low: at x = {show(trials.points[top])}, log π - log q is "
                f"{needed:.10g}{ratio}, above log_bound = {self.log_bound:.10g}."
            )
            if self.highest > _ROUNDED_BOUND:
                raise ValueError(
                    f"{self.breach} The draws would not follow the target. Raise log_bound to the "
                    "maximum of log π - log q; if it has none, use a proposal with heavier tails."
                )

    def warn_of_rounded_bound(self) -> None:
        if self.breach:
            warn(f"{self.breach} The gap seen is under 0.01%; round the bound up, not down.")

    def require_hope(self, count: int, used: int) -> None:
        generous_rate = (count + 6 * math.sqrt(count) + 20) / max(used, 1)
        hopeless = used >= 10**6 and count + generous_rate * (self.budget - used) < self.n
        if used < self.budget and not hopeless:
            return
        if self.highest == -math.inf:
            cure = (
                "No proposal landed in the target's support: log_density was never above -inf. "
                f"Use a proposal that covers the support. {UNDERFLOW}"
            )
        else:
            cure = (
                f"The largest log π - log q seen was {self.log_bound + self.highest:.7g}, and "
                f"log_bound is {self.log_bound:.7g}. Use a tighter bound, a proposal closer to the "
                "target, or a larger max_trials."
            )
        raise ValueError(
            f"Only {count:,} of {used:,} trials were accepted, so {self.n:,} draws cannot be made "
            f"within the budget of max_trials = {self.budget:,}. {cure}"
        )
