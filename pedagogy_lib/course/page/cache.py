"""What the build fetches or makes once for each user, whichever course is being built."""

import hashlib
import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterable
from pathlib import Path

import platformdirs

from pedagogy_lib.course.errors import CourseError

CACHE = "PEDAGOGY_CACHE"  # names another folder for it


class Unavailable(CourseError):
    """Something that Python in the page needs could not be fetched or made."""


def digest(parts: Iterable[bytes]) -> str:
    return hashlib.sha256(b"".join(hashlib.sha256(p).digest() for p in parts)).hexdigest()[:16]


def cached(name: str, recipe: Iterable[bytes], make: Callable[[Path], None]) -> Path:
    """The folder that ``make`` fills from this recipe. It is there whole, or not at all."""
    root = Path(os.environ.get(CACHE) or platformdirs.user_cache_dir("pedagogy", appauthor=False))
    folder = root.resolve() / f"{name}-{digest(recipe)}"
    try:
        if not folder.is_dir():
            root.mkdir(parents=True, exist_ok=True)
            with tempfile.TemporaryDirectory(dir=folder.parent, prefix="partial-") as scratch:
                (made := Path(scratch, name)).mkdir()
                make(made)
                made.rename(folder)
    except OSError as error:
        if not folder.is_dir():  # or else another build got there first
            raise Unavailable(f"{error}. Set {CACHE} to a folder with 500 MB free.") from error
    return folder


def run(what: str, *command: object, cwd: Path) -> None:
    """Run a tool in silence. If it fails, ``what`` could not be done, for the tool's own reason."""
    done = subprocess.run(
        [str(word) for word in command], cwd=cwd, capture_output=True, text=True, errors="replace"
    )
    if done.returncode:
        lines = [re.sub(r"\s+", " ", line)[:300] for line in done.stderr.splitlines() if line]
        raise Unavailable("\n    ".join([f"Could not {what}.", *lines[-6:]]))


def pip(what: str, command: str, *arguments: object, cwd: Path) -> None:
    """Have pip take one wheel, from wherever the user's settings say, and compile nothing."""
    options = "--no-deps", "--only-binary=:all:", "--retries=1", "--disable-pip-version-check"
    run(what, sys.executable, "-m", "pip", command, *options, *arguments, cwd=cwd)
