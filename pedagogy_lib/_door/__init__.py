"""The one door through which the library calls a user's function of points.

Whichever public function was given it, the same rules hold.

Arguments
    It gets copies. A function of one point gets a float if the start is a number, and otherwise
    an array; in one dimension, if it cannot take the one, it is given the other.
Many points at once
    ``vectorized=True`` is held against calls for single rows. The methods for independent draws
    have no such argument, and find out. A function whose rows affect each other is an error.
Answers
    Numbers of any real type, in any shape of the right size. A complex number is NaN.
A log density
    Must be finite at a start. Elsewhere a masked value is ``-inf``, and +inf is an error. NaN, an
    ``ArithmeticError`` or a ``ValueError`` counts as ``-inf``, with one warning for the run. There
    is also a warning if it makes a NaN and loses it, as a pandas sum does.
"""

from .calls import ANY_WIDTH, Function
from .density import OUT_OF_DOMAIN, LogDensity
from .function import UserFunction
from .run import Run, listening
from .signatures import require_arguments

__all__ = [
    "ANY_WIDTH",
    "OUT_OF_DOMAIN",
    "Function",
    "LogDensity",
    "Run",
    "UserFunction",
    "listening",
    "require_arguments",
]
