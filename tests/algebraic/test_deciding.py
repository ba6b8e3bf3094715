"""Verdicts, solutions and errors, for equations whose answers are known by construction."""

import json
import re
from fractions import Fraction
from pathlib import Path

import mpmath
import pytest
import sympy

import zerocert_check
from zerocert.algebraic import Operator, decide, explain, search
from zerocert_check.errors import Rejected

ROOT = Path(__file__).parents[2]


def records(path):
    return [json.loads(line) for line in path.read_text().splitlines()]


EQUATIONS = {record["id"]: record for record in records(Path(__file__).with_name("equations.jsonl"))}
SCHWARZ = records(ROOT / "certificates" / "sources" / "schwarz.jsonl")
SLOW = {"ode-040", "ode-043", "ode-044", "ode-048", "ode-113"}


def gauss(differences):
    """Gauss's equation with these differences of exponents at 0, 1 and infinity."""
    at_0, at_1, at_infinity = map(Fraction, differences.split())
    a, b = (1 - at_0 - at_1 + at_infinity) / 2, (1 - at_0 - at_1 - at_infinity) / 2
    return Operator([-a * b, f"{1 - at_0} - ({a + b + 1})*x", "x*(1 - x)"])


@pytest.mark.parametrize("name", sorted(EQUATIONS.keys() - SLOW))
def test_verdict(name):
    result = decide(EQUATIONS[name]["equation"], solutions=False)
    assert result.verdict == EQUATIONS[name]["expect"]
    assert result.certificate["equation"] == EQUATIONS[name]["equation"]


def test_schwarz_list():
    assert [decide(record["equation"], solutions=False).verdict for record in SCHWARZ] == ["algebraic"] * 15


@pytest.mark.parametrize(
    ("differences", "method"),
    [("1/2 1/3 1/4", "integrals"), ("1/2 1/3 1/8", "trace"), ("1/2 1/3 3/7", "commutator")],
)
def test_a_radical_factor_hides_the_hypergeometric_form(differences, method):
    disguised = gauss(differences).symmetric_product(Operator("7*(x + 5)*y' - 2*y"))
    assert decide(disguised.equation, solutions=False).method == method


@pytest.mark.parametrize(
    ("equation", "group"),
    [
        ("y'' == 0", "trivial"),
        ("x*y'' + 4/5*y' == 0", "cyclic, of order 5"),
        ("(x**2 + 1)**2*y'' + 2*x*(x**2 + 1)*y' + 4/9*y == 0", "cyclic, of order 3"),
        (gauss("1/2 1/2 2/5").equation, "dihedral, of order 10"),
        (gauss("1/2 1/3 1/3").equation, "tetrahedral, A4"),
        (gauss("1/2 1/3 1/4").equation, "octahedral, S4"),
        (gauss("1/2 1/3 1/5").equation, "icosahedral, A5"),
    ],
)
def test_group(equation, group):
    assert f"the projective monodromy group is {group}" in decide(equation).notes


def solutions_in(note):
    """What a note says are solutions, as numerical functions, read from its text alone."""
    x, y = sympy.symbols("x y")
    if found := re.match(r"y == (.*) is a solution(,|$)", note):
        return sympy.lambdify(x, sympy.sympify(found[1]), "mpmath")
    polynomial = sympy.sympify(re.match(r"every root y of (.*) == 0 is a solution", note)[1])
    step = sympy.gcd([power for (power,) in sympy.Poly(polynomial, y).monoms()])
    coefficients = sympy.lambdify(x, sympy.Poly(polynomial, y).all_coeffs()[::step], "mpmath")
    start = mpmath.polyroots(coefficients(mpmath.mpf(2) / 7), maxsteps=500, extraprec=200)[0]
    return lambda t: (
        mpmath.findroot(lambda z: mpmath.polyval(coefficients(t), z), start) ** (1 / mpmath.mpf(step))
    )


@pytest.mark.parametrize("name", ["ode-003", "ode-011", "ode-060", "ode-076", "ode-105", "ode-108"])
def test_printed_solutions_solve_the_equation(name):
    equation = EQUATIONS[name]["equation"]
    notes = [note for note in decide(equation).notes if note.startswith(("y ==", "every root"))]
    assert notes
    with mpmath.workdps(40):
        point = mpmath.mpf(2) / 7
        coefficients = [
            mpmath.polyval([int(c) for c in a.coeffs()[::-1]], point) for a in Operator(equation).polynomials
        ]
        for solution in map(solutions_in, notes):
            terms = [a * mpmath.diff(solution, point, j) for j, a in enumerate(coefficients)]
            assert solution(point) and abs(sum(terms)) <= 1e-25 * (1 + max(map(abs, terms)))


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("ode-099", "irregular singular point at infinity"),
        ("ode-103", "at x == 0 the exponent 0 is repeated"),
        ("ode-037", "r**2 - 2 == 0 and so is not rational"),
        ("ode-074", "a solution has a logarithm"),
        ("ode-092", "y' == 0 form an invariant subspace with no invariant complement"),
        ("ode-032", "do not interlace modulo 1 after multiplication by 11"),
        ("ode-114", "exceeds 2 in absolute value"),
        ("ode-087", "for the right factor"),
    ],
)
def test_the_reason_for_transcendental(name, words):
    assert words in decide(EQUATIONS[name]["equation"]).reason


@pytest.mark.parametrize(
    "pair",
    [(1, 4), (11, 30), (15, 32), (38, 45), (52, 57), (60, 66), (72, 74), (91, 90), (94, 92), (108, 111)],
    ids=str,
)
def test_a_certificate_does_not_move_to_a_near_miss(pair):
    first, second = (EQUATIONS[f"ode-{number:03}"] for number in pair)
    assert first["expect"] != second["expect"]
    for source, target in ((first, second), (second, first)):
        certificate = decide(source["equation"], solutions=False).certificate
        for change in ({"equation": target["equation"]}, {"verdict": target["expect"]}):
            with pytest.raises(Rejected):
                zerocert_check.check(certificate | change)


def test_a_common_factor_is_no_singular_point():
    result = decide("(x - 3)*((x**4 - 1)*y'' + 2*x**3*y') == 0")
    assert (result.verdict, result.method) == ("transcendental", "no-complement")
    assert "for the right factor" not in explain(result.certificate)
    assert decide("y'' + y'/x - y/(4*x**2) == 0").verdict == "algebraic"


@pytest.mark.parametrize(
    "text", ["2*x*y'(x) == y(x)", "2*x*diff(y(x), x) - y(x)", "2x y' = y", "y' - 0.5*y/x"]
)
def test_spellings(text):
    assert "y == x**(1/2) is a solution" in decide(text).notes


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("y*y' == 1", "not linear"),
        ("y' == y**2", "not linear: y at column 7"),
        ("y' == exp(y)", "not linear: exp(...) at column 7"),
        ("y' == a*y", "a at column 7 is a symbolic parameter"),
        ("y' == sin(x)*y", "sin(...) at column 7 is not a rational function"),
        ("y' == x**(1/2)*y", "fractional power"),
        ("y' == pi*y", "pi at column 7 is not a rational number"),
        ("y' == 1", "span those of y'' == 0"),
        ("y' == y(2*x)", "function of x alone"),
        ("f' == f", "must be called y"),
        ("y' - y' == y", "no derivative of y"),
        ("y' == y/(x - x)", "division by zero"),
        ("y' < y", "one equation"),
        ("", "column 1"),
    ],
)
def test_errors(text, words):
    result = decide(text)
    assert (result.verdict, result.certificate) == ("error", None)
    assert words in result.reason


def test_curvature_alone_gives_no_verdict(monkeypatch):
    monkeypatch.setattr(search, "monodromy_step", lambda operator: None)
    result = decide(EQUATIONS["ode-114"]["equation"])
    assert (result.verdict, result.certificate) == ("unknown", None)
    assert re.search(r"p-curvature is not zero for p = \d+, \d+", result.reason)


def test_the_roots_of_a_trinomial_are_recovered():
    """The roots of y**5 - y + x are no eigenvectors at a singular point, but one is at the ordinary point 0."""
    equation = "(3125*x**4 - 256)*y'''' + 31250*x**3*y''' + 73125*x**2*y'' + 31875*x*y' - 1155*y == 0"
    assert "every root y of y**5 - y + x == 0 is a solution" in decide(equation).notes
