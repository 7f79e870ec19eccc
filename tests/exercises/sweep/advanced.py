"""Answers for the chapters on the Ising model and on further samplers."""

import math
from functools import partial

import numpy as np
from scipy import sparse, special, stats

import pedagogy_lib as mc
from tests.exercises.sweep.answers import Answers, decide


def energy(spins, field, first=0):
    sites = (site for site in np.ndindex(spins.shape) if min(site) >= first)
    return -sum(spins[i, j] * (spins[i - 1, j] + spins[i, j - 1] + field) for i, j in sites)


def raster(
    spins, T, rng, rule=lambda cost: 1 / (1 + math.exp(cost)), order=lambda n, rng: range(n)
):
    s, n = spins.tolist(), len(spins)
    for site, u in zip(order(n * n, rng), rng.random(n * n).tolist(), strict=True):
        i, j = divmod(site, n)
        pull = s[i - 1][j] + s[i + 1 - n][j] + s[i][j - 1] + s[i][j + 1 - n]
        if u < rule(2 * s[i][j] * pull / T):
            s[i][j] *= -1
    return s


def metropolis(cost):
    return math.exp(-cost)


def one_site(spins, T, rng):
    i, j = rng.integers(len(spins), size=2)
    pull = sum(np.roll(spins, k, axis)[i, j] for k in (1, -1) for axis in (0, 1))
    spins[i, j] = 1 if rng.random() < special.expit(2 * pull / T) else -1
    return spins


def wolff(spins, T, rng, wrap=True):
    n = len(spins)
    cluster = [tuple(rng.integers(n, size=2).tolist())]
    for i, j in cluster:
        for a, b in [(i - 1, j), (i + 1, j), (i, j - 1), (i, j + 1)]:
            site = a % n, b % n
            free = site not in cluster and (wrap or site == (a, b))
            if free and spins[site] == spins[i, j] and rng.exponential() < 2 / T:
                cluster.append(site)
    spins[tuple(zip(*cluster, strict=True))] *= -1
    return spins


def wolff_by_components(spins, T, rng):
    flat, sites = spins.ravel(), np.arange(spins.size).reshape(spins.shape)
    bonds = np.zeros((spins.size, spins.size))
    for others in (np.roll(sites, 1, axis).ravel() for axis in (0, 1)):
        held = rng.random(spins.size) > np.exp(-2 / T)
        bonds[sites.ravel(), others] = held & (flat == flat[others])
    labels = sparse.csgraph.connected_components(bonds, directed=False)[1]
    return np.where(labels == rng.choice(labels), -flat, flat).reshape(spins.shape)


def perfect(update, bottom, top, rng, limit=math.inf):
    uniforms, ends = [], {bottom, top}
    while len(ends) > 1 and len(uniforms) < limit:
        uniforms += rng.random(3 * len(uniforms) + 2).tolist()
        ends = {bottom, top}
        for u in reversed(uniforms):
            ends = {update(x, u) for x in ends}
    return min(ends)


def perfect_by_maps(update, bottom, top, rng):
    fate = {x: x for x in range(bottom, top + 1)}
    while fate[bottom] != fate[top]:
        u = rng.random()
        fate = {x: fate[update(x, u)] for x in fate}
    return fate[top]


def forwards(update, bottom, top, rng):
    for u in rng.random(200).tolist():
        bottom = update(bottom, u)
    return bottom


def leapfrog(x, p, gradient, epsilon, steps, cov, last=0.5):
    p = p + epsilon / 2 * gradient(x)
    for kick in [1] * (steps - 1) + [last]:
        x = x + epsilon * cov @ p
        p = p + kick * epsilon * gradient(x)
    return x, p


def verlet(x, p, gradient, epsilon, steps, cov):
    force = gradient(x)
    for _ in range(steps):
        x += cov.dot(epsilon * p + epsilon**2 / 2 * force)
        p += epsilon * (force + (force := gradient(x))) / 2
    return np.array([x, p])


def stretch(x, partner, log_density, rng, less=1, draw=lambda rng: rng.uniform(1, 2) ** 2 / 2):
    z = draw(rng)
    y = z * x + (1 - z) * partner
    return decide(x, y, (len(x) - less) * math.log(z) + log_density(y) - log_density(x), rng)


def ellipse(x, log_likelihood, rng, power=1, draw=lambda n, rng: rng.normal(size=n)):
    other, level = draw(len(x), rng), log_likelihood(x) - power * rng.exponential()
    ends = [-rng.uniform(0, math.tau)]
    ends.append(ends[0] + math.tau)
    while True:
        angle = rng.uniform(*ends)
        y = x * math.cos(angle) + other * math.sin(angle)
        if log_likelihood(y) > level:
            return y
        ends[angle > 0] = angle


def by_rejection(x, log_likelihood, rng):
    while rng.exponential() < -log_likelihood(y := rng.normal(size=len(x))):
        pass
    return y


def slice_frozen(x, rng):
    level = stats.uniform(0, np.exp(-np.sqrt(x))).rvs(random_state=rng)
    return stats.uniform(0, np.log(level) ** 2).rvs(random_state=rng)


ANSWERS = {
    "ising.energy": Answers(
        energy,
        lambda s, h: -np.vdot(s, np.roll(s, 1, 0) + np.roll(s, -1, 1) + h),
        partial(energy, first=1),
        lambda s, h: s.size * mc.ising.energy(s, h),
    ),
    "ising.grey": Answers(
        lambda y, sd, T: T * ((y + 1) ** 2 - (y - 1) ** 2) / (2 * sd) ** 2,
        lambda y, sd, T: T / 2 * (stats.norm(1, sd).logpdf(y) - stats.norm(-1, sd).logpdf(y)),
        lambda y, sd, T: T * y / (2 * sd**2),
        lambda y, sd, T: T * np.sign(y) / sd**2,
    ),
    "ising.odd": Answers(
        raster,
        partial(raster, rule=metropolis, order=lambda n, rng: rng.integers(n, size=n).tolist()),
        partial(raster, rule=metropolis),
        one_site,
    ),
    "ising.wolff": Answers(
        wolff, wolff_by_components, partial(wolff, wrap=False), lambda s, T, rng: raster(s, T, rng)
    ),
    "ising.perfect": Answers(perfect, perfect_by_maps, partial(perfect, limit=100), forwards),
    "beyond.swap": Answers(
        lambda a, b, s, t: 1 if b >= a else math.exp(b / s + a / t - a / s - b / t),
        lambda a, b, s, t: stats.expon(scale=s * t / (t - s)).sf(a - b),
        lambda a, b, s, t: min(1, np.exp(b / s + a / t) / np.exp(a / s + b / t)),
        lambda a, b, s, t: np.exp(min(0, b - a)),
    ),
    "beyond.slice": Answers(
        lambda x, rng: rng.uniform(0, (x**0.5 - math.log(rng.random())) ** 2),
        slice_frozen,
        lambda x, rng: rng.uniform(0, x + rng.exponential() ** 2),
        lambda x, rng: rng.gamma(2) ** 2,
        costly=True,
    ),
    "beyond.leapfrog": Answers(
        leapfrog,
        verlet,
        partial(leapfrog, last=1),
        lambda x, p, gradient, epsilon, n, cov: leapfrog(x, p, gradient, epsilon, n, np.eye(2)),
    ),
    "beyond.stretch": Answers(
        stretch,
        partial(stretch, draw=lambda rng: stats.uniform(1, 1).rvs(random_state=rng) ** 2 / 2),
        partial(stretch, less=0),
        partial(stretch, draw=lambda rng: rng.uniform(0.5, 2)),
        costly=True,
    ),
    "beyond.ellipse": Answers(
        ellipse,
        partial(ellipse, draw=lambda n, rng: stats.norm().rvs(n, random_state=rng)),
        partial(ellipse, power=2),
        by_rejection,
        costly=True,
    ),
}
