"""Interrupt running code where there are neither threads nor signals. Needs Python 3.12.

Code that runs for long goes round a loop, and ``sys.monitoring`` reports every turn of one. Loops
in other people's packages are let be, so that they run at full speed and are never left half done.
"""

import os
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import CodeType
from typing import Any

INTERVAL = 0.1  # seconds
_TOOL = 4  # a number that no debugger or profiler claims
_WATCHED = ("<cell", os.path.dirname(__file__))  # how the names of watched files begin
_monitoring: Any = getattr(sys, "monitoring", None)
_watchers: list[Callable[[], None]] = []
_turns, _due = 0, 0.0


@contextmanager
def watching(watcher: Callable[[], None]) -> Iterator[None]:
    """Call ``watcher`` now and then from inside the running code, which gets what it raises."""
    if not _watchers:
        _monitoring.use_tool_id(_TOOL, "pedagogy_lib")
        _monitoring.register_callback(_TOOL, _monitoring.events.JUMP, _on_jump)
        _monitoring.set_events(_TOOL, _monitoring.events.JUMP)
    _watchers.append(watcher)
    try:
        yield
    finally:
        _watchers.remove(watcher)
        if not _watchers:
            _monitoring.set_events(_TOOL, 0)
            _monitoring.free_tool_id(_TOOL)


def _on_jump(code: CodeType, source: int, destination: int) -> Any:
    global _turns, _due
    if destination > source or not code.co_filename.startswith(_WATCHED):
        return _monitoring.DISABLE
    _turns += 1
    if _turns % 8 == 0 and (now := time.monotonic()) > _due:  # the clock costs more than a turn
        _due = now + INTERVAL
        for watcher in _watchers:
            watcher()
    return None
