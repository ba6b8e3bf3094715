"""Small changes to the functions of a module, put in force in a running process.

Not changed: text, annotations, statements outside functions, and the estimates of cost that `spend` receives.
"""

import ast
import builtins
import copy
import gc
from collections import Counter
from pathlib import Path
from types import CodeType, FunctionType
from typing import NamedTuple

OPERATORS = {
    ast.Add: ast.Sub,
    ast.Sub: ast.Add,
    ast.Mult: ast.Add,
    ast.Div: ast.Mult,
    ast.FloorDiv: ast.Mult,
    ast.Mod: ast.FloorDiv,
    ast.Pow: ast.Mult,
}
for one, other in [
    (ast.LShift, ast.RShift),
    (ast.BitAnd, ast.BitOr),
    (ast.And, ast.Or),
    (ast.Lt, ast.LtE),
    (ast.Gt, ast.GtE),
    (ast.Eq, ast.NotEq),
    (ast.Is, ast.IsNot),
    (ast.In, ast.NotIn),
]:
    OPERATORS |= {one: other, other: one}
NAMES = {"min": "max", "max": "min", "any": "all", "all": "any", "ZERO": "ONE", "ONE": "ZERO"}
reached = set()  # the places that have run, in modules with probes


def changed(node, **fields):
    twin = copy.copy(node)
    vars(twin).update(fields)
    return twin


def calls(node, *names):
    return isinstance(node, ast.Call) and isinstance(node.func, ast.Name) and node.func.id in names


def replacements(node):
    """What may stand in the place of a node."""
    match node:
        case ast.BinOp() | ast.AugAssign() | ast.BoolOp() if type(node.op) in OPERATORS:
            yield changed(node, op=OPERATORS[type(node.op)]())
        case ast.Compare(ops=ops):
            for k, op in enumerate(ops):
                yield changed(node, ops=[*ops[:k], OPERATORS[type(op)](), *ops[k + 1 :]])
        case ast.UnaryOp(operand=operand):
            yield operand
        case ast.Constant(value=int() as value):
            yield changed(node, value=not value if isinstance(value, bool) else value + 1)
        case ast.Name(id=name, ctx=ast.Load()) if name in NAMES:
            yield changed(node, id=NAMES[name])
        case ast.Call(args=[argument]) if calls(node, "abs"):
            yield argument
        case ast.Call(args=[ast.BoolOp(op=ast.And(), values=values), reason]) if calls(node, "require"):
            for k in range(len(values)):
                rest = [changed(value) if j != k else ast.Constant(True) for j, value in enumerate(values)]
                yield changed(node, args=[changed(node.args[0], values=rest), reason])
        case (
            ast.Expr(value=ast.Call()) | ast.Raise() | ast.Assign(targets=[ast.Attribute() | ast.Subscript()])
        ):
            # As dead code, the statement keeps the free variables of its function as they were.
            yield ast.copy_location(ast.If(ast.Constant(False), [changed(node)], []), node)


def sites(node, place=None):
    """Each node inside a function, with the statement or lambda body that holds it."""
    for field, value in ast.iter_fields(node):
        for child in value if isinstance(value, list) else [value]:
            if not isinstance(child, ast.AST) or field in ("annotation", "returns"):
                continue
            if isinstance(child, ast.JoinedStr | ast.arguments):
                continue
            if isinstance(child, ast.Expr) and calls(child.value, "spend", "spend_on_number"):
                continue
            opens = isinstance(node, ast.FunctionDef | ast.Lambda) and field == "body"
            here = child if opens or (place and isinstance(child, ast.stmt)) else place
            if here:
                yield child, here
            yield from sites(child, here)


def position(node):
    return node.lineno, node.col_offset


def codes(code):
    """The code objects inside one, by name, line and number among those that share both."""
    found, counts, waiting = {}, Counter(), [code]
    while waiting:
        code = waiting.pop()
        counts[key := (code.co_qualname, code.co_firstlineno)] += 1
        found[(*key, counts[key])] = code
        waiting += [inner for inner in code.co_consts if isinstance(inner, CodeType)]
    return found


class Mutant(NamedTuple):
    module: "Module"
    top: ast.stmt
    place: ast.AST
    node: ast.AST
    replacement: ast.AST

    @property
    def name(self):
        """It holds no line number, so that it outlasts changes elsewhere in the file."""
        statement = ast.unparse(self.place).partition("\n")[0]
        offset = self.node.col_offset + 1000 * (self.node.lineno - self.place.lineno)
        return f"{self.module.name} {getattr(self.top, 'name', '')} {statement} {offset} {self.change}"

    @property
    def change(self):
        new = "removed" if isinstance(self.replacement, ast.If) else ast.unparse(self.replacement)
        return f"{ast.unparse(self.node)} -> {new}"

    def __str__(self):
        return f"{self.module.name}:{self.node.lineno}:{self.node.col_offset + 1}: {self.change}"

    def apply(self):
        """This cannot be undone, so it belongs in a forked process."""
        self.node.__class__, self.node.__dict__ = type(self.replacement), vars(self.replacement)
        self.module.install(self.top)


class Module:
    """The source of an imported module, and its functions that are alive."""

    def __init__(self, name, path):
        self.name, self.path = name, str(path)
        self.tree = ast.parse(Path(path).read_text())
        keys = {code: key for key, code in codes(compile(self.tree, self.path, "exec")).items()}
        alive = (
            f for f in gc.get_objects() if type(f) is FunctionType and f.__code__.co_filename == self.path
        )
        self.functions = [(keys[function.__code__], function) for function in alive]

    def mutants(self):
        return [
            Mutant(self, top, place, node, replacement)
            for top in self.tree.body
            for node, place in sites(top)
            for replacement in replacements(node)
        ]

    def install(self, *statements):
        found = codes(compile(ast.fix_missing_locations(ast.Module([*statements], [])), self.path, "exec"))
        for key, function in self.functions:
            function.__code__ = found.get(key, function.__code__)

    def add_probes(self):
        """From now on, each statement and lambda body enters its place in `reached` as it runs."""
        places, name = {place for _, place in sites(self.tree)}, self.name

        class Probing(ast.NodeTransformer):
            def visit(self, node):
                self.generic_visit(node)
                if node not in places:
                    return node
                probe = ast.Call(ast.Name("_reach", ast.Load()), [ast.Constant((name, position(node)))], [])
                return (
                    [ast.Expr(probe), node]
                    if isinstance(node, ast.stmt)
                    else ast.BoolOp(ast.Or(), [probe, node])
                )

        builtins._reach = reached.add
        self.install(*Probing().visit(self.tree).body)
