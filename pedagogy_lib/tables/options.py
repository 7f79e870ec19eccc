"""The options of ``pandas.read_csv`` that ``read_columns`` takes."""

from collections.abc import Iterable, Mapping
from typing import Any

from .._inputs import as_count, require_choice, show
from .cells import Rows

SPLITTING = ["comment", "quotechar", "quoting", "escapechar", "doublequote"]  # handed to pandas
KNOWN = ["sep", "delimiter", "decimal", "thousands", "encoding", "na_values", "keep_default_na"]
KNOWN += ["skiprows", "header", "nrows", "skipfooter", *SPLITTING]
NEEDLESS = ["usecols", "dtype", "engine", "low_memory", "float_precision", "lineterminator"]
GAPS = {"NA", "N/A", "n/a", "#N/A", "#NA", "<NA>", "NaN", "nan", "-nan", "NULL", "null", "None"}


def check_options(options: dict[str, Any]) -> None:
    """Refuse an option that would not be followed."""
    for key, given in options.items():
        if key not in KNOWN + NEEDLESS:
            raise TypeError(f"There is no option {key!r}. Choose from {', '.join(KNOWN)}.")
        if key in ("sep", "delimiter", "encoding") and not isinstance(given, str | None):
            raise TypeError(f"{key} is {show(given)}. Pass a string, or leave it out.")
    require_choice(options.get("decimal", "."), "decimal", ".,")
    if thousands := options.get("thousands"):
        require_choice(thousands, "thousands", ".,' \u00a0".replace(options.get("decimal", ""), ""))


def after_skipping(rows: Rows, options: dict[str, Any]) -> Rows:
    """The rows that ``skiprows`` and ``header`` leave. Both count from 0, as in pandas."""
    skip = options.get("skiprows")
    if callable(skip):
        skip = filter(skip, range(len(rows)))
    elif not isinstance(skip, Iterable):
        skip = range(min(as_count(skip or 0, "skiprows", 0), len(rows)))
    skipped = {as_count(i, "skiprows", 0) for i in skip}
    kept = [item for i, item in enumerate(rows.items()) if i not in skipped]
    header = options.get("header", "infer")
    return dict(kept[0 if header == "infer" else as_count(header, "header", 0) :])


def gap_words(name: str, options: dict[str, Any]) -> set[str]:
    """What marks a missing value in this column."""
    given = options.get("na_values")
    given = given.get(name) if isinstance(given, Mapping) else given
    if isinstance(given, str) or not isinstance(given, Iterable):
        given = [] if given is None else [given]
    return {"", *map(str, given), *(GAPS if options.get("keep_default_na", True) else ())}
