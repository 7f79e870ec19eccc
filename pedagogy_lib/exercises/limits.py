"""Stopping an answer that runs, grows or prints without end, or tries to quit."""

import io
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, redirect_stdout
from typing import TextIO

from .._machine import IN_BROWSER
from .._watch import watching
from .verdict import current_shell

MEMORY_LIMIT = 1.5e9  # bytes that an answer may add to the process
PRINT_LIMIT = 2000  # characters
PATIENCE = 3  # on a busy computer, an answer may take this many times its limit by the clock


class OutOfTime(BaseException):
    """Not an ``Exception``, so that an answer's own ``except Exception`` lets it through."""


class OutOfMemory(BaseException):
    """The answer keeps growing, most likely by appending to a list in an endless loop."""


def run_limited(task: Callable[[], None], seconds: float) -> None:
    """Run the task, and raise an exception inside it if it takes too long or grows too large."""
    (_run_watching_loops if IN_BROWSER else _run_beside_a_thread)(task, seconds)


def _run_watching_loops(task: Callable[[], None], seconds: float) -> None:
    """A page's memory has a ceiling of its own, at which Python raises ``MemoryError``."""
    deadline = time.monotonic() + seconds

    def watch() -> None:
        if time.monotonic() > deadline:
            raise OutOfTime

    with watching(watch):
        task()


def _run_beside_a_thread(task: Callable[[], None], seconds: float) -> None:
    """Another thread stands by to raise the exception.

    Alarm signals would not work on Windows or outside the main thread. This works anywhere, though
    it waits for a single call into compiled code to return.
    """
    import ctypes
    import threading

    import psutil

    worker, process = ctypes.c_ulong(threading.get_ident()), psutil.Process()
    began, used = time.monotonic(), time.process_time()
    ceiling = process.memory_info().rss + MEMORY_LIMIT
    busy = [True]
    finished = threading.Event()

    def watch() -> None:
        while not finished.wait(0.1):  # and again, should the answer swallow the exception
            waited, worked = time.monotonic() - began, time.process_time() - used
            late = min(waited, worked) > seconds or waited > PATIENCE * seconds
            if late or process.memory_info().rss > ceiling:
                reason = ctypes.py_object(OutOfTime if late else OutOfMemory)
                if busy[0]:
                    ctypes.pythonapi.PyThreadState_SetAsyncExc(worker, reason)

    watcher = threading.Thread(target=watch, daemon=True)
    watcher.start()
    try:
        task()
    finally:
        busy[0] = False  # first, and without a call, so that nothing more can be raised
        finished.set()
        watcher.join()


@contextmanager
def limited_printing() -> Iterator[None]:
    """Let a few lines through: a check may call an answer, and its print, 300,000 times."""
    with redirect_stdout(_Trickle(sys.stdout)):
        yield


@contextmanager
def kernel_kept_alive() -> Iterator[None]:
    """Make ``exit()`` raise, as it does in a script. In a notebook it would end the kernel."""
    if not (shell := current_shell()):
        yield
        return
    from unittest.mock import patch

    with patch.object(shell, "ask_exit", sys.exit, create=True):
        yield


class _Trickle(io.StringIO):
    def __init__(self, stream: TextIO) -> None:
        super().__init__()
        self._stream, self._room = stream, PRINT_LIMIT

    def write(self, text: str) -> int:
        if self._room > 0:
            self._stream.write(text[: self._room])
            self._room -= len(text)
            if self._room <= 0:
                self._stream.write("\n[The rest of what your answer printed is left out.]\n")
        return len(text)
