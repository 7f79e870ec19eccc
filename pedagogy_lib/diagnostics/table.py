"""The summary of a run: estimates, their errors, and whether to believe them."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._inputs import Array, as_positive, show
from ..mcmc.trace import Trace, optional_import
from . import display
from .advice import ALL_CLEAR, ESS_LIMIT, find_problems
from .agreement import RHAT_LIMIT, rank_rhat
from .draws import as_trace, obstacle, parameters, unit_of
from .effective_size import bulk_ess, tail_ess
from .standard_error import ess_mcse

COLUMNS = ("mean", "sd", "lower", "upper", "mcse", "ess_bulk", "ess_tail", "rhat")


@dataclass(frozen=True, eq=False, repr=False)
class Summary:
    """The table that :func:`summary` returns. ``table["mu"]["mean"]`` is one entry, unrounded.

    Attributes
    ----------
    names
        The parameters, one a row.
    columns
        An array for each of mean, sd, lower, upper, mcse, ess_bulk, ess_tail and rhat.
    problems
        The warnings shown below the table. Empty if nothing looks wrong.
    """

    names: tuple[str, ...]
    columns: Mapping[str, Array]
    problems: tuple[str, ...]
    level: float
    _caption: str
    _all_clear: str

    def __getitem__(self, name: str) -> dict[str, float]:
        if name not in self.names:
            raise KeyError(
                f"No row is called {show(name)}. The rows are {self.names}; "
                "for a whole column use .columns[...]."
            )
        row = self.names.index(name)
        return {column: float(values[row]) for column, values in self.columns.items()}

    def to_dataframe(self) -> Any:
        """The unrounded numbers as a pandas DataFrame, one row a parameter."""
        return optional_import("pandas").DataFrame(dict(self.columns), index=list(self.names))

    def __repr__(self) -> str:
        return display.as_text(self._page())

    def _repr_html_(self) -> str:
        return display.as_html(self._page())

    def _page(self) -> display.Page:
        ends = [f"{50 + sign * 50 * self.level:g}%" for sign in (-1, 1)]
        header = ["mean", "sd", *ends, "MCSE", "bulk ESS", "tail ESS", "R-hat"]
        rows = {name: _cells(self[name]) for name in self.names}
        return display.Page(self._caption, header, rows, self.problems, self._all_clear)


def summary(x: Any, *, level: float = 0.95, names: Iterable[str] | None = None) -> Summary:
    """A table of estimates and diagnostics, with plain words on what is wrong and what to try.

    Each row has a parameter's mean, standard deviation and central interval, the Monte Carlo
    standard error of the mean, the bulk and tail ESS, and R-hat. An ESS under 400, or an R-hat of
    1.01 or more, is marked with ``!``. The table prints as text, and is HTML in a notebook.

    Notes below it also report several modes, draws pressed against a bound given to ``fit``,
    chains that are copies, one exact value that keeps returning, and an MCSE that the means of long
    batches contradict.

    Parameters
    ----------
    x
        A ``Trace``, or an array ``(draw,)``, ``(chain, draw)`` or ``(chain, draw, parameter)``.
        ArviZ data and pandas tables labelled by chain and draw are read as a ``Trace``.
    level
        The probability inside the interval.
    names
        One name for each parameter, in place of the trace's own.

    Examples
    --------
    >>> import numpy as np
    >>> import pedagogy_lib as mc
    >>> table = mc.summary(np.random.default_rng(1).normal(5, 2, size=(4, 1000)), names=["mu"])
    >>> round(table["mu"]["mean"], 1), table.problems
    (5.0, ())
    """
    level = as_positive(level, "level")
    if level >= 1:
        raise ValueError(f"level is {level:g}. Give a probability below 1, such as 0.95.")
    trace = as_trace(x, names)
    rows = np.array([_row(chains, level) for chains in parameters(trace)])
    columns = dict(zip(COLUMNS, rows.T, strict=True))
    problems = tuple(find_problems(trace, columns))
    all_clear = f"{ALL_CLEAR} {trace.reason}".strip()
    return Summary(trace.names, columns, problems, level, _caption(trace), all_clear)


def _row(chains: Array, level: float) -> list[float]:
    if not np.isfinite(chains).all():
        return [np.nan] * len(COLUMNS)
    unit = unit_of(chains)
    x = chains / unit
    sd = x.std(ddof=1) if x.min() < x.max() else 0.0
    estimates = [x.mean(), sd, *np.quantile(x, [(1 - level) / 2, (1 + level) / 2])]
    row = [unit * float(value) for value in estimates]
    if obstacle(x):
        return row + [np.nan] * 4
    return [*row, unit * ess_mcse(x), bulk_ess(x), tail_ess(x), rank_rhat(x)]


def _caption(trace: Trace) -> str:
    chains, draws, _ = trace.draws.shape
    caption = f"{chains:,} chain{'s' * (chains != 1)} of {draws:,} draw{'s' * (draws != 1)}"
    if not np.isnan(trace.acceptance_rate):
        caption += f", acceptance rate {trace.acceptance_rate:.2f}"
    if trace.converged is not None:
        caption += "; fit converged" if trace.converged else "; fit did NOT converge"
    return caption


def _cells(row: Mapping[str, float]) -> list[display.Cell]:
    """A row as text. Estimates keep as many places as three figures of the sd need."""
    cells = [display.Cell(_rounded(row[key], row["sd"], 3)) for key in COLUMNS[:4]]
    cells.append(display.Cell(_rounded(row["mcse"], row["mcse"], 2)))
    for size in (row["ess_bulk"], row["ess_tail"]):
        cells.append(display.Cell(f"{np.floor(size):,.0f}", flagged=not size >= ESS_LIMIT))
    return [*cells, display.Cell(f"{row['rhat']:.3f}", flagged=not row["rhat"] < RHAT_LIMIT)]


def _rounded(value: float, spread: float, figures: int) -> str:
    if not (0 < spread < np.inf and math.isfinite(value)):
        return f"{value:.6g}"
    places = figures - 1 - math.floor(math.log10(spread))
    if -3 <= places <= 7 and abs(value) < 1e12:
        return f"{value:z.{max(places, 0)}f}"
    digits = places + math.floor(math.log10(abs(value) or spread))
    return f"{value:.{min(max(digits, 0), 15)}e}"
