"""Packages that the page downloads only when they are first imported.

Python cannot wait for a download. So the import fails, the page fetches the pack, and the request
is made again.
"""

import ast
from collections.abc import Iterable
from importlib.machinery import ModuleSpec
from types import ModuleType

_BEHIND = {"plots": "matplotlib", "read_columns": "pandas"}  # names in the library


class NotLoaded(BaseException):
    """Not an ``ImportError``, which would be taken to mean that there is no such package."""


class PackFinder:
    """The last finder on ``sys.meta_path``. ``packs`` names the pack for each package."""

    def __init__(self, packs: dict[str, str]) -> None:
        self._packs = packs
        self.loaded: set[str] = set()
        self.wanted = ""

    def foresee(self, code: Iterable[ast.stmt]) -> None:
        """Ask at once for what the code is plainly going to import, to save running it twice."""
        for node in (node for statement in code for node in ast.walk(statement)):
            if isinstance(node, ast.Attribute):
                self._want(_BEHIND.get(node.attr, ""))
            elif isinstance(node, ast.Import | ast.ImportFrom):
                self._want((getattr(node, "module", "") or node.names[0].name).partition(".")[0])

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        return ModuleSpec(name, self) if self._lacks(name) else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        self._want(spec.name)
        raise NotLoaded

    def exec_module(self, module: ModuleType) -> None:
        """Never reached, but a loader must have it."""

    def _lacks(self, package: str) -> bool:
        return package in self._packs and self._packs[package] not in self.loaded

    def _want(self, package: str) -> None:
        if self._lacks(package):
            self.wanted = self._packs[package]
