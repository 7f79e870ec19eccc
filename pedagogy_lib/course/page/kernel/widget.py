"""As much of anywidget as a player uses. In the page, this file is the ``anywidget`` package.

The real one needs IPython, and sends a widget's JavaScript from Python. Here Python only names
one of the book's own views, so that nothing it sends can run as a script.
"""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any

import traitlets

from pedagogy_lib.course.page.kernel.outputs import Send, as_base64


class AnyWidget(traitlets.HasTraits):
    _view: str

    def __init__(self, **values: Any) -> None:
        super().__init__(**values)
        self._send: Send = lambda message: None
        self._listeners: list[Callable[..., None]] = []
        self._unsent: list[str] | None = None
        self.observe(self._changed, names=list(self.traits(sync=True)))

    def connect(self, send: Send) -> dict[str, Any]:
        """The message that shows the widget. Changes to it are sent from now on."""
        self._send, state = send, self._state(self.traits(sync=True))
        return {"type": "player", "id": id(self), "view": self._view, "state": state}

    def receive(self, content: dict[str, Any], state: dict[str, Any]) -> None:
        for name, value in state.items():
            setattr(self, name, value)
        for listener in self._listeners:
            listener(self, content, [])

    def on_msg(self, listener: Callable[..., None]) -> None:
        self._listeners.append(listener)

    def send(self, content: dict[str, Any]) -> None:
        """The page takes the end of its request as the answer."""

    @contextmanager
    def hold_sync(self) -> Iterator[None]:
        self._unsent = []
        try:
            yield
        finally:
            names, self._unsent = self._unsent, None
            self._update(names)

    def _changed(self, change: Any) -> None:
        if self._unsent is None:
            self._update([change.name])
        else:
            self._unsent.append(change.name)

    def _update(self, names: list[str]) -> None:
        self._send({"type": "update", "id": id(self), "state": self._state(names)})

    def _state(self, names: Iterable[str]) -> dict[str, Any]:
        values = {name: getattr(self, name) for name in names}
        return {name: as_base64(v) if isinstance(v, bytes) else v for name, v in values.items()}
