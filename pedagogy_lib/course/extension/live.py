"""Give the book its own Python, or if that cannot be had, say why and make it one for reading.

A ``{div}`` of the class ``live-only`` or ``reading-only`` is kept only in that kind of book.
"""

import shutil
from pathlib import Path
from weakref import WeakKeyDictionary

from docutils import nodes
from sphinx.application import Sphinx

from pedagogy_lib.course.page.cache import Unavailable
from pedagogy_lib.course.page.site import FOLDER, Site, write_site

_sites: WeakKeyDictionary[Sphinx, Site] = WeakKeyDictionary()
_reasons: WeakKeyDictionary[Sphinx, str] = WeakKeyDictionary()


def site_of(app: Sphinx) -> Site | None:
    """None in a book that is only for reading."""
    return _sites.get(app)


def gather(app: Sphinx) -> None:
    if app.builder.format != "html":
        return
    shutil.rmtree(Path(app.outdir, FOLDER), ignore_errors=True)
    try:
        if app.config.python_in_page:
            _sites[app] = write_site(Path(app.outdir))
    except Unavailable as error:
        _reasons[app] = str(error)


def choose_text(app: Sphinx, doctree: nodes.document, page: str) -> None:
    unwanted = "reading-only" if site_of(app) else "live-only"
    for node in [n for n in doctree.findall(nodes.Element) if unwanted in n["classes"]]:
        node.parent.remove(node)


def explain(app: Sphinx, error: Exception | None) -> None:
    """Last, where it will be seen; and not as a warning, which would fail the build."""
    if app in _reasons and error is None:
        print(
            f"This book is for reading only: its cells cannot run in the page.\n  {_reasons[app]}"
            "\n  Put that right and build again. Its notebooks run in Jupyter all the same.",
            flush=True,
        )


def setup(app: Sphinx) -> None:
    app.add_config_value("python_in_page", True, "")
    app.connect("builder-inited", gather)
    app.connect("doctree-resolved", choose_text)
    app.connect("build-finished", explain)
