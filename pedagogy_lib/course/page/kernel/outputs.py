"""Turn what a cell prints and shows into messages, at a rate that the page can bear."""

import binascii
import io
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

Send = Callable[[dict[str, Any]], None]

BURST = 200  # lines that are sent one by one, before they are gathered
PAUSE = 0.1  # seconds between gathered messages
LONGEST_TEXT = 20_000  # characters in one message
LONGEST_HTML = 2_000_000
MOST_DISPLAYS = 100  # from one cell
LEFT_OUT = "\n[Some output is left out here.]\n"


class Outputs:
    """A ``quiet`` cell is one run for another's sake. It shows only warnings and progress."""

    def __init__(self, send: Send) -> None:
        self.stdout, self.stderr = _Stream(self, "stdout"), _Stream(self, "stderr")
        self.widgets: dict[int, Any] = {}
        self._send, self._quiet = send, False
        self._name, self._text = "stdout", ""
        self._burst, self._due = BURST, 0.0
        self._displays = 0
        self._last: object = None

    @contextmanager
    def collecting(self, quiet: bool) -> Iterator[None]:
        self._quiet, self._burst, self._displays = quiet, BURST, 0
        try:
            yield
        finally:
            self._last = None
            self.flush()
            if figures := sys.modules.get(f"{__package__}.figures"):
                figures.show()

    def write(self, name: str, text: str) -> None:
        if self._quiet and name == "stdout":
            return
        if name != self._name:
            self.flush()
        self._name, self._text = name, self._text + text
        if len(self._text) > 2 * LONGEST_TEXT:
            self._text = _shortened(self._text)
        if (self._burst > 0 and "\n" in text) or time.monotonic() > self._due:
            self.flush()

    def flush(self) -> None:
        if self._text:
            text, self._text = _shortened(self._text), ""
            self._burst, self._due = self._burst - 1, time.monotonic() + PAUSE
            self._send({"type": "stream", "name": self._name, "text": text})

    def result(self, value: object) -> None:
        """Show the value of a cell's last line, unless that line has just shown it."""
        if value is not None and value is not self._last:
            self.display(value)

    def display(self, *values: object) -> None:
        """Show each value as a notebook would."""
        for value in () if self._quiet else values:
            self._last, self._displays = value, self._displays + 1
            if self._displays <= MOST_DISPLAYS:
                message = self._message(value)
                self.flush()
                self._send(message)
            elif self._displays == MOST_DISPLAYS + 1:
                self.write("stderr", f"[Only a cell's first {MOST_DISPLAYS} results are shown.]\n")

    def _message(self, value: Any) -> dict[str, Any]:
        if _is(value, "pedagogy_lib.exercises.verdict", "Verdict"):
            parts = {name: getattr(value, name) for name in ("id", "status", "what", "hint")}
            return {"type": "verdict", **parts}
        if _is(value, "pedagogy_lib.widgets.player", "Player"):
            self.widgets[id(value)] = value
            return value.connect(self._send)
        if _is(value, "matplotlib.figure", "Figure"):
            picture = io.BytesIO()
            value.savefig(picture, format="png", bbox_inches="tight")
            if pyplot := sys.modules.get("matplotlib.pyplot"):
                pyplot.close(value)  # or it would be shown again when the cell ends
            return {"type": "figure", "png": as_base64(picture.getvalue())}
        html = value._repr_html_() if hasattr(type(value), "_repr_html_") else None
        if isinstance(html, str) and len(html) <= LONGEST_HTML:
            return {"type": "html", "html": html, "text": _shortened(repr(value))}
        return {"type": "value", "text": _shortened(repr(value))}


class _Stream(io.TextIOBase):
    encoding = "utf-8"

    def __init__(self, outputs: Outputs, name: str) -> None:
        self._outputs, self._name = outputs, name

    def writable(self) -> bool:
        return True

    def write(self, text: str) -> int:
        self._outputs.write(self._name, text)
        return len(text)


def as_base64(data: bytes) -> str:
    return binascii.b2a_base64(data, newline=False).decode()


def _is(value: object, module: str, name: str) -> bool:
    """``isinstance``, without importing a module of which the reader has made no use."""
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def _shortened(text: str) -> str:
    if len(text) <= LONGEST_TEXT + len(LEFT_OUT):
        return text
    return text[: LONGEST_TEXT // 2] + LEFT_OUT + text[-LONGEST_TEXT // 2 :]
