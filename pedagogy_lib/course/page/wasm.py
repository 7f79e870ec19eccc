"""Make a WebAssembly module smaller, and put a ceiling on its memory.

A module is eight bytes and then sections, each a byte for its kind, its length and its content.
"""

import io
import re
from collections.abc import Iterable, Iterator

CUSTOM, IMPORTS, MEMORY, CODE = 0, 2, 5, 10  # kinds of section
_TRAP = b"\x00\x00\x0b"  # a function with no variables, whose one instruction is `unreachable`


def trimmed(module: bytes, unused: Iterable[str], memory: int) -> bytes:
    """The module without its debugging names or the Cython code of the ``unused`` packages.

    At ``memory`` bytes Python raises ``MemoryError``. Otherwise the browser might end the tab.
    """
    sections = list(_parts(module[8:]))
    content = dict(sections)
    names = next(_function_names(s[5:]) for _, s in sections if s.startswith(b"\x04name"))
    code, imported = io.BytesIO(content[CODE]), _read_number(io.BytesIO(content[IMPORTS]))
    bodies = [_read_bytes(code) for _ in range(_read_number(code))]
    for package in unused:
        # The linker keeps a package's functions together, and Cython's are private to their file.
        own = [i for i, name in names.items() if f"_{len(package)}{package}_".encode() in name]
        for i in range(min(own), max(own)):
            if re.match(b"__[Pp]yx", names[i]):
                bodies[i - imported] = _TRAP

    content[CODE] = _number(len(bodies)) + b"".join(map(_with_length, bodies))
    # One memory, whose limits go from (0, least) to (1, least, most), in pages of 64 KiB.
    content[MEMORY] = b"\x01\x01" + content[MEMORY][2:] + _number(memory >> 16)
    del content[CUSTOM]
    return module[:8] + b"".join(bytes([kind]) + _with_length(s) for kind, s in content.items())


def _parts(data: bytes) -> Iterator[tuple[int, bytes]]:
    source = io.BytesIO(data)
    while kind := source.read(1):
        yield kind[0], _read_bytes(source)


def _function_names(section: bytes) -> dict[int, bytes]:
    source = io.BytesIO(dict(_parts(section))[1])
    return {_read_number(source): _read_bytes(source) for _ in range(_read_number(source))}


def _read_bytes(source: io.BytesIO) -> bytes:
    return source.read(_read_number(source))


def _with_length(data: bytes) -> bytes:
    return _number(len(data)) + data


def _read_number(source: io.BytesIO) -> int:
    """Seven bits a byte, lowest first, with the eighth set if more follow."""
    byte = source.read(1)[0]
    return byte if byte < 128 else byte - 128 + 128 * _read_number(source)


def _number(n: int) -> bytes:
    return bytes([n]) if n < 128 else bytes([128 + n % 128]) + _number(n // 128)
