"""Typical wrong answers fail with the hint that fits, and other right methods pass."""

import numpy as np
import pytest
from scipy import special, stats

import pedagogy_lib as mc
from tests.exercises.checks.feedback import assert_fails


def pooled(draws):
    return np.cov(np.vstack(draws).T)


def starts(transpose=True, divisors=1):
    def answer(mode, cov, df, n, rng):
        root = np.linalg.cholesky(cov)
        z = rng.normal(size=(n, 2)) @ (root.T if transpose else root)
        return mode + z / np.sqrt(rng.chisquare(df, (n, divisors)) / df)

    return answer


def pareto(extra):
    return lambda y, seed: stats.pareto(len(y) + extra, scale=y.max()).rvs(4000, seed)


def from_raw_squares(n, mean, cov, x):
    new = (n * mean + x) / (n + 1)
    return new, (n * (cov + np.outer(mean, mean)) + np.outer(x, x)) / (n + 1) - np.outer(new, new)


def simplex(jacobian):
    def answer(u, log_density):
        w = special.softmax([*u, 0])
        return log_density(w) + jacobian(w)

    return answer


@pytest.mark.parametrize(
    ("id", "answer", "words"),
    [
        ("pilot", lambda x: 2.4**2 / x.shape[2] * pooled(x), "Discard the first half"),
        ("pilot", lambda x: 2.4 / x.shape[2] ** 0.5 * pooled(x[:, 200:]), "the square"),
        ("starts", starts(transpose=False), "C.T"),
        ("starts", lambda m, cov, df, n, rng: rng.multivariate_normal(m, cov, n), "chi-squared"),
        ("starts", starts(divisors=2), "share one"),
        ("ceiling", pareto(-1), "adds the Jacobian"),
        ("ceiling", pareto(1), "adds the Jacobian"),
        ("ceiling", lambda y, seed: stats.pareto(3).rvs(4000, seed), "above every wait"),
        ("running", from_raw_squares, "before you square"),
        ("running", lambda n, mean, cov, x: cov, "Return the pair"),
        ("simplex", simplex(lambda w: 0), "missing"),
        ("simplex", simplex(lambda w: np.log(w[:-1]).sum()), "last weight"),
        ("ceiling", pareto(0), "from mc.fit"),
    ],
)
def test_a_wrong_answer_is_explained(id, answer, words):
    assert_fails(f"tuning.{id}", answer, words)


def by_determinant(w):
    return 7 + np.linalg.slogdet((np.diag(w) - np.outer(w, w))[:-1, :-1])[1]


@pytest.mark.parametrize(
    ("id", "answer"),
    [
        ("pilot", lambda x: 2.38**2 / x.shape[2] * np.cov(np.vstack(x[:, 200:]).T)),
        ("starts", lambda m, cov, df, n, rng: stats.multivariate_t(m, cov, df).rvs(n, rng)),
        ("simplex", simplex(by_determinant)),
    ],
)
def test_another_right_method_passes(id, answer):
    assert mc.check(f"tuning.{id}", answer).status == "passed"
