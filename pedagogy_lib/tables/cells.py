"""From text to rows of cells: the separator, the header and the wanted columns."""

import csv
import io
import re
from itertools import islice
from typing import Any, TypeAlias

from .._inputs import show
from .text import plain

Rows: TypeAlias = dict[int, list[str]]  # by the row number that a spreadsheet shows

MAX_CELLS = 1_000_000
MAX_COLUMNS = 2_000
HEADER_ROWS = 500  # how far down to look for the header


def split(text: str, sep: str, **options: Any) -> Rows:
    """Every row, with as many cells as the file gives it."""
    import pandas as pd

    if len(sep) > 1:  # a regular expression, as in pandas
        lines = (line.strip() if _is_space(sep) else line for line in text.split("\n"))
        text, sep = "\n".join(re.sub(sep, "\t", line) for line in lines), "\t"
    records = re.sub('"[^"]*"', "", text).split("\n")  # a quoted cell may span lines
    width = 1 + max(record.count(sep) for record in records + text.split("\n"))
    if width > MAX_COLUMNS or width * len(records) > MAX_CELLS:
        raise ValueError(
            f"The table has {len(records):,} rows of up to {width:,} cells. The limit is "
            f"{MAX_CELLS:,} cells in {MAX_COLUMNS:,} columns. Save only the part that you need."
        )
    options |= {"sep": sep, "names": range(width), "index_col": False, "engine": "python"}
    options |= {"na_filter": False, "skip_blank_lines": False, "skipinitialspace": True}
    try:
        table = pd.read_csv(io.StringIO(text), dtype=object, **options)
    except (pd.errors.ParserError, csv.Error):
        raise ValueError(
            f"Row {_broken_row(text, sep)} has a quotation mark that does not close at the end "
            "of its cell. Remove the mark, or pass quoting=3 to take all such marks as text."
        ) from None
    first = 0 if declared_separator(text) else 1  # Excel does not show a sep= line
    rows = enumerate(table.to_numpy().tolist(), first)
    return {n: [cell.strip() for cell in row if isinstance(cell, str)] for n, row in rows}


def _is_space(sep: str) -> bool:
    try:
        return sep == " " or (len(sep) > 1 and bool(re.fullmatch(sep, " ")))
    except re.error:
        raise ValueError(f"sep is {sep!r}. Pass one character or a regular expression.") from None


def _broken_row(text: str, sep: str) -> int:
    """The row at which pandas gave up, which its error does not say."""
    number = 0 if declared_separator(text) else 1
    try:
        for _ in csv.reader(io.StringIO(text), delimiter=sep, skipinitialspace=True, strict=True):
            number += 1
    except csv.Error:
        pass
    return number


def declared_separator(text: str) -> str | None:
    """The separator named by a first line such as ``sep=;``."""
    line = re.match(r'"?sep=(.)', text, re.IGNORECASE)
    return line[1] if line else None


def find_separator(text: str, names: list[str], **options: Any) -> str:
    """The one that gives the best header. For a single column ";", which leaves 1,5 whole."""
    start = "\n".join(text.split("\n", HEADER_ROWS)[:HEADER_ROWS])

    def score(sep: str) -> tuple[int, int]:
        rows = split(start, sep, on_bad_lines="skip", **options)
        header = rows.get(find_header(rows, names), [])
        return _count(header, names), len(header)

    return declared_separator(text) or max(";,\t|", key=score)


def _count(row: list[str], names: list[str]) -> int:
    return len(set(map(plain, row)) & set(map(plain, names)))


def find_header(rows: Rows, names: list[str]) -> int:
    """The first row that has most of the names."""
    filled = (n for n in rows if any(rows[n]))
    return max(islice(filled, HEADER_ROWS), key=lambda n: _count(rows[n], names), default=-1)


def find_columns(header: list[str], number: int, names: list[str]) -> list[int]:
    """Where each name stands. An exact match comes before one in another letter case."""
    places = []
    for name in names:
        found = [i for i, cell in enumerate(header) if cell == name.strip()] or [
            i for i, cell in enumerate(header) if plain(cell) == plain(name) and cell not in names
        ]
        if not found:
            raise ValueError(
                f"There is no column {name!r}: row {number} has {header[:30]}. Check the "
                "spelling. If the names run together or look wrong, pass sep= or encoding=."
            )
        if len(found) > 1:
            raise ValueError(
                f"Row {number} has {name!r} in columns {show([i + 1 for i in found])}. "
                "Give each column a name of its own."
            )
        places += found
    return places


def require_aligned(rows: Rows, header: list[str], sep: str) -> None:
    """Catch a row whose cells have slipped into their neighbours' columns."""
    width = len(header)
    # If other rows end in an empty cell, a stray comma pushes only that cell over the edge.
    hidden = sep == "," and any(row[width - 1 :] == [""] for row in rows.values())
    spaced = _is_space(sep)
    for number, row in rows.items():
        if any(row[width:]) or (hidden and len(row) > width and row[width - 1]):
            raise ValueError(
                f"Row {number} has more fields than the header's {width}: {show(row)}. Name "
                "every column, and put quotation marks around a cell that has a separator in it."
            )
        if spaced and sum(map(bool, row)) < sum(map(bool, header)):
            raise ValueError(
                f"Row {number} has fewer fields than the header: {show(row)}. "
                "Spaces do not show which one is missing, so write NA in its place."
            )
