"""How often summary's notes appear on right runs, and how often on the faults that they name.

Run from the project's root: ``python -m benchmarks.summary_notes``.
"""

import argparse
from collections import Counter
from collections.abc import Callable
from typing import Any

import numpy as np

from tests.diagnostics.runs import FAULTY, FITS, RIGHT, fitted, notes

LENGTHS = (200, 1000, 5000, 20_000)


def by_length(sampler: Callable[..., Any], runs: int, rng: Any) -> list[list[set[str]]]:
    """The notes on runs of four chains. Each length has its own stretch of the chains."""
    draws = sampler((4 * runs, sum(LENGTHS)), rng)
    stretches = np.split(draws, np.cumsum(LENGTHS)[:-1], axis=1)
    return [[notes(run) for run in np.split(stretch, runs)] for stretch in stretches]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=30, help="for each sampler and length")
    parser.add_argument("--fits", type=int, default=10, help="for each model given to fit")
    parser.add_argument("--seed", type=int, default=2024)
    options = parser.parse_args()
    rng, right = np.random.default_rng(options.seed), []

    print(f"Runs with a note, of {options.runs}, at lengths {LENGTHS}")
    for name, sampler in RIGHT.items():
        found = by_length(sampler, options.runs, rng)
        flat = [keys for runs in found for keys in runs]
        print(f"right, {name}:", [sum(map(bool, runs)) for runs in found], *set().union(*flat))
        right += flat
    for name, (key, sampler) in FAULTY.items():
        found = by_length(sampler, options.runs, rng)
        print(f"{key}, {name}:", [sum(key in keys for keys in runs) for runs in found])

    print(f"Fits with a note, of {options.fits}")
    for name, (due, *_) in FITS.items():
        flat = [notes(fitted(name, rng)) for _ in range(options.fits)]
        print(f"{due or 'right'}, {name}:", dict(Counter(key for keys in flat for key in keys)))
        right += [] if due else flat

    alarms = dict(Counter(key for keys in right for key in keys))
    print(f"False alarms: {sum(map(bool, right))} of {len(right):,} runs", alarms)


if __name__ == "__main__":
    main()
