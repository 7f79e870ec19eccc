"""What differs between Python on a computer and Python in a web page."""

import functools
import sys
import time

IN_BROWSER = sys.platform in ("wasi", "emscripten")  # no threads, no signals and no psutil
BROWSER_MEMORY = 2**31  # bytes

# A page has no clock for processor time, but then nothing else runs on its thread.
cpu_time = time.monotonic if IN_BROWSER else time.thread_time


def total_memory() -> int:
    """The bytes that this Python could use."""
    if IN_BROWSER:
        return BROWSER_MEMORY
    import psutil

    return psutil.virtual_memory().total


@functools.cache
def numpy_sees_overflow() -> bool:
    """WebAssembly has no floating-point flags, so there NumPy neither warns nor raises."""
    import numpy as np

    try:
        with np.errstate(over="raise"):
            np.exp(1000.0)
    except FloatingPointError:
        return True
    return False
