"""The wait for a verdict in the built book: ``python -m benchmarks page``. Linux only.

Each round opens chapter 6 in a new browser, with nothing cached, and presses Run on a right answer
to ``mh.accept``. The worker's CPU time is that of its own thread. The browser also unzips and
compiles on other threads, so the time of all its processes is given too.
"""

import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

import psutil
from playwright.sync_api import Playwright, sync_playwright

from tools.browser import launch
from tools.reader import ROOT, Reader, serving, solutions

from .startup import Process
from .timing import Ceiling, Result

BOOK = ROOT / "_build/html"
ROUNDS = 5

# The time from Python's plan to its start on the cell that was pressed.
_TIME_NEEDS = """
    window.Worker = class extends Worker {
        constructor(...given) {
            super(...given);
            this.addEventListener("message", ({ data }) => {
                if (data.type === "plan") window.planned = performance.now();
                if (data.type === "begin") window.needs = performance.now() - window.planned;
            });
        }
    };
"""


@contextmanager
def fresh_reader(playwright: Playwright, book: str) -> Iterator[Reader]:
    with launch(playwright) as browser:
        tab = browser.new_page()
        tab.add_init_script(_TIME_NEEDS)
        yield Reader(tab, book)


def browser_seconds() -> tuple[float, float]:
    """The CPU time so far of the workers' threads, and of the whole browser."""
    worker = whole = 0.0
    for process in psutil.Process().children(recursive=True):
        with suppress(psutil.NoSuchProcess, FileNotFoundError):
            if "chrom" in process.name():
                whole += sum(process.cpu_times()[:2])
                for thread in process.threads():
                    name = Path(f"/proc/{process.pid}/task/{thread.id}/comm").read_text()
                    if name.startswith("DedicatedWorker"):
                        worker += thread.user_time + thread.system_time
    return worker, whole


def first_verdict(playwright: Playwright, book: str) -> tuple[float, float]:
    page, answer = solutions()["mh.accept"]
    with fresh_reader(playwright, book) as reader:
        reader.open(page)
        reader.type("mh.accept", answer)
        reader.tab.evaluate("() => new Promise((rest) => setTimeout(rest, 4000))")  # for MathJax
        before = browser_seconds()
        if reader.run("mh.accept").verdicts != ["passed"]:
            raise RuntimeError("The solution did not pass.")
        worker, whole = browser_seconds()
    return worker - before[0], whole - before[1]


def against_native(playwright: Playwright, label: str, book: str) -> Ceiling:
    with TemporaryDirectory() as folder:
        native = Process("import scipy.stats", Path(folder))
        native.seconds()
        rounds = [(*first_verdict(playwright, book), native.seconds()) for _ in range(ROUNDS)]
    worker, whole, peer = map(median, zip(*rounds, strict=True))
    result = Ceiling(median(mine / theirs for mine, _, theirs in rounds), limit=1.5)
    print(f"First verdict, {label}: worker {worker:.2f} s, native {peer:.2f} s, {result}")
    print(f"  the whole browser: {whole:.2f} s, ratio {whole / peer:.2f}", flush=True)
    return result


def dearest_needs(playwright: Playwright, book: str) -> Ceiling:
    """By the clock, which on one thread is at least the CPU time. The check itself is not run."""
    costs = {}
    with fresh_reader(playwright, book) as reader:
        for id, (page, answer) in solutions().items():
            reader.open(page)
            reader.run(id, answer.replace("mc.check(", "mc and slice("))
            costs[id] = reader.tab.evaluate("() => window.needs / 1000")
            reader.tab.evaluate("() => localStorage.clear()")
    dearest = max(costs, key=costs.__getitem__)
    result = Ceiling(costs[dearest] / 3, limit=1)
    print(
        f"What a solution needs from the cells above: median {median(costs.values()):.2f} s, "
        f"most {costs[dearest]:.2f} s ({dearest}); against 3 s, {result}"
    )
    return result


def run() -> list[Result]:
    if sys.platform != "linux" or not (BOOK / "_static/live").is_dir():
        print("Skipped: this needs Linux, and a book built by `python run.py book`.")
        return []
    asked: list[str] = []
    with sync_playwright() as playwright, serving(BOOK, asked) as site:
        results = [against_native(playwright, "from a server", site)]
        files = {BOOK / path[1:] for path in asked if "/live/" in path}
        megabytes = sum(file.stat().st_size for file in files) / 1e6
        results.append(Ceiling(megabytes / 35, limit=1))
        print(f"Downloaded for it: {megabytes:.1f} MB; against 35 MB, {results[-1]}")
        results.append(against_native(playwright, "from file://", BOOK.as_uri()))
        return [*results, dearest_needs(playwright, site)]
