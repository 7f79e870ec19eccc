"""When an importance sample should not be believed, and what to tell its user."""

import math
from functools import partial
from typing import Any

import numpy as np

from .._batches import Densities, batches
from .._door import UserFunction
from .._inputs import Array, warn
from .plain import never_varied
from .tails import Scouts, effective_size, heavy_tail

_FEW = 20  # a standard error that rests on fewer effective draws is itself little more than a guess


class Doubts:
    """The checks on one importance sample. A fault in its weights is reported only once."""

    def __init__(self, densities: Densities, draws: Array, log_weights: Array) -> None:
        self._log_weights, self._scouts = log_weights, Scouts(densities, draws)
        self._warned = False

    def check_weights(self, terms: Array, ess: float) -> None:
        """Judge the weights, on which every self-normalised estimate and the evidence rest."""
        if finding := self._judge(terms, self._log_weights.max()):
            self._warned = True
            warn(
                f"The importance weights (ESS {ess:,.1f}) cannot be trusted, nor the estimates and "
                f"standard errors made from them: {finding}. Use a proposal that is closer to the "
                "target and has heavier tails, such as a Student t. If you aimed it at a rare "
                "event and the target's density integrates to 1, pass normalized=True."
            )

    def check_constant(self, log_evidence: float, error: float) -> None:
        """Hold the promise that π integrates to 1 against the mean weight.

        A small mean proves nothing, since a proposal may rightly cover only a rare event.
        """
        cure = "Include the normalising constant in log_density, or leave normalized out."
        found = f"normalized=True says that log ∫π is 0, but the weights give {log_evidence:.6g}."
        if self._log_weights.max() > 700:
            raise ValueError(f"{found} {cure}")
        enough = len(self._log_weights) >= 100
        if (enough and log_evidence > 6 * error + 1e-6) or not -700 < log_evidence < 14:
            warn(f"{found} {cure}")

    def check_terms(self, h: UserFunction, values: Array, centre: Any) -> None:
        """Judge the terms behind one estimate: w h, or w (h - centre) if it is self-normalised."""
        if self._warned:
            return
        plain = centre is None
        columns = values.reshape(len(values), -1).T
        centres = np.zeros(len(columns)) if plain else np.ravel(centre)
        for j, (column, middle) in enumerate(zip(columns, centres, strict=True)):
            inside = self._log_weights > -np.inf
            seen = column if plain or inside.all() else column[inside]
            if seen.min() == seen.max() and not (plain and seen[0]):
                finding = never_varied(seen)
            else:
                terms = np.empty(len(column))
                with np.errstate(divide="ignore"):
                    for rows in batches(len(column)):
                        terms[rows] = self._log_weights[rows] + np.log(abs(column[rows] - middle))
                terms -= (top := terms.max())
                finding = self._judge(np.exp(terms, out=terms), top, partial(_size, h, j, middle))
                if finding:
                    finding += ". Use a proposal with more mass where π |h| is large"
            if finding:
                warn(f"This estimate from the weights and h cannot be trusted: {finding}.")
                return

    def _judge(self, terms: Array, top: float, size: Any = None) -> str:
        # A factor such as h(x) = x makes a light tail look heavier than it is, so allow for that.
        limit = 0.5 if size is None else 0.7
        finding = self._scouts.unseen(terms, top, size) or heavy_tail(terms, limit)
        if not finding and (ess := effective_size(terms)) < min(_FEW, len(terms) / 10):
            return f"a tail of about {math.ceil(ess)} of the {len(terms):,} draws carries the sum"
        return finding


def _size(h: UserFunction, column: int, centre: float, x: Array) -> Array:
    return np.abs(h(x).reshape(len(x), -1)[:, column] - centre)
