"""Small courses in temporary folders, and the commands run on them as a user would."""

import json
import os
import re
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

import nbformat
from nbformat import v4

from pedagogy_lib.course.material import NPM_FILES

ROOT = Path(__file__).resolve().parents[2]
AWKWARD_NAME = "Zoë's cours d'été"
UNTRACKED = shutil.ignore_patterns("__pycache__", ".ipynb_checkpoints")


def write_notebook(path, *cells):
    """Save a titled notebook. A string is a code cell."""
    cells = [v4.new_code_cell(cell) if isinstance(cell, str) else cell for cell in cells]
    notebook = v4.new_notebook(cells=[v4.new_markdown_cell(f"# {path.stem}"), *cells])
    notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
    path.parent.mkdir(parents=True, exist_ok=True)
    nbformat.write(notebook, path)
    return path


def write_contents(folder, *pages):
    chapters = [{"file": f"chapters/{page}"} for page in pages]
    contents = {"format": "jb-book", "root": "chapters/index", "chapters": chapters}
    (folder / "_toc.yml").write_text(json.dumps(contents))
    (folder / "chapters/index.md").write_text("# Front\n")


def make_course(parent, **notebooks):
    """A course with the real settings, and one page for each list of cells."""
    folder = parent / AWKWARD_NAME
    for name, cells in notebooks.items():
        write_notebook(folder / f"chapters/{name}.ipynb", *cells)
    write_contents(folder, *notebooks)
    for name in ("_config.yml", "LICENSE", "chapters/conftest.py"):
        shutil.copy(ROOT / name, folder / name)
    return folder


def with_wrong_kernel(folder):
    """An environment in which Jupyter's first choice for ``python3`` cannot start."""
    kernel = folder / ".jupyter/kernels/python3"
    kernel.mkdir(parents=True, exist_ok=True)
    spec = {"argv": [str(kernel / "no-such-python")], "display_name": "Old", "language": "python"}
    (kernel / "kernel.json").write_text(json.dumps(spec))
    return {**os.environ, "JUPYTER_PATH": str(folder / ".jupyter"), "PYTHONIOENCODING": "utf-8"}


def python(*arguments, cwd, library=ROOT):
    """Run Python with ``pedagogy_lib`` taken from ``library``. Both streams are in ``stdout``."""
    return subprocess.run(
        [sys.executable, *map(str, arguments)],
        cwd=cwd,
        env={**with_wrong_kernel(cwd), "PYTHONPATH": str(library)},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        errors="replace",
    )


def build(folder, library=ROOT):
    return python("-m", "pedagogy_lib.course", "book", "--no-open", cwd=folder, library=library)


def is_built(folder):
    """Whether a build with no warning began after the last change to anything that it reads."""
    mark = folder / "_build/.doctrees/clean"
    if not (mark.exists() and (folder / "_build/html/index.html").exists()):
        return False
    sources = [Path(sysconfig.get_path("purelib")), folder / "LICENSE", *folder.glob("*.yml")]
    sources += [ROOT / name for name in ("pyproject.toml", *NPM_FILES)]
    for top in (folder / "chapters", ROOT / "pedagogy_lib"):  # a folder's date shows a deletion
        sources += [path for path in (top, *top.rglob("*")) if "__pycache__" not in path.parts]
    return all(path.stat().st_mtime < mark.stat().st_mtime for path in sources)


def notebooks_run(done):
    assert done.returncode == 0, done.stdout
    return set(re.findall(r"\] ran chapters/(\w+)", done.stdout))


def page_text(folder, name):
    return (folder / f"_build/html/chapters/{name}.html").read_text(encoding="utf-8")
