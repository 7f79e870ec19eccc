"""The chains that ``fit`` runs: how they are tuned, and then how they are extended."""

import numpy as np

from .._door import Run
from .._inputs import Array
from .._progress import progress
from ..diagnostics.agreement import rank_rhat
from ..diagnostics.draws import obstacle
from ..diagnostics.effective_size import bulk_ess, tail_ess
from ..mcmc.combine import Cycle
from ..mcmc.driver import Tally
from ..mcmc.kernel import Kernel, State
from ..mcmc.metropolis import MetropolisHastings
from ..mcmc.proposals.random_walk import RandomWalk
from .adaptation import learn
from .climb import Spot
from .jumps import Bump, Jumps, fit_bumps
from .laplace import disperse
from .pathology import require_identified, require_in_range
from .target import Target
from .tuner import covariance


class Chains:
    """A run of one fixed kernel, in the unbounded coordinates, that can be made longer.

    ``draws`` is right even if Ctrl-C or the end of the budget cut :meth:`extend` short.
    """

    def __init__(self, kernel: Kernel, start: Array, thin: int = 1) -> None:
        self._kernel, self._state = kernel.prepare(Run(start)), State(start)
        self.thin, self.tally = thin, Tally(self._kernel)
        self._draws = np.empty((len(start), 0, start.shape[1] + 1))  # and the log density, last
        self._count = 0

    @property
    def draws(self) -> Array:
        return self._draws[:, : self._count, :-1]

    @property
    def heights(self) -> Array:
        """The log density of each draw."""
        return self._draws[:, : self._count, -1]

    def extend(self, draws: int, rng: np.random.Generator) -> None:
        room = np.empty((len(self._draws), draws, self._draws.shape[2]))
        self._draws = np.concatenate([self._draws[:, : self._count], room], axis=1)
        for _ in progress(draws, unit="draw"):
            for _ in range(self.thin):
                self._state, moves = self._kernel.step(self._state, rng)
                self.tally.add(moves)
            self._draws[:, self._count, :-1] = self._state.position
            self._draws[:, self._count, -1] = self._state.log_density
            self._count += 1


class Warmup:
    """Rounds of adaptation, each longer than the last, until a trial of the kernel mixes."""

    def __init__(self, target: Target, peaks: list[Spot], rng: np.random.Generator) -> None:
        self._target, self._peaks, self._rng = target, peaks, rng
        self.trial: Chains | None = None

    def run(self, chains: int, allowance: float) -> Chains:
        """The chains for the run that counts, with their kernel frozen and no draws yet."""
        target, rng, axes = self._target, self._rng, self._peaks[0].axes
        size = len(axes)
        position, steps = self._starts(chains), 200 + 20 * size
        cov = 2.4**2 / size * axes @ axes.T
        cov += 1e-13 * np.diag(np.diag(cov))
        bumps: list[Bump] = []
        while True:
            walk = MetropolisHastings(target, RandomWalk(cov=cov), vectorized=True)
            history, cov = learn(walk, Run(position), steps, None, rng)
            if history.accepted.shape[1] < steps:
                raise KeyboardInterrupt
            self.trial = trial = Chains(self._kernel(cov, bumps), history.positions[:, -1])
            trial.extend(steps, rng)
            position, points = trial.draws[:, -1], trial.draws.reshape(-1, size)
            require_in_range(target.bounds, points)
            require_identified(target.bounds, points)

            _, sizes = diagnose(trial.draws)
            if min(sizes) > 0:
                bumps = _imitate(points, trial.heights.ravel(), float(np.median(sizes)))
            if min(sizes) > 400 or target.evaluations + 5 * chains * steps > allowance:
                thin = max(1, min(10, int(chains * steps / max(min(sizes), 1) / 20)))
                return Chains(self._kernel(cov, bumps), position, thin)
            steps = steps * 3 // 2

    def _starts(self, chains: int) -> Array:
        """Overdispersed points, shared out among the peaks; none absurdly far down a slope."""
        starts = []
        for chain in range(chains):
            peak = self._peaks[chain % len(self._peaks)]
            floor = peak.height - 10 - 4 * len(peak.point)
            starts.append(disperse(self._target, peak.point, 2 * peak.axes, 1, 4, self._rng, floor))
        return np.concatenate(starts)

    def _kernel(self, cov: Array, learned: list[Bump]) -> Kernel:
        """A step of the random walk, then a jump: to near a peak, or to near earlier draws."""
        share = _softened([peak.log_mass for peak in self._peaks])
        at_peaks = [
            Bump(0.25 * weight, peak.point, peak.axes, 4.0 + len(cov))
            for weight, peak in zip(share, self._peaks, strict=True)
        ]
        return Cycle(
            MetropolisHastings(self._target, RandomWalk(cov=cov), vectorized=True),
            MetropolisHastings(self._target, Jumps(at_peaks + learned), vectorized=True),
        )


def diagnose(draws: Array) -> tuple[Array, Array]:
    """Each parameter's R-hat, and the smaller of its bulk and tail ESS."""
    rows = [
        (np.inf, 0) if obstacle(x) else (rank_rhat(x), np.fmin(bulk_ess(x), tail_ess(x)))
        for x in draws.transpose(2, 0, 1)
    ]
    rhats, sizes = np.array(rows).T
    return rhats, sizes


def _softened(log_masses: list[float]) -> Array:
    """Shares that follow the masses, but only halfway, since those are rough."""
    shares = np.exp((np.array(log_masses) - max(log_masses)) / 2)
    return shares / shares.sum()


def _imitate(points: Array, heights: Array, worth: float) -> list[Bump]:
    """As many bumps as the draws can place, and a broad one for the tails.

    ``worth`` is their ESS. In few dimensions even a slow chain traces the local shape well.
    """
    length, size = points.shape
    every = max(1, length // min(1500 * size, 8000))
    count = int(np.clip(max(worth / (5 * size), length / (20 * size**3)), 1, min(10 * size, 20)))
    # Stressing low ground would starve a funnel's neck, so do it only with bumps to spare.
    reach = 30 if worth < length / 5 and count > size**3 / 2 else 1
    broad = Bump(0.15, points.mean(axis=0), np.linalg.cholesky(covariance(points)), 2.0)
    return [*fit_bumps(points[::every], heights[::every], count, reach), broad]
