"""Where two things with pandas labels meet, they are matched by label and not by position."""

from collections.abc import Hashable, Sequence
from typing import Any, TypeAlias

from ._inputs import show

Labels: TypeAlias = tuple[Hashable, ...]


def is_labelled(value: object) -> bool:
    """Whether it is a Series or a DataFrame, without importing pandas."""
    return hasattr(value, "iloc") and hasattr(value, "axes")


def labels_of(value: Any, axis: int = -1) -> Labels | None:
    """The labels along an axis, unless they only count 0, 1, 2, as pandas' own do."""
    labels = tuple(value.axes[axis]) if is_labelled(value) else ()
    return None if labels == tuple(range(len(labels))) else labels


def in_order(
    value: Any, name: str, wanted: Sequence[Hashable] | None, axes: Sequence[int] = (-1,)
) -> Any:
    """The value with these axes in the ``wanted`` order. With none, labels may be positions."""
    for axis in axes if is_labelled(value) else ():
        found = tuple(value.axes[axis])
        order = tuple(range(len(found))) if wanted is None else tuple(wanted)
        # A CSV file gives a table numbers down its side, but the same numbers as text across it.
        have, want = [*map(str, found)], [*map(str, order)]
        if sorted(have) == sorted(want) and len(set(have)) == len(have):
            value = value.take([have.index(label) for label in want], axis=axis % value.ndim)
        elif wanted is not None and have != want and labels_of(value, axis):
            raise ValueError(
                f"{name} has the labels {show(list(found))}, where {show(list(order))} were "
                "expected. Make them the same, or use .to_numpy() to go by position."
            )
    return value


def as_square(value: Any, name: str) -> tuple[Any, Labels | None]:
    """A table with its columns in the order of its rows, and its labels."""
    if not is_labelled(value) or value.ndim != 2 or len(set(value.shape)) > 1:
        return value, None
    rows = labels_of(value, 0)
    value = in_order(value, f"The top of {name}", rows)
    return value, rows or labels_of(value)
