"""The target behind a chain: where it lies, its marginal densities and its contours."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ..._door import Function, LogDensity, Run, listening
from ..._inputs import Array

Surface = Callable[[Array], Array]  # log density of (n, d) points, never NaN

MASSES = (0.99, 0.9, 0.75, 0.55, 0.35, 0.15)  # each contour encloses this share of the target
FAINT = np.log(0.003)  # relative to the peak, the log density below which the picture may end
MARGIN = 0.2  # the share of the picture's width, each side, that still counts in normalising


def surface(log_density: Function, run: Run, vectorized: bool) -> Surface:
    """A user's log density, made safe to call all over a picture, where no chain need ever go."""
    density = LogDensity(log_density, run, vectorized)

    def evaluate(points: Array) -> Array:
        with listening():
            return density.anywhere(points)

    density.raw(run.start)  # an error here is the user's to see
    return evaluate


def extent_of_points(points: Array) -> Array:
    """A (low, high) row for each column, holding all but the wildest points."""
    low, high = np.quantile(points, [0.002, 0.998], axis=0)
    pad = np.where(high > low, 0.08 * (high - low), 1.0)
    return np.column_stack([low - pad, high + pad])


def extent_of_target(log_pi: Surface, visited: Array) -> Array:
    """The box in which the density is not faint, even if the chain has seen little of it."""
    size = 1001 if visited.shape[1] == 1 else 51
    visited = visited[:: max(1, len(visited) // 300)]
    points, values = visited, log_pi(visited)
    box = widen(extent_of_points(visited), 2.0)
    for _ in range(15):
        grid = _grid(box, size)
        points, values = np.vstack([points, grid]), np.append(values, log_pi(grid))
        bright = points[values >= values.max() + FAINT]
        cell = np.diff(box) / (size - 1)
        found = np.column_stack([bright.min(axis=0), bright.max(axis=0)]) + cell * [-1, 1]
        spills = (found - box) * [-1, 1] > 0
        if spills.any():
            box = np.where(spills, widen(box, 2.0), box)
        elif np.all(np.diff(found) > 0.6 * np.diff(box)):
            return widen(found, 0.01)
        else:
            box = widen(found, 0.15)
    return extent_of_points(visited)  # an improper target has no box


def widen(box: Array, share: float) -> Array:
    return box + np.diff(box) * [-share, share]


def span(ends: Array, size: int) -> Array:
    return np.linspace(ends[0], ends[1], size)


def union(*boxes: Array) -> Array:
    return np.column_stack([np.min(boxes, axis=0)[:, 0], np.max(boxes, axis=0)[:, 1]])


def edge_at_zero(limits: Array, bars: int) -> Array:
    """The limits, widened a little so that no bar straddles zero, where many supports end."""
    moved = limits.copy()
    for row, (low, high) in zip(moved, limits, strict=True):
        below = np.ceil(bars * -low / (high - low) - 1e-9)
        if 0 < below < bars:
            row[0] = -high * below / (bars - below)
    return np.where(np.diff(moved) < 1.05 * np.diff(limits), moved, limits)


def of_density(log_pi: Surface, limits: Array, whole: Array) -> dict[str, Any] | None:
    """The true density, normalised by summing over a grid that reaches past the picture."""
    if len(limits) == 1:
        return _of_line(log_pi, limits[0, 0], limits[0, 1], whole[0])
    if whole.any():  # a surface would be drawn between states that do not exist
        return None
    box = widen(limits, MARGIN)
    return _of_grid(_relative(log_pi(_grid(box, 151))).reshape(151, 151), box, limits, "target")


def of_draws(draws: Array, limits: Array) -> dict[str, Any] | None:
    """A smoothed histogram of reference draws, for a target whose marginal has no formula."""
    from scipy.ndimage import gaussian_filter

    size, box = 151, widen(limits, MARGIN)
    counts, _ = np.histogramdd(draws, bins=size, range=widen(box, 0.5 / (size - 1)).tolist())
    spread = np.diff(np.quantile(draws, [0.25, 0.75], axis=0), axis=0)[0] / 1.35
    cells = spread * len(draws) ** (-1 / 6) / (np.diff(box)[:, 0] / (size - 1))
    return _of_grid(gaussian_filter(counts, np.clip(cells, 0.7, 8)), box, limits, "reference")


def _of_line(log_pi: Surface, low: float, high: float, whole: bool) -> dict[str, Any] | None:
    if whole:  # the limits lie halfway between whole numbers
        inner = round(high - low)
        reach, cell = 3 * inner, 1.0
        x = low + 0.5 + np.arange(-reach, inner + reach)
    else:
        inner, reach = 501, 2000
        cell = (high - low) / (inner - 1)
        x = low + cell * np.arange(-reach, inner + reach)
    values = log_pi(x[:, None])
    if whole and low == -0.5:  # states that index a table, which Python would read from its end
        values[x < 0] = -np.inf
    density = _relative(values)
    if not density.any():
        return None
    return {"label": "target", "marginals": [density[reach:-reach] / (density.sum() * cell)]}


def _of_grid(density: Array, box: Array, limits: Array, label: str) -> dict[str, Any] | None:
    if not density.any():
        return None
    axes = [span(ends, len(density)) for ends in box]
    marginals = []
    for i, x in enumerate(axes):
        mass = density if density.ndim == 1 else density.sum(axis=1 - i)
        marginal = mass / (mass.sum() * (x[1] - x[0]))
        marginals.append(np.interp(span(limits[i], 200), x, marginal))
    contours = _contours(axes, density) if density.ndim == 2 else []
    return {"label": label, "marginals": marginals, "contours": contours}


def _contours(axes: list[Array], density: Array) -> list[list[Any]]:
    import contourpy

    descending = np.sort(density, axis=None)[::-1]
    levels = descending[np.searchsorted(np.cumsum(descending) / descending.sum(), MASSES)]
    # A border of zeros closes every line, and lines drawn on the log scale are smoother.
    x, y = (np.concatenate([[2 * a[0] - a[1]], a, [2 * a[-1] - a[-2]]]) for a in axes)
    heights = np.log(np.maximum(np.pad(density, 1), levels[0] * 1e-3))
    lines = contourpy.contour_generator(x, y, heights.T, line_type="Separate").lines
    return [list(lines(np.log(level) - 1e-9)) for level in levels]


def _grid(box: Array, size: int) -> Array:
    axes = np.meshgrid(*(span(ends, size) for ends in box), indexing="ij")
    return np.column_stack([axis.ravel() for axis in axes])


def _relative(log_values: Array) -> Array:
    peak = log_values.max()
    return np.exp(log_values - peak) if peak > -np.inf else np.zeros_like(log_values)
