"""The outcome of checking an answer, and how it is shown."""

import builtins
import sys
from dataclasses import dataclass, field
from html import escape
from typing import Any, Literal

Status = Literal["passed", "failed", "not attempted"]

# The text keeps the page's own colour over a translucent tint, so it suits light and dark alike.
_LOOKS = {
    "passed": ("✓", "0,158,115"),
    "failed": ("✗", "213,94,0"),
    "not attempted": ("○", "123,135,148"),
}


class Wrong(Exception):
    """Raised by a check to say what is wrong with an answer and, in the hint, where to look."""

    def __init__(self, what: str, hint: str = "") -> None:
        if what.startswith(("the ", "your ")):  # but a function's name keeps its case
            what = what[0].upper() + what[1:]
        super().__init__(what)
        self.what, self.hint = what, hint


class NotPassed(AssertionError):
    """Raised in place of any verdict but a pass when ``PEDAGOGY_STRICT=1``."""


@dataclass(repr=False)
class Verdict:
    """The outcome of ``check``. It is true if the answer passed.

    Attributes
    ----------
    status
        ``"passed"``, ``"failed"`` or ``"not attempted"``.
    what, hint
        What was found, and where to look. ``message`` is the two together.
    """

    id: str
    status: Status
    what: str = ""
    hint: str = ""
    _shown_in_this_cell: bool = field(default=False, init=False, compare=False)

    @property
    def passed(self) -> bool:
        return self.status == "passed"

    @property
    def message(self) -> str:
        return f"{self.what}\nHint: {self.hint}" if self.hint else self.what

    def __bool__(self) -> bool:
        return self.passed

    def __repr__(self) -> str:
        return f"<{self.id}: {self.status}>"

    def __str__(self) -> str:
        return f"{self.id}: {self.status}. {self.message}".rstrip()

    def html(self) -> str:
        """The verdict as a box. The two ignore classes stop MathJax from reading a $ as maths."""
        mark, colour = _LOOKS[self.status]
        lines = [escape(self.what)] if self.what else []
        lines += [f"<em>Hint:</em> {escape(self.hint)}"] if self.hint else []
        return (
            '<div class="mc-verdict tex2jax_ignore mathjax_ignore" role="status" '
            f'data-status="{self.status}" style="border-left:4px solid rgb({colour});'
            f"background:rgba({colour},.12);padding:.5em .8em;border-radius:4px;line-height:1.45;"
            'overflow-wrap:anywhere;text-align:left">'
            f'<strong><span aria-hidden="true">{mark}</span> {self.status.capitalize()}</strong> '
            f'<span style="font-family:monospace;opacity:.8">{escape(self.id)}</span>'
            + "".join(f'<div style="margin-top:.3em;white-space:pre-wrap">{x}</div>' for x in lines)
            + "</div>"
        )

    def show(self) -> None:
        """Show the verdict now, and not again if it is the value of the cell's last line."""
        shell = current_shell()
        if shell is None:
            if display := getattr(builtins, "display", None):  # the book's own page
                display(self)
            else:
                print(printable(str(self)))
            return
        self._ipython_display_()
        self._shown_in_this_cell = True

        def forget(_result: object) -> None:
            self._shown_in_this_cell = False
            shell.events.unregister("post_run_cell", forget)

        shell.events.register("post_run_cell", forget)

    def _ipython_display_(self) -> None:
        from IPython.display import display

        if not self._shown_in_this_cell:
            display({"text/plain": str(self), "text/html": self.html()}, raw=True)


def printable(text: str) -> str:
    """The text, with escapes for any characters that the console cannot show."""
    encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
    return text.encode(encoding, "backslashreplace").decode(encoding)


def current_shell() -> Any:
    """The IPython shell that is running this code, or None in a script."""
    ipython = sys.modules.get("IPython")
    return ipython.get_ipython() if ipython else None
