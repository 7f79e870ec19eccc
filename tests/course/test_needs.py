"""A cell, run after only what it needs, gives what it gives in a run from the top."""

import ast
import contextlib
import io

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pedagogy_lib.course.needs import Cell, plan, statements


def needed(*cells, **state):
    cells = [Cell(cell) if isinstance(cell, str) else cell for cell in cells]
    above = [step for step in plan(cells, **state) if step.cell < len(cells) - 1]
    return [ast.unparse(step.node) if step.node else "(unparsed)" for step in above]


@pytest.mark.parametrize(
    ("above", "cell", "expected"),
    [
        ("import a, b\nimport c\nx = 1\nprint(x)", "c.f(x)", ["import c", "x = 1"]),
        ("x = 1\nx = 2", "x", ["x = 2"]),
        ("x = 1\nx += 1", "x", ["x = 1", "x += 1"]),
        ("x = []\nx.append(1)\ny = x[0]", "x", ["x = []", "x.append(1)"]),
        ("x = {}\nx[1] = 2\nx.keys()", "x", ["x = {}", "x[1] = 2"]),
        ("x = [1]\ny = x.pop()", "x", ["x = [1]", "y = x.pop()"]),
        ("import np\nP = 1\nnp.fill_diagonal(P, 0)\nnp.sort(P)\n0", "P", [0, 1, 2]),
        ("import np\nnp.plot(1)\nnp.random.seed(1)\n0", "np.f()", [0, 2]),
        ("x = 1\nif c:\n    x = 2", "x", [0, 1]),
        ("x = 1\nif c:\n    x = 2\nelse:\n    x = 3", "x", [1]),
        ("x = 1\ntry:\n    x = f()\nexcept E:\n    pass", "x", [0, 1]),
        ("x = 1\ny = 2", "for x in [1]:\n    y = x\n    print(y)", []),
        ("x = 1\nk = 2", "[x for x in range(k)]", ["k = 2"]),
        ("rng = 1\nx = 2", "def f(rng, n=x):\n    return rng\nf(0)", ["x = 2"]),
        ("g = 1", "def f():\n    return g", []),
        ("g = 1\nf = lambda: g\ng = 2", "f()", [0, 1, 2]),
        ("def f():\n    return g\nk = wrap(f)\ng = 2", "k.run()", [0, 1, 2]),
        ("def f():\n    global n\n    n = 2\nn = 1\nf()\n0", "n", [0, 1, 2]),
        ("def f(a):\n    a[0] = 1\nx = [0]\nf(x)\nprint(x)", "x", [0, 1, 2]),
        ("from m import *\nx = 1", "sin(0)", ["from m import *"]),
        ("r = default_rng(1)\na = r.random()\nb = 2", "r.random()", [0, 1]),
        ("r = default_rng(1)\ndef f():\n    return r.random()\na = f()", "r.random()", [0, 1, 2]),
    ],
)
def test_what_a_cell_needs(above, cell, expected):
    lines = [ast.unparse(node) for node in ast.parse(above).body]
    assert needed(above, cell) == [lines[e] if isinstance(e, int) else e for e in expected]


def test_a_cell_that_the_reader_changed_is_run_whole_or_not_at_all():
    edited = Cell("x = 1\nprint(x)", original="x = 0")
    assert needed(edited, "x") == ["x = 1", "print(x)"]
    assert needed(edited, "y") == []


def test_a_cell_that_cannot_be_parsed_is_needed_by_those_that_needed_the_original():
    broken = Cell("x = (", original="x = 0")
    assert needed(broken, "x") == ["(unparsed)"]
    assert needed(broken, "y") == []


def held_after(*sources):
    return {name: s.mark for s in statements([*map(Cell, sources)]) for name in s.outputs}


def test_what_is_held_is_not_run_again_until_its_inputs_change():
    held = held_after("a = 1", "b = a")
    assert needed("a = 1", "b = a", "b", held=held) == []
    assert needed("a = 2", "b = a", "b", held=held) == ["a = 2", "b = a"]
    assert needed(Cell("a = 1", runs=1), "b = a", "b", held=held) == ["a = 1", "b = a"]


def test_a_name_that_a_later_cell_took_over_is_made_again():
    assert needed("k = 1", "k", held=held_after("k = 1", "k", "k = 2")) == ["k = 1"]


NAMES = st.sampled_from("abc")
FORMS = [
    "{0} = [{n}]",
    "{0} = {1} + {2}",
    "{0} += [{n}]",
    "{0}.append(len({1}))",
    "{0}[0] = {1}[-1] + {n}",
    "{0} = [rng.randrange(100)]",
    "rng = Random({n})",
    "rng.shuffle({0})",
    "if sum({1}) % 2:\n    {0} = [{n}]",
    "for {0} in [[1], [{n}]]:\n    {1} = {0} + {2}",
    "def f():\n    return {0} + [{n}]",
    "def f():\n    {0}.append(rng.randrange(9))\n    return [0]",
    "{0} = f()",
    "bump({0})",
]
LINES = st.builds(
    lambda form, n, *names: form.format(*names, n=n),
    *(st.sampled_from(FORMS), st.integers(0, 9), NAMES, NAMES, NAMES),
)
OPENING = """from random import Random
rng, a, b, c = Random(0), [1], [2], [3]
def f():
    return [0]
def bump(x):
    x[0] += 1"""


def printed(steps, space, held):
    with contextlib.redirect_stdout(io.StringIO()) as text:
        for step in steps:
            exec(ast.unparse(step.node), space)
            held |= dict.fromkeys(step.outputs, step.mark)
    return text.getvalue().splitlines()[-1]


@settings(derandomize=True, max_examples=300, deadline=None)
@given(st.lists(st.tuples(st.lists(LINES, max_size=3), NAMES), min_size=1, max_size=6), st.data())
def test_cells_pressed_in_any_order_give_the_results_of_a_run_from_the_top(program, data):
    cells = [Cell(OPENING), *(Cell("\n".join([*body, f"print({x})"])) for body, x in program)]
    space, held = {}, {}
    for last in data.draw(st.lists(st.integers(1, len(program)), min_size=1, max_size=6)):
        above = cells[: last + 1]
        assert printed(plan(above, held), space, held) == printed(statements(above), {}, {})
