"""Set up Monte Carlo in Motion in .venv, then do one of:

  python run.py book                        build the book and open it
  python run.py lab                         work on the chapters in JupyterLab
  python run.py check chapters/NAME.ipynb   mark a chapter's exercises
  python run.py test                        run every test

Further arguments are passed on, for example: python run.py test tests/mcmc -x
The set-up compiles nothing, unless you ask: python run.py --compile book
"""

# Python 3.6 must be able to read this file, so that it gets as far as the message for it.
import subprocess
import sys
from pathlib import Path

OLDEST_PYTHON = (3, 11)
ROOT = Path(__file__).resolve().parent

PYTEST = "pytest --doctest-modules --nbval-lax -n logical --maxprocesses 4 --dist loadgroup"
COMMANDS = {
    "book": ["pedagogy_lib.course", "book"],
    "lab": ["pedagogy_lib.course", "lab"],
    "check": ["pedagogy_lib.course", "check"],
    "test": PYTEST.split(),
}


def run(*command: object) -> int:  # A SyntaxError here means Python 2. Use 3.11 or later.
    """Run a command in the checkout. Ctrl-C reaches it too, so let it decide when to stop."""
    process = subprocess.Popen([str(word) for word in command], cwd=ROOT)
    while True:
        try:
            return process.wait()
        except KeyboardInterrupt:
            continue


def set_up(may_compile: bool = False) -> Path:
    """Bring .venv up to date and return its Python, or exit with the reason why not."""
    if sys.version_info < OLDEST_PYTHON:
        sys.exit(f"This is Python {sys.version.split()[0]}. The course needs 3.11 or later.")
    from tools.environment import Environment
    from tools.setup_faults import SetUpError

    try:
        return Environment(ROOT).prepare(may_compile=may_compile)
    except SetUpError as error:
        sys.exit(f"The set-up failed. {error}")
    except KeyboardInterrupt:
        sys.exit("The set-up was interrupted. Run this again to finish it.")


def main(arguments: "list[str]") -> int:
    may_compile = arguments[:1] == ["--compile"]
    if may_compile:
        arguments = arguments[1:]
    if not arguments or arguments[0] not in COMMANDS:
        print(__doc__)
        return 0 if arguments[:1] in (["-h"], ["--help"]) else 2
    return run(set_up(may_compile), "-m", *COMMANDS[arguments[0]], *arguments[1:])


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
