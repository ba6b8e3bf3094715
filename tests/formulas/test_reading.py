"""What each way of writing is read as."""

import re
import subprocess
import sys
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import pytest

from zerocert.formulas import read, read_claim


def table(text):
    return [tuple(part.strip() for part in line.split(" -> ")) for line in text.strip().splitlines()]


TYPED = table("""
    2x^2 - 3(x + 1) = (x - 1)(x + 2) -> 2*x**2 - 3*(x + 1) == (x - 1)*(x + 2)
    -x^2 + 2^-x + 2^3^x -> -x**2 + 2**(-x) + 2**(3**x)
    3x^2y + x^2 y -> 3*x**2*y + x**2*y
    1/2 x^2 + a/b*c -> 1/2*x**2 + a/b*c
    a(b+c) = ab + ac -> a*(b + c) == a*b + a*c
    x(x+1) == x**2 + x -> x*(x + 1) == x**2 + x
    x^n(1 + x) + 2pi(x + 1) + k (x - 1) -> x**n*(1 + x) + 2*pi*(x + 1) + k*(x - 1)
    kT^2 = k*T -> kT**2 == k*T
    f^2(x) + x^2(x + 1) + g(x + 1) -> f(x)**2 + x**2*(x + 1) + g(x + 1)
    ln(x) + arctan(x) + arsinh(x) + abs(x) -> log(x) + atan(x) + asinh(x) + Abs(x)
    sin 2x = 2 sin x cos x -> sin(2*x) == 2*sin(x)*cos(x)
    sin^2(x) + sin(x)^2 + sin x^2 -> sin(x)**2 + sin(x)**2 + sin(x**2)
    sinx + cos2x + xe^x -> sin(x) + cos(2*x) + x*exp(x)
    ln ln x + sin x/cos x + sin x * y -> log(log(x)) + sin(x)/cos(x) + sin(x)*y
    sin^-1(x) + tanh⁻¹ x -> asin(x) + atanh(x)
    log10(x) + log2(x) -> log(x)/log(10) + log(x)/log(2)
    ||x| - 1| + |a||b| + 2|x|^2 + ln|x| -> Abs(Abs(x) - 1) + Abs(a)*Abs(b) + 2*Abs(x)**2 + log(Abs(x))
    2[x + 1] + e^{2x} -> 2*(x + 1) + exp(2*x)
    √2 − √(x + 1)² × ∛8 ÷ ½ -> sqrt(2) - sqrt(x + 1)**2*8**(1/3)/(1/2)
    2πx₁² + αβ + θ_1 + xⁿ⁺¹ -> 2*pi*x_1**2 + alpha*beta + theta_1 + x**(n + 1)
    \ufeff𝑥\u00a0＋ ２ = 0. -> x + 2 == 0
    0.25x + 1e-3 -> 1/4*x + 1/1000
    sin 30° -> sin(30*pi/180)
    n! + Γ(x) + γ(x + 1) -> factorial(n) + gamma(x) + gamma*(x + 1)
    J_0(x)^2 + Li_2(x) + Ai'(x) -> besselj(0, x)**2 + polylog(2, x) + airyaiprime(x)
    ₂F₁(a, b; c; x) -> hyper((a, b), (c,), x)
    d/dx(sin(x)) == cos(x) -> diff(sin(x), x) == cos(x)
    d^2/dt^2 t sin t + 1 -> diff(t*sin(t), t, 2) + 1
    (t^2)' + sin'(x) -> diff(t**2, t) + diff(sin(x), x)
    Eq(Derivative(x**3, (x, 2)), 6*x) -> diff(x**3, x, 2) == 6*x
    sin(Pi) == 0 -> sin(pi) == 0
    0 ≤ x < ∞ -> 0 <= x < oo
""")
LATEX = table(r"""
    $$\frac12 + \dfrac{a}{b}c + {x \over 2}$$. -> 1/2 + a/b*c + x/2
    \begin{align*} a &= b \\ &+ c \label{eq:1} \end{align*} -> a == b + c
    \sqrt[3]{x} + \sqrt2x + \sqrt{2}(x + 1) -> x**(1/3) + sqrt(2)*x + sqrt(2)*(x + 1)
    \pi xy + e^xy + x^{y + 1} = 0.5. -> pi*x*y + exp(x)*y + x**(y + 1) == 1/2
    \alpha_1 + a_{n} + \varphi + \mathit{rate} -> alpha_1 + a_n + phi + rate
    \sin^{2}{\left(x \right)} + \log{\left(x \right)}^{2} -> sin(x)**2 + log(x)**2
    \cos\omega t + \sin\frac12(a + b) + \ln 2 \cdot x -> cos(omega*t) + sin(1/2*(a + b)) + log(2)*x
    \log_2 x + \log_{10}(x) + \log_e x -> log(x, 2) + log(x, 10) + log(x)
    \left|x\right| \lvert y \rvert \bigl[ x + 1 \bigr] \{ y \} -> Abs(x)*Abs(y)*(x + 1)*y
    \operatorname{arccot} x + \text{ArcTan}(x) + sin(\pi) -> acot(x) + atan(x) + sin(pi)
    \mathrm{e} + \mathrm{i} + \gamma_E -> E + I + EulerGamma
    8\,3^{x} + f{\left(x \right)} + a \left(x + 1\right) -> 8*3**x + f(x) + a*(x + 1)
    J_{\nu + 1}(x) + K_\nu(x) + J_{2n}^2(x) -> besselj(nu + 1, x) + besselk(nu, x) + besselj(2*n, x)**2
    \Gamma(a, x) + \operatorname{Li}_2(x) + \operatorname{erf} x -> uppergamma(a, x) + polylog(2, x) + erf(x)
    {}_0F_1(; a; x) + \,_1F_0(a; -; x) -> hyper((), (a,), x) + hyper((a,), (), x)
    {{}_{1}F_{1}\left(\begin{matrix} a \\ b \end{matrix}\middle| {x} \right)} -> hyper((a,), (b,), x)
    \frac{\partial^2}{\partial x \partial y} f(x, y) -> diff(diff(f(x, y), x), y)
    \frac{d \sin x}{dx} + f^{\prime}(x) + f^{(4)}(x) -> diff(sin(x), x) + f'(x) + f''''(x)
    \frac{d}{c + d x} -> d/(c + d*x)
    \int (c + d x) \, dx = \frac{(c + dx)^2}{2d} -> c + d*x == diff((c + d*x)**2/(2*d), x)
    \int \frac{t \, dt}{1 + t} = t - \int \frac{dt}{1 + t} -> t/(1 + t) == diff(t, t) - 1/(1 + t)
    \int{x \mathrm dx} = f^2(2x) -> x == diff(f(2*x)**2, x)
    F\left(t\middle| m\right) + \Pi(n; t | m) -> elliptic_f(t, m) + elliptic_pi(n, t, m)
    {\displaystyle \sin x = y.} -> sin(x) == y
    \boxed{x = 1} -> x == 1
    {x \over 2} -> x/2
    x \in (0, 1] -> 0 < x <= 1
""")
MATHEMATICA = table(r"""
    1/2 x Sin[x]^2 y == -x^2 (* why *); -> 1/2*x*sin(x)**2*y == -x**2
    E^(I Pi) + GoldenRatio + 1.5`20*^3 -> exp(I*pi) + (1 + sqrt(5))/2 + 1500
    Log[b, x] + ArcTan[x, y] + Abs[\[Alpha]] -> log(x)/log(b) + atan2(y, x) + Abs(alpha)
    D[f[x, n], {x, 2}, n] -> diff(diff(f(x, n), x, 2), n)
    Derivative[2][f][x] + f'[x] + Subscript[a, 1] -> f''(x) + f'(x) + a_1
    Hypergeometric2F1[a, b, c, x] + HypergeometricPFQ[{}, {a}, x] -> hyper((a, b), (c,), x) + hyper((), (a,), x)
    Gamma[a, x] + BesselJ[n, x] + EllipticF[t, m] -> uppergamma(a, x) + besselj(n, x) + elliptic_f(t, m)
    Log[e^x] + i -> log(e**x) + i
    f[x] == a (b + c) -> f(x) == a*(b + c)
""")
MAXIMA = table("""
    (%o3) %e^-x*%pi + %i = 1.5b0; -> exp(-x)*pi + I == 3/2
    'diff(f(x, y), x, 2, y, 1) -> diff(diff(f(x, y), x, 2), y)
    li[2](x) + a[1] + %f[1,0]([a], [], x) -> polylog(2, x) + a_1 + hyper((a,), (), x)
    bessel_j(0, x) + gamma_incomplete(a, x) + elliptic_kc(m) -> besselj(0, x) + uppergamma(a, x) + elliptic_k(m)
    E*%e + %c -> E_*E + c_
""")


@pytest.mark.parametrize(("text", "expected"), TYPED + LATEX + MATHEMATICA + MAXIMA)
def test_formula_is_read_as(text, expected):
    assert read(text).text == expected
    assert read(expected, given=["e"]).text == expected


@pytest.mark.parametrize(
    "parts",
    [
        {"claim": " sin( x )**2+cos(x)**2==1\n"},
        {"claim": "beta*gamma*lambda*N*S*Q*E*I*i*eps == gamma(x) + (((x)))"},
        {"claim": "diff(log(d+e*x)/e,x) == 1/(d+e*x)"},
        {"claim": "e**x == 2**x", "at": {"e": "2"}},
        {"claim": "xy == yx + 0.10"},
        {"claim": "dx*dy/dx == dy"},
        {"claim": "hyper([a, b], [c], x) == hyper((a,b,), (c,), x)"},
        {"claim": "diff(f(x+t),x,t) == w{1,0}(x,t) + phi(x) + psi(x) + tau(x) + pos(x) + J_0(x)"},
        {"claim": "y(2*x) == 2*y*y'", "where": ("y'' == -y", "y == x+O(x**2)")},
        {"claim": "D == 1+C(x*D**2)", "where": ("D == 1+x*D'", "D(0) == 1", "C*C' == x", "C == x+O(x**2)")},
        {"claim": "zeta(2*x) == sinn(x)", "where": ("zeta' == sinn", "zeta(0) == 0", "sinn == cos(x)")},
        {"claim": "sh(2*x) == 2*sh*ch", "where": ("sh' == ch", "ch' == sh", "sh(0) == 0", "ch(0) == 1")},
        {"claim": "x == x", "at": {"t": "pi / 4"}, "assume": ("-oo<x<oo",)},
    ],
)
def test_text_in_the_grammar_passes_through_byte_for_byte(parts):
    claim, _ = read_claim(**parts)
    assert {name: getattr(claim, name) for name in parts} == parts


@pytest.mark.parametrize(
    ("claim", "parts", "expected", "is_constant"),
    [
        ("e^x e^y", {}, "exp(x)*exp(y)", True),
        ("e**x", {}, "exp(x)", True),
        ("e^x", {"at": {"e": "2"}}, "e**x", False),
        ("e^x + e", {}, "e**x + e", False),
        ("e^e", {}, "e**e", False),
        ("ln(e)", {}, "log(e)", False),
        ("e^x", {"assume": ["e > 0"]}, "e**x", False),
        ("y = e^x", {"where": ["y' = e y", "y(0) = 1"]}, "y == e**x", False),
    ],
)
def test_e_is_eulers_number_only_as_a_base_used_nowhere_else(claim, parts, expected, is_constant):
    result, notes = read_claim(claim, **parts)
    assert result.claim == expected
    assert ("e is read as Euler's number" in notes) == is_constant


@pytest.mark.parametrize(
    ("claim", "parts", "expected"),
    [
        ("i^2 = -1", {}, "I**2 == -1"),
        (r"\sin(ix)", {}, "sin(I*x)"),
        ("i**2 == -1", {}, "i**2 == -1"),
        ("i^2", {"at": {"i": "1"}}, "i**2"),
        ("i^2", {"assume": ["i ≥ 0"]}, "i**2"),
        ("i^2 + I", {}, "i**2 + I"),
        ("diff(i^2, i)", {}, "diff(i**2, i)"),
    ],
)
def test_i_is_imaginary_unless_something_shows_it_to_be_a_variable(claim, parts, expected):
    assert read_claim(claim, **parts)[0].claim == expected


@pytest.mark.parametrize(
    ("where", "claim", "expected"),
    [
        (["dy/dx = y(1 - y), y(0) = 0.5"], "y", ("y' == y*(1 - y)", "y(0) == 1/2")),
        (["dy/dt = y", "y(0) = 1"], "y(t)", ("y'(t) == y(t)", "y(0) == 1")),
        ([r"\frac{d^2y}{dx^2} = xy,\quad y(0) = 1"], "y", ("y'' == x*y", "y(0) == 1")),
        (["y'[x] == y[x] && y[0] == 1"], "y", ("y'(x) == y(x)", "y(0) == 1")),
        (["y[x] == 1 + x + O[x]^2"], "y", ("y(x) == 1 + x + O(x**2)",)),
        (["'diff(y, x) = %pi*y"], "y", ("diff(y, x) == pi*y",)),
    ],
)
def test_definitions_are_read_in_every_syntax(where, claim, expected):
    result, _ = read_claim("y", where=where)
    assert (result.claim, result.where) == (claim, expected)


def test_points_and_bounds_are_read_like_claims():
    at = {
        "α": "π/4",
        r"\beta": r"\frac{1}{3}",
        "x_{1}": "e",
        "a": 0.1,
        "b": Fraction(-1, 3),
        "c": Decimal("2.5"),
    }
    claim, _ = read_claim("α", {**at, "z": 1 + 2j}, assume=["t ∈ ℝ", "u > 0 and 0 ≤ v ≤ 1"])
    assert list(claim.at) == ["alpha", "beta", "x_1", "a", "b", "c", "z"]
    assert list(claim.at.values()) == ["pi/4", "1/3", "E", "0.1", "-1/3", "2.5", "1.0 + 2.0*I"]
    assert claim.assume == ("-oo < t < oo", "u > 0", "0 <= v <= 1")


def test_a_value_follows_its_variable_into_each_spelling():
    assert read_claim(r"\frac{b_1}{2}", {"b1": "1"})[0].claim == "b1/2"
    assert read_claim("E*%pi", {"E": "2"})[0].at == {"E_": "2"}


@pytest.mark.parametrize(
    ("text", "expected"),
    table("""
        Integral(cos(x), x) == sin(x) -> cos(x) == diff(sin(x), x)
        sin(t) + C == integrate(cos(t), t) -> diff(sin(t) + C, t) == cos(t)
        a*Integral(x, x) - x == (x - Integral(1, x))/2 -> diff(-x, x) + a*x == (diff(x, x) - 1)/2
    """),
)
def test_an_equation_with_integrals_is_differentiated(text, expected):
    assert read(text).text == expected


@pytest.mark.parametrize(
    ("text", "note"),
    table(r"""
        0.1*x -> 0.1 is exactly 1/10
        f(x) -> f is an arbitrary function
        xy == x*y -> xy is one variable
        ln(e) -> e is a variable here; Euler's number is E, or exp(1)
        \pi -> read as LaTeX
        sin^-1(x) -> sin^-1 is read as the inverse function asin, not as 1/sin
    """),
)
def test_each_choice_is_noted(text, note):
    assert note in read(text).notes


def test_a_named_syntax_overrides_detection():
    assert read("1/2x", syntax="mathematica").text == "1/2*x"
    assert read("xy", syntax="latex").text == "x*y"
    assert read("e**x + ln(x)", syntax="zerocert").text == "e**x + ln(x)"


def test_reading_imports_nothing_heavy():
    script = (
        "import sys; from zerocert.formulas import read, to_latex; to_latex(read('sin 2x').text);"
        "print(*{'sympy', 'pydantic', 'flint', 'mpmath'} & set(sys.modules))"
    )
    assert (
        subprocess.run([sys.executable, "-c", script], capture_output=True, check=True).stdout.strip() == b""
    )


def test_the_tables_of_the_manual_are_right():
    page = (Path(__file__).parents[2] / "docs" / "formulas.md").read_text(encoding="utf-8")
    rows = re.findall(r"^\| `([^`]+)` \| `([^`]+)` \|$", page, re.MULTILINE)
    assert len(rows) > 10
    assert [(text, read(text).text) for text, _ in rows] == rows
