"""Real builds of small courses, in a folder with spaces and accents, beside a wrong kernel."""

import shutil

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell

from pedagogy_lib.course.material import NPM_FILES
from tests.course.scratch import (
    ROOT,
    UNTRACKED,
    build,
    is_built,
    make_course,
    notebooks_run,
    page_text,
    python,
    write_notebook,
)

JUPYTER_BOOK = ("-c", "from jupyter_book.cli.main import main; main()", "build", ".")
FIGURE = """from IPython.display import SVG
SVG('<svg xmlns="http://www.w3.org/2000/svg" width="{}" height="9"/>')"""
SOURCE = "@book{doe, author={Doe, J.}, title={A title}, publisher={A press}, year={1999}}"


@pytest.fixture(scope="module")
def sampler(tmp_path_factory):
    """One course with many features, built once by plain ``jupyter-book build .``."""
    folder = make_course(
        tmp_path_factory.mktemp("sampler"),
        windows=["print('saved on', 'Windows')"],
        kernel=[
            "import os\nprint(os.environ['PEDAGOGY_BOOK'] + os.environ['TQDM_DISABLE'] + 'set')",
            "import warnings\nwarnings.warn('take' + ' care')",
            new_markdown_cell("[X (0)](more/a.bib#doe) and ([Y, 0](more/a.bib#doe))"),
            new_markdown_cell("```{bibliography}\n```"),
        ],
    )
    saved = folder / "chapters/windows.ipynb"
    saved.write_text(saved.read_text(), encoding="utf-8-sig", newline="\r\n")
    (folder / "chapters/more").mkdir()
    (folder / "chapters/more/a.bib").write_text(SOURCE)
    write_notebook(folder / "chapters/unlisted.ipynb", "1 / 0")
    settings = folder / "_config.yml"
    address = 'url: "https://github.com/owner/name.git"'
    settings.write_text(settings.read_text().replace('url: ""', address))
    assert notebooks_run(python(*JUPYTER_BOOK, cwd=folder)) == {"windows", "kernel"}
    return folder


@pytest.mark.parametrize("name", ["chapters/kernel.ipynb", "chapters/more", "_toc.yml"])
def test_the_tests_of_the_book_can_tell_when_it_is_out_of_date(sampler, tmp_path, name):
    folder = shutil.copytree(sampler, tmp_path / "copy", ignore=lambda *_: ["_static"])
    (folder / "_build/.doctrees/clean").touch()  # other tests may have added a __pycache__
    assert is_built(folder)
    (folder / name).touch()
    assert not is_built(folder)


def test_the_clean_mark_is_dated_when_the_build_began(sampler):
    mark, page = sampler / "_build/.doctrees/clean", sampler / "_build/html/chapters/kernel.html"
    assert mark.stat().st_mtime < page.stat().st_mtime


def test_a_byte_order_mark_and_crlf_are_read(sampler):
    assert "saved on Windows" in page_text(sampler, "windows")


def test_kernels_know_that_the_book_is_being_built(sampler):
    assert "11set" in page_text(sampler, "kernel")


def test_a_warning_is_shown_without_a_path(sampler):
    assert "<span></span>UserWarning: take care\n</pre>" in page_text(sampler, "kernel")


def test_a_link_to_a_bib_file_becomes_a_citation(sampler):
    page = page_text(sampler, "kernel")
    assert "Doe (<a" in page
    assert ">Doe, 1999</a>" in page


def test_a_repository_address_brings_launch_buttons(sampler):
    page = page_text(sampler, "kernel")
    assert "mybinder.org/v2/gh/owner/name/main?urlpath=lab/tree/chapters/kernel.ipynb" in page
    assert "google.com/github/owner/name/blob/gh-pages/colab/chapters/kernel.ipynb" in page
    copy = nbformat.read(sampler / "_build/html/colab/chapters/kernel.ipynb", 4)
    assert "git+https://github.com/owner/name@main" in copy.cells[0].source
    assert copy.cells[1:4] == nbformat.read(sampler / "chapters/kernel.ipynb", 4).cells[:3]


def test_a_second_build_runs_only_what_changed(tmp_path):
    library = tmp_path / "library"
    package = shutil.copytree(ROOT / "pedagogy_lib", library / "pedagogy_lib", ignore=UNTRACKED)
    for name in NPM_FILES:
        shutil.copy(ROOT / name, library)
    (package / "extra.py").write_text("WORD = 'aardvark'")
    (package / "extra.js").write_text("badger")
    folder = make_course(
        tmp_path,
        imports=["from pedagogy_lib.extra import WORD\nprint(WORD)"],
        opens=[f"print(open({str(package / 'extra.js')!r}).read())"],
        edited=["print(6 * 7)"],
        prose=["print(1)"],
    )
    assert notebooks_run(build(folder, library)) == {"imports", "opens", "edited", "prose"}
    assert "mybinder" not in page_text(folder, "prose")

    (package / "extra.py").write_text("WORD = 'capybara'  # another size, for Python's own cache")
    write_notebook(folder / "chapters/prose.ipynb", new_markdown_cell("New words."), "print(1)")
    assert notebooks_run(build(folder, library)) == {"imports"}
    assert "capybara" in page_text(folder, "imports")
    assert "New words." in page_text(folder, "prose")

    (package / "extra.js").write_text("dormouse")
    write_notebook(folder / "chapters/edited.ipynb", "print(1111 * 1111)")
    assert notebooks_run(build(folder, library)) == {"opens", "edited"}
    assert "dormouse" in page_text(folder, "opens")
    assert "1234321" in page_text(folder, "edited")


def test_a_failing_cell_fails_the_build_and_the_other_results_are_kept(tmp_path):
    folder = make_course(tmp_path, bad=["1 / 0"], dies=["import os; os._exit(1)"], good=["1"])
    done = build(folder)
    assert done.returncode == 1
    for expected in ("bad.ipynb failed", "ZeroDivisionError", "dies.ipynb failed"):
        assert expected in done.stdout
    write_notebook(folder / "chapters/bad.ipynb", "2")
    write_notebook(folder / "chapters/dies.ipynb", "3")
    assert notebooks_run(build(folder)) == {"bad", "dies"}


def test_removing_a_label_fails_the_page_that_refers_to_it(tmp_path):
    label, reference = new_markdown_cell("(here)=\n## Here"), new_markdown_cell("{ref}`here`")
    folder = make_course(tmp_path, target=[label], source=[reference])
    assert build(folder).returncode == 0
    write_notebook(folder / "chapters/target.ipynb")
    done = python(*JUPYTER_BOOK, cwd=folder)
    assert done.returncode == 1 and not is_built(folder)
    assert "undefined label: 'here'" in done.stdout


def test_a_figure_without_alt_text_fails_every_build(tmp_path):
    described = new_code_cell(FIGURE.format(8), metadata={"mystnb": {"image": {"alt": "A box"}}})
    folder = make_course(tmp_path, bare=[FIGURE.format(9)], described=[described])
    for _ in range(2):
        done = build(folder)
        assert done.returncode == 1
        (complaint,) = [line for line in done.stdout.splitlines() if "no alt text" in line]
        assert "bare.ipynb" in complaint


@pytest.mark.parametrize("name", ["chapters/page.ipynb", "_config.yml"])
def test_a_broken_file_is_named(tmp_path, name):
    folder = make_course(tmp_path, page=[])
    (folder / name).write_text('{"cells": [')
    done = build(folder)
    assert done.returncode == 1
    assert f"{folder / name} is not" in done.stdout
    assert "Traceback" not in done.stdout
