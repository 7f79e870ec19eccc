"""From a path or an open file to text."""

import codecs
import os
import re
import unicodedata
from typing import IO, Any, TypeAlias

from .._inputs import show

Source: TypeAlias = str | os.PathLike[str] | IO[Any]

MAX_BYTES = 10_000_000
BINARY = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"\x1f\x8b", b"%PDF")  # xlsx or zip, xls, gzip, PDF
CODE_PAGES = [f"cp{n}" for n in (*range(1250, 1259), 874, 932, 936, 949, 950, 850)] + ["mac_roman"]
NOT_TEXT = (
    "The file has bytes that are not text: it may be a workbook (.xlsx, .xls, .ods), an archive "
    "or damaged. Unpack it, or open it in a spreadsheet and save it as 'CSV UTF-8'."
)


def plain(name: str) -> str:
    """A name without its differences of letter case, spacing and Unicode form."""
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())


def read_text(source: Source, names: list[str], encoding: str | None) -> str:
    """The whole file, with one kind of line end."""
    try:
        if isinstance(source, str | os.PathLike):
            with open(os.path.expanduser(source), "rb") as file:
                content = _read(file)
        elif hasattr(source, "read"):
            content = _read(source)
        else:
            raise TypeError(f"source is {show(source)}. Pass a path or an open file.")
        text = content if isinstance(content, str) else _decode(content, names, encoding)
    except OSError as error:
        raise ValueError(
            f"Cannot read {show(source)}: {error.strerror or error}. Give the path of a CSV "
            "file, or io.StringIO(text) for a table that is typed into the program."
        ) from None
    except (UnicodeError, LookupError) as error:
        raise ValueError(
            f"Cannot read the file as text ({error}). Pass its path, with no encoding, "
            "or save it again as 'CSV UTF-8'."
        ) from None
    if "\0" in text:
        raise ValueError(NOT_TEXT)
    text = text.lstrip("\ufeff").removeprefix("ï»¿")  # a byte-order mark, well or badly decoded
    return re.sub("\r\n?", "\n", text).rstrip("\n\x1a")


def _read(file: IO[Any]) -> str | bytes:
    content = file.read(MAX_BYTES + 1)
    while len(content) <= MAX_BYTES and (more := file.read(MAX_BYTES + 1 - len(content))):
        content += more
    if len(content) > MAX_BYTES:
        raise ValueError(
            f"The file is over the limit of {MAX_BYTES / 1e6:g} MB. "
            "Save only the columns that you need, or use pandas.read_csv."
        )
    return content


def _decode(content: bytes, names: list[str], encoding: str | None) -> str:
    if content.startswith(BINARY):
        raise ValueError(NOT_TEXT)
    if encoding:
        return content.decode(encoding)
    if content.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return content.decode("utf-32")
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return content.decode("utf-16")
    text = content.decode("utf-8", "replace")
    if "\ufffd" not in text and "\0" not in text:
        return text
    from charset_normalizer import from_bytes

    # A table has too few letters for a sure guess, so the right one must also spell the names.
    guesses = [match.encoding for match in from_bytes(content[:100_000])]
    for guess in ["cp1252", "utf-8", *guesses, *CODE_PAGES]:
        start = plain(content[:100_000].decode(guess, "replace"))
        if "\0" not in start and all(plain(name) in start for name in names):
            return content.decode(guess, "replace")
    wide = [guess for guess in guesses if guess.startswith(("utf_16", "utf_32"))]
    return content.decode(wide[0] if wide and b"\0" in content else "cp1252", "replace")
