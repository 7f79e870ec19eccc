"""Six toy targets in two dimensions, each hard for a sampler in its own way.

Every function takes one point, or many points with one to a row, so ``vectorized=True`` is allowed.

Examples
--------
>>> import numpy as np
>>> from pedagogy_lib.models.targets import BANANA
>>> print(BANANA.log_density(np.array([2.0, 2.0])), BANANA.gradient(np.array([2.0, 1.0])))
-2.0 [-10.   4.]
>>> BANANA.exact(1000, np.random.default_rng(1)).shape
(1000, 2)
"""

from abc import ABC, abstractmethod
from collections.abc import Callable

import numpy as np
from numpy.random import Generator

from .._inputs import Array
from ..mcmc.proposals.steps import StudentSteps

Conditional = Callable[[Array, Generator], Array]


class Target(ABC):
    """A density on the plane, with its gradient and a way to draw from it exactly.

    Attributes
    ----------
    title, names
        What to call the target and its two coordinates.
    limits
        A (low, high) for each coordinate, between which most of the mass lies.
    starts
        Four points far apart, one for each chain.
    """

    title: str
    names = ("x₁", "x₂")
    limits: tuple[tuple[float, float], tuple[float, float]]
    starts: tuple[tuple[float, float], ...]

    @abstractmethod
    def log_density(self, x: Array) -> Array:
        """The log density, up to a constant."""

    @abstractmethod
    def gradient(self, x: Array) -> Array:
        """The gradient of the log density."""

    @abstractmethod
    def exact(self, n: int, rng: Generator) -> Array:
        """``n`` independent draws, one a row."""

    def conditional(self, i: int) -> Conditional | None:
        """A function for ``Gibbs`` that draws coordinate i given the other, if one is known."""
        return None

    def __repr__(self) -> str:
        return f"<Target: {self.title}>"


class _Correlated(Target):
    """Two standard normals with correlation 0.98."""

    title, limits = "Correlated normal", ((-3.5, 3.5), (-3.5, 3.5))
    starts = ((-2.2, -1.9), (2.0, 2.3), (-0.8, -1.1), (1.1, 0.8))
    rho = 0.98
    _precision = np.array([[1, -rho], [-rho, 1]]) / (1 - rho**2)

    def log_density(self, x: Array) -> Array:
        return 0.5 * (x * self.gradient(x)).sum(axis=-1)

    def gradient(self, x: Array) -> Array:
        return -(x @ self._precision)

    def exact(self, n: int, rng: Generator) -> Array:
        first = rng.normal(size=n)
        return np.column_stack([first, rng.normal(self.rho * first, np.sqrt(1 - self.rho**2))])

    def conditional(self, i: int) -> Conditional:
        return lambda x, rng: rng.normal(self.rho * x.T[1 - i], np.sqrt(1 - self.rho**2))


class _Banana(Target):
    """x₁ ~ N(0, 1) and x₂ | x₁ ~ N(x₁²/2, 1/4)."""

    title, limits = "Banana", ((-4.0, 4.0), (-2.0, 6.0))
    starts = ((-2.0, 2.5), (2.5, 3.0), (-0.5, -0.8), (1.0, 1.2))

    def log_density(self, x: Array) -> Array:
        a, b = x.T
        return -0.5 * a**2 - 2 * (b - 0.5 * a**2) ** 2

    def gradient(self, x: Array) -> Array:
        a, b = x.T
        pull = 4 * (b - 0.5 * a**2)
        return np.array([a * pull - a, -pull]).T

    def exact(self, n: int, rng: Generator) -> Array:
        first = rng.normal(size=n)
        return np.column_stack([first, rng.normal(0.5 * first**2, 0.5)])

    def conditional(self, i: int) -> Conditional | None:
        return (lambda x, rng: rng.normal(0.5 * x.T[0] ** 2, 0.5)) if i == 1 else None


class _Ring(Target):
    """A uniform angle, and a squared radius that is N(9, 1.2²) cut off at zero."""

    title, limits = "Ring", ((-4.2, 4.2), (-4.2, 4.2))
    starts = ((-2.2, 2.0), (2.2, -2.0), (2.0, 2.2), (-2.0, -2.2))
    mean, sd = 9.0, 1.2

    def log_density(self, x: Array) -> Array:
        return -0.5 * (((x * x).sum(axis=-1) - self.mean) / self.sd) ** 2

    def gradient(self, x: Array) -> Array:
        return -2 / self.sd**2 * ((x * x).sum(axis=-1, keepdims=True) - self.mean) * x

    def exact(self, n: int, rng: Generator) -> Array:
        from scipy.special import ndtr, ndtri

        # Area is uniform in the angle and the squared radius, so no Jacobian is needed.
        squared = self.mean - self.sd * ndtri((1 - rng.random(n)) * ndtr(self.mean / self.sd))
        angle = rng.uniform(0, 2 * np.pi, n)
        return np.sqrt(squared)[:, None] * np.column_stack([np.cos(angle), np.sin(angle)])


class _Modes(Target):
    """Three round normals with standard deviation 0.4 and weights 0.5, 0.3 and 0.2."""

    title, limits = "Separated modes", ((-6.0, 6.0), (-6.0, 6.0))
    starts = ((0.3, 3.2), (-3.0, -3.2), (3.2, 0.4), (-3.8, -3.9))
    centres = np.array([[-3.5, -3.5], [3.5, 0.0], [0.0, 3.5]])
    weights, sd = np.array([0.5, 0.3, 0.2]), 0.4

    def _log_terms(self, squared_distances: Array) -> Array:
        return np.log(self.weights) - 0.5 / self.sd**2 * squared_distances

    def log_density(self, x: Array) -> Array:
        offsets = self.centres - x[..., None, :]
        return np.logaddexp.reduce(self._log_terms((offsets**2).sum(axis=-1)), axis=-1)

    def gradient(self, x: Array) -> Array:
        terms = self._log_terms(((self.centres - x[..., None, :]) ** 2).sum(axis=-1))
        shares = np.exp(terms - np.logaddexp.reduce(terms, axis=-1, keepdims=True))
        return (shares @ self.centres - x) / self.sd**2

    def exact(self, n: int, rng: Generator) -> Array:
        return rng.normal(rng.choice(self.centres, n, p=self.weights), self.sd)

    def conditional(self, i: int) -> Conditional:
        def draw(x: Array, rng: Generator) -> Array:
            terms = self._log_terms((self.centres[:, 1 - i] - x[..., [1 - i]]) ** 2)
            # With Gumbel noise added, each term is the largest with probability ∝ exp(term).
            mode = (terms + rng.gumbel(size=terms.shape)).argmax(axis=-1)
            return rng.normal(self.centres[mode, i], self.sd)

        return draw


class _Funnel(Target):
    """v ~ N(0, 3²) and x | v ~ N(0, exp v): the funnel of Neal (2003), with one x and not nine."""

    title, names, limits = "Funnel", ("x", "v"), ((-10.0, 10.0), (-9.0, 9.0))
    starts = ((1.0, 2.0), (-6.0, 5.0), (0.1, -2.0), (-0.8, 0.0))

    def log_density(self, x: Array) -> Array:
        a, v = x.T
        return -(v**2) / 18 - 0.5 * (v + a**2 * np.exp(-v))

    def gradient(self, x: Array) -> Array:
        a, v = x.T
        pull = a * np.exp(-v)
        return np.array([-pull, 0.5 * (a * pull - 1) - v / 9]).T

    def exact(self, n: int, rng: Generator) -> Array:
        v = rng.normal(0, 3, n)
        return np.column_stack([rng.normal(0, np.exp(v / 2)), v])

    def conditional(self, i: int) -> Conditional | None:
        return (lambda x, rng: rng.normal(0, np.exp(x.T[1] / 2))) if i == 0 else None


class _HeavyTails(Target):
    """The bivariate Student t with three degrees of freedom."""

    title, limits = "Heavy tails", ((-8.0, 8.0), (-8.0, 8.0))
    starts = ((-5.0, 4.0), (4.0, 1.0), (0.5, -3.0), (-1.0, 0.5))
    df = 3

    def log_density(self, x: Array) -> Array:
        return -(self.df + 2) / 2 * np.log1p((x * x).sum(axis=-1) / self.df)

    def gradient(self, x: Array) -> Array:
        return -(self.df + 2) * x / (self.df + (x * x).sum(axis=-1, keepdims=True))

    def exact(self, n: int, rng: Generator) -> Array:
        return StudentSteps(self.df).draw(n, 2, rng)

    def conditional(self, i: int) -> Conditional:
        def draw(x: Array, rng: Generator) -> Array:
            scale = np.sqrt((self.df + x.T[1 - i] ** 2) / (self.df + 1))
            return scale * rng.standard_t(self.df + 1, np.shape(scale))

        return draw


CORRELATED, BANANA, RING = _Correlated(), _Banana(), _Ring()
MODES, FUNNEL, HEAVY_TAILS = _Modes(), _Funnel(), _HeavyTails()

TARGETS: dict[str, Target] = {
    "correlated": CORRELATED,
    "banana": BANANA,
    "ring": RING,
    "modes": MODES,
    "funnel": FUNNEL,
    "heavy-tails": HEAVY_TAILS,
}
