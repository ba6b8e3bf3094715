"""The grammar groups as Python does, reads numbers exactly, and names the place of each mistake."""

from fractions import Fraction

import pytest

from zerocert_check import Limits, OverLimit
from zerocert_check.errors import Malformed
from zerocert_check.grammar import Name, Number, Operation, names, parse, parse_chain, parse_equation
from zerocert_check.limits import metered


def shape(tree):
    if isinstance(tree, Number):
        return str(tree.value)
    if isinstance(tree, Name):
        return tree.name
    return f"({' '.join([tree.operator, *map(shape, tree.operands)])})"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("a - b + c", "(+ a (neg b) c)"),
        ("a/b*c/d", "(* a (inv b) c (inv d))"),
        ("a + b*c", "(+ a (* b c))"),
        ("-a**2", "(neg (** a 2))"),
        ("a**b**c", "(** a (** b c))"),
        ("a**-b*c", "(* (** a (neg b)) c)"),
        ("a - -+b", "(+ a (neg (neg b)))"),
        (" \t(a)\r\n", "a"),
        ("(a,)", "(list a)"),
        ("(a, b)", "(list a b)"),
        ("[a]", "(list a)"),
        ("[[], ()]", "(list (list) (list))"),
    ],
)
def test_grouping(text, expected):
    assert shape(parse(text)) == expected


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("007", 7),
        ("0.1", Fraction(1, 10)),
        (".5E1", 5),
        ("2.", 2),
        ("12e-3", Fraction(12, 1000)),
        ("1e+400", 10**400),
        ("0." + "3" * 60, Fraction(10**60 // 3, 10**60)),
        ("9" * 5000, 10**5000 - 1),
    ],
    ids=lambda value: value[:9] if isinstance(value, str) else "",
)
def test_numbers_are_exact(text, value):
    assert parse(text) == Number(Fraction(value))


def test_names():
    x = Name("x", 7)
    assert parse(" y_1''") == Name("y_1", 1, primes=2)
    assert parse("w{1,0}(x)") == Name("w", 0, 0, (x,), (1, 0))
    assert parse("f()") == Name("f", 0, arguments=())
    assert parse("lambda-x") == Operation("+", (Name("lambda", 0), Operation("neg", (x,))))
    assert [name.name for name in names(parse("f(a, 2*g(b)) + [c]"))] == ["f", "a", "g", "b", "c"]


def test_relations():
    sides, relations = parse_chain("0 < a <= b == c >= d > 1")
    assert ([*map(shape, sides)], relations) == (list("0abcd1"), ["<", "<=", "==", ">=", ">"])
    assert [*map(shape, parse_equation("a == b"))] == ["a", "b"]
    assert [*map(shape, parse_equation("a"))] == ["a", "0"]
    for text in ("a == b == c", "a < b"):
        with pytest.raises(Malformed, match="one equation"):
            parse_equation(text)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "expected a number, a name or '(' but found the end at column 1"),
        ("1 +", "found the end at column 4"),
        ("2x", "expected an operator or the end but found 'x' at column 2"),
        ("x^2", "found '^' at column 2"),
        ("x = 1", "found '=' at column 3"),
        ("1_000", "found '_000' at column 2"),
        ("1.2.3", "found '.3' at column 4"),
        ("(x", "expected ')' but found the end"),
        ("[x)", "expected ']' but found ')'"),
        ("f(,)", "found ',' at column 3"),
        ("f(x)(y)", "found '(' at column 5"),
        ("x.real", "found '.' at column 2"),
        ("x\0 + 1", r"found '\x00' at column 2"),
        ("x # + 1", "found '#' at column 3"),
        ("\N{CYRILLIC SMALL LETTER HA}", r"found '\u0445' at column 1"),
        ("\N{ARABIC-INDIC DIGIT THREE}", r"found '\u0663' at column 1"),
        ("1 " + "a" * 99, f"found '{'a' * 20}' at column 3"),
        ("w{}", "the braces are empty, before column 4"),
        ("w{1.5}", "whole numbers, before column 7"),
        ("w{-1}", "whole numbers"),
        ("w'{1}", "found '{' at column 3"),
    ],
)
@pytest.mark.parametrize("read", [parse, parse_chain])
def test_mistakes(read, text, message):
    with pytest.raises(Malformed) as caught:
        read(text)
    assert message in str(caught.value)


@pytest.mark.parametrize(
    ("name", "needed", "text"),
    [
        ("size", 5, "1 + 2"),
        ("nesting", 3, "((x)) + ((y))"),
        ("nesting", 3, "x + x + ((y))"),
        ("nesting", 3, "--x"),
        ("nesting", 3, "x**x**x"),
        ("nesting", 4, "1e0001"),
        ("order", 3, "y'''"),
        ("order", 9, "w{0,9}"),
        ("degree", 70, "1e-70"),
        ("bits", 400, "1" * 100),
        ("bits", 32, "1.5e-5"),
    ],
)
def test_limits(name, needed, text):
    with metered(Limits(**{name: needed})):
        parse(text)
    with pytest.raises(OverLimit, match=name), metered(Limits(**{name: needed - 1})):
        parse(text)
