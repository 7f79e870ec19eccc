"""Rows that summarise the others, and so are not data."""

import re
from collections import Counter

import numpy as np

from .._inputs import Array
from .cells import Rows

SUMMARY = re.compile(
    r"(.+ )?(sub-?)?totals?|sum|summe|somme|suma|gesamt|totaal|totale"
    r"|mean|average|avg|median|mittelwert|moyenne|st\.? ?dev|standard deviation"
)


def without_total(rows: Rows, table: Array, skipped: Array) -> Array:
    """``table``, which holds the numbers in ``rows``, less a last row of totals.

    A total may also count the numbers in rows that were ``skipped``.
    """
    labels = {n: next(filter(None, row)).casefold().rstrip(" :.") for n, row in rows.items()}
    uses = Counter(labels.values())  # a word that comes again is a category, such as "total"
    suspects = [
        n for n, s in labels.items() if SUMMARY.fullmatch(s) and (uses[s] == 1 or s == "subtotal")
    ]
    last, above = max(rows), table[:-1]
    with np.errstate(all="ignore"):
        sums = above.sum(axis=0) + np.nansum(skipped, axis=0)
        adds_up = np.allclose(table[-1], sums, rtol=2e-3, atol=0)  # a spreadsheet rounds its cells
    terms = np.count_nonzero(above, axis=0)  # short sums, such as 1 + 2 = 3, come up by chance
    if adds_up and (suspects == [last] or (not suspects and np.sum(terms >= 3) >= 2)):
        print(f"Skipped row {last}, which is the total of the rows above.")
        return above
    if suspects:
        raise ValueError(
            f"Row {suspects[0]} begins with {next(filter(None, rows[suspects[0]]))!r}, so it "
            "seems to summarise other rows. Delete it; or, if it is data, change that word."
        )
    if adds_up and terms.max() >= 2:
        print(f"Row {last} is the sum of the rows above. If it is a total, pass skipfooter=1.")
    return table
