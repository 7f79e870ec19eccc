"""Metropolis-Hastings on finitely many states, as a matrix."""

from typing import Any

import numpy as np

from .._inputs import Array, require_choice, show
from ..mcmc.metropolis import RULES
from .inputs import as_state_values, as_transition_matrix


def metropolis_matrix(target: Any, proposal: Any, *, rule: str = "metropolis") -> Array:
    r"""The transition matrix that proposes from Q and is reversible with respect to π.

    For :math:`j \ne i`,

    .. math:: P_{ij} = Q_{ij}\, \alpha(r_{ij}), \qquad r_{ij} = \frac{\pi_j Q_{ji}}{\pi_i Q_{ij}},

    and the rest of row i stays at i. A move that Q cannot reverse is never accepted, and a move out
    of a state of weight zero always is.

    Parameters
    ----------
    target
        One weight for each state, proportional to π. These are not logs.
    proposal
        The matrix Q, whose rows sum to 1.
    rule
        ``"metropolis"`` for α = min(1, r); ``"barker"`` for α = r / (1 + r).

    Examples
    --------
    >>> import pedagogy_lib as mc
    >>> P = mc.metropolis_matrix([1, 4], [[0, 1], [1, 0]])
    >>> P
    array([[0.  , 1.  ],
           [0.25, 0.75]])
    >>> mc.MarkovChain(P).stationary
    array([0.2, 0.8])
    """
    require_choice(rule, "rule", RULES)
    Q, labels = as_transition_matrix(proposal, "proposal")
    weights = as_state_values(target, "target", len(Q), labels)
    if weights.min() < 0 or weights.max() == 0:
        raise ValueError(
            f"target is {show(weights)}. Weights must be zero or more, and not all zero. "
            "If these are logs, pass numpy.exp(target - max(target))."
        )

    with np.errstate(divide="ignore", invalid="ignore"):
        log_flow = np.log(weights)[:, None] + np.log(Q)
        log_ratio = np.where(log_flow > -np.inf, log_flow.T - log_flow, np.inf)
    accepted = Q * np.exp(RULES[rule](log_ratio))
    return accepted + np.diag((Q - accepted).sum(axis=1))
