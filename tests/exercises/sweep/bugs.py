"""Answers for chapter 12."""

import math
from functools import partial

import numpy as np
from scipy import special, stats

import pedagogy_lib as mc
from tests.exercises.sweep.answers import Answers, decide, gather


def speeds(n, rng, bound=4.0):
    def batch():
        x = -np.log(rng.random(n))
        return x[bound * rng.random(n) < x**2 * np.exp(x - x**2 / 2)]

    return gather(n, batch)


def speeds_frozen(n, rng):
    def batch():
        x = stats.expon().rvs(n, random_state=rng)
        return x[3.2 * rng.random(n) < stats.maxwell().pdf(x) / stats.expon().pdf(x)]

    return gather(n, batch)


def path(x, n, rng, log_density=lambda x: -x * x / 2):
    states = [x]
    for z in rng.normal(0, 3, n):
        x = states[-1]
        states.append(decide(x, x + z, log_density(x + z) - log_density(x), rng))
    return states[1:]


def count(k, rng, mass=lambda j: 2**j / math.factorial(j), fold=lambda j: max(j, 0)):
    new = fold(k + (1 if rng.random() < 0.5 else -1))
    return new if rng.random() < mass(new) / mass(k) else k


def frozen_mass(j):
    return stats.poisson(2).pmf(j)


def share(p, rng, log_density=lambda p: 2 * math.log(p) + 5 * math.log1p(-p)):
    new = special.expit(rng.normal(special.logit(p)))
    return decide(p, new, log_density(new) - log_density(p), rng)


def pair(k, p, rng, trials=10):
    p = rng.beta(2 + k, 3 + trials - k)
    return [np.sum(rng.random(10) < p), p]


def pair_frozen(k, p, rng):
    k = stats.binom(10, p).rvs(random_state=rng)
    return k, stats.beta(2 + k, 13 - k).rvs(random_state=rng)


def greedy(a, b, rng, chance=lambda a, b: 0.3, draw=lambda mean, rng: rng.normal(mean, 0.8)):
    return (draw(0.6 * b, rng), b) if rng.random() < chance(a, b) else (a, draw(0.6 * a, rng))


def drift(x, rng, pull=0.5, log_q=lambda y, mean: -((y - mean) ** 2) / 2):
    y = rng.normal(x - pull * x**3)
    hastings = log_q(x, y - pull * y**3) - log_q(y, x - pull * x**3)
    return decide(x, y, (x**4 - y**4) / 4 + hastings, rng)


def failures(theta, y, rng, shape=8):
    b = rng.standard_gamma(shape) / (5 + theta[0])
    return np.array([rng.standard_gamma(2 + sum(y)) / (b + 3), b])


def failures_frozen(theta, y, rng):
    rate = stats.gamma(2 + y.sum(), scale=1 / (theta[1] + len(y))).rvs(random_state=rng)
    return rate, stats.gamma(8, scale=1 / (5 + rate)).rvs(random_state=rng)


def tuned(x, scale, warmup, draws, rng, later=(1, 1), log_density=lambda x: -x):
    states = []
    for factors in [(0.9, 1.1)] * warmup + [later] * draws:
        y = rng.normal(x, scale)
        x = decide(x, y, log_density(y) - log_density(x), rng) if y > 0 else x
        scale *= factors[int(x == y)]
        states.append(x)
    return states[warmup:]


def detector(step, rng, powers=(1, 2, 3, 4)):
    x = rng.normal(size=100_000)
    y = step(x.copy(), rng)
    changes = [y**k - x**k for k in powers]
    return not any(abs(d.sum()) > 5 * np.linalg.norm(d) for d in changes)


def detector_frozen(step, rng):
    x = stats.norm().rvs(100_000, random_state=rng)
    u, v = stats.norm().cdf([x, step(x.copy(), rng)])
    changes = np.array([np.cos(k * np.pi * v) - np.cos(k * np.pi * u) for k in range(1, 7)])
    return np.all(abs(changes.mean(axis=1)) <= 5 * stats.sem(changes, axis=1))


def detector_by_the_library(step, rng):
    kernel = mc.Step(lambda x, rng: step(x.ravel(), rng).reshape(x.shape), vectorized=True)
    found = mc.check_sampler(kernel, lambda n, rng: rng.normal(size=n), steps=200_000, seed=rng)
    return found.passed or "never moves" in found.message


ANSWERS = {
    "bugs.speeds": Answers(
        speeds,
        speeds_frozen,
        partial(speeds, bound=3.5),
        lambda n, rng: np.linalg.norm(rng.normal(size=(n, 3)), axis=1),
    ),
    "bugs.path": Answers(
        path,
        partial(path, log_density=lambda x: stats.norm(0, 1).logpdf(x)),
        partial(path, log_density=lambda x: -x * x / 3),
        lambda x, n, rng: rng.normal(size=n),
        costly=True,
    ),
    "bugs.count": Answers(
        count,
        partial(count, mass=frozen_mass),
        partial(count, fold=abs),
        lambda k, rng: rng.poisson(2),
        costly=True,
    ),
    "bugs.share": Answers(
        share,
        partial(share, log_density=lambda p: stats.beta(2, 5).logpdf(p) + np.log(p * (1 - p))),
        partial(share, log_density=lambda p: 2 * math.log(p) + 4 * math.log1p(-p)),
        lambda p, rng: rng.beta(2, 5),
        costly=True,
    ),
    "bugs.pair": Answers(
        pair,
        pair_frozen,
        partial(pair, trials=9),
        lambda k, p, rng: (rng.binomial(10, p := rng.beta(2, 3)), p),
        costly=True,
    ),
    "bugs.greedy": Answers(
        greedy,
        partial(greedy, draw=lambda mean, rng: stats.norm(mean, 0.8).rvs(random_state=rng)),
        partial(greedy, chance=lambda a, b: abs(a) / (abs(a) + abs(b))),
        lambda a, b, rng: (a := rng.normal(), rng.normal(0.6 * a, 0.8)),
        costly=True,
    ),
    "bugs.drift": Answers(
        drift,
        partial(drift, log_q=lambda y, mean: stats.norm(mean).logpdf(y)),
        partial(drift, log_q=lambda y, mean: -((y - mean) ** 2)),
        partial(drift, pull=0),
        costly=True,
    ),
    "bugs.failures": Answers(
        failures,
        failures_frozen,
        partial(failures, shape=7),
        lambda theta, y, rng: (rng.gamma(2, 1 / (b := rng.gamma(6, 1 / 5))), b),
        costly=True,
    ),
    "bugs.tuned": Answers(
        tuned,
        partial(tuned, log_density=lambda x: stats.expon().logpdf(x)),
        partial(tuned, later=(0.9, 1.1)),
        lambda x, scale, warmup, draws, rng: tuned(x, 2.0, 0, draws, rng),
        costly=True,
    ),
    "bugs.detector": Answers(
        detector, detector_frozen, partial(detector, powers=(1, 2, 3)), detector_by_the_library
    ),
}
