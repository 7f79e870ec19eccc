"""Answers for chapters 8 to 11."""

import math
from functools import partial
from itertools import permutations

import numpy as np
from scipy import linalg, special, stats

import pedagogy_lib as mc
from tests.exercises.sweep.answers import Answers, decide


def ordered(x, rng, order=1, draw=lambda low, high, rng: low + (high - low) * rng.random()):
    points = [0, *x, 1]
    for i in range(1, len(x) + 1)[::order]:
        points[i] = draw(points[i - 1], points[i + 1], rng)
    return points[1:-1]


def counter(total, p, seen, rng, prior=(2, 3)):
    missed = rng.poisson(20 * (1 - p), size=1)
    return seen + missed, rng.beta(prior[0] + seen, prior[1] + missed[0])


def counter_frozen(total, p, seen, rng):
    total = stats.poisson(20 * (1 - p), loc=seen).rvs(1, random_state=rng)
    return total, stats.beta(2 + seen, 3 + total - seen).rvs(1, random_state=rng)


def censored(mu, observed, limit, count, rng, lost=0):
    hidden = mu - special.ndtri_exp(special.log_ndtr(mu - limit) - rng.exponential(size=count))
    readings = [*observed, *hidden]
    return rng.normal(np.mean(readings), (len(readings) - lost) ** -0.5)


def censored_frozen(mu, observed, limit, count, rng):
    readings = np.r_[observed, stats.truncnorm(limit - mu, np.inf, mu).rvs(count, random_state=rng)]
    return stats.norm(readings.mean(), len(readings) ** -0.5).rvs(random_state=rng)


def shuffled(matrices):
    if len(matrices) == 1:
        return matrices[0]
    rests = (P @ shuffled(matrices[:i] + matrices[i + 1 :]) for i, P in enumerate(matrices))
    return sum(rests) / len(matrices)


def sweep(x, log_density, scales, rng, forget=False, draw=lambda sd, rng: sd * rng.normal()):
    now = x, log_density(x)
    for axis, scale in zip(np.eye(len(x)), scales, strict=True):
        y = now[0] + axis * draw(scale, rng)
        new = y, log_density(y)
        chosen = decide(now, new, new[1] - now[1], rng)
        now = (chosen[0], now[1]) if forget else chosen
    return now[0]


def all_at_once(x, log_density, scales, rng):
    y = rng.normal(x, scales)
    return decide(x, y, log_density(y) - log_density(x), rng)


def gamma(shape, rate, data, rng, hastings=1):
    rate = rng.standard_gamma(1 + len(data) * shape) / (1 + sum(data))
    new = shape * rng.lognormal(0, 0.5)
    change = (new - shape) * (sum(np.log(rate * data)) - 1) + hastings * math.log(new / shape)
    return decide(
        shape, new, change - len(data) * (math.lgamma(new) - math.lgamma(shape)), rng
    ), rate


def gamma_frozen(shape, rate, data, rng):
    rate = stats.gamma(1 + len(data) * shape, scale=1 / (1 + data.sum())).rvs(random_state=rng)
    new = shape * np.exp(rng.normal() / 2)
    old, proposed = (stats.gamma(a, scale=1 / rate).logpdf(data).sum() - a for a in (shape, new))
    return decide(shape, new, proposed - old + np.log(new / shape), rng), rate


def choosy(x, log_density, chance_small, rng, correct=(True, True)):
    small = bool(rng.random() < chance_small(x))
    y = rng.normal(x, 0.3 if small else 3)
    back, forth = (chance_small(v) if small else 1 - chance_small(v) for v in (y, x))
    hastings = correct[small] * math.log(back / forth)
    return decide(x, y, log_density(y) - log_density(x) + hastings, rng)


def choosy_frozen(x, log_density, chance_small, rng):
    y = stats.norm(x, 0.3 if rng.random() < chance_small(x) else 3).rvs(random_state=rng)
    small, large = stats.norm(x, 0.3).pdf(y), stats.norm(x, 3).pdf(y)
    back, forth = (chance_small(v) * small + (1 - chance_small(v)) * large for v in (y, x))
    return decide(x, y, log_density(y) - log_density(x) + np.log(back / forth), rng)


def batch_error(y, b=1000):
    return stats.sem([np.mean(y[i : i + b]) for i in range(0, len(y) - b + 1, b)])


def folded(chains, ties="average", rhat=lambda z: mc.rhat(z, "split")):
    ranks = stats.rankdata(abs(chains - np.median(chains)), ties).reshape(chains.shape)
    return rhat(special.ndtri((8 * ranks - 3) / (8 * ranks.size + 2)))


def split_rhat(z):
    halves = np.vstack(np.hsplit(z, 2))
    n = halves.shape[1]
    return np.sqrt(1 - 1 / n + halves.mean(axis=1).var(ddof=1) / halves.var(axis=1, ddof=1).mean())


def quantile_error(y, p, error=batch_error):
    low, middle, high = np.quantile(y, [p - 0.02, p, p + 0.02])
    return error(1.0 * (y <= middle)) * (high - low) / 0.04


def pilot(draws, pool=np.vstack):
    return 5.76 / draws.shape[2] * np.cov(pool(draws[:, draws.shape[1] // 2 :]), rowvar=False)


def pilot_by_sums(draws):
    kept = np.split(draws, 2, axis=1)[1]
    steps = 2.4 * (kept - kept.mean(axis=(0, 1)))
    return np.einsum("cti,ctj->ij", steps, steps) / steps.size


def starts(mode, cov, df, n, rng, width=1):
    z = rng.normal(size=(n, len(mode))) @ linalg.sqrtm(cov)
    return mode + z / np.sqrt(rng.gamma(df / 2, 2 / df, (n, width)))


def ceiling(y, seed, prior=1):
    def log_density(theta):
        return -(len(y) + prior) * math.log(theta)

    return mc.fit(log_density, max(y) + 1, bounds=[(max(y), np.inf)], seed=seed).draws


def ceiling_by_logs(y, seed):
    fit = mc.fit(lambda t: -len(y) * t, 1.0, bounds=[(0, None)], seed=seed)
    return y.max() * np.exp(fit["x"]).ravel()


def running(n, mean, cov, x):
    new = mean + (x - mean) / (n + 1)
    return [new, (n * cov + np.outer(x - mean, x - new)) / (n + 1)]


def running_as_a_mixture(n, mean, cov, x):
    w = 1 / (n + 1)
    return (1 - w) * mean + w * x, (1 - w) * (cov + w * (x - mean) * (x - mean)[:, None])


def running_by_squares(n, mean, cov, x):
    new = (n * mean + x) / (n + 1)
    return new, (n * (cov + np.outer(mean, mean)) + np.outer(x, x)) / (n + 1) - np.outer(new, new)


def simplex(u, log_density, jacobian=np.prod):
    w = special.softmax([*u, 0])
    return log_density(w) + np.log(jacobian(w)) + 7


ANSWERS = {
    "gibbs.table": Answers(
        lambda t: np.einsum("ij,kj,i,j->ik", t, t, 1 / t.sum(1), 1 / t.sum(0)),
        lambda t: [[sum(a / sum(a) * b / sum(t)) for b in t] for a in t],
        lambda t: t @ t.T / (t @ t.T).sum(axis=1, keepdims=True),
        lambda t: np.tile(t.sum(axis=1) / t.sum(), (len(t), 1)),
    ),
    "gibbs.ordered": Answers(
        ordered,
        partial(ordered, draw=lambda a, b, rng: stats.uniform(a, b - a).rvs(random_state=rng)),
        partial(ordered, order=-1),
        lambda x, rng: np.sort(rng.random(len(x))),
        costly=True,
    ),
    "gibbs.counter": Answers(
        counter,
        counter_frozen,
        partial(counter, prior=(2, 2)),
        lambda total, p, seen, rng: (total, rng.beta(2 + seen, 3 + total - seen)),
        costly=True,
    ),
    "gibbs.censored": Answers(
        censored,
        censored_frozen,
        partial(censored, lost=4),
        lambda mu, observed, limit, count, rng: rng.normal(observed.mean(), len(observed) ** -0.5),
        costly=True,
    ),
    "combine.shuffled": Answers(
        shuffled,
        lambda ms: sum(map(np.linalg.multi_dot, permutations(ms))) / math.factorial(len(ms)),
        lambda ms: (np.linalg.multi_dot(ms) + np.linalg.multi_dot(ms[::-1])) / 2,
        lambda ms: sum(ms) / len(ms),
    ),
    "combine.sweep": Answers(
        sweep,
        partial(sweep, draw=lambda sd, rng: stats.norm(0, sd).rvs(random_state=rng)),
        partial(sweep, forget=True),
        all_at_once,
        costly=True,
    ),
    "combine.gamma": Answers(
        gamma,
        gamma_frozen,
        partial(gamma, hastings=0),
        lambda shape, rate, data, rng: (shape, gamma(shape, rate, data, rng)[1]),
        costly=True,
    ),
    "combine.choosy": Answers(
        choosy,
        choosy_frozen,
        partial(choosy, correct=(False, True)),
        lambda x, log_density, chance_small, rng: choosy(x, log_density, lambda x: 0.8, rng),
        costly=True,
    ),
    "convergence.batch": Answers(
        batch_error,
        lambda y, b: stats.sem(np.diff(np.r_[0, y.cumsum()][::b]) / b),
        lambda y, b: batch_error(y[::-1], b),
        lambda y, b: mc.mcse(y, "batch", batch_size=b),
    ),
    "convergence.plan": Answers(
        lambda y, margin: math.ceil(len(y) * (2 * batch_error(y, 400) / margin) ** 2),
        lambda y, margin: len(y) / mc.ess(y) * (stats.norm(0, y.std()).ppf(0.975) / margin) ** 2,
        lambda y, margin: len(y) * 1.96 * (mc.mcse(y) / margin) ** 2,
        lambda y, margin: 10 * (1.96 * y.std() / margin) ** 2,
    ),
    "convergence.folded": Answers(
        folded,
        partial(folded, rhat=split_rhat),
        partial(folded, ties="ordinal"),
        lambda chains: mc.rhat(chains, "folded"),
    ),
    "convergence.ratio": Answers(
        lambda a, b: batch_error(a / b.mean() - b * a.mean() / b.mean() ** 2),
        lambda a, b: stats.sem(a.reshape(100, -1).sum(axis=1) / b.reshape(100, -1).sum(axis=1)),
        lambda a, b: np.hypot(mc.mcse(a), a.mean() / b.mean() * mc.mcse(b)) / b.mean(),
        lambda a, b: mc.mcse(a) / b.mean(),
    ),
    "convergence.quantile": Answers(
        quantile_error,
        lambda y, p: stats.sem(np.quantile(y.reshape(100, -1), p, axis=1)),
        partial(quantile_error, error=stats.sem),
        lambda y, p: mc.mcse(y) * np.sqrt(p * (1 - p)) / stats.norm.pdf(stats.norm.ppf(p)),
    ),
    "tuning.pilot": Answers(
        pilot,
        pilot_by_sums,
        partial(pilot, pool=lambda kept: np.vstack(kept - kept.mean(axis=1, keepdims=True))),
        lambda draws: np.diag(np.diag(pilot(draws))),
    ),
    "tuning.starts": Answers(
        starts,
        lambda mode, cov, df, n, rng: stats.multivariate_t(mode, cov, df).rvs(n, random_state=rng),
        partial(starts, width=2),
        lambda mode, cov, df, n, rng: rng.multivariate_normal(mode, cov * df / (df - 2), n),
    ),
    "tuning.ceiling": Answers(
        ceiling,
        ceiling_by_logs,
        partial(ceiling, prior=0),
        lambda y, seed: stats.pareto(len(y), scale=y.max()).rvs(4000, random_state=seed),
    ),
    "tuning.running": Answers(
        running,
        running_as_a_mixture,
        running_by_squares,
        lambda n, mean, cov, x: (mean + (x - mean) / (n + 1), cov),
    ),
    "tuning.simplex": Answers(
        simplex,
        partial(simplex, jacobian=lambda w: np.linalg.det((np.diag(w) - np.outer(w, w))[:-1, :-1])),
        partial(simplex, jacobian=lambda w: np.prod((w * (1 - w))[:-1])),
        partial(simplex, jacobian=lambda w: w[0] * (1 - w[0])),
    ),
}
