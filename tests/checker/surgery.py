"""Changing the checker's code in a running process, to see what a check is needed for."""

import ast
import inspect
import sys
import traceback
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path

import zerocert_check
from zerocert_check import CheckError, Limits, OverLimit, check
from zerocert_check.document import loads

PACKAGE = Path(zerocert_check.__file__).parent


def module_of(path):
    parts = Path(path).relative_to(PACKAGE.parent).with_suffix("").parts
    return sys.modules[".".join(parts).removesuffix(".__init__")]


def function_named(module, name):
    """The plain function behind `name` or `Class.name`, without its decorators."""
    found = module
    for part in name.split("."):
        found = vars(found)[part]
    for wrapper in ("fget", "func", "__func__"):
        found = getattr(found, wrapper, found)
    return inspect.unwrap(found)


def code_named(code, name):
    for part in name.split("."):
        code = next(inner for inner in code.co_consts if inspect.iscode(inner) and inner.co_name == part)
    return code


@contextmanager
def replaced(function, code):
    original, function.__code__ = function.__code__, code
    try:
        yield
    finally:
        function.__code__ = original


@cache
def without_check(path, name, line):
    """The code of a function less the `raise`, or the call of a `require…`, on this line; None if there is none."""
    tree = ast.parse(Path(path).read_text())
    for node in ast.walk(tree):
        here = isinstance(node, ast.Raise | ast.Expr) and node.lineno <= line <= node.end_lineno
        if here and (isinstance(node, ast.Raise) or "require" in ast.unparse(node)):
            node.__class__ = ast.Pass
            return code_named(compile(tree, path, "exec"), name)
    return None


def sole_check(data):
    """The place of a check whose removal alone makes the checker accept these bytes, or None."""
    try:
        check(loads(data))
    except OverLimit:
        return None
    except CheckError as error:
        frames = [(frame.f_code, line) for frame, line in traceback.walk_tb(error.__traceback__)]
    else:
        return None
    for code, line in reversed(frames):
        path, name = code.co_filename, code.co_qualname.partition(".<locals>")[0]
        if path.startswith(str(PACKAGE)) and name != "require" and (new := without_check(path, name, line)):
            # With a check gone, anything may go wrong further on.
            with suppress(Exception), replaced(function_named(module_of(path), name), new):
                check(loads(data), limits=Limits(order=50, degree=200, work=2_000_000))
                return f"{Path(path).name}:{line}"
    return None
