"""``pedagogy book``: what ``jupyter-book build`` does, with less noise and no traceback."""

import gc
import os
import sys
import webbrowser
from pathlib import Path

import yaml
from jupyter_book.sphinx import build_sphinx
from sphinx.util.console import color_terminal, nocolor

from pedagogy_lib.course.errors import CourseError
from pedagogy_lib.course.material import find_course


def has_display() -> bool:
    """Without one, ``webbrowser`` may start a text browser and wait for it."""
    if os.environ.get("CI") or os.environ.get("SSH_CONNECTION"):
        return False
    windows = os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")
    return sys.platform in ("win32", "darwin") or bool(windows)


def book(folder: Path, *, show: bool) -> int:
    """Build into ``_build/html``. A warning, such as a broken reference, gives exit code 1."""
    course = find_course(folder)
    pages = course / "_build" / "html"
    print(f"Building the book in {course}", flush=True)
    if not color_terminal():
        nocolor()
    gc.set_threshold(100_000)  # or an eighth of the time goes on searching live pages for garbage
    try:
        result = build_sphinx(
            course,
            pages,
            noconfig=True,
            path_config=course / "_config.yml",
            confoverrides={
                "external_toc_path": (course / "_toc.yml").as_posix(),
                "latex_individualpages": False,
            },
            quiet=True,
        )
    except yaml.YAMLError as error:
        raise CourseError(f"{course / '_config.yml'} is not valid YAML: {error}") from error
    if isinstance(result, KeyboardInterrupt):
        raise result
    if isinstance(result, Exception):
        raise CourseError("The book was not built. Fix the fault above and run this again.")

    address = (pages / "index.html").as_uri()
    print(f"The book is at {address}")
    if result:
        print("It has faults: see the warnings above.")
    elif show and has_display():
        webbrowser.open(address)
    return result
