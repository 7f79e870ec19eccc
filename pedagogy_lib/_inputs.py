"""Checks on what callers pass in, shared by the whole library.

Each error names the value, the cause and the cure.
"""

import math
import numbers
import os
import reprlib
import sys
import warnings
from collections.abc import Iterable
from types import FrameType
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ._machine import IN_BROWSER, total_memory

Array: TypeAlias = NDArray[Any]
Seed: TypeAlias = "int | np.random.Generator | None"

_PACKAGE = os.path.dirname(__file__) + os.sep


def show(value: object) -> str:
    """A value as it should appear in a message: short, and free of NumPy's wrappers."""
    if isinstance(value, np.ndarray | np.generic):
        text = np.array2string(np.asarray(value), precision=6, threshold=12, separator=", ")
        return " ".join(text.split()).removesuffix(".")  # NumPy writes 3.0 as "3."
    return reprlib.repr(value)


def warn(message: str) -> None:
    """Warn, pointing at the caller's line and not at one of the library's."""
    level = 1
    frame: FrameType | None = sys._getframe()
    while frame and (
        frame.f_code.co_filename.startswith(_PACKAGE)
        or frame.f_globals.get("__name__") == "contextlib"
    ):
        level, frame = level + 1, frame.f_back
    warnings.warn(message, RuntimeWarning, stacklevel=level)


def as_count(value: Any, name: str, minimum: int = 1) -> int:
    """A whole number; ``1e4`` counts as one."""
    cure = f"{name} must be a whole number, {minimum} or more"
    if isinstance(value, bool) or not issubclass(type(value), numbers.Real):
        raise TypeError(f"{cure}, but it is {show(value)}.")
    if not math.isfinite(value) or value != math.floor(value) or value < minimum:
        raise ValueError(f"{cure}, but it is {show(value)}.")
    return math.floor(value)


def as_floats(value: Any, name: str) -> Array:
    """A new float array, so that the caller's own is never changed."""
    try:
        array = np.asarray(value)
        if value is None or array.dtype.kind in "cSU":
            raise TypeError
        return np.array(array, dtype=float)
    except (TypeError, ValueError):
        raise TypeError(
            f"{name} must be a real number or a rectangular array of them, but it is {show(value)}."
        ) from None


def as_positive(value: Any, name: str) -> float:
    """One finite number above zero."""
    number = as_floats(value, name)
    if number.ndim or not 0 < number < np.inf:
        raise ValueError(f"{name} must be one finite number above zero, but it is {show(value)}.")
    return float(number)


def as_one_number(value: Any, name: str, cure: str) -> float:
    """One finite number, which may come inside an array."""
    number = as_floats(value, name)
    if number.size != 1 or not np.isfinite(number).all():
        raise ValueError(f"{name} is {show(value)}. {cure}")
    return number.item()


def as_generator(seed: Seed) -> "np.random.Generator":
    """The generator behind a ``seed=`` argument."""
    if seed is None or isinstance(seed, np.random.Generator):
        return np.random.default_rng(seed)
    if not isinstance(seed, numbers.Real):
        raise TypeError(
            f"seed is {show(seed)}. Pass a whole number or numpy.random.default_rng(...)."
        )
    return np.random.default_rng(as_count(seed, "seed", minimum=0))


def as_names(names: Iterable[object] | None, size: int) -> tuple[str, ...]:
    """One distinct name for each of ``size`` parameters."""
    if names is None:
        return ("x",) if size == 1 else tuple(f"x[{i}]" for i in range(size))
    given = (names,) if isinstance(names, str) else tuple(str(name) for name in names)
    if len(given) != size or len(set(given)) != size:
        raise ValueError(
            f"names is {show(list(given))}, but there are {size} parameters. "
            "Give each exactly one name of its own."
        )
    return given


def require_function(value: object, name: str) -> None:
    """Catch ``f(x)`` passed where ``f`` was meant."""
    if not callable(value):
        raise TypeError(
            f"{name} must be a function, but it is {show(value)}. "
            "Pass the function itself, without calling it."
        )


def require_choice(value: object, name: str, choices: Iterable[str]) -> None:
    """Catch a misspelt option."""
    known = list(choices)
    if value not in known:
        raise ValueError(f"{name} is {show(value)}. Choose from {', '.join(map(repr, known))}.")


def require_memory(size: int, what: str, cure: str) -> None:
    """Refuse a result of ``size`` bytes that would take over half of this computer's memory."""
    if size < 2**28:
        return
    limit = total_memory() / 2
    if size > limit:
        place = "page" if IN_BROWSER else "computer"
        raise ValueError(
            f"{what} would take {size / 1e9:,.1f} GB. The limit is half of this {place}'s "
            f"memory, {limit / 1e9:,.1f} GB. {cure}"
        )
