"""Files gathered into one download, as ``js/packs.js`` reads it.

A pack is one gzip stream: the length of a JSON header as a little-endian uint32, the header, which
lists each file's path and size, then the files end to end.
"""

import base64
import gzip
import json
from collections.abc import Mapping
from pathlib import Path

from .cache import digest


def pack(files: Mapping[str, bytes], level: int = 9) -> bytes:
    header = json.dumps([[name, len(content)] for name, content in files.items()]).encode()
    return squeeze(b"".join([len(header).to_bytes(4, "little"), header, *files.values()]), level)


def squeeze(content: bytes, level: int = 9) -> bytes:
    return gzip.compress(content, level, mtime=0)


def write_script(folder: Path, name: str, value: str) -> Path:
    """Write a script that hands a JavaScript value to ``js/load.js``."""
    return write_named(
        folder, name, f"document.currentScript.provided = {value};\n".encode(), ".js"
    )


def write_pack(folder: Path, name: str, content: bytes) -> None:
    """Write it twice: a page opened from ``file://`` can run a script, but can fetch nothing."""
    file = write_named(folder, name, content, ".bin")  # a server might unzip a .gz on the way
    text = base64.b64encode(content)
    file.with_name(f"{file.name}.js").write_bytes(b'document.currentScript.provided="%b";' % text)


def write_named(folder: Path, name: str, content: bytes, suffix: str) -> Path:
    """Name a file by its content, so that a browser may keep it for good."""
    file = folder / f"{name}-{digest([content])}{suffix}"
    file.write_bytes(content)
    return file
