"""Right and faulty runs, for the tests of summary's notes and for ``benchmarks.summary_notes``.

A sampler here takes ``((chains, draws), rng)`` and returns its draws.
"""

import numpy as np

import pedagogy_lib as mc
from pedagogy_lib.diagnostics.notes import NOTES
from pedagogy_lib.models import targets
from tests.diagnostics.series import autoregression


def notes(x):
    """The keys of the notes that the summary of ``x`` shows."""
    problems = mc.summary(x).problems
    return {key for key, (words, _) in NOTES.items() if any(p.startswith(words) for p in problems)}


def chain(kernel, start):
    def run(shape, rng):
        return mc.sample(kernel, start, shape[1], warmup=300, chains=shape[0], seed=rng).draws

    return run


def metropolis(log_density, step, **options):
    return mc.MetropolisHastings(log_density, mc.RandomWalk(step), vectorized=True, **options)


def walk(log_density, step, start=1.0):
    return chain(metropolis(lambda x: log_density(x[:, 0]), step), [start])


def gibbs(start, *updates):
    return chain(mc.Cycle(*(mc.Gibbs(f, block, vectorized=True) for f, block in updates)), start)


def on_plane(target, step):
    return chain(metropolis(target.log_density, step), [1.0, 1.0])


def normal(x):
    return -0.5 * np.square(x).reshape(len(x), -1).sum(axis=1)


def clipped(low, high, log_density):
    """A walk whose proposals are moved into the support, and treated as symmetric."""

    def run(shape, rng):
        x, draws = np.full(shape[0], 0.5), np.empty(shape)
        for t in range(shape[1]):
            y = np.clip(x + rng.normal(size=len(x)), low, high)
            accepted = -rng.exponential(size=len(x)) < log_density(y) - log_density(x)
            draws[:, t] = x = np.where(accepted, y, x)
        return draws

    return run


def slow_part(shape, rng):
    """x₁ + z/2 under fixed-order Gibbs: x has precision 0.2 I + 0.8, and corr(z, z′) is 0.999."""
    precision = 0.2 * np.eye(10) + 0.8
    x = rng.multivariate_normal(np.zeros(10), np.linalg.inv(precision), shape[0]).T
    inverse, upper = np.linalg.inv(np.tril(precision)), np.triu(precision, 1)
    first = np.empty(shape)
    for t in range(shape[1]):
        x = inverse @ (rng.normal(size=x.shape) - upper @ x)  # the ten updates of one sweep
        first[:, t] = x[0]
    return first + 0.5 * autoregression(0.999**2, shape, rng)


def mixture(weight, distance):
    return lambda shape, rng: rng.normal(size=shape) + distance * (rng.random(shape) < weight)


def one_seed(sampler_of_chain, drop=0):
    """Runs of one chain with the same seed. Run c loses its first ``c * drop`` draws."""

    def run(shape, rng):
        seed, groups, n = rng.integers(2**31, dtype=np.int64), shape[0] // 4, shape[1]
        runs = [sampler_of_chain(c)((groups, n + c * drop), int(seed))[:, -n:] for c in range(4)]
        return np.stack(runs, axis=1).reshape(*shape, -1)

    return run


COAL, PUMPS, SCHOOLS = mc.models.Coal(), mc.models.Pumps(), mc.models.EightSchools()
SAMPLE, WEIBULL = mc.models.NormalSample(), mc.models.Weibull()

RIGHT = {
    "normal, good steps": walk(normal, 2.4),
    "normal, short steps": walk(normal, 0.2),
    "normal, long steps": walk(normal, 30),
    "half-normal": walk(lambda x: np.where(x > 0, -0.5 * x**2, -np.inf), 1.5),
    "exponential": walk(lambda x: np.where(x > 0, -x, -np.inf), 2),
    "uniform": walk(lambda x: np.where(abs(x) < 2, 0, -np.inf), 2),
    "Cauchy walk": walk(lambda x: -np.log1p(x**2), 5),
    "t(3) walk": walk(lambda x: -2 * np.log1p(x**2 / 3), 3),
    "Cauchy": lambda shape, rng: rng.standard_cauchy(shape),
    "log-normal": lambda shape, rng: np.exp(3 * autoregression(0.7, shape, rng)),
    "gamma(0.1)": lambda shape, rng: rng.gamma(0.1, size=shape),
    "Poisson": lambda shape, rng: rng.poisson(3, shape),
    "Zipf": lambda shape, rng: rng.zipf(1.5, shape),
    "rare indicator": lambda shape, rng: autoregression(0.8, shape, rng) > 2,
    "tenths": lambda shape, rng: rng.binomial(60, 0.3, shape) / 10,
    "rounded": lambda shape, rng: autoregression(0.5, shape, rng).round(2),
    "float32": lambda shape, rng: (100 + autoregression(0.5, shape, rng)).astype(np.float32),
    "alternating": lambda shape, rng: autoregression(-0.95, shape, rng),
    "Hamiltonian": chain(mc.Hamiltonian(normal, np.negative, 0.9, 3, vectorized=True), [1.0]),
    "tempering": chain(mc.ParallelTempering(normal, mc.RandomWalk(8), vectorized=True), [1.0]),
    "banana": on_plane(targets.BANANA, 1),
    "ring": on_plane(targets.RING, 1.5),
    "funnel": on_plane(targets.FUNNEL, 1.5),
    "correlated": gibbs([0, 0], *((targets.CORRELATED.conditional(i), i) for i in (0, 1))),
    "normal sample": gibbs([0, 2], (SAMPLE.draw_mu, 0), (SAMPLE.draw_tau, 1)),
    "coal": gibbs([1, 1, 40], (COAL.draw_rates, [0, 1]), (COAL.draw_k, 2)),
    "eight schools": chain(
        mc.Cycle(
            metropolis(SCHOOLS.log_posterior, 1.5, block=1),
            mc.Gibbs(SCHOOLS.draw_mu, 0, vectorized=True),
            mc.Gibbs(SCHOOLS.draw_theta, slice(2, None), vectorized=True),
        ),
        np.ones(10),
    ),
}

FAULTY = {
    "equal modes 6 sd apart": ("modes", mixture(0.5, 6)),
    "equal modes 4 sd apart": ("modes", mixture(0.5, 4)),
    "a far mode of weight 0.05": ("modes", mixture(0.05, 20)),
    "one seed, one start": ("copies", one_seed(lambda c: walk(normal, 2.4))),
    "one seed, four starts": ("copies", one_seed(lambda c: walk(normal, 0.5, start=3.0 * c))),
    "one seed, four warm-ups": ("copies", one_seed(lambda c: walk(normal, 2.4), drop=7)),
    "max(0, x + z)": ("atom", clipped(0, None, np.negative)),
    "clipped at 2.5 sd": ("atom", clipped(-2.5, 2.5, normal)),
    "fixed-order Gibbs": ("batches", slow_part),
}

DATA = np.linspace(-1, 3, 20)

# For fit: the note that is due, the log density of an (n, d) array, a start, and the bounds
FITS = {
    "half-normal": (None, normal, 1, (0, 100)),
    "shifted half-normal": (None, lambda x: normal(x - 100), 101, (100, 200)),
    "exponential": (None, lambda x: -x[:, 0], 1, (0, 1000)),
    "shifted exponential": (None, lambda x: -x[:, 0], 6, (5, None)),
    "500 heads in 500": (None, lambda x: 500 * np.log(x[:, 0]), 0.5, (0, 1)),
    "uniform": (None, lambda x: 0 * x[:, 0], 0, (-10, 10)),
    "normal near a bound": (None, lambda x: normal((x - 9.7) / 0.05), 0, (-10, 10)),
    "Weibull": (None, WEIBULL.log_posterior, [1, 1], [(0, None)] * 2),
    "Challenger": (None, mc.models.Challenger().log_posterior, [0, 0], None),
    "mixture weight": (None, mc.models.MixtureWeight().log_posterior, 0.5, (0, 1)),
    "pumps": (None, PUMPS.log_marginal, [1, 1], [(0, None)] * 2),
    "wrong sign": ("bound", lambda x: -normal(DATA - x), 0, (-10, 10)),
    "bounds too tight": ("bound", lambda x: normal(DATA + 5 - x), 1, (0, 5)),
    "20 cos(a)": ("modes", lambda x: 20 * np.cos(x[:, 0]), 1, (0, 2 * np.pi)),
}


def fitted(name, seed):
    _, log_density, start, bounds = FITS[name]
    return mc.fit(log_density, np.atleast_1d(start), bounds=bounds, vectorized=True, seed=seed)
