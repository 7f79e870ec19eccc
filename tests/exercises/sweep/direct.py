"""Answers for chapters 1 to 4."""

import math
from collections import Counter
from functools import partial

import numpy as np
from scipy import integrate, optimize, special, stats

from tests.exercises.sweep.answers import Answers, gather


def birthdays(people, rooms, rng, test=lambda most: most >= 3):
    days = rng.integers(365, size=(rooms, people)).tolist()
    return sum(test(max(Counter(room).values())) for room in days) / rooms


def birthdays_sorted(people, rooms, rng):
    days = np.sort(stats.randint(0, 365).rvs((rooms, people), random_state=rng))
    return (days[:, 2:] == days[:, :-2]).any(axis=1).mean()


def birthdays_by_formula(people, rooms, rng):
    ways = sum(
        math.perm(365, people - k) * math.comb(people, 2 * k) * math.prod(range(1, 2 * k, 2))
        for k in range(people // 2 + 1)
    )
    return 1 - ways / 365**people


def shortest(draws, level, rounding=math.ceil):
    x = sorted(draws)
    return min(zip(x, x[rounding(level * len(x)) - 1 :], strict=False), key=lambda p: p[1] - p[0])


def shortest_by_windows(draws, level):
    runs = np.lib.stride_tricks.sliding_window_view(np.sort(draws), math.ceil(level * len(draws)))
    return runs[np.argmin(runs[:, -1] - runs[:, 0]), [0, -1]]


def table(u, values, weights, side="left"):
    order = np.argsort(values)
    return values[order][np.searchsorted(weights[order].cumsum(), u * weights.sum(), side)]


def table_by_definition(u, values, weights):
    return [min(v for v in values if weights[values <= v].sum() >= p * sum(weights)) for p in u]


def wind(kappa, n, rng, bound=1.0):
    def batch():
        x = rng.uniform(-math.pi, math.pi, 1000)
        return x[np.log(rng.random(1000)) < kappa * (np.cos(x) - bound)]

    return gather(n, batch)


def wind_frozen(kappa, n, rng):
    target, proposal = stats.vonmises(kappa), stats.uniform(-np.pi, 2 * np.pi)

    def batch():
        x = proposal.rvs(n, random_state=rng)
        return x[rng.random(n) * target.pdf(0) < target.pdf(x)]

    return gather(n, batch)


def constant(log_density, proposal, log_bound, trials, rng, power=1):
    x = proposal.rvs(size=trials, random_state=rng)
    hits = rng.exponential(size=trials) > power * (log_bound + proposal.logpdf(x) - log_density(x))
    return log_bound + math.log(hits.sum()) - math.log(trials)


def constant_frozen(log_density, proposal, log_bound, trials, rng):
    x = proposal.rvs(size=trials, random_state=rng)
    coins = stats.bernoulli(np.exp(log_density(x) - proposal.logpdf(x) - log_bound))
    return log_bound + np.log(coins.rvs(random_state=rng).mean())


def constant_by_quadrature(log_density, proposal, log_bound, trials, rng):
    area, _ = integrate.quad(lambda x: np.exp(log_density(x) - log_bound), -20, 20)
    return log_bound + np.log(area)


def tail(a, n, rng, centre=None):
    rate = (a + math.sqrt(a**2 + 4)) / 2

    def batch():
        x = a + rng.exponential(1 / rate, n)
        return x[rng.random(n) < np.exp(-((x - (centre or rate)) ** 2) / 2)]

    return gather(n, batch)


def tail_frozen(a, n, rng):
    def batch():
        x = stats.expon(a, 1 / a).rvs(n, random_state=rng)
        return x[rng.random(n) < stats.norm(a).pdf(x) / stats.norm().pdf(0)]

    return gather(n, batch)


def box(f, low, high, n, rng, shared=False):
    values = math.prod(high - low) * f(low + (high - low) * rng.random((n, shared or len(low))))
    return [values.mean(), stats.sem(values)]


def box_frozen(f, low, high, n, rng):
    law = stats.uniform(low, high - low)
    x = law.rvs((n, len(low)), random_state=rng)
    values = f(x) / law.pdf(x).prod(axis=1)
    return np.array([values.mean(), values.std() / n**0.5])


def box_on_a_grid(f, low, high, n, rng):
    points = stats.qmc.Halton(len(low), scramble=False).random(n)
    values = np.prod(high - low) * f(low + (high - low) * points)
    return values.mean(), stats.sem(values)


def weighted(draws, log_weights, level, weigh=special.softmax):
    weights = weigh(log_weights)
    return min((x for x in draws if weights[draws <= x].sum() >= level), default=max(draws))


def controlled(values, controls, means):
    design = np.column_stack([np.ones(len(values)), controls - means])
    return np.linalg.lstsq(design, values)[0][0]


def controlled_by_covariance(values, controls, means, simplify=lambda cov: cov):
    cov = np.cov(controls.T, values)
    slopes = np.linalg.solve(simplify(cov[:-1, :-1]), cov[-1, :-1])
    return values.mean() - slopes @ (controls.mean(axis=0) - means)


def ruin(reserve, n, rng, years=50, drift=0.5):
    total, weight = np.zeros(n), np.zeros(n)
    for year in range(1, years + 1):
        total += rng.normal(drift, 1, n)
        ratio = np.exp(-(drift + 0.5) * total + year * (drift**2 - 0.25) / 2)
        weight = np.where((weight == 0) & (total > reserve), ratio, weight)
    return weight.mean()


def ruin_frozen(reserve, n, rng):
    losses = stats.norm(0.5).rvs((n, 50), random_state=rng)
    logs = (stats.norm(-0.5).logpdf(losses) - stats.norm(0.5).logpdf(losses)).cumsum(axis=1)
    ruined = losses.cumsum(axis=1) > reserve
    return np.exp(logs[ruined & (ruined.cumsum(axis=1) == 1)]).sum() / n


ANSWERS = {
    "why.between": Answers(
        lambda x, low, high: sum(low < v < high for v in x) / len(x),
        lambda x, low, high: np.diff(stats.ecdf(x).cdf.evaluate([low, high])),
        lambda x, low, high: np.sum((low < x) & (x < high)) / (len(x) - 1),
        lambda x, low, high: np.diff(stats.norm(x.mean(), x.std()).cdf([low, high])),
    ),
    "why.birthdays": Answers(
        birthdays,
        birthdays_sorted,
        partial(birthdays, test=lambda most: most == 3),
        birthdays_by_formula,
    ),
    "why.week": Answers(
        lambda draws, rng: [sum(rng.poisson(theta, 7)) for theta in draws],
        lambda draws, rng: stats.poisson(7 * draws).rvs(random_state=rng),
        lambda draws, rng: 7 * rng.poisson(draws),
        lambda draws, rng: rng.poisson(7 * draws.mean(), len(draws)),
    ),
    "why.relative": Answers(
        lambda x: np.average(x, weights=x**-2),
        lambda x: optimize.minimize_scalar(lambda a: np.mean((a / x - 1) ** 2)).x,
        stats.hmean,
        np.median,
    ),
    "why.shortest": Answers(
        shortest,
        shortest_by_windows,
        partial(shortest, rounding=int),
        lambda x, level: np.quantile(x, [(1 - level) / 2, (1 + level) / 2]),
    ),
    "quantile.pareto": Answers(
        lambda u, alpha, m: m * np.exp(-np.log1p(-u) / alpha),
        lambda u, alpha, m: stats.pareto(alpha, scale=m).ppf(u),
        lambda u, alpha, m: m * u ** (-1 / alpha),
        lambda u, alpha, m: (1 - u) ** -0.5,
    ),
    "quantile.lights": Answers(
        lambda u, green, red: np.interp(u, [green / (green + red), 1], [0, red]),
        lambda u, green, red: stats.uniform(-green, green + red).ppf(u).clip(0),
        lambda u, green, red: np.maximum(0, u * (green + red) - red),
        lambda u, green, red: u * red,
    ),
    "quantile.table": Answers(
        table_by_definition,
        lambda u, values, weights: np.quantile(values, u, weights=weights, method="inverted_cdf"),
        partial(table, side="right"),
        lambda u, values, weights: np.quantile(values, u, method="inverted_cdf"),
    ),
    "quantile.largest": Answers(
        lambda u, m: special.ndtri_exp(np.log(u) / m),
        lambda u, m: stats.norm().isf(-np.expm1(np.log(u) / m)),
        lambda u, m: stats.norm.isf(1 - u ** (1 / m)),
        lambda u, m: stats.norm.isf(-np.log(u) / m),
    ),
    "reject.bound": Answers(
        lambda a, b: (
            -optimize.fminbound(lambda x: -stats.beta.pdf(x, a, b), 0, 1, full_output=1)[1]
        ),
        lambda a, b: stats.beta(a, b).pdf(np.linspace(0, 1, 100_001)).max(),
        lambda a, b: stats.beta.pdf(np.linspace(0, 1, 101), a, b).max(),
        lambda a, b: a + b,
    ),
    "reject.wind": Answers(
        wind, wind_frozen, partial(wind, bound=0.8), lambda kappa, n, rng: rng.vonmises(0, kappa, n)
    ),
    "reject.constant": Answers(
        constant, constant_frozen, partial(constant, power=2), constant_by_quadrature
    ),
    "reject.tail": Answers(
        tail,
        tail_frozen,
        lambda a, n, rng: tail(a, n, rng, centre=a),
        lambda a, n, rng: stats.truncnorm(a, np.inf).rvs(n, random_state=rng),
    ),
    "integration.budget": Answers(
        lambda pilot, margin: int(4 * pilot.var() / margin**2) + 1,
        lambda pilot, margin: (stats.norm(0, pilot.std()).ppf(0.975) / margin) ** 2,
        lambda pilot, margin: (stats.norm(0, pilot.std()).ppf(0.95) / margin) ** 2,
        lambda pilot, margin: 10**9,
    ),
    "integration.box": Answers(box, box_frozen, partial(box, shared=1), box_on_a_grid),
    "integration.quantile": Answers(
        weighted,
        lambda x, logs, p: np.quantile(x, p, weights=special.softmax(logs), method="inverted_cdf"),
        partial(weighted, weigh=lambda logs: np.exp(logs) / np.exp(logs).sum()),
        lambda x, logs, p: np.quantile(x, p, method="inverted_cdf"),
    ),
    "integration.controls": Answers(
        controlled,
        controlled_by_covariance,
        partial(controlled_by_covariance, simplify=lambda cov: np.diag(np.diag(cov))),
        lambda values, controls, means: controlled(values, controls[:, :1], means[:1]),
    ),
    "integration.ruin": Answers(
        ruin, ruin_frozen, partial(ruin, years=40), partial(ruin, drift=-0.5)
    ),
}
