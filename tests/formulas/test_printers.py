"""Printed formulas mean what their text does."""

import cmath
from xml.etree import ElementTree

import pytest
import sympy
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from zerocert.formulas import FormulaError, read, to_latex, to_mathml, to_sympy, to_text, trees
from zerocert_check.grammar import Name, Number, parse, parse_chain

POINT = {"x": 0.31 + 0.17j, "a": 0.73 - 0.29j, "theta": -0.41 + 0.53j, "b1": 1.19 + 0.11j}
CONSTANTS = {"pi": cmath.pi, "E": cmath.e, "I": 1j}
FUNCTIONS = {"sin": cmath.sin, "exp": cmath.exp, "tanh": cmath.tanh, "Abs": abs}


def larger(parts):
    return st.one_of(
        st.builds(trees.add, parts, parts | parts.map(trees.negative)),
        st.builds(trees.multiply, parts, parts | parts.map(trees.inverse), parts),
        st.builds(trees.power, parts, st.integers(-3, 3).map(trees.number)),
        st.builds(trees.power, st.just(trees.number(2)), parts),
        st.builds(trees.call, st.sampled_from(sorted(FUNCTIONS)), parts),
        parts.map(trees.negative),
    )


LEAVES = st.sampled_from([*POINT, *CONSTANTS]).map(trees.symbol) | st.integers(1, 12).map(trees.number)
TREES = st.recursive(LEAVES, larger, max_leaves=10)


def value(tree):
    if isinstance(tree, Number):
        return complex(tree.value)
    parts = [value(child) for child in trees.children(tree)]
    if isinstance(tree, Name):
        return FUNCTIONS[tree.name](*parts) if parts else (POINT | CONSTANTS)[tree.name]
    if tree.operator == "**":
        return parts[0] ** parts[1]
    if tree.operator == "*":
        return parts[0] * complex(sympy.prod(parts[1:]))
    return sum(parts) if tree.operator == "+" else -parts[0] if tree.operator == "neg" else 1 / parts[0]


@settings(max_examples=300, derandomize=True, database=None, deadline=None)
@given(TREES)
def test_text_and_latex_are_read_back_with_the_same_value(tree):
    try:
        expected = value(tree)
    except (ZeroDivisionError, OverflowError, ValueError):
        expected = cmath.inf
    assume(abs(expected) < 1e4)
    text = to_text(tree)
    for again in (text, read(to_latex(text), syntax="latex", given=POINT).text):
        assert value(parse(again)) == pytest.approx(expected, rel=1e-6, abs=1e-9)
    assert ElementTree.fromstring(to_mathml(text)).tag == "math"


@pytest.mark.parametrize(
    "text",
    [
        "a - (b - c) - (a + b)",
        "a/(b*c)/(a/b)",
        "-a**b + (-a)**b + (a**b)**c + a**(b**c)",
        "hyper((), (a,), x) == y''(2*x) + w{1,0}(x, t)",
        "-oo < x <= 1",
        "7" * 5000,
    ],
    ids=lambda text: text[:20],
)
def test_text_keeps_the_brackets_that_matter(text):
    assert to_text(parse_chain(text)) == text


@pytest.mark.parametrize(
    ("text", "latex"),
    [
        ("-x**2/2 == sqrt(alpha1)", r"- \frac{x^{2}}{2} = \sqrt{\alpha_{1}}"),
        ("0 < x <= oo", r"0 < x \le \infty"),
        ("exp(x)*2", r"\mathrm{e}^{x} \cdot 2"),
        ("exp(e)", r"\exp \left(e\right)"),
        ("besselj(n, x)", r"J_{n} \left(x\right)"),
        ("my_rate", r"\mathit{my\_rate}"),
    ],
)
def test_latex(text, latex):
    assert to_latex(text) == latex


def test_mathml_has_the_structure_of_the_formula():
    fraction = ElementTree.fromstring(to_mathml("alpha/x**2 < 1")).find("mrow/mfrac")
    assert [(part.tag, "".join(part.itertext())) for part in fraction] == [("mi", "α"), ("msup", "x2")]


@pytest.mark.parametrize(
    "text", ["<script>alert(1)</script>", "x & y", "(" * 1000], ids=["tag", "and", "deep"]
)
def test_mathml_shows_other_text_as_text(text):
    (child,) = ElementTree.fromstring(to_mathml(text))
    assert (child.tag, child.text, len(child)) == ("mtext", text, 0)
    with pytest.raises(FormulaError):
        to_latex(text)


def test_sympy_objects_are_built_unevaluated():
    x, n = sympy.symbols("x N")
    assert to_sympy("x/x") != 1
    assert to_sympy("9**9**9**9").base == 9
    assert to_sympy("x == x").args == (x, x)
    assert to_sympy("diff(N*x**3, x, 2) + E").doit() == 6 * n * x + sympy.E
    assert to_sympy("f'(0)") == sympy.Function("f")(x).diff(x).subs(x, 0)
    assert to_sympy("0 < x <= 1").as_set() == sympy.Interval.Lopen(0, 1)
