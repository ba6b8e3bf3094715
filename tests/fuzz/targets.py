"""Fuzz targets for the checker. Each takes bytes, and may fail only by a bug.

Run one under atheris with `python tests/fuzz/run.py TARGET SECONDS`.
"""

import ast
import json
import random
import re
import warnings
from contextlib import suppress
from fractions import Fraction
from functools import cache
from pathlib import Path

from zerocert_check import CheckError, Limits, check, cited
from zerocert_check.document import canonical, loads
from zerocert_check.grammar import Name, Number, parse, parse_chain
from zerocert_check.limits import metered

CONFORMANCE = Path(__file__).parents[2] / "certificates" / "conformance"
SMALL = Limits(work=500_000, bits=20_000, order=40, degree=2_000, precision=1_000)
FORMULAS = [
    "-x**-2**y/3*z - +4",
    "0 < x <= 1.5e-3",
    "y''(2*x) == w{1,0}(x, t) + O(x**2)",
    "hyper([1/2, a], (b,), -.25*z)",
    "diff(sin(x)**2, (x, 2)) - 1/(1 - I*pi)",
]


def parser(data):
    """The parser raises only its own errors, and groups operators as Python does."""
    text = data.decode("utf-8", "replace")
    with suppress(CheckError), metered(SMALL):
        parse_chain(text)
        ours = grouping(parse(text))
        if not re.search(r"['{\r\n]", text) and (theirs := python_grouping(text.strip())) is not None:
            assert ours == theirs, text


def grouping(tree):
    """The tree with binary operators only."""
    if isinstance(tree, Number):
        return tree.value
    if isinstance(tree, Name):
        return tree.name if tree.arguments is None else (tree.name, *map(grouping, tree.arguments))

    if tree.operator not in ("+", "*"):
        return (tree.operator, *map(grouping, tree.operands))
    first, *rest = map(grouping, tree.operands)
    for operand in rest:
        first = tree.operator, first, operand
    return first


def python_grouping(text):
    """The same from Python's parser, or None where Python has its own words or rules for numbers."""

    def walk(node):
        match node:
            case ast.Constant(value=int() | float()) if not isinstance(node.value, bool):
                return Fraction(text[node.col_offset : node.end_col_offset])
            case ast.Name():
                return node.id
            case ast.Call(func=ast.Name()):
                return (node.func.id, *map(walk, node.args))
            case ast.List() | ast.Tuple():
                return ("list", *map(walk, node.elts))
            case ast.UnaryOp(op=ast.USub() | ast.UAdd()):
                return ("neg", walk(node.operand)) if isinstance(node.op, ast.USub) else walk(node.operand)
            case ast.BinOp():
                left, right = walk(node.left), walk(node.right)
                return {
                    ast.Add: ("+", left, right),
                    ast.Sub: ("+", left, ("neg", right)),
                    ast.Mult: ("*", left, right),
                    ast.Div: ("*", left, ("inv", right)),
                    ast.Pow: ("**", left, right),
                }[type(node.op)]
        raise SyntaxError

    with suppress(SyntaxError, ValueError, MemoryError), warnings.catch_warnings(action="ignore"):
        return walk(ast.parse(text, mode="eval").body)
    return None


def reader(data):
    """What is read survives being written, and checking it raises only the checker's own errors."""
    with suppress(CheckError):
        with metered(SMALL):
            document = loads(data)
            assert loads(canonical(document)) == document
        cited(document)
        check(document, limits=SMALL)


def forger(data):
    """The steps of a forgery are changed at random. Its claim is false, so it must stay rejected."""
    choose = random.Random(data)
    false_claims, parts = material()
    document = json.loads(choose.choice(false_claims))
    for _ in range(choose.randint(1, 4)):
        holder, key = choose.choice(list(places(document["steps"])) or [(document["steps"], 0)])
        action = choose.random()
        if action < 0.2 and holder:
            del holder[key]
        elif action < 0.5 and isinstance(holder, list):
            holder.insert(
                key, json.loads(choose.choice(parts["steps" if holder is document["steps"] else None]))
            )
        elif action < 0.6 and isinstance(holder, dict):
            key = choose.choice([name for name in parts if name])
            holder[key] = json.loads(choose.choice(parts[key]))
        elif holder:
            holder[key] = json.loads(choose.choice(parts.get(key, parts[None])))
    with suppress(CheckError):
        theorem = check(document, limits=SMALL)
        raise AssertionError(f"accepted {theorem}: {json.dumps(document)}")


def places(value):
    """Each list or object inside a value, with each of its keys."""
    for key in value if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else ():
        yield value, key
        yield from places(value[key])


@cache
def material():
    """The forgeries, and every value that occurs in a step of the suite, by the name of its field."""
    false_claims, parts = [], {"steps": [], None: ["-1", "0", "true", "null", '""', "[]", "{}", '"\\ud800"']}
    for entry in json.loads((CONFORMANCE / "manifest.json").read_text()):
        text = (CONFORMANCE / entry["file"]).read_text()
        steps = json.loads(text)["steps"]
        # A forged region has a false scope, and a repeated key a false look: the claim itself is true.
        if entry.get("alone") and entry["rule"] != "region" and "occurs twice" not in entry["reason"]:
            false_claims.append(text)
        for holder, key in places(steps):
            name = "steps" if holder is steps else key if isinstance(key, str) else None
            parts.setdefault(name, []).append(json.dumps(holder[key]))
    return false_claims, parts


def seeds(name):
    if name == "reader":
        return [path.read_bytes() for path in sorted(CONFORMANCE.glob("accept/*.json"))]
    return [text.encode() for text in FORMULAS]


TARGETS = {"parser": parser, "reader": reader, "forger": forger}
