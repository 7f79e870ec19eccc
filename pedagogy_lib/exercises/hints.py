"""Advice on slips that any answer can make, read from its error or from its source."""

import inspect
import linecache
import re
from typing import Any

ENDLESS = "A common cause is a loop that cannot end: does anything in it change its condition?"
UNDERFLOW = "A common cause is underflow: exp(-800) rounds to 0, and 0/0 is NaN."

_OLD_NAMES = {
    "randint": "rng.integers(low, high), which never returns high",
    "rand": "rng.random(size)",
    "random_sample": "rng.random(size)",
    "randn": "rng.standard_normal(size)",
    "gauss": "rng.normal(mean, sd)",
    "randrange": "rng.integers(low, high)",
}


def source_of(function: Any) -> str:
    """A function's source, or nothing if Python cannot read it."""
    try:
        return inspect.getsource(function)
    except (OSError, TypeError):
        return ""


def for_error(error: BaseException) -> str:
    """The cure for an error that students often meet, or nothing."""
    text = str(error)
    if "truth value of an array" in text:
        return (
            "Python's if, and, or and max take one value, not an array. Join two arrays of "
            "comparisons with &: (a) & (b). Choose between arrays with np.where."
        )
    if isinstance(error, OverflowError):
        return (
            "A number overflowed, as math.exp does above 709. Stay in logs, and cap a log ratio "
            "at 0 before you exponentiate it."
        )
    if re.search("math domain error|expected a (positive|nonnegative) input", text):
        return (
            "math.log refuses 0 and negative numbers, and math.sqrt negative ones. Test for them "
            "first, or use np.log, which gives -inf at 0."
        )
    if isinstance(error, ZeroDivisionError):
        return f"{UNDERFLOW} Subtract the logs before you exponentiate."
    missing = re.search(r"Generator' object has no attribute '(\w+)'", text)
    if missing and missing[1] in _OLD_NAMES:
        return f"A NumPy Generator has no {missing[1]}. Use {_OLD_NAMES[missing[1]]}."
    return ""


def for_slowness(answer: Any) -> str:
    """How to speed an answer up. A loop is blamed only if there may be one."""
    source = _code_of(answer)
    advice = [ENDLESS] if not source or re.search(r"\bwhile\b", source) else []
    if re.search(r"\.(rvs|(log)?(p[dm]f|cdf|sf)|ppf)\(", source):
        advice.append(
            "Building a SciPy distribution, as in stats.norm(0, 1).pdf(x), is slow. Build it once, "
            "outside your function, or write stats.norm.pdf(x, 0, 1), or draw with rng itself."
        )
    advice.append(
        "The check may call your function thousands of times. Move work that never changes out "
        "of it, and give NumPy whole arrays where you can."
    )
    return " ".join(advice)


def for_own_seed(answer: Any) -> str:
    """A warning for a function that is given a generator and seeds another, or nothing."""
    source = _code_of(answer)
    seeds = re.search(r"\b(default_rng|RandomState|seed)\(\s*\d|\b(random_state|seed)=\d", source)
    if not seeds or not re.search(r"\brng\b", source):
        return ""
    return (
        "Your function seeds a generator of its own, so every call gets the same random numbers. "
        "Draw them from the rng that it is given."
    )


def for_hidden_answer(stub: Any) -> str:
    """Advice if some other cell defines a function of the stub's name, or nothing."""
    name, source = getattr(stub, "__name__", ""), source_of(stub).strip()
    for entry in list(linecache.cache.values()) if name and source else ():
        if len(entry) == 4 and entry[1] is None:  # a cell has no time of last change
            cell = "".join(entry[2])
            if re.search(rf"^def {re.escape(name)}\(", cell, re.MULTILINE) and source not in cell:
                return (
                    f"You have also run another {name}, but the stub has replaced it. A common "
                    "cause is an answer in another cell. Move it here, in place of the stub."
                )
    return ""


def _code_of(function: Any) -> str:
    return re.sub("#.*", "", source_of(function))
