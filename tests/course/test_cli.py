import pytest

from pedagogy_lib.course import book
from pedagogy_lib.course.cli import main
from tests.course.scratch import AWKWARD_NAME, ROOT, python

CHAPTER = "06_metropolis_hastings.ipynb"


def test_init_names_the_files_that_it_keeps(tmp_path, capsys):
    folder = tmp_path / AWKWARD_NAME
    assert main(["init", str(folder)]) == 0
    assert CHAPTER not in capsys.readouterr().out
    (folder / "chapters" / CHAPTER).write_text("my answers")
    assert main(["init", str(folder)]) == 0
    assert f"chapters/{CHAPTER}" in capsys.readouterr().out
    assert (folder / "chapters" / CHAPTER).read_text() == "my answers"


@pytest.mark.parametrize("command", ["book", "lab"])
def test_a_folder_without_a_course_is_explained(tmp_path, capsys, command):
    assert main([command, str(tmp_path)]) == 1
    assert f'pedagogy init "{tmp_path}"' in capsys.readouterr().err


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        ([], "required"),
        (["book", "--fast"], "--fast"),
        *((["check", "a.ipynb", f"--jobs={n}"], repr(n)) for n in ("0", "-1", "1.5")),
        *((["check", "a.ipynb", f"--timeout={s}"], repr(s)) for s in ("0", "-1", "nan", "soon")),
    ],
)
def test_bad_arguments_are_named(capsys, arguments, complaint):
    with pytest.raises(SystemExit, match="2"):
        main(arguments)
    assert complaint in capsys.readouterr().err


@pytest.mark.parametrize(
    ("folder", "code", "word"), [("", 1, "not attempted"), ("solutions", 0, "passed")]
)
def test_check_fails_a_chapter_and_passes_its_solutions(tmp_path, folder, code, word):
    path = ROOT / "chapters" / folder / "02_quantile_method.ipynb"
    done = python("-m", "pedagogy_lib.course", "check", path, "--timeout=600", cwd=tmp_path)
    assert done.returncode == code, done.stdout
    assert word in done.stdout


@pytest.mark.parametrize(
    ("variables", "expected"),
    [((), False), (("DISPLAY",), True), (("DISPLAY", "CI"), False)],
)
def test_a_browser_is_opened_only_for_a_person_at_a_screen(monkeypatch, variables, expected):
    monkeypatch.setattr(book.sys, "platform", "linux")
    monkeypatch.setattr(book.os, "environ", dict.fromkeys(variables, "1"))
    assert book.has_display() is expected
