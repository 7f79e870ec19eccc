"""Work the cells of a built page as a reader does, in Chromium or in Firefox."""

import ast
import functools
import threading
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any, Protocol

from pedagogy_lib.course.needs import Cell, Statement, plan, statements
from pedagogy_lib.course.notebooks import read_notebook
from pedagogy_lib.exercises.registry import ids_in

ROOT = Path(__file__).resolve().parents[1]
PATIENCE = 300  # seconds for a cell

_PRESS = """([cell, name]) => {
    const buttons = document.querySelectorAll(`${cell} > .mc-bar button`);
    [...buttons].find((button) => button.textContent === name).click();
}"""

_TYPE = """([cell, code]) => {
    const editor = document.querySelector(`${cell} [role=textbox]`);
    editor.focus();
    const all = {key: "a", [/Mac/.test(navigator.platform) ? "metaKey" : "ctrlKey"]: true};
    editor.dispatchEvent(new KeyboardEvent("keydown", all));
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", code);
    editor.dispatchEvent(Object.assign(new Event("paste", {cancelable: true}), {clipboardData}));
}"""

_OUTCOME = """(cell) => {
    const all = (selector) => [...document.querySelectorAll(`${cell} ${selector}`)];
    const text = (selector) => all(selector).map((node) => {
        const copy = node.cloneNode(true);
        for (const unread of copy.querySelectorAll(".copybtn, [hidden], style")) unread.remove();
        return copy.textContent;
    }).join("");
    return {
        said: text(".mc-status"),
        output: text(".mc-output"),
        printed: text(".output.stream"),
        warned: /Warning/.test(text(".output.stderr")),
        error: text(".output.traceback"),
        verdicts: all(".mc-verdict").map((node) => node.dataset.status),
        figures: all(".mc-output img").length,
        players: all(".mc-player").length,
    };
}"""


class Tab(Protocol):
    def goto(self, address: str, /) -> object: ...
    def evaluate(self, function: str, argument: Any = None, /) -> Any: ...


@dataclass(frozen=True)
class Outcome:
    said: str
    output: str
    printed: str
    warned: bool
    error: str
    verdicts: list[str]
    figures: int
    players: int

    @property
    def finished(self) -> bool:
        return self.said.startswith(("Finished", "First ran")) and not self.error


class Reader:
    """A cell is named by its exercise's id, or by the number that the page gives it."""

    def __init__(self, tab: Tab, book: str) -> None:
        self.tab, self.book = tab, book

    def open(self, page: str) -> None:
        self.tab.goto(f"{self.book}/chapters/{page}.html")

    def press(self, cell: str | int, button: str) -> None:
        self.tab.evaluate(_PRESS, [selector(cell), button])

    def type(self, cell: str | int, code: str) -> None:
        self.press(cell, "Edit")
        self.wait_for(f"{selector(cell)} [role=textbox]")
        self.tab.evaluate(_TYPE, [selector(cell), code])

    def run(self, cell: str | int, code: str | None = None) -> Outcome:
        if code is not None:
            self.type(cell, code)
        self.press(cell, "Run")
        return self.finish(cell)

    def finish(self, cell: str | int) -> Outcome:
        self.wait_for(f"{selector(cell)}[data-state=done]")
        return self.outcome(cell)

    def outcome(self, cell: str | int) -> Outcome:
        return Outcome(**self.tab.evaluate(_OUTCOME, selector(cell)))

    def wait_for(self, element: str, text: str = "") -> None:
        found = "([element, text]) => !!document.querySelector(element)?.textContent.includes(text)"
        deadline = time.monotonic() + PATIENCE
        while not self.tab.evaluate(found, [element, text]):
            if time.monotonic() > deadline:
                raise TimeoutError(f"The page has no {element} with {text!r} in it.")
            time.sleep(0.1)


def selector(cell: str | int) -> str:
    return f"#cell-{cell}" if isinstance(cell, int) else f'.mc-cell[data-exercise="{cell}"]'


@functools.cache
def solutions() -> dict[str, tuple[str, str]]:
    """For each exercise, its page and its worked solution.

    The solution brings what it needs from its own page, except imports that the chapter makes.
    """
    found: dict[str, tuple[str, str]] = {}
    for path in sorted(ROOT.glob("chapters/solutions/*.ipynb")):
        page = path.stem if (ROOT / "chapters" / path.name).exists() else f"examples/{path.stem}"
        given = _lines(statements(code_cells(page)[:1]))
        cells = code_cells(f"solutions/{path.stem}")
        for i, cell in enumerate(cells):
            for id in ids_in(cell.source):
                above = _lines(step for step in plan(cells[: i + 1]) if step.cell < i)
                own = [line for line in above if line not in given]
                found.setdefault(id, (page, "\n".join([*own, cell.source])))
    return found


def code_cells(page: str) -> list[Cell]:
    notebook = read_notebook(ROOT / "chapters" / f"{page}.ipynb")
    return [Cell(cell.source) for cell in notebook.cells if cell.cell_type == "code"]


def _lines(steps: Iterable[Statement]) -> list[str]:
    """The statements as text, with one name to each import."""
    nodes: list[ast.stmt] = []
    for node in (step.node for step in steps if step.node):
        if isinstance(node, ast.ImportFrom):
            nodes += [ast.ImportFrom(node.module, [name], 0) for name in node.names]
        else:
            nodes.append(node)
    return [ast.unparse(node) for node in nodes]


@contextmanager
def serving(folder: Path, asked: list[str] | None = None) -> Iterator[str]:
    """Serve a folder to this computer, with no special header. Requests are added to ``asked``."""

    class Handler(SimpleHTTPRequestHandler):
        def log_message(self, *_: Any) -> None:
            if asked is not None:
                asked.append(self.path)

    handler = functools.partial(Handler, directory=str(folder))
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}"
        finally:
            server.shutdown()
