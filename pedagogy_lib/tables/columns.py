"""The steps of reading a table, in order."""

from collections.abc import Iterable, Set
from itertools import compress
from typing import Any

import numpy as np

from .._inputs import Array, as_count, show
from .cells import find_columns, find_header, find_separator, require_aligned, split
from .notation import Cell, decimal_mark, value
from .options import SPLITTING, after_skipping, check_options, gap_words
from .text import Source, read_text
from .totals import without_total


def read_columns(source: Source, names: Iterable[str], **options: Any) -> Array:
    """Read named columns of numbers from a CSV file, as a spreadsheet saves it.

    The encoding, the separator, the header row and the decimal mark are found from the file, which
    is never changed. Rows with a gap in a wanted column are left out, with a printed notice.

    Parameters
    ----------
    source : path or open file
        Text or binary, of at most 10 MB, 1,000,000 cells and 2,000 columns.
    names : list of str
        The columns' headings. Letter case matters only if it tells two headings apart.
    **options
        As in ``pandas.read_csv``: ``sep``, ``delimiter``, ``decimal``, ``thousands``,
        ``encoding``, ``na_values``, ``keep_default_na``, ``skiprows``, ``header``, ``nrows``,
        ``skipfooter``, ``comment``, ``quotechar``, ``quoting``, ``escapechar``, ``doublequote``.

    Returns
    -------
    array of floats, shape (names, rows)
        It unpacks into one array for each name.

    Raises
    ------
    ValueError
        If a cell is not a number, or could mean two numbers, as ``1,234`` can. The message gives
        the row as a spreadsheet shows it, the cause and the cure.

    Examples
    --------
    >>> import io
    >>> import pedagogy_lib as mc
    >>> file = io.StringIO("Dose;Response\\n1;2,5\\n2;\\n4;7,25\\n")
    >>> dose, response = mc.read_columns(file, ["dose", "response"])
    Skipped 1 row(s) with a gap: [3]
    >>> response.tolist()
    [2.5, 7.25]
    """
    wanted = list(names) if isinstance(names, Iterable) and not isinstance(names, str | Set) else []
    if not wanted or not all(isinstance(name, str) and name.strip() for name in wanted):
        raise TypeError(f"names is {show(names)}. Pass a list of headings, such as ['x', 'y'].")
    wanted = [str(name) for name in wanted]  # not NumPy's strings
    check_options(options)
    splitting = {key: options[key] for key in SPLITTING if key in options}

    text = read_text(source, wanted, options.get("encoding"))
    given = options.get("sep") or options.get("delimiter")
    sep = given or find_separator(text, wanted, **splitting)
    rows = after_skipping(split(text, sep, **splitting), options)
    top = find_header(rows, wanted)
    if top not in rows:
        raise ValueError("The table is empty. Check the file; if it is open, open it afresh.")
    header = rows[top]
    places = find_columns(header, top, wanted)
    body = [n for n in rows if n > top]
    body = body[: max(0, len(body) - as_count(options.get("skipfooter", 0), "skipfooter", 0))]
    if options.get("nrows") is not None:
        body = body[: as_count(options["nrows"], "nrows")]

    gaps = [gap_words(name, options) for name in wanted]
    full = {
        n: rows[n]
        for n in body
        if all(i < len(rows[n]) and rows[n][i] not in g for i, g in zip(places, gaps, strict=True))
    }
    require_aligned(full, header, sep)
    cells = [Cell(n, header[i], row[i]) for n, row in full.items() for i in places]
    mark = options.get("decimal") or {",": ".", ".": ","}.get(options.get("thousands", ""))
    mark = decimal_mark(cells, mark, sep, lenient=bool(given) or sep != ";" or len(header) == 1)

    table = np.full((len(body), len(wanted)), np.nan)
    for j, (i, words) in enumerate(zip(places, gaps, strict=True)):
        texts = ("".join(rows[n][i : i + 1]) for n in body)
        table[:, j] = [None if text in words else value(text, mark) for text in texts]
        codes = np.array([value(word, ".") for word in words], dtype=float)
        table[np.isin(table[:, j], codes), j] = np.nan  # na_values=-999 also means -999.0
    gap = np.isnan(table).any(axis=1)
    if gap.all():
        raise ValueError(f"No row below row {top} has all of {wanted}. Fill in the gaps.")
    if gap.any():
        print(f"Skipped {gap.sum()} row(s) with a gap: {list(compress(body, gap))[:10]}")
    kept = {n: rows[n] for n in compress(body, ~gap)}
    return without_total(kept, table[~gap], table[gap]).T.copy()
