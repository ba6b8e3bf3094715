"""SymPy expressions, equations and assumptions in the API."""

import pytest
import sympy as sp

import zerocert
from zerocert.formulas import FormulaError, read_claim, to_sympy
from zerocert.symbolic.deciding import prove

x, a, e = sp.symbols("x a e")
p = sp.Symbol("p", positive=True)
n = sp.Symbol("n", integer=True)
f = sp.Function("f")


@pytest.mark.parametrize(
    "expression",
    [
        -sp.Rational(3, 7) * x**2 / (a * sp.sqrt(x + 1)) - x ** sp.Rational(-2, 3) + 1 / (x - a) ** 2,
        (-2) ** x * (-x) ** a - 2 ** (-x) + (x**a) ** x + sp.Rational(1, 3) ** x,
        e**x + sp.exp(sp.I * sp.pi * x) + sp.E,
        sp.hyper([a], [], x) + sp.besselj(a, x) * sp.Abs(x) + sp.elliptic_e(x, a),
        f(x).diff(x, 2) + f(2 * x) + sp.Function("w")(x, a).diff(x, a),
        sp.Integer(10) ** 5000 * x,
    ],
    ids=range(6),
)
def test_an_expression_comes_back_as_it_was(expression):
    assert to_sympy(read_claim(expression)[0].claim).doit() == expression


def test_sympy_does_not_simplify_on_the_way_in():
    quotient = sp.Mul(x, sp.Pow(x, -1), evaluate=False)
    claim, _ = read_claim(
        sp.Eq(sp.Derivative(quotient, x), sp.exp(sp.log(x), evaluate=False), evaluate=False)
    )
    assert claim.claim == "diff(x/x, x) == exp(log(x))"


def test_distinct_symbols_keep_distinct_names_and_none_becomes_a_constant():
    symbols = [x, sp.Symbol("x", positive=True), sp.Dummy("x"), *sp.symbols(r"I E pi \alpha θ x_{1} _u 1")]
    symbols.append(sp.Symbol("x) + __import__('os'"))
    claim, notes = read_claim(sp.Add(*symbols, sp.Function("sin")(x), sp.Function("x")(a)))
    again = to_sympy(claim.claim)
    assert len(again.free_symbols) == len(symbols) + 1
    assert not again.has(sp.sin, sp.I, sp.E, sp.pi)
    assert "the symbol I is written I_" in notes


@pytest.mark.parametrize(
    ("assumption", "bounds"),
    [
        ("positive", ("t > 0",)),
        ("nonnegative", ("t >= 0",)),
        ("negative", ("t < 0",)),
        ("nonpositive", ("t <= 0",)),
        ("real", ("-oo < t < oo",)),
        ("complex", ()),
    ],
)
def test_an_assumption_becomes_a_bound(assumption, bounds):
    assert read_claim(sp.sin(sp.Symbol("t", **{assumption: True})))[0].assume == bounds


def test_a_point_definitions_and_bounds_may_be_objects():
    where = [sp.Eq(f(x).diff(x, 2), -f(x)), sp.Eq(f(0), 0), sp.Eq(f(x).diff(x).subs(x, 0), 1)]
    claim, _ = read_claim(f(x) - p, {p: sp.pi / 4}, where, [(x > 0) & (x < 1)])
    assert claim.where == ("f''(x) == -f(x)", "f(0) == 0", "f'(0) == 1")
    assert (claim.at, set(claim.assume)) == ({"p": "pi/4"}, {"x > 0", "x < 1"})


def test_a_float_is_the_decimal_that_was_typed():
    claim, notes = read_claim(0.1 * x)
    assert (claim.claim, notes) == ("1/10*x", ("0.1 is read as exactly 1/10",))


@pytest.mark.parametrize(
    ("claim", "at", "words"),
    [
        (sp.sqrt(p), {p: -1}, "contradicts its assumption"),
        (sp.Eq(x, x), {}, "evaluate=False"),
        (x == a, {}, "`==` compares at once"),
        (x < 1, {}, "relation <"),
        (sp.floor(x), {}, "floor is not supported"),
        (type("sin", (sp.Function,), {})(x), {}, "sin is not supported"),
        (sp.Sum(x**a, (a, 0, 3)), {}, "Sum is not supported"),
        (sp.Piecewise((x, x > 0), (0, True)), {}, "state each case apart"),
        (sp.Integral(x, (x, 0, 1)), {}, "definite integrals"),
        (sp.Matrix([x]), {}, "found a MutableDenseMatrix"),
        (sp.Symbol("A", commutative=False) * x, {}, "do not commute"),
        (sp.nan, {}, "nan is not supported"),
        (sp.sin(sp.pi * n * x), {}, "assumptions on n"),
    ],
    ids=range(13),
)
def test_what_cannot_be_written_is_an_error(claim, at, words):
    with pytest.raises(FormulaError, match=words):
        read_claim(claim, at)


def test_assumptions_decide_the_verdict():
    t = sp.Symbol("t", negative=True)
    assert zerocert.prove(sp.sqrt(p**2 + 2 * p + 1) - p - 1).verdict == "zero"
    assert zerocert.prove(sp.atan(t) + sp.atan(1 / t) - sp.pi / 2).verdict == "nonzero"


def test_a_claim_about_integers_is_proved_for_reals_but_not_refuted_there():
    assert prove(sp.sin(n) ** 2 + sp.cos(n) ** 2 - 1).verdict == "zero"
    result = prove(sp.sin(sp.pi * n, evaluate=False))
    assert (result.verdict, result.certificate) == ("unknown", None)


def test_a_result_displays_as_mathematics():
    shown = zerocert.prove("sin(x)**2 + cos(x)**2 == 1")._repr_latex_()
    assert r"\textbf{proved:}\quad \sin \left(x\right)^{2}" in shown
    assert "wherever both sides are defined" in shown


def test_text_in_a_displayed_result_stays_text():
    shown = zerocert.Result(verdict="error", claim=r"$\href{x}<b>", reason="50% of }")._repr_latex_()
    assert shown.count("$") - shown.count(r"\$") == 2
    assert r"\href" not in shown
    assert "<b>" not in shown
    assert r"\text{50}\%\text{ of }\}" in shown
