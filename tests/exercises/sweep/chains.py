"""Answers for chapters 5 to 7."""

import math
from collections import Counter
from functools import partial
from itertools import pairwise

import numpy as np
from scipy import linalg, optimize, special, stats

import pedagogy_lib as mc
from tests.exercises.sweep.answers import Answers, decide


def eigenvector(P):
    values, vectors = np.linalg.eig(P.T)
    vector = vectors[:, np.argmin(abs(values - 1))]
    return vector / vector.sum()


def null_vector(P):
    column = linalg.null_space(P.T - np.eye(len(P)), rcond=1e-8)
    return column / column.sum()


def hitting(P, goal):
    rest = np.delete(np.delete(P, goal, 0), goal, 1)
    return np.insert(np.linalg.inv(np.eye(len(rest)) - rest).sum(axis=1), goal, 0)


def hitting_by_iteration(P, goal, rounds=2000):
    times = np.zeros(len(P))
    for _ in range(rounds):
        times = (1 + P @ times) * (np.arange(len(P)) != goal)
    return times.tolist()


def shuffle(cards, moves, first=0):
    chances = {tuple(range(cards)): 1.0}
    for _ in range(moves):
        before, chances = chances, Counter()
        for (top, *rest), p in before.items():
            for i in range(first, cards):
                chances[*rest[:i], top, *rest[i:]] += p / (cards - first)
    return sum(max(0, p - 1 / math.factorial(cards)) for p in chances.values())


def shuffle_by_counting(cards, moves):
    packs = Counter(["abcde"[:cards]])
    for _ in range(moves):
        moved = (
            Counter({pack[1:i] + pack[0] + pack[i:]: count})
            for pack, count in packs.items()
            for i in range(1, cards + 1)
        )
        packs = sum(moved, Counter())
    return 1 - sum(min(n / cards**moves, 1 / math.factorial(cards)) for n in packs.values())


def matrix(weights, Q, rule=lambda r: min(1, r)):
    P = np.zeros_like(Q)
    for i, j in zip(*np.nonzero(Q), strict=True):
        alpha = rule(weights[j] * Q[j, i] / (weights[i] * Q[i, j]))
        P[i, j] += Q[i, j] * alpha
        P[i, i] += Q[i, j] * (1 - alpha)
    return P


def matrix_by_minimum(weights, Q):
    P = np.minimum(Q, Q.T * np.outer(1 / weights, weights))
    return (P + np.diag((Q - P).sum(axis=1))).tolist()


def network(person, friends, rng, extra=0):
    friend = rng.choice(friends[person])
    ratio = (len(friends[person]) + extra) / (len(friends[friend]) + extra)
    return decide(person, friend, math.log(ratio), rng)


def network_frozen(person, friends, rng):
    friend = friends[person][stats.randint(0, len(friends[person])).rvs(random_state=rng)]
    alpha = min(1, len(friends[person]) / len(friends[friend]))
    return friend if stats.bernoulli(alpha).rvs(random_state=rng) else person


def redraw(x, rng, log_cdf=special.log_ndtr):
    while (y := rng.normal(x)) < 0:
        pass
    return decide(x, y, x - y + log_cdf(x) - log_cdf(y), rng)


def delayed(x, log_density, log_cheap, rng, power=1):
    y = rng.normal(x)
    if decide(False, True, cheap := log_cheap(y) - log_cheap(x), rng):
        return decide(x, y, log_density(y) - log_density(x) - power * cheap, rng)
    return x


def delayed_frozen(x, log_density, log_cheap, rng):
    y = stats.norm(x).rvs(random_state=rng)
    u, v = stats.uniform().rvs(2, random_state=rng)
    g = np.exp(log_cheap(y) - log_cheap(x))
    return y if u < g and v < np.exp(log_density(y) - log_density(x)) / g else x


def ball(d, radius, rng, fewer=0):
    z = rng.normal(size=d)
    return radius * rng.power(d - fewer) * z / math.hypot(*z)


def ball_frozen(d, radius, rng):
    length = stats.beta(d, 1, scale=radius).rvs(random_state=rng)
    return length * stats.uniform_direction(d).rvs(random_state=rng)


def prior(theta, draw_prior, log_likelihood, rng, power=1):
    new = draw_prior(rng)
    return decide(theta, new, power * (log_likelihood(new) - log_likelihood(theta)), rng)


def prior_frozen(theta, draw_prior, log_likelihood, rng):
    new = draw_prior(rng)
    coin = stats.bernoulli(np.exp(min(0, log_likelihood(new) - log_likelihood(theta))))
    return [theta, new][coin.rvs(random_state=rng)]


def tune(log_density, draws, rate, rng, bracket=(-10, 10)):
    z, u = rng.normal(size=len(draws)), np.log(rng.random(len(draws))) + log_density(draws)

    def excess(log_scale):
        return np.mean(u < log_density(draws + np.exp(log_scale) * z)) - rate

    return np.exp(optimize.fminbound(lambda s: abs(excess(s)) + 1e-9 * abs(s), *bracket))


def tune_by_root(log_density, draws, rate, rng):
    z = stats.norm().rvs(len(draws), random_state=rng)

    def excess(power):
        change = log_density(draws + 10**power * z) - log_density(draws)
        return np.exp(change.clip(max=0)).mean() - rate

    return 10 ** optimize.brentq(excess, -5, 5, xtol=1e-3)


def tune_by_feedback(log_density, draws, rate, rng):
    scale = draws.std()
    for gain in np.linspace(3, 0.5, 40):
        change = log_density(rng.normal(draws, scale)) - log_density(draws)
        scale *= np.exp(gain * (np.exp(np.minimum(change, 0)).mean() - rate))
    return scale


def variable(
    x, log_density, size, rng, log_q=lambda y, x, s: -(((y - x) / s) ** 2) / 2 - np.log(s)
):
    y = rng.normal(x, size(x))
    hastings = log_q(x, y, size(y)) - log_q(y, x, size(x))
    return decide(x, y, log_density(y) - log_density(x) + hastings, rng)


def shrink(x, log_likelihood, beta, rng, keep=lambda beta: math.cos(math.asin(beta))):
    y = rng.normal(keep(beta) * x, beta)
    return decide(x, y, log_likelihood(y) - log_likelihood(x), rng)


def shrink_frozen(x, log_likelihood, beta, rng):
    forward = stats.norm(np.sqrt(1 - beta**2) * x, beta)
    y = forward.rvs(random_state=rng)
    reverse = stats.norm(np.sqrt(1 - beta**2) * y, beta)
    logs = stats.norm.logpdf(y) - stats.norm.logpdf(x) + reverse.logpdf(x) - forward.logpdf(y)
    return decide(x, y, log_likelihood(y) - log_likelihood(x) + logs.sum(), rng)


ANSWERS = {
    "markov.likelihood": Answers(
        lambda path, nu, P: sum(np.log([nu[path[0]], *(P[move] for move in pairwise(path))])),
        lambda path, nu, P: (
            np.log(nu[path[0]]) + sum(n * np.log(P[m]) for m, n in Counter(pairwise(path)).items())
        ),
        lambda path, nu, P: np.log(nu[path[0]] * P[path[:-1], path[1:]].prod()),
        lambda path, nu, P: np.log(nu[path]).sum(),
    ),
    "markov.reverse": Answers(
        lambda P, pi: np.diag(1 / pi) @ P.T @ np.diag(pi),
        lambda P, pi: [pi * column / (pi @ column) for column in P.T],
        lambda P, pi: P.T / P.sum(axis=0)[:, None],
        lambda P, pi: P,
    ),
    "markov.stationary": Answers(
        eigenvector,
        null_vector,
        lambda P: np.linalg.matrix_power(P, 1000).mean(axis=0),
        lambda P: mc.MarkovChain(P).stationary,
    ),
    "markov.hitting": Answers(
        hitting,
        hitting_by_iteration,
        partial(hitting_by_iteration, rounds=20),
        lambda P, goal: (np.arange(len(P)) != goal) / eigenvector(P).real[goal],
    ),
    "markov.shuffle": Answers(
        shuffle,
        shuffle_by_counting,
        partial(shuffle, first=1),
        lambda cards, moves: min(1, cards * (1 - 1 / cards) ** moves),
    ),
    "mh.accept": Answers(
        lambda x, y, f, r: 1 if y + r >= x + f else math.exp(y + r - x - f),
        lambda x, y, f, r: stats.expon().sf(x + f - y - r),
        lambda x, y, f, r: min(1, np.exp(y + r) / np.exp(x + f)),
        lambda x, y, f, r: special.expit(y + r - x - f),
    ),
    "mh.matrix": Answers(
        matrix,
        matrix_by_minimum,
        partial(matrix, rule=lambda r: r / (1 + r)),
        lambda weights, Q: mc.metropolis_matrix(weights, Q),
    ),
    "mh.network": Answers(
        network,
        network_frozen,
        partial(network, extra=1),
        lambda person, friends, rng: rng.integers(len(friends)),
        costly=True,
    ),
    "mh.redraw": Answers(
        redraw,
        partial(redraw, log_cdf=lambda x: stats.norm(x).logsf(0)),
        partial(redraw, log_cdf=lambda x: 0),
        lambda x, rng: rng.exponential(),
        costly=True,
    ),
    "mh.delayed": Answers(
        delayed,
        delayed_frozen,
        partial(delayed, power=0.5),
        lambda x, log_density, log_cheap, rng: delayed(x, log_density, log_density, rng),
        costly=True,
    ),
    "proposals.ball": Answers(
        ball,
        ball_frozen,
        partial(ball, fewer=1),
        lambda d, radius, rng: radius * rng.uniform(-1, 1, d) / d**0.5,
        costly=True,
    ),
    "proposals.prior": Answers(
        prior,
        prior_frozen,
        partial(prior, power=0.5),
        lambda theta, draw_prior, log_likelihood, rng: rng.beta(9, 6),
        costly=True,
    ),
    "proposals.tune": Answers(
        tune_by_feedback,
        tune_by_root,
        partial(tune, bracket=(-7, 7)),
        lambda log_density, draws, rate, rng: 2 * draws.std() / np.tan(np.pi * rate / 2),
    ),
    "proposals.variable": Answers(
        variable,
        partial(variable, log_q=lambda y, x, s: stats.norm(x, s).logpdf(y)),
        partial(variable, log_q=lambda y, x, s: -np.log(s)),
        lambda x, log_density, size, rng: variable(x, log_density, lambda x: 1.0, rng),
        costly=True,
    ),
    "proposals.shrink": Answers(
        shrink,
        shrink_frozen,
        partial(shrink, keep=lambda beta: 1 - beta**2),
        lambda x, log_likelihood, beta, rng: shrink(x, log_likelihood, 1.0, rng),
        costly=True,
    ),
}
