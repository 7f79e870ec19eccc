"""The page's copy of ``pedagogy_lib``, and of the pure Python packages that the runtime lacks."""

from collections.abc import Iterator
from importlib.metadata import distribution
from pathlib import Path

from ...plots.style import STYLE
from ...widgets.linking import link, views
from . import packs

LIBRARY = Path(__file__).resolve().parents[2]
BORROWED = ("emcee", "lazy_loader", "traitlets")  # from the Python that builds the book
PACKAGES = {LIBRARY.name, "anywidget", *BORROWED}
_KERNEL = "course/__init__.py course/names.py course/needs.py course/page/__init__.py"


def write_library(site: Path) -> None:
    packs.write_pack(site, "course", packs.pack(dict(_files())))
    for view in views():
        parts = "{ createView, mountInNotebook, css }"
        packs.write_script(site, f"view.{view}", f"(() => {{\n{link(view)}return {parts};\n}})()")
    for name in BORROWED:
        found = [f for f in distribution(name).files or [] if "LICEN" in f.name.upper()]
        text = "\n".join(file.read_text() for file in found)
        (site / "licences" / f"{name}.txt").write_text(text, encoding="utf-8")


def _files() -> Iterator[tuple[str, bytes]]:
    for path in sorted(LIBRARY.rglob("*")):
        name = path.relative_to(LIBRARY).as_posix()
        wanted = name in _KERNEL.split() or name.startswith("course/page/kernel/")
        if path.suffix in (".py", ".pyi", ".js", ".css") and (wanted or name[:7] != "course/"):
            yield f"{LIBRARY.name}/{name}", path.read_bytes()
    yield "anywidget.py", (LIBRARY / "course/page/kernel/widget.py").read_bytes()
    for package in BORROWED:
        for file in distribution(package).files or []:
            if file.parts[0] == package and file.suffix == ".py" and "tests" not in file.parts:
                yield file.as_posix(), file.read_binary()
    yield "matplotlibrc", _matplotlib_settings().encode()


def _matplotlib_settings() -> str:
    """The book's style from the start, so that no cell needs the one that calls ``use_style``."""
    settings = STYLE | {"backend": f"module://{__package__}.kernel.figures"}
    texts = {k: ", ".join(map(str, v)) if isinstance(v, tuple) else v for k, v in settings.items()}
    return "".join(f'{name}: "{text}"\n' for name, text in texts.items())
