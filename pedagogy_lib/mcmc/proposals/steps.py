r"""The standard steps :math:`z` of a random walk, each with its normalised log density.

All are symmetric: :math:`z` and :math:`-z` are equally likely.
"""

from dataclasses import dataclass
from math import lgamma, log, pi
from typing import Any

import numpy as np

from ..._inputs import Array

EDGE = 1 + 1e-9  # a step recovered from y - x may have been rounded just past the edge


class NormalSteps:
    """Independent standard normals."""

    def draw(self, n: int, d: int, rng: np.random.Generator) -> Array:
        return rng.standard_normal((n, d))

    def log_density(self, z: Array) -> Array:
        return -0.5 * ((z * z).sum(axis=1) + z.shape[1] * log(2 * pi))


class BoxSteps:
    """Uniform on the cube [-1, 1]^d."""

    def draw(self, n: int, d: int, rng: np.random.Generator) -> Array:
        return rng.uniform(-1, 1, (n, d))

    def log_density(self, z: Array) -> Array:
        return np.where(abs(z).max(axis=1) <= EDGE, -z.shape[1] * log(2), -np.inf)


class BallSteps:
    """Uniform in the unit ball: a uniform direction, and a radius with P(R ≤ r) = r^d."""

    def draw(self, n: int, d: int, rng: np.random.Generator) -> Array:
        z = rng.standard_normal((n, d))
        return rng.random((n, 1)) ** (1 / d) * z / np.linalg.norm(z, axis=1, keepdims=True)

    def log_density(self, z: Array) -> Array:
        d = z.shape[1]
        log_volume = d / 2 * log(pi) - lgamma(d / 2 + 1)
        return np.where(np.linalg.norm(z, axis=1) <= EDGE, -log_volume, -np.inf)


@dataclass
class StudentSteps:
    """Multivariate t: a normal step, stretched by one random factor in every coordinate."""

    df: Any  # to draw, it may be a column with a number for each row

    def draw(self, n: int, d: int, rng: np.random.Generator) -> Array:
        return rng.standard_normal((n, d)) / np.sqrt(rng.chisquare(self.df, (n, 1)) / self.df)

    def log_density(self, z: Array) -> Array:
        df, d = self.df, z.shape[1]
        constant = lgamma((df + d) / 2) - lgamma(df / 2) - d / 2 * log(df * pi)
        return constant - (df + d) / 2 * np.log1p((z * z).sum(axis=1) / df)


def normal_log_density(difference: Array, scale: Array) -> Array:
    """The log density of independent normals with mean zero and one sd for each column."""
    return NormalSteps().log_density(difference / scale) - np.log(scale).sum()
