"""Run the built book in a browser, as a reader would. From the top of the checkout:

    python -m tools.run_in_page                      # all of it, in Chromium, from file://
    python -m tools.run_in_page 06_metropolis_hastings examples/coal --firefox --server

Every cell is run, and the checked ones must print what they print in the built book. Each
exercise is given its solution as the first thing pressed on a fresh page, and each page's first
exercise a wrong answer too. The exit status is 1 if anything is amiss.
"""

import argparse
import re
import sys
from collections.abc import Iterator
from contextlib import ExitStack
from typing import Any

from playwright.sync_api import sync_playwright

from pedagogy_lib.course.notebooks import read_notebook
from tools.browser import launch
from tools.firefox import firefox
from tools.reader import ROOT, Reader, serving, solutions
from tools.refresh import CHECKED

BOOK = ROOT / "_build/html"
SENSITIVE = "last-bit-sensitive"  # tags a checked cell whose digits may differ in the page
NUMBER = re.compile(r"-?\d[\d,]*\.?\d*")
_SPOILT = """
def spoilt(answer):
    return lambda *given: 1.5 * np.asarray(answer(*given)) + 1
"""


def pages() -> list[str]:
    """The pages with cells, under ``chapters/``."""
    found = (
        f for f in sorted(BOOK.glob("chapters/**/*.html")) if b'id="mc-page"' in f.read_bytes()
    )
    return [file.relative_to(BOOK / "chapters").with_suffix("").as_posix() for file in found]


def _afresh(reader: Reader, page: str) -> list[dict[str, Any]]:
    """Open the page with no stored work, and return the cells that it shows."""
    reader.open(page)
    cells = reader.tab.evaluate("() => JSON.parse(document.querySelector('#mc-page').text).cells")
    shown = [cell for cell in cells if "hidden" not in cell]
    for number in range(1, len(shown) + 1):
        reader.press(number, "Reset")
    return shown


def cell_faults(reader: Reader, page: str, *, backwards: bool = False) -> Iterator[str]:
    """Going ``backwards``, each cell must find for itself all that it needs."""
    path = ROOT / "chapters" / f"{page}.ipynb"
    cells = read_notebook(path).cells if path.exists() else None
    shown = list(enumerate(_afresh(reader, page), start=1))
    for number, about in shown[:: -1 if backwards else 1]:
        if "obstacle" in about:
            print(f"  cell {number} says that it cannot run: {about['obstacle']}")
            continue
        built, live = reader.outcome(number), reader.run(number)
        tags = cells[about["index"]].metadata.get("tags", []) if cells else []
        before, after = ("".join(each.output.split()) for each in (built, live))
        if SENSITIVE in tags:
            before, after = NUMBER.sub("0", before), NUMBER.sub("0", after)
        counts = [(each.figures, each.players, each.verdicts) for each in (built, live)]
        if not live.finished:
            yield f"cell {number}: {live.said}\n{live.error}"
        elif counts[0] != counts[1] and "skip-execution" not in tags:
            yield f"cell {number}: figures, players and verdicts are {counts[1]}, not {counts[0]}"
        elif live.warned != built.warned or (CHECKED in tags and before != after):
            yield f"cell {number} gave\n{live.output}\nand not\n{built.output}"


def exercise_faults(reader: Reader, page: str) -> Iterator[str]:
    answers = {id: answer for id, (home, answer) in solutions().items() if home == page}
    for id, answer in answers.items():
        _afresh(reader, page)
        if (outcome := reader.run(id, answer)).verdicts != ["passed"]:
            yield f"the solution of {id} did not pass: {outcome.said}\n{outcome.output}"
    for id, answer in list(answers.items())[:1]:
        wrong = _SPOILT + re.sub(r"(mc\.check\([^,]+, )(\w+)", r"\1spoilt(\2)", answer)
        if (outcome := reader.run(id, wrong)).verdicts != ["failed"]:
            yield f"a wrong answer to {id} did not fail: {outcome.said}\n{outcome.output}"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.partition(". ")[0])
    parser.add_argument("pages", nargs="*", help="under chapters/, with no ending; default: all")
    parser.add_argument("--firefox", action="store_true", help="in place of Chromium")
    parser.add_argument("--server", action="store_true", help="in place of file://")
    parser.add_argument("--backwards", action="store_true", help="run each page from the bottom")
    parser.add_argument("--only", choices=["cells", "exercises"])
    options, known = parser.parse_args(), pages()
    if not known:
        parser.error("there is no book with live cells. Build it with: python run.py book")
    for page in set(options.pages) - set(known):
        parser.error(f"{page} is not a page with cells. Choose from {', '.join(known)}")

    count = 0
    with ExitStack() as stack:
        book = stack.enter_context(serving(BOOK)) if options.server else BOOK.as_uri()
        if options.firefox:
            reader = Reader(stack.enter_context(firefox()), book)
        else:
            reader = Reader(launch(stack.enter_context(sync_playwright())).new_page(), book)
        for page in options.pages or known:
            print(page, flush=True)
            faults: list[str] = []
            if options.only != "exercises":
                faults += cell_faults(reader, page, backwards=options.backwards)
            if options.only != "cells":
                faults += exercise_faults(reader, page)
            count += len(faults)
            print(*(f"  FAULT: {fault}\n" for fault in faults), sep="", end="", flush=True)
    print(f"{count} faults.")
    return int(count > 0)


if __name__ == "__main__":
    sys.exit(main())
