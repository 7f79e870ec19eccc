"""Answers for the worked examples and the case studies."""

import math
from functools import partial

import numpy as np
from scipy import linalg, optimize, special, stats

import pedagogy_lib as mc
from tests.exercises.sweep.answers import Answers


def censored(alpha, eta, y, failed, inside=lambda alpha, eta: min(alpha, eta) > 0):
    if not inside(alpha, eta):
        return -math.inf
    hazards = alpha * eta * y[failed] ** (alpha - 1)
    return np.log(hazards).sum() - eta * sum(y**alpha) - alpha + np.log(eta) - 2 * eta


def censored_frozen(alpha, eta, y, failed):
    if alpha <= 0 or eta <= 0:
        return -np.inf
    law = stats.weibull_min(alpha, scale=eta ** (-1 / alpha))
    prior = stats.expon().logpdf(alpha) + stats.gamma(2, scale=0.5).logpdf(eta)
    return prior + np.where(failed, law.logpdf(y), law.logsf(y)).sum()


def hastings(x, new, k, power=lambda k: 2 * k - 1):
    return sum(power(k) * math.log(r) + k * (1 / r - r) for r in x / new)


def scaled(x, y, xi, kappa, a, b, rng, extra=1):
    squares = sum((y - x[0]) ** 2) + kappa * (x[0] - xi) ** 2
    tau, weight = rng.gamma(a + (len(y) + extra) / 2) / (b + squares / 2), kappa + len(y)
    return [rng.normal((kappa * xi + sum(y)) / weight, (weight * tau) ** -0.5), tau]


def scaled_frozen(x, y, xi, kappa, a, b, rng):
    weight = kappa + len(y)
    mu = stats.norm((kappa * xi + y.sum()) / weight, (weight * x[1]) ** -0.5).rvs(random_state=rng)
    rate = b + (np.sum((y - mu) ** 2) + kappa * (mu - xi) ** 2) / 2
    return mu, stats.gamma(a + (len(y) + 1) / 2, scale=1 / rate).rvs(random_state=rng)


def scaled_directly(x, y, xi, kappa, a, b, rng):
    centre = (kappa * xi + sum(y)) / (kappa + len(y))
    return scaled([centre], y, xi, kappa, a, b, rng, extra=0)


def labels(delta, f1, f2, a, b, rng, count=lambda p, rng: rng.binomial(1, p).sum()):
    k = count(special.expit(special.logit(delta) + np.log(f1 / f2)), rng)
    return rng.beta(a + k, b + len(f1) - k)


def labels_frozen(delta, f1, f2, a, b, rng):
    first = stats.bernoulli(delta * f1 / (delta * f1 + (1 - delta) * f2)).rvs(random_state=rng)
    return stats.beta(a + first.sum(), b + (1 - first).sum()).rvs(random_state=rng)


def theta_scale(theta, S, N, variance=4):
    if not 0 < theta < 1:
        return -math.inf
    eta = math.log(theta / (1 - theta))
    return (S - 1) * eta + (N - 2) * math.log1p(-theta) - eta**2 / (2 * variance)


def theta_scale_frozen(theta, S, N):
    if theta <= 0 or theta >= 1:
        return -np.inf
    eta = special.logit(theta)
    prior = stats.norm(0, 2).logpdf(eta) - stats.logistic().logpdf(eta)
    return stats.binom(N, theta).logpmf(S) + prior


def newton(S, N, mean, sd, rounds=50):
    eta = math.log((S + 0.5) / (N - S + 0.5))
    for _ in range(rounds):
        p = special.expit(eta)
        precision = N * p * (1 - p) + sd**-2
        eta += (S - N * p - (eta - mean) / sd**2) / precision
    return eta, precision**-0.5


def log_posterior(S, N, mean, sd):
    return lambda eta: S * eta - N * np.logaddexp(0, eta) + stats.norm(mean, sd).logpdf(eta)


def by_minimising(S, N, mean, sd):
    f, options = log_posterior(S, N, mean, sd), {"xatol": 1e-7}
    mode = optimize.minimize(lambda x: -f(x[0]), [0.1], method="Nelder-Mead", options=options).x
    return mode, (N * stats.logistic().pdf(mode) + sd**-2) ** -0.5


def by_the_library(S, N, mean, sd):
    found = mc.laplace_approximation(log_posterior(S, N, mean, sd), 0.0)
    return found.mode, np.sqrt(found.cov)


def robust(beta, x, y, df, more=1):
    errors = np.log1p((y - np.polyval(beta[::-1], x)) ** 2 / df)
    return -(df + more) / 2 * errors.sum() - (beta - 1) ** 2 @ [1 / 20, 1 / 10]


def robust_frozen(beta, x, y, df, errors=stats.t):
    prior = stats.multivariate_normal([1, 1], np.diag([10, 5]))
    return errors(df, beta[0] + beta[1] * x).logpdf(y).sum() + prior.logpdf(beta)


def compress(X, y):
    R = np.linalg.qr(np.column_stack([X, y]), mode="r")
    return [linalg.solve_triangular(R[:-1, :-1], R[:-1, -1]), R[:-1, :-1], R[-1, -1] ** 2]


def compress_by_svd(X, y):
    best, residual, *_ = np.linalg.lstsq(X, y)
    _, lengths, axes = np.linalg.svd(X, full_matrices=False)
    return best, lengths[:, None] * axes, residual


def compress_by_squaring(X, y):
    best = np.linalg.pinv(X.T @ X) @ X.T @ y
    return best, linalg.sqrtm(X.T @ X).real, np.sum((y - X @ best) ** 2)


def conditional(X, y, w, variance, m, S):
    cov = np.linalg.inv(X.T * w @ X / variance + np.linalg.inv(S))
    return cov @ (X.T @ (w * y) / variance + np.linalg.solve(S, m)), cov


def weighted(X, y, w, variance, m, S, rng, root=np.linalg.cholesky):
    mean, cov = conditional(X, y, w, variance, m, S)
    return mean + root(cov) @ rng.normal(size=len(m))


def collapsed(new, alpha, theta, shape=0.1):
    def log_density(a):
        n, total = len(theta), shape + len(theta) * a
        powers = a * (sum(np.log(theta)) - 1) - total * math.log1p(sum(theta))
        return powers + math.lgamma(total) - n * math.lgamma(a)

    return log_density(new) - log_density(alpha)


def collapsed_on_a_grid(new, alpha, theta, logs=None):
    logs = np.linspace(-25, 6, 4000) if logs is None else logs

    def log_density(a):
        likelihood = stats.gamma(a, scale=np.exp(-logs)).logpdf(theta[:, None]).sum(axis=0)
        return special.logsumexp(likelihood + stats.gamma(0.1).logpdf(np.exp(logs)) + logs) - a

    return log_density(new) - log_density(alpha)


def second(y, k1, middle, last, late=0):
    gains = np.cumsum(y[k1:] * math.log(middle / last) - middle + last)
    return special.softmax(gains[late : len(gains) - 1 + late])


def second_frozen(y, k1, middle, last, normalise=special.softmax):
    a, b = stats.poisson(middle).logpmf(y), stats.poisson(last).logpmf(y)
    return normalise([a[k1:k].sum() + b[k:].sum() for k in range(k1 + 1, len(y))])


def launch(draws, candidates, limit, pick=min, average=np.mean):
    return pick(t for t in candidates if average(special.expit(draws @ [1, t])) <= limit)


def launch_frozen(draws, candidates, limit):
    law = stats.logistic(-draws[:, :1] / draws[:, 1:], -1 / draws[:, 1:])
    return np.where(law.sf(candidates).mean(axis=0) > limit, np.inf, candidates).min()


def probit(a, b, t, damaged, log_cdf=special.log_ndtr):
    return sum(log_cdf((2 * damaged - 1) * (a + b * (t - 70))))


def stretch(epsilon, mu, tau, theta, y, s, volume=1):
    def log_density(factor):
        misfit = np.sum(((y - mu - factor * (theta - mu)) / s) ** 2)
        return -misfit / 2 - math.log1p((factor * tau / 5) ** 2)

    return log_density(math.exp(epsilon)) - log_density(1) + volume * epsilon


def stretch_frozen(epsilon, mu, tau, theta, y, s):
    def log_density(tau, theta):
        terms = stats.norm(theta, s).logpdf(y) + stats.norm(mu, tau).logpdf(theta)
        return terms.sum() + stats.halfcauchy(0, 5).logpdf(tau)

    new = log_density(np.exp(epsilon) * tau, mu + np.exp(epsilon) * (theta - mu))
    return new - log_density(tau, theta) + (len(y) + 1) * epsilon


ANSWERS = {
    "worked.censored": Answers(
        censored,
        censored_frozen,
        partial(censored, inside=lambda alpha, eta: alpha * eta > 0),
        lambda alpha, eta, y, failed: censored(alpha, eta, y[failed], failed[failed]),
    ),
    "worked.gamma_proposal": Answers(
        hastings,
        lambda x, y, k: sum(
            stats.gamma(k, 0, y / k).logpdf(x) - stats.gamma(k, 0, x / k).logpdf(y)
        ),
        partial(hastings, power=lambda k: k),
        lambda x, new, k: hastings(x, new, 1),
    ),
    "worked.scaled_prior": Answers(
        scaled, scaled_frozen, partial(scaled, extra=0), scaled_directly, costly=True
    ),
    "worked.next_measurement": Answers(
        lambda limit, mu, tau: special.erfc((limit - mu) * np.sqrt(tau / 2)).mean() / 2,
        lambda limit, mu, tau: 1 - stats.norm(mu, 1 / np.sqrt(tau)).cdf(limit).mean(),
        lambda limit, mu, tau: stats.norm(mu, 1 / tau).sf(limit).mean(),
        lambda limit, mu, tau: np.mean(np.random.default_rng(0).normal(mu, tau**-0.5) > limit),
    ),
    "worked.labels": Answers(
        labels,
        labels_frozen,
        partial(labels, count=lambda p, rng: np.sum(rng.random() < p)),
        partial(labels, count=lambda p, rng: p.sum()),
        costly=True,
    ),
    "worked.theta_scale": Answers(
        theta_scale,
        theta_scale_frozen,
        partial(theta_scale, variance=2),
        lambda theta, S, N: stats.beta(S + 1, N - S + 1).logpdf(theta),
    ),
    "worked.laplace": Answers(newton, by_minimising, partial(newton, rounds=2), by_the_library),
    "worked.robust": Answers(
        robust,
        robust_frozen,
        partial(robust, more=0),
        partial(robust_frozen, errors=lambda df, mean: stats.norm(mean)),
    ),
    "worked.compress": Answers(
        compress,
        compress_by_svd,
        compress_by_squaring,
        lambda X, y: (compress(X, y)[0], X, compress(X, y)[2]),
    ),
    "worked.width": Answers(
        lambda b, c, d, rng: (2 * d + b @ b) / rng.chisquare(2 * c + len(b), size=1),
        lambda b, c, d, rng: stats.invgamma(c + len(b) / 2, 0, d + b @ b / 2).rvs(random_state=rng),
        lambda b, c, d, rng: (2 * d + b @ b) / rng.chisquare(2 * c + len(b) - 1),
        lambda b, c, d, rng: (d + b @ b / 2) / (c + len(b) / 2 - 1),
        costly=True,
    ),
    "worked.weighted": Answers(
        weighted,
        lambda *given: stats.multivariate_normal(*conditional(*given[:6])).rvs(1, given[6]),
        partial(weighted, root=linalg.cholesky),
        lambda X, y, w, variance, m, S, rng: weighted(X, y, w**0, variance, m, S, rng),
    ),
    "cases.new_pump": Answers(
        lambda alpha, beta, time: np.exp(-alpha * np.log1p(time / beta)).mean(),
        lambda alpha, beta, time: stats.lomax(alpha, scale=beta).sf(time).mean(),
        lambda alpha, beta, time: np.mean((1 + time * beta) ** -alpha),
        lambda alpha, beta, time: np.exp(-time * np.mean(alpha / beta)),
    ),
    "cases.collapsed_shape": Answers(
        collapsed,
        collapsed_on_a_grid,
        partial(collapsed, shape=0),
        partial(collapsed_on_a_grid, logs=np.zeros(1)),
    ),
    "cases.second_change": Answers(
        second,
        second_frozen,
        partial(second, late=1),
        partial(second_frozen, normalise=lambda logs: np.equal(logs, max(logs))),
    ),
    "cases.launch_rule": Answers(
        launch, launch_frozen, partial(launch, pick=next), partial(launch, average=np.median)
    ),
    "cases.probit": Answers(
        probit,
        partial(probit, log_cdf=lambda z: stats.norm(z).logsf(0)),
        partial(probit, log_cdf=lambda z: np.log(special.ndtr(z))),
        partial(probit, log_cdf=lambda z: np.log(special.ndtr(z).clip(1e-300))),
    ),
    "cases.stretch": Answers(
        stretch, stretch_frozen, partial(stretch, volume=0), lambda epsilon, *rest: epsilon
    ),
}
