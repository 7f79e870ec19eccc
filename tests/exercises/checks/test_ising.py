"""The chapter's traps fail the Ising checks, and right answers unlike the solutions pass."""

from functools import partial

import numpy as np
import pytest
from scipy.special import expit

import pedagogy_lib as mc
from pedagogy_lib import ising


def pull(spins):
    return sum(np.roll(spins, k, axis) for k in (1, -1) for axis in (0, 1))


def open_edges(spins, field):
    return -np.sum(spins[1:] * spins[:-1]) - np.sum(spins[:, 1:] * spins[:, :-1])


def two_colours(spins, T, rng):
    black = np.indices(spins.shape).sum(axis=0) % 2 == 0
    for colour in (black, ~black):
        up = rng.random(spins.shape) < expit(2 * pull(spins) / T)
        spins = np.where(colour, 2 * up - 1, spins)
    return spins


def three_diagonals(spins, T, rng):
    """Right for a side of 3 or 5, but on 4 × 4 opposite edges share a colour."""
    for colour in range(3):
        up = rng.random(spins.shape) < expit(2 * pull(spins) / T)
        spins = np.where(np.indices(spins.shape).sum(axis=0) % 3 == colour, 2 * up - 1, spins)
    return spins


def metropolis(spins, T, rng, rate):
    n = len(spins)
    for i, j in sorted(np.ndindex(n, n), key=lambda site: sum(site) % 2):
        s = spins[i - 1, j] + spins[i + 1 - n, j] + spins[i, j - 1] + spins[i, j + 1 - n]
        if rng.random() < rate * min(1, np.exp(-2 * spins[i, j] * s / T)):
            spins[i, j] *= -1
    return spins


def wolff(spins, T, rng, strength=2):
    """Draws every bond first, and then spreads from one site."""
    p = 1 - np.exp(-strength / T)
    bonds = [(spins == np.roll(spins, 1, a)) & (rng.random(spins.shape) < p) for a in (0, 1)]
    inside, size = np.zeros(spins.shape, dtype=bool), 0
    inside.flat[rng.integers(spins.size)] = True
    while size < (size := inside.sum()):
        for axis, bond in enumerate(bonds):
            inside |= np.roll(inside, 1, axis) & bond | np.roll(inside & bond, -1, axis)
    return np.where(inside, -spins, spins)


def couple(extend):
    def perfect_draw(update, bottom, top, rng):
        past, low, high = [], bottom, top
        while low != high:
            past, low, high = extend(past, rng), bottom, top
            for u in past:
                low, high = update(low, u), update(high, u)
        return low

    return perfect_draw


WRONG = [
    ("ising.energy", lambda s, h: -np.sum(s * (pull(s) + h)), "both of its ends"),
    ("ising.energy", lambda s, h: -np.sum(s * (pull(s) / 2 - h)), "minus sign"),
    ("ising.energy", open_edges, "edges are joined"),
    ("ising.energy", ising.energy, "the total"),
    ("ising.grey", lambda y, sd, T: y / sd**2, "divided by T"),
    ("ising.grey", lambda y, sd, T: T * y / sd, "variance"),
    ("ising.odd", two_colours, "updated at once"),
    ("ising.odd", three_diagonals, "updated at once"),
    ("ising.odd", partial(metropolis, rate=1), "left to chance"),
    ("ising.odd", lambda s, T, rng: s, "after stripes"),
    ("ising.odd", lambda s, T, rng: s > 0, "a spin is"),
    ("ising.wolff", partial(wolff, strength=1), "share flipped"),
    ("ising.wolff", lambda s, T, rng: -s, "both signs"),
    ("ising.perfect", couple(lambda u, rng: [*u, rng.random()]), "before them"),
    ("ising.perfect", couple(lambda u, rng: [*u, *rng.random(len(u) or 1)]), "before them"),
    ("ising.perfect", couple(lambda u, rng: rng.random(2 * len(u) or 1)), "Keep the old"),
]
RIGHT = [
    ("ising.odd", partial(metropolis, rate=0.5)),
    ("ising.wolff", wolff),
    ("ising.perfect", couple(lambda u, rng: [rng.random(), *u])),
]


@pytest.mark.parametrize(("id", "answer", "hint"), WRONG)
def test_a_trap_earns_its_hint(id, answer, hint):
    result = mc.check(id, answer)
    assert (result.status, hint in str(result)) == ("failed", True), result


@pytest.mark.parametrize(("id", "answer"), RIGHT)
def test_another_right_method_passes(id, answer):
    assert mc.check(id, answer).status == "passed"
