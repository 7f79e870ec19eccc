"""Mistakes in how a function is written, named from its signature, its error or its data."""

import inspect
import re
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any

import numpy as np

from .._inputs import require_function
from .._labels import is_labelled

_BY_NAME = re.compile("only integers, slices|object is not subscriptable|has no attribute")


def require_arguments(
    function: Callable[..., Any], name: str, *arguments: str, hint: str = ""
) -> None:
    """Catch a function that cannot be called as ``name(*arguments)``."""
    require_function(function, name)
    try:
        signature = inspect.signature(function, follow_wrapped=False)
    except ValueError:  # some compiled functions do not publish one
        return
    try:
        signature.bind(*arguments)
    except TypeError:
        given = f"{getattr(function, '__name__', 'The function')}{signature}"
        raise TypeError(
            f"{given} cannot be called as {name}({', '.join(arguments)}). Give it just these "
            f"arguments, and fix any others with functools.partial. {hint}".strip()
        ) from None


def explain_lookup(error: Exception, role: str, point: str) -> None:
    """Raise a clearer error if the function looks for a parameter by name, as in ``p["mu"]``."""
    if isinstance(error, IndexError | TypeError) and _BY_NAME.search(str(error)):
        raise type(error)(
            f"{role} raised {error!r} at {point}. A point holds only numbers, in the order of the "
            "start, and has no names. Unpack it: mu, sigma = x. States are floats, so to use one "
            "as an index write int(x[0])."
        ) from error


def data_of(function: Any) -> dict[str, Any]:
    """The arrays and tables that a function uses from outside itself, by name."""
    found: dict[str, Any] = {}
    if isinstance(function, partial):
        found |= {f"argument {i}": each for i, each in enumerate(function.args, start=1)}
        function, found = function.func, found | function.keywords
    found |= getattr(getattr(function, "__self__", None), "__dict__", {})
    with suppress(TypeError, ValueError):  # not plain Python, or it uses a name not yet bound
        names = inspect.getclosurevars(function)
        found |= {**names.globals, **names.nonlocals}
    return {k: v for k, v in found.items() if isinstance(v, np.ndarray | list) or is_labelled(v)}


def gaps_in_data(function: Any) -> str:
    """Where there is a NaN in the function's data, in words, or an empty string."""
    for name, data in data_of(function).items():
        if is_labelled(data) and data.ndim == 2:
            data = data.select_dtypes("number")
        try:
            gaps = np.isnan(np.asarray(data, dtype=float)).sum()
        except (TypeError, ValueError):
            continue
        if gaps:
            return f"The likely cause is {gaps:,} NaN in the data, {name}. Drop or fill the gaps."
    return ""
