"""What follows from which moves are possible, whatever their probabilities.

Two states *communicate* if each can be reached from the other. A class of communicating states is
*closed* if no move leaves it. Its *period* is the greatest common divisor of its loops' lengths.
"""

import numpy as np
import scipy

from .._inputs import Array


def communicating_classes(P: Array) -> list[list[int]]:
    """The classes, in the order of their first states."""
    arrows = scipy.sparse.csr_array(P > 0)
    count, labels = scipy.sparse.csgraph.connected_components(arrows, connection="strong")
    return sorted(np.flatnonzero(labels == label).tolist() for label in range(count))


def is_closed(P: Array, states: list[int]) -> bool:
    """Whether every move from these states ends among them."""
    return not np.delete(P[states], states, axis=1).any()


def period(P: Array) -> int:
    """The period of an irreducible matrix.

    With d(i) the fewest steps from state 0 to i, a loop's length is the sum of d(i) + 1 - d(j) over
    its moves i → j. Each such term is also a difference of two loops' lengths, so the terms and the
    loops have the same common divisors.
    """
    arrows = scipy.sparse.csr_array(P > 0)
    d = scipy.sparse.csgraph.shortest_path(arrows, unweighted=True, indices=0).astype(int)
    i, j = np.nonzero(P)
    return int(np.gcd.reduce(d[i] + 1 - d[j]))
