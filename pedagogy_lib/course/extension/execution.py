"""Run the notebooks whose results are out of date, several at a time.

MyST-NB would run them one by one, in whichever Python the user's ``python3`` kernel names, and
would keep a result for as long as the cells stay the same. So its cache is filled here, before it
looks. Each result is stored with a digest of every file of the library or the course that the
notebook imported or opened, and is run again when one of those changes.
"""

import copy
import hashlib
import os
import sys
import time
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import dataclass
from functools import cache
from importlib.metadata import distributions
from pathlib import Path
from typing import Any

import nbformat
from jupyter_cache import get_cache
from jupyter_cache.base import CacheBundleIn
from myst_nb.core.read import create_nb_reader
from nbformat import NotebookNode
from sphinx.application import Sphinx
from sphinx.errors import SphinxError

import pedagogy_lib
from pedagogy_lib.course.errors import CourseError
from pedagogy_lib.course.notebooks import read_notebook, run_notebook

LIBRARY = Path(pedagogy_lib.__file__).resolve().parent
PROBE = "__import__('pedagogy_lib.course.probe').course.probe"
MOST_KERNELS = 4
BOOK_VARIABLES = {
    "PEDAGOGY_BOOK": "1",
    "PEDAGOGY_STRICT": "",
    "TQDM_DISABLE": "1",
    # The kernels already fill the cores.
    "OMP_NUM_THREADS": "1",
    "OPENBLAS_NUM_THREADS": "1",
}


class NotebookError(SphinxError):
    category = "Notebook error"


@dataclass(frozen=True)
class Page:
    name: str
    path: Path
    notebook: NotebookNode


def _digest(path: Path) -> str:
    return hashlib.sha256(path.read_bytes()).hexdigest() if path.is_file() else "missing"


def _edited_since(moment: float, path: Path) -> bool:
    return path.is_file() and moment < path.stat().st_mtime < time.time()


@cache
def _installation() -> str:
    """A digest of the Python, the library's location and the version of every package."""
    packages = sorted({f"{package.name} {package.version}" for package in distributions()})
    return hashlib.sha256(repr((sys.version, str(LIBRARY), packages)).encode()).hexdigest()


def notebook_page(env: Any, name: str) -> Page | None:
    """The page, if it is a notebook, whether ``.ipynb`` or Markdown."""
    path = Path(env.doc2path(name))
    if path.suffix == ".ipynb":
        return Page(name, path, read_notebook(path))
    text = path.read_text(encoding="utf-8-sig", errors="replace")
    reader = create_nb_reader(str(path), env.myst_config, env.mystnb_config, text)
    return Page(name, path, reader.read(text)) if reader else None


def _is_current(store: Any, page: Page) -> bool:
    try:
        data = store.match_cache_notebook(page.notebook).data
    except KeyError:
        return False
    return data.get("installation") == _installation() and all(
        _digest(Path(file)) == digest for file, digest in data["files"].items()
    )


def _run(page: Page, chapters: Path, timeout: int | None) -> CacheBundleIn:
    notebook = copy.deepcopy(page.notebook)
    first, last = (nbformat.v4.new_code_cell(f"{PROBE}.{f}()") for f in ("start", "report"))
    notebook.cells = [first, *notebook.cells, last]
    began = time.time()
    run_notebook(notebook, page.path, BOOK_VARIABLES, timeout)
    notebook.cells = notebook.cells[1:-1]

    printed = next(output.text for output in last.outputs if output.get("name") == "stdout")
    ours = [file for file in printed.splitlines() if LIBRARY.name in file or chapters.name in file]
    used = {Path(file).resolve() for file in ours}
    files = {
        str(file): "edited during the run" if _edited_since(began, file) else _digest(file)
        for file in used | {LIBRARY / "__init__.pyi"}
        if {LIBRARY, chapters} & set(file.parents) and "__pycache__" not in file.parts
    }
    seconds = time.time() - began
    data = {"execution_seconds": seconds, "installation": _installation(), "files": files}
    return CacheBundleIn(notebook, str(page.path), data=data)


def _run_all(app: Sphinx, store: Any, pages: list[Page]) -> None:
    """Run and store every page that can be run, then report all those that failed."""
    chapters = Path(app.srcdir, "chapters").resolve()
    failures = []
    pool = ThreadPoolExecutor(min(os.cpu_count() or 1, MOST_KERNELS))
    try:
        jobs = {pool.submit(_run, p, chapters, app.config.nb_execution_timeout): p for p in pages}
        for count, job in enumerate(as_completed(jobs), start=1):
            try:
                result = job.result()
            except CourseError as error:
                failures.append(str(error))
                continue
            store.cache_notebook_bundle(result, check_validity=False, overwrite=True)
            seconds = result.data["execution_seconds"]
            print(f"  [{count}/{len(pages)}] ran {jobs[job].name} in {seconds:.0f} s", flush=True)
    finally:
        pool.shutdown(cancel_futures=True)
    if failures:
        raise NotebookError("\n\n".join(failures))


def refresh_results(app: Sphinx, env: Any, *_: object) -> list[str]:
    """Bring the cache up to date, and name the pages that were last read with other results."""
    if app.config.nb_execution_mode != "cache":
        return []
    try:
        pages = [page for name in sorted(env.found_docs) if (page := notebook_page(env, name))]
    except CourseError as error:
        raise NotebookError(str(error)) from error
    store = get_cache(env.mystnb_config.execution_cache_path)
    if stale := [page for page in pages if not _is_current(store, page)]:
        print(f"Running {len(stale)} of {len(pages)} notebooks", flush=True)
        _run_all(app, store, stale)

    records = {page.name: store.match_cache_notebook(page.notebook) for page in pages}
    in_use, paths = {record.pk for record in records.values()}, {str(p.path) for p in pages}
    for record in store.list_cache_records():
        if record.uri in paths and record.pk not in in_use:
            store.remove_cache(record.pk)

    before = getattr(env, "result_dates", {})
    env.result_dates = {name: record.created for name, record in records.items()}
    return [name for name, date in env.result_dates.items() if before.get(name) != date]


def setup(app: Sphinx) -> None:
    app.connect("env-get-outdated", refresh_results)
