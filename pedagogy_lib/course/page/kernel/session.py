"""Answer the page's requests: run a cell after what it needs, or pass a message to a player.

``js/messages.d.ts`` describes what goes each way.
"""

import ast
import builtins
import importlib
import linecache
import sys
import warnings
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import ModuleType
from typing import Any

from ...._watch import watching
from ...needs import Cell, Statement, plan
from .errors import describe
from .outputs import Outputs, Send
from .packs import PackFinder


class Session:
    """One page's Python: the reader's names, and a record of which statement wrote each."""

    def __init__(self, send: Send, stop_pressed: Callable[[], bool], packs: dict[str, str]) -> None:
        self._stop_pressed, self._stopped = stop_pressed, False
        self._packs = PackFinder(packs)
        # Work that has met a missing pack will be done again, and is not to be believed till then.
        self._send: Send = lambda message: None if self._packs.wanted else send(message)
        self._outputs = Outputs(self._send)
        self._main = ModuleType("__main__")
        self._held: dict[str, int] = {}
        self._generators: dict[tuple[str, int], tuple[Any, Any]] = {}  # each with its state then
        self._runs: Counter[int] = Counter()

    def install(self) -> None:
        """Take over this interpreter, as a notebook's kernel does."""
        sys.modules["__main__"] = self._main
        sys.stdout, sys.stderr = self._outputs.stdout, self._outputs.stderr
        sys.meta_path.append(self._packs)
        vars(builtins).update(display=self._outputs.display, exit=sys.exit, quit=sys.exit)
        warnings.filterwarnings("ignore", "tqdm:disabling monitor")  # for want of a thread
        warnings.formatwarning = lambda text, category, *_, **__: f"{category.__name__}: {text}\n"

    def handle(self, request: dict[str, Any]) -> dict[str, Any]:
        """Do what is asked, and return how it ended."""
        self._stopped, self._packs.wanted = False, ""
        if request["type"] == "run":
            ending = self._run(request["cells"])
        elif request["type"] == "widget":
            ending = self._tell_widget(request)
        else:  # new files, on which any result may depend unless they are a pack
            importlib.invalidate_caches()
            if pack := request.get("pack"):
                self._packs.loaded.add(pack)
            else:
                self._held.clear()
                self._generators.clear()
            ending = {"status": "ok"}
        return {"status": "lacks", "pack": self._packs.wanted} if self._packs.wanted else ending

    def _run(self, given: list[dict[str, Any]]) -> dict[str, Any]:
        target = len(given) - 1
        self._runs[target] += 1
        cells = [Cell(c["source"], c.get("original"), self._runs[i]) for i, c in enumerate(given)]
        steps = plan(cells, self._held, self._generators)
        needed = sorted({step.cell for step in steps} - {target})
        if unread := [i for i in needed if given[i].get("foreign")]:
            return {"status": "unread", "cell": unread[0]}
        self._packs.foresee([step.node for step in steps if step.node])
        if self._packs.wanted:
            return {}

        if given[target].get("exercise"):  # a pass must not rest on code that has been deleted
            for name in set().union(*(step.unwritten for step in steps)):
                vars(self._main).pop(name, None)
                self._held.pop(name, None)
        self._send({"type": "plan", "cells": needed})
        vars(self._main).pop("__warningregistry__", None)  # so that a warning shows every time
        for i in [*needed, target]:
            whole = i == target or cells[i].original is not None
            self._send({"type": "begin", "cell": i, "whole": whole})
            try:
                with self._running(quiet=not whole):
                    for step in (step for step in steps if step.cell == i):
                        self._execute(step, f"<cell {given[i]['label']}>", cells[i].source)
            except BaseException as error:
                return self._failure(error) | {"cell": i}
        return {"status": "ok"}

    def _execute(self, step: Statement, file: str, source: str) -> None:
        space = vars(self._main)
        for name, writer in step.inputs.items():
            if self._held.get(name) != writer.mark:
                space[name], state = self._generators[name, writer.mark]
                space[name].bit_generator.state = state
                self._held[name] = writer.mark
        for name in step.outputs:
            self._held.pop(name, None)

        linecache.cache[file] = len(source), None, f"{source}\n".splitlines(keepends=True), file
        if step.shown and isinstance(step.node, ast.Expr):
            value = eval(compile(ast.Expression(step.node.value), file, "eval"), space)
            self._outputs.result(value)
        else:
            exec(compile(ast.Module([step.node], []) if step.node else source, file, "exec"), space)
        if self._stopped or self._packs.wanted:  # the code caught the exception, and went on
            raise KeyboardInterrupt

        self._held |= dict.fromkeys(step.outputs, step.mark)
        for name in step.generators:  # so that a cell can run again without those before it
            if bits := getattr(space.get(name), "bit_generator", None):
                self._generators[name, step.mark] = space[name], bits.state

    def _tell_widget(self, request: dict[str, Any]) -> dict[str, Any]:
        try:
            with self._running(quiet=False):
                self._outputs.widgets[request["id"]].receive(request["content"], request["state"])
        except BaseException as error:
            return self._failure(error)
        return {"status": "ok"}

    @contextmanager
    def _running(self, quiet: bool) -> Iterator[None]:
        with self._outputs.collecting(quiet), watching(self._attend):
            yield

    def _attend(self) -> None:
        self._outputs.flush()
        if not self._stopped and self._stop_pressed():
            self._stopped = True
            raise KeyboardInterrupt

    def _failure(self, error: BaseException) -> dict[str, Any]:
        if self._stopped:
            return {"status": "stopped"}
        if isinstance(error, MemoryError):
            return {"status": "memory"}
        return {"status": "error", "text": describe(error)}
