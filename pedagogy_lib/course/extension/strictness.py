"""Make every warning fail the build, in a second build as much as in the first."""

from pathlib import Path

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.util import logging

logger = logging.getLogger(__name__)


def _clean_mark(app: Sphinx) -> Path:
    """A file that exists only if the last build ended without a warning. It is dated when that
    build began, so any source that is older is in the book."""
    return Path(app.doctreedir, "clean")


def reread_after_warnings(app: Sphinx, env: BuildEnvironment, *_: object) -> set[str]:
    """Sphinx warns only about the pages that it reads, so it would forget an unmended fault."""
    was_clean = _clean_mark(app).exists()
    _clean_mark(app).unlink(missing_ok=True)
    _clean_mark(app).with_name("begun").touch()
    return set() if was_clean else env.found_docs


def rewrite_every_page(app: Sphinx, env: BuildEnvironment) -> set[str]:
    """An edit to one page can break a reference on any other, so resolve them all again."""
    return env.found_docs


def require_alt_text(app: Sphinx, doctree: nodes.document) -> None:
    for image in doctree.findall(nodes.image):
        if image.get("alt", "").strip() in ("", image["uri"]):
            cell = image.parent
            while cell is not None and "cell" not in cell["classes"]:
                cell = cell.parent
            start = "" if cell is None else cell.astext().strip().partition("\n")[0]
            logger.warning(
                f"A figure has no alt text ({start or image['uri']}). In a code cell, "
                "give it in the cell's metadata as mystnb.image.alt.",
                location=app.env.docname,
            )


def fail_on_warnings(app: Sphinx, error: Exception | None) -> None:
    if app._warncount:
        app.statuscode = 1
    elif error is None:
        _clean_mark(app).with_name("begun").replace(_clean_mark(app))


def setup(app: Sphinx) -> None:
    app.connect("env-get-outdated", reread_after_warnings)
    app.connect("env-updated", rewrite_every_page)
    app.connect("doctree-read", require_alt_text)
    app.connect("build-finished", fail_on_warnings, priority=900)
