"""From cells to numbers: decimal marks, groups of thousands, and signs."""

import math
import re
from typing import NamedTuple

from .._inputs import show

CURRENCY = re.compile(r"^([+-]?)([$€£¥₹]) ?| ?([$€£¥₹])$")
TYPESET = str.maketrans("−–－．\u00a0\u202f\u2009’", "---.   '")
NUMBER = {  # by decimal mark; digits may be grouped in threes by the other mark, a space or a '
    mark: re.compile(
        rf"[+-]?(?=[{mark}]?\d)(\d*|[1-9]\d{{0,2}}([{other} '])\d{{3}}(\2\d{{3}})*)"
        rf"([{mark}]\d*)?(?(2)|([eE][+-]?\d+)?)"  # an exponent only where there are no groups
    )
    for mark, other in (".,", ",.")
}


class Cell(NamedTuple):
    row: int
    name: str
    text: str

    def __str__(self) -> str:
        return f"Row {self.row} has {show(self.text)} under {self.name}"


def value(text: str, mark: str) -> float | None:
    """The number that ``text`` means if ``mark`` is the decimal mark."""
    if "$" in text or not text.isascii():
        text = CURRENCY.sub(r"\1", text.translate(TYPESET), count=1)
    if not (match := NUMBER[mark].fullmatch(text)):
        return None
    number = float(text.replace(match[2] or " ", "").replace(",", "."))
    return number if math.isfinite(number) else None


def decimal_mark(cells: list[Cell], given: str | None, sep: str, *, lenient: bool) -> str:
    """The one mark with which every cell is a number.

    Where no cell settles it, 1.234 is taken as written in a comma-separated file, and, if
    ``lenient``, in a column whose numbers all have a point.
    """
    mark, reason = given, f"the decimal mark was given as {given!r}"
    doubtful = []
    currencies: dict[str, str] = {}
    for cell in cells:
        point, comma = value(cell.text, "."), value(cell.text, ",")
        if point is None and comma is None:
            raise ValueError(f"{cell}, which is not a plain number. {_cure(cell)}")
        if point is None or comma is None:
            shown = "," if point is None else "."
            if mark is None:
                mark, reason = shown, f"row {cell.row} has {cell.text!r}"
            elif mark != shown:
                raise ValueError(f"{cell}, but {reason}. Use one decimal mark throughout.")
        elif point != comma:
            doubtful.append(cell)
        sign = CURRENCY.search(cell.text)
        if sign and currencies.setdefault(cell.name, sign[2] or sign[3]) not in cell.text:
            raise ValueError(f"{cell}, but rows above are in another currency. Convert them.")

    if mark is None:
        mark, reason = ".", "nothing shows a decimal comma"
        uneven = {cell.name for cell in cells if "." not in cell.text}
        surprising = [cell for cell in doubtful if sep != "," or "," in cell.text]
        refused = [c for c in surprising if "," in c.text or c.name in uneven or not lenient]
    else:
        surprising = [cell for cell in doubtful if mark not in cell.text]
        refused = surprising if sep == mark == "," and not given else []
    for cell in refused:
        raise ValueError(
            f"{cell}, which may mean {value(cell.text, '.'):g} or {value(cell.text, ','):g}. "
            "Pass decimal='.' or decimal=',' to say which."
        )
    for cell in surprising[:1]:
        print(f"{cell}. It is read as {value(cell.text, mark):g}, since {reason}.")
    return mark


def _cure(cell: Cell) -> str:
    if "%" in cell.text:
        return "5% may mean 5 or 0.05, so save the column without per cent signs."
    if re.fullmatch(r"\d+([-/.:])\w+(\1\d+.*)?", cell.text):
        return "It looks like a date or a time. Format the column as numbers, and type it again."
    return (
        "Write it in a form like -1234.5, or leave it blank. If it marks a gap, pass "
        f"na_values=[{show(cell.text)}]. If the row holds units, totals or notes, delete the row."
    )
