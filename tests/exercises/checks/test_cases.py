"""In the case studies, right answers by other routes pass and typical slips are named."""

from functools import partial

import numpy as np
import pytest
from scipy import integrate, special, stats

import pedagogy_lib as mc
from tests.exercises.checks.feedback import assert_fails


def by_laplace_transform(alpha, beta, time):
    return np.exp(-alpha * np.log1p(time / beta)).mean()


def by_quadrature(new, alpha, theta, prior=1):
    beta = np.linspace(1e-9, 15, 30_001)

    def log_density(a):
        log_joint = (len(theta) * a - 0.9) * np.log(beta) - beta * (1 + theta.sum())
        area = integrate.simpson(np.exp(log_joint - log_joint.max()), x=beta)
        rest = a * (np.log(theta).sum() - prior) - len(theta) * special.gammaln(a)
        return np.log(area) + log_joint.max() + rest

    return log_density(new) - log_density(alpha)


def by_loop(y, k1, middle, last, shift=0, normalise=special.softmax):
    def log_weight(k2):
        rates = np.where(np.arange(k1, len(y)) < k2 + shift, middle, last)
        return np.sum(y[k1:] * np.log(rates) - rates)

    return normalise([log_weight(k2) for k2 in range(k1 + 1, len(y))])


def by_search(draws, candidates, limit):
    return min(c for c in candidates if special.expit(draws @ [1, c]).mean() <= limit)


def probit(a, b, t, damaged, log_cdf=special.log_ndtr):
    return sum(
        log_cdf((a + b * (u - 70)) * (1 if d else -1)) for u, d in zip(t, damaged, strict=True)
    )


def by_z(epsilon, mu, tau, theta, y, s, jacobian=1):
    taus = tau * np.exp([0, epsilon])
    fits = stats.norm.logpdf(y, mu + np.outer(taus, (theta - mu) / tau), s).sum(axis=1)
    return np.diff(fits + stats.halfcauchy.logpdf(taus, 0, 5))[0] + jacobian * epsilon


@pytest.mark.parametrize(
    ("name", "answer"),
    [
        ("new_pump", by_laplace_transform),
        ("collapsed_shape", by_quadrature),
        ("second_change", by_loop),
        ("launch_rule", by_search),
        ("probit", probit),
        ("stretch", by_z),
    ],
)
def test_a_right_answer_passes(name, answer):
    verdict = mc.check(f"cases.{name}", answer)
    assert verdict.status == "passed", verdict


@pytest.mark.parametrize(
    ("name", "answer", "words"),
    [
        ("new_pump", lambda a, b, time: np.exp(-time * a / b).mean(), "not α / β"),
        ("new_pump", lambda a, b, t: by_laplace_transform(a.mean(), b.mean(), t), "Average the"),
        ("collapsed_shape", partial(by_quadrature, prior=0), "prior of α"),
        ("second_change", partial(by_loop, shift=1), "first year at the last rate"),
        ("second_change", partial(by_loop, normalise=lambda w: np.exp(w) / sum(np.exp(w))), "logs"),
        ("launch_rule", lambda x, *rest: by_search(x.mean(0, keepdims=True), *rest), "Average the"),
        ("probit", partial(probit, log_cdf=lambda z: np.log(special.ndtr(z))), "rounds to 0 or 1"),
        ("probit", lambda a, b, t, d: probit(a, b, t[d], d[d]), "without damage"),
        ("stretch", partial(by_z, jacobian=0), "symmetric in log τ"),
        ("stretch", partial(by_z, jacobian=-7), "changes volume"),
    ],
)
def test_a_typical_slip_fails_with_its_hint(name, answer, words):
    assert_fails(f"cases.{name}", answer, words)
