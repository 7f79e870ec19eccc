"""Drive an installed Firefox by WebDriver BiDi. Playwright drives only its own patched build."""

import itertools
import json
import os
import shutil
import subprocess
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import websocket

from tools.browser import PATIENCE, NoBrowserError

COMMANDS = (
    "firefox-esr",
    "firefox",
    "/Applications/Firefox.app/Contents/MacOS/firefox",
    r"C:\Program Files\Mozilla Firefox\firefox.exe",
)
SETTINGS = {
    # Under automation Firefox would let a file read its neighbours, which no reader's does.
    "security.fileuri.strict_origin_policy": True,
    "browser.download.folderList": 2,
    "browser.download.alwaysOpenPanel": False,
    # Nothing but the pages under test is to be asked for.
    "network.captive-portal-service.enabled": False,
    "network.connectivity-service.enabled": False,
    "network.dns.disabled": True,
}


class Firefox:
    """One tab, with the few methods of Playwright's ``Page`` that the tests share."""

    def __init__(self, socket: websocket.WebSocket, downloads: Path) -> None:
        self.downloads = downloads
        self._socket, self._numbers = socket, itertools.count()
        self._ask("session.new", capabilities={})
        self._tab = self._ask("browsingContext.getTree")["contexts"][0]["context"]

    def goto(self, address: str) -> None:
        self._ask("browsingContext.navigate", context=self._tab, url=address, wait="complete")

    def evaluate(self, function: str, argument: Any = None) -> Any:
        """Call a JavaScript function, with JSON in and out."""
        call = f"(async () => JSON.stringify(await ({function})({json.dumps(argument)}) ?? null))()"
        answer = self._ask(
            "script.evaluate",
            expression=call,
            target={"context": self._tab},
            awaitPromise=True,
            userActivation=True,
        )
        if answer["type"] == "exception":
            raise RuntimeError(answer["exceptionDetails"]["text"])
        return json.loads(answer["result"]["value"])

    def press(self, *keys: str) -> None:
        """Hold the keys down in order, then let go. They are WebDriver's characters."""
        actions = [{"type": "keyDown", "value": key} for key in keys]
        actions += [{"type": "keyUp", "value": key} for key in reversed(keys)]
        keyboard = {"type": "key", "id": "keyboard", "actions": actions}
        self._ask("input.performActions", context=self._tab, actions=[keyboard])

    def _ask(self, method: str, **parameters: Any) -> Any:
        number = next(self._numbers)
        self._socket.send(json.dumps({"id": number, "method": method, "params": parameters}))
        while (answer := json.loads(self._socket.recv())).get("id") != number:
            pass
        if answer["type"] == "error":
            raise RuntimeError(f"{method}: {answer['message']}")
        return answer["result"]


@contextmanager
def firefox() -> Iterator[Firefox]:
    """Start $FIREFOX, or an installed one, with a new profile."""
    program = os.environ.get("FIREFOX") or next(filter(None, map(shutil.which, COMMANDS)), None)
    if not program:
        raise NoBrowserError("No Firefox was found. Install one, or set FIREFOX to it.")
    with TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        profile, downloads = Path(folder), Path(folder, "downloads")
        downloads.mkdir()
        settings = SETTINGS | {"browser.download.dir": str(downloads)}
        lines = (f"user_pref({json.dumps(k)}, {json.dumps(v)});\n" for k, v in settings.items())
        (profile / "user.js").write_text("".join(lines))
        command = [program, "--headless", "--profile", folder, "--remote-debugging-port=0"]
        process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        try:
            with closing(_connect(profile / "WebDriverBiDiServer.json")) as socket:
                yield Firefox(socket, downloads)
        finally:
            process.terminate()
            process.wait()


def _connect(announcement: Path) -> websocket.WebSocket:
    deadline = time.monotonic() + PATIENCE / 1000
    while not (announcement.exists() and announcement.stat().st_size):
        if time.monotonic() > deadline:
            raise NoBrowserError("Firefox did not start.")
        time.sleep(0.1)
    address = "ws://{ws_host}:{ws_port}/session".format(**json.loads(announcement.read_text()))
    return websocket.create_connection(address, suppress_origin=True, timeout=PATIENCE / 1000)
