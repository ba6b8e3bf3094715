"""Terms from text, and random formulas that Python can also evaluate in FLINT's types."""

from zerocert_check.grammar import parse
from zerocert_check.scope import Scope
from zerocert_check.terms import variable

X, Y, Z = map(variable, "xyz")


def term(text):
    return Scope({"x": X, "y": Y, "z": Z}, {}).term(parse(text))


def random_formula(draw, leaves, depth, unary=()):
    """The text of a formula, and its value. Leaves and unary operations are pairs of the same two."""
    if not depth:
        return draw.choice(leaves)
    (a, u), (b, v) = (random_formula(draw, leaves, draw.randrange(depth), unary) for _ in range(2))
    n = draw.choice([0, 2, 2, 3, 5])
    choices = [
        (f"({a} + {b})", lambda: u + v),
        (f"({a} - {b})", lambda: u - v),
        (f"({a}*{b})", lambda: u * v),
        (f"({a}/{b})", lambda: u / v),
        (f"({a}**{n})", lambda: u**n),
        *((pattern.format(a), lambda function=function: function(u)) for pattern, function in unary),
    ]
    text, value = draw.choice(choices)
    try:
        return text, value()
    except ZeroDivisionError:
        return a, u
