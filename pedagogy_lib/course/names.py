"""The global names that one statement of a notebook reads, binds and changes, from its text alone.

A change is seen if it is written as one: ``x[i] = ...``, ``x += ...``, a method called for its
effect, a well-known function that works in place, or a function of the notebook that does one of
these. A change made through a second name for the same object is not seen.
"""

import ast
import re
from dataclasses import dataclass, field

_IN_PLACE_METHODS = re.compile(
    "append|extend|insert|pop|popitem|remove|discard|clear|update|add|setdefault|sort|reverse|fill"
)
_IN_PLACE_FUNCTIONS = re.compile(r"next|shuffle|fill_diagonal|put|place|copyto|at|heap\w+|insort")
_SETTINGS = re.compile(r"seed|set_\w+|seterr|update|use|rc")  # calls that change a whole module
_GENERATORS = {"default_rng", "Generator", "RandomState", "Random"}


@dataclass
class Names:
    """What some code does to the names of the scope around it."""

    reads: set[str] = field(default_factory=set)
    binds: set[str] = field(default_factory=set)
    changes: set[str] = field(default_factory=set)
    # Changed by one of their methods, unless they turn out to be modules: x.sort(), np.sort(x).
    receivers: set[str] = field(default_factory=set)
    calls: set[tuple[str, str]] = field(default_factory=set)  # (function, argument)
    # What the functions that it defines will do when they are called.
    reads_later: set[str] = field(default_factory=set)
    changes_later: set[str] = field(default_factory=set)
    receivers_later: set[str] = field(default_factory=set)
    changes_arguments: bool = False
    imports: dict[str, str] = field(default_factory=dict)  # each name's package
    generators: set[str] = field(default_factory=set)  # of random numbers: any use changes them


def names_of(statement: ast.stmt, *, shown: bool = False) -> Names:
    """If the statement's value is ``shown``, it is taken to be there for that value."""
    reader = _Reader()
    reader.visit(statement.value if shown and isinstance(statement, ast.Expr) else statement)
    return reader.names


def _root(node: ast.expr) -> set[str]:
    """The x of ``x.a[i].b``, if there is one."""
    while isinstance(node, ast.Attribute | ast.Subscript):
        node = node.value
    return {node.id} if isinstance(node, ast.Name) else set()


def _called(node: ast.AST) -> str:
    function = getattr(node, "func", None)
    return getattr(function, "attr", None) or getattr(function, "id", "")


class _Reader(ast.NodeVisitor):
    """Goes through one scope in the order in which it runs."""

    def __init__(self) -> None:
        self.names = Names()
        self.declared_global: set[str] = set()
        self._certain: set[str] = set()  # bound on every path so far

    def _each(self, *nodes: ast.AST | None) -> None:
        for node in filter(None, nodes):
            self.visit(node)

    def _bind(self, name: str) -> None:
        self.names.binds.add(name)
        self._certain.add(name)

    def _branches(self, *branches: list[ast.stmt]) -> None:
        """A name that only some branches bind may keep the value that it had."""
        before, outcomes = self._certain, []
        for branch in branches:
            self._certain = set(before)
            self._each(*branch)
            outcomes.append(self._certain)
        self._certain = set.intersection(*outcomes)
        self.names.reads |= set.union(*outcomes) - self._certain

    def visit_Name(self, node: ast.Name) -> None:
        if not isinstance(node.ctx, ast.Store) and node.id not in self._certain:
            self.names.reads.add(node.id)
        if not isinstance(node.ctx, ast.Load):
            self._bind(node.id)

    def visit_Attribute(self, node: ast.Attribute | ast.Subscript) -> None:
        self.generic_visit(node)
        if not isinstance(node.ctx, ast.Load):
            self.names.changes |= _root(node)

    visit_Subscript = visit_Attribute

    def visit_Assign(self, node: ast.Assign) -> None:
        self._each(node.value, *node.targets)
        pairs = [(target, node.value) for target in node.targets]
        for target, value in pairs:
            if isinstance(target, ast.Tuple) and isinstance(value, ast.Tuple):
                pairs += zip(target.elts, value.elts, strict=False)
            elif isinstance(target, ast.Name) and _called(value) in _GENERATORS:
                self.names.generators.add(target.id)

    def visit_AnnAssign(self, node: ast.AnnAssign) -> None:
        self.visit(node.annotation)
        if node.value:
            self.visit_Assign(ast.Assign([node.target], node.value))

    def visit_AugAssign(self, node: ast.AugAssign) -> None:
        self.names.reads |= _root(node.target) - self._certain
        self.names.changes |= _root(node.target)
        self._each(node.value, node.target)

    def visit_NamedExpr(self, node: ast.NamedExpr) -> None:
        self._each(node.value, node.target)

    def visit_For(self, node: ast.For) -> None:
        self._each(node.iter, node.target, *node.body, *node.orelse)

    def visit_If(self, node: ast.If) -> None:
        self.visit(node.test)
        self._branches(node.body, node.orelse)

    def visit_Try(self, node: ast.Try) -> None:
        self._each(*(handler.type for handler in node.handlers))
        self._certain |= {handler.name for handler in node.handlers if handler.name}
        self._branches(node.body + node.orelse, *(handler.body for handler in node.handlers))
        self._each(*node.finalbody)

    def visit_Import(self, node: ast.Import | ast.ImportFrom) -> None:
        for alias in node.names:
            name = alias.asname or alias.name.partition(".")[0]  # it may be "*"
            if "." in alias.name and not alias.asname:  # adds a part to what the name may hold
                self.names.reads.add(name)
            self._bind(name)
            self.names.imports[name] = (getattr(node, "module", "") or alias.name).partition(".")[0]

    visit_ImportFrom = visit_Import

    def visit_Global(self, node: ast.Global) -> None:
        self.declared_global.update(node.names)

    def visit_Expr(self, node: ast.Expr) -> None:
        self.visit(node.value)
        if isinstance(node.value, ast.Call) and isinstance(node.value.func, ast.Attribute):
            self.names.receivers |= _root(node.value.func)

    def visit_Call(self, node: ast.Call) -> None:
        self.generic_visit(node)
        called, options = _called(node), {option.arg: option.value for option in node.keywords}
        if isinstance(node.func, ast.Name):
            arguments = [*node.args, *options.values()]
            self.names.calls |= {(called, name) for each in arguments for name in _root(each)}
        elif _SETTINGS.fullmatch(called):
            self.names.changes |= _root(node.func)
        elif _IN_PLACE_METHODS.fullmatch(called) or "inplace" in options:
            self.names.receivers |= _root(node.func)
        if _IN_PLACE_FUNCTIONS.fullmatch(called) and node.args:
            self.names.changes |= _root(node.args[0])
        if "out" in options:
            self.names.changes |= _root(options["out"])

    def visit_FunctionDef(self, node: ast.FunctionDef | ast.AsyncFunctionDef | ast.Lambda) -> None:
        self._each(node.args, getattr(node, "returns", None), *getattr(node, "decorator_list", []))
        inside = _Reader()
        inside._each(*(node.body if isinstance(node.body, list) else [node.body]))
        body, mine = inside.names, self.names
        parameters = {each.arg for each in ast.walk(node.args) if isinstance(each, ast.arg)}
        local = (parameters | body.binds) - inside.declared_global
        assigned = body.binds & inside.declared_global
        mine.reads_later |= (body.reads | body.reads_later | assigned) - local
        mine.changes_later |= (body.changes | body.changes_later | assigned) - local
        mine.receivers_later |= (body.receivers | body.receivers_later) - local
        mine.changes_arguments |= bool((body.changes | body.receivers) & body.reads & parameters)
        if not isinstance(node, ast.Lambda):
            self._bind(node.name)

    visit_AsyncFunctionDef = visit_Lambda = visit_FunctionDef

    def _inner_scope(self, *nodes: ast.AST) -> None:
        """Code that runs at once, and keeps the names that it binds to itself."""
        binds, certain = set(self.names.binds), set(self._certain)
        changes, receivers = set(self.names.changes), set(self.names.receivers)
        self._each(*nodes)
        own = self._certain - certain
        self.names.binds, self._certain = binds, certain
        self.names.changes = changes | (self.names.changes - own)
        self.names.receivers = receivers | (self.names.receivers - own)

    def visit_ClassDef(self, node: ast.ClassDef) -> None:
        self._inner_scope(*node.decorator_list, *node.bases, *node.keywords, *node.body)
        self._bind(node.name)

    def visit_ListComp(
        self, node: ast.ListComp | ast.SetComp | ast.DictComp | ast.GeneratorExp
    ) -> None:
        loops = [part for loop in node.generators for part in (loop.iter, loop.target, *loop.ifs)]
        results = [node.key, node.value] if isinstance(node, ast.DictComp) else [node.elt]
        self._inner_scope(*loops, *results)

    visit_SetComp = visit_DictComp = visit_GeneratorExp = visit_ListComp
