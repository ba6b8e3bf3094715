"""Malformed, ambiguous and hostile text gets a message with its cause and place."""

import json
import pickle
import random
from pathlib import Path

import pytest

from zerocert.formulas import SYNTAXES, FormulaError, read_claim, to_latex
from zerocert_check.grammar import parse_equation


def error_of(claim, **parts):
    with pytest.raises(FormulaError) as caught:
        read_claim(claim, **parts)
    return caught.value


@pytest.mark.parametrize(
    ("text", "first", "second"),
    [
        ("1/2x", "1/(2*x)", "1/2*x"),
        ("a/b c", "a/(b*c)", "a/b*c"),
        ("1/x(x + 1)", "1/(x*(x + 1))", "1/x*(x + 1)"),
        ("e^2x", "e**(2*x)", "e**2*x"),
        ("sin x/2", "sin(x/2)", "sin(x)/2"),
        ("sin 2*x", "sin(2*x)", "sin(2)*x"),
        ("sin x e^x", "sin(x*e**x)", "sin(x)*e**x"),
        ("√2x", "sqrt(2*x)", "sqrt(2)*x"),
        ("√x²", "sqrt(x**2)", "sqrt(x)**2"),
        ("2½", "2 + 1/2", "2*(1/2)"),
        ("d/dx (x^2) x", "d/dx(x**2*x)", "(d/dx(x**2))*x"),
        ("ax^2 + 2x", "a*x", "a_x for one variable"),
        ("c(1 + x) = 2", "c*(...) for a product", "f(...) for an arbitrary function"),
        ("(a t^2)'", "diff(..., a)", "diff(..., t)"),
        ("ln^-1(x)", "1/ln(...)", "the name of the inverse function"),
        (r"\cos x (1 + x)", "cos(x*(1 + x))", "cos(x)*(1 + x)"),
        (r"\sin{x}^2", "sin(x**2)", "sin(x)**2"),
        (r"\pi^10", "{10}", r"{1} \cdot 0"),
    ],
)
def test_an_ambiguity_names_both_readings(text, first, second):
    assert error_of(text).reason == f"this is ambiguous: write {first} or {second}"


@pytest.mark.parametrize(
    ("text", "position", "words"),
    [
        ("x = about 0.5", 10, "an operator between the word about and a number"),
        ("x +* 2", 3, "expected a number, a name or '(' but found '*'"),
        ("1 + sin(x", 7, "never closed"),
        ("sin(x))", 6, "closes nothing"),
        ("x =", 3, "found the end"),
        ("2 1/2", 2, "between two numbers"),
        ("x = 1,5", 5, "decimal point"),
        ("0.333... = 1/3", 5, "ellipsis"),
        ("a = b = c", 6, "one equation"),
        ("x < 1", 2, "bounds belong in `assume`"),
        ("x ≈ 1", 2, "no exact meaning"),
        ("x ± 1", 2, "two claims"),
        ("1 + sinn(x)", 4, "did you mean sin?"),
        ("Sin(x)", 0, "did you mean sin?"),
        ("cso(x)", 0, "did you mean cos?"),
        ("besselJ(0, x)", 0, "did you mean besselj?"),
        ("Sinn[x]", 0, "did you mean Sin?"),
        (r"\sinn x", 0, r"did you mean \sin?"),
        (r"1 + \foo", 4, r"the LaTeX command \foo is not known"),
        ("1 + \frac{1}{2}", 4, "lost its backslash"),
        (r"a = b \quad (2)", 6, r"found '\quad'"),
        (r"\sum_n x^n", 0, "not supported"),
        (r"W^3(\pi x)", 0, "LambertW"),
        ("%foo + 1", 0, "%foo is not known"),
        ("sin(x, y)", 0, "sin does not take 2 arguments"),
        ("floor(x)", 0, "floor is not supported"),
        ("JacobiSN[x, m]", 0, "JacobiSN is not supported"),
        ("Sin[pi]", 4, "is Pi"),
        ("sin(x) == x + O(x**3)", 14, "only in `where`"),
        ("dy/dx = 2x", 1, "define it in `where`"),
        ("diff(x^n, x, n)", 0, "must be a whole number"),
        ("Integral(x, (x, 0, 1)) == 1/2", 0, "definite integrals"),
        (r"\int_0^1 x dx = 1", 0, "definite integrals"),
        ("∫ x = x²/2", 0, "no differential"),
        ("x*Integral(1, x) == x**2", 2, "constant in x"),
        ("Integral(1, x)**2 == x**2", 0, "constant in x"),
        ("Integral(1, x) == Integral(1, t)", 18, "single integrals over x"),
    ],
)
def test_an_error_has_its_cause_and_place(text, position, words):
    error = error_of(text)
    assert (error.position, words in error.reason) == (position, True), error


def test_the_caret_stands_under_the_place_even_after_pickling():
    error = pickle.loads(pickle.dumps(error_of("sin(x) +\n* \x1b")))
    assert str(error).splitlines()[1:] == ["  sin(x) + * ?", "           ^"]
    _, excerpt, caret = str(error_of("x + " * 500 + "? + " + "x + " * 500)).splitlines()
    assert len(excerpt) < 120
    assert excerpt[caret.index("^")] == "?"


@pytest.mark.parametrize(
    ("parts", "words"),
    [
        ({"where": ["y' = (y"]}, "in `where`"),
        ({"assume": ["x >"]}, "in `assume`"),
        ({"at": {"x": "1 = 2"}}, "in `at`"),
        ({"at": {"x": float("nan")}}, "nan is not a number"),
        ({"at": {"x": None}}, "found None"),
        ({"at": {"x + 1": "2"}}, "not the name of a variable"),
        ({"at": {"alpha": "1", "α": "2"}}, "alpha has two values"),
        ({"syntax": "maple"}, "there is no syntax 'maple'"),
    ],
)
def test_an_error_names_the_part_that_it_is_in(parts, words):
    assert words in str(error_of("x", **parts))


@pytest.mark.parametrize(
    "text",
    [
        "(" * 100_000,
        "( " * 1_000,
        "-" * 2_000 + "x",
        "\\frac" * 1_000,
        "√" * 1_000 + "x",
        "x^" * 1_000 + "x",
        "x + " * 1_000_000 + "x",
        "1e999999999",
        "x1.5e999999999",
        "log_{1e999999999}(x) +",
        "1e9999 + " * 1_000 + "1",
        "binomial(" * 40 + "x" + ", 2)" * 40,
        "",
    ],
    ids=lambda text: ascii(text[:10]),
)
def test_hostile_sizes_are_refused_briefly(text):
    assert len(str(error_of(text))) < 400


@pytest.mark.parametrize(
    ("text", "understood"),
    [
        ("s_0e84544 == a1e99999", "s_0e84544 == a1e99999"),
        ("2 x_1d99999 = k2b123456^2", "2*x_1d99999 == k2b123456**2"),
        ("Sin[a1e999999]", "sin(a1e999999)"),
        ("%pi*s_1b999999", "pi*s_1b999999"),
        ("\\alpha_{0e84544}", "alpha_0e84544"),
    ],
)
def test_the_digits_of_a_name_are_no_number(text, understood):
    assert read_claim(text)[0].claim == understood


def test_a_tower_of_powers_is_not_computed():
    assert read_claim("9^9^9^9")[0].claim == "9**(9**(9**9))"


@pytest.mark.parametrize("syntax", SYNTAXES[:-1])
def test_text_is_never_run(syntax, tmp_path):
    error_of(f"__import__('pathlib').Path({str(tmp_path / 'ran')!r}).touch()", syntax=syntax)
    assert not list(tmp_path.iterdir())


def test_damaged_text_is_refused_or_read_into_the_grammar():
    claims = json.loads((Path(__file__).parent / "forty.json").read_text(encoding="utf-8"))
    texts = [claim[field] for claim in claims for field in ("typed", "latex", "mathematica", "maxima")]
    generator, refused = random.Random(1), 0
    for _ in range(3000):
        text, other = generator.sample(texts, 2)
        cut, start = generator.randrange(len(text)), generator.randrange(len(other))
        text = (
            text[:cut] + other[start : start + generator.randrange(5)] + text[cut + generator.randrange(3) :]
        )
        try:
            claim, _ = read_claim(text, syntax=generator.choice(("auto", *SYNTAXES[:-1])))
        except FormulaError:
            refused += 1
        else:
            assert parse_equation(claim.claim)
            assert to_latex(claim.claim)
    assert 500 < refused < 2500
