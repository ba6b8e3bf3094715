"""Proofs in words. The stored certificates use every rule."""

import json
import shutil
import subprocess
from pathlib import Path

import pytest

from archive.making import BASE, FALSE, MIDDLE, certificate, saved
from cli.running import zerocert
from zerocert import Archive, CheckError
from zerocert.explain import explain, paragraphs, rendering
from zerocert.explain.sentences import SENTENCES
from zerocert_check.document import digest
from zerocert_check.rules import RULES

STORED = Path(__file__).parents[1] / "stored" / "zerocert-1" / "certificates"
HOSTILE_NAME = r"Bäcklund–Żuk `x` \input{a} $5 & 50% <script>_^#~ 日本"


def stored(name):
    return json.loads((STORED / f"{name}.json").read_text())


def told(document, **options):
    return " ".join(explain(document, **options).split())


def steps(*given):
    return [{"id": str(number), **step} for number, step in enumerate(given, 1)]


def test_every_rule_has_its_words():
    assert set(SENTENCES) == set(RULES)


@pytest.mark.parametrize(
    ("name", "passages"),
    [
        ("pythagoras", ["wherever both sides are defined", "cos(z) = (exp(I*z) + 1/exp(I*z))/2", "reduce to 1."]),
        ("refuted", ["is not an identity near x = 1/3", "Delta is about 0.288112"]),
        ("refuted-complex", ["about -6.28319i"]),
        ("refuted-series", ["y(t) = 1 + t + t^2/2 + t^3/6 + O(t^4)", "coefficient of x^3 in Delta is -1/6"]),
        ("refuted-arbitrary", ["Take f(x) = "]),
        ("arbitrary", ["for all analytic f, g", "Let f and g be analytic"]),
        ("depends", ["depends on the point", "Case 1. sqrt(x^2) = x near", "Case 2.", "not an identity near x = -"]),
        ("interval", ["for -1 < x < 1.", "a multiple of 2*pi*I", "identity theorem"]),
        ("addition", ["y'(x) = y(x)", "Delta' - Delta = 0 by steps 2 and 3", "But Delta = O(x)"]),
        ("system", ["q1' - q2 = 0 and q1 + q2' = 0", "the indicial polynomial is N^2"]),
        ("derivative", ["2*Delta^2 is", "the derivative in x of the expression that vanishes by step 2"]),
        ("divisor", ["factors as (y + 1 + x)*Delta", "so y(x) = 1 + x"]),
        ("coprime", ["q' - q is exp(x), which is not zero"]),
        ("let", ["Let a = x + 1.", "not multiplied out: a*(x - 1)"]),
        ("gamma", ["The arguments are equal", "By the reflection formula"]),
        ("enclosure", ["Taking exponentials, exp(-I*x) = 1/exp(I*x)", "= 2*cos(x) - 3 by step 1"]),
        ("removable", ["sin(x)/x in x has no pole"]),
        ("radicand", ["sqrt(sqrt(2)*sqrt(3) - sqrt(6)) = 0."]),
        ("implicit", ["implicit function theorem"]),
        ("multiple", ["the simpler equation", "with multiplicity 2"]),
        ("continued", ["continued analytically", "1.1. By the differential equation", "By the lemma of step 1,"]),
        ("equation-sum", ["Every solution of x*y'' - 100*y' = 0 is algebraic", "y = x^101 is a solution"]),
        ("equation-trace", ["is transcendental", "the trace of M2*M1 exceeds 2"]),
    ],
)  # fmt: skip
def test_what_is_said(name, passages):
    text = told(stored(name))
    assert [passage for passage in passages if passage not in text] == []
    assert "_claim" not in text and "`" not in text


def test_nothing_is_said_of_a_false_proof_or_of_fields_that_were_not_checked():
    with pytest.raises(CheckError):
        explain(FALSE)
    step = {"rule": "ritt", "zero": "_claim", "proof": FALSE, "known": ["nowhere"], "path": 7}
    assert explain(BASE | {"steps": steps(step)}) == explain(BASE)


def test_the_symbols_of_a_proof_are_not_those_of_its_claim():
    step = {"rule": "gcd", "nonzero": "_claim", "variable": "q", "operator": ["0", "1"], "remainder": "1"}
    text = told(certificate("q + Delta", ("q", "Delta"), verdict="nonzero", steps=steps(step)))
    assert "Write Delta1 for" in text and "Let q1 = Delta1. Then q1' is 1" in text


def test_what_recurs_is_named_and_what_is_huge_is_left_out():
    atom = "exp(x**3 + 12345*x + 6789)"
    zeros = [f"{k}*{atom} - {atom}*{k}" for k in (2, 3)] + [
        " + ".join(f"(x**{k} - x**{k})" for k in range(99))
    ]
    text = told(BASE | {"steps": steps(*({"rule": "ritt", "zero": zero} for zero in (*zeros, "_claim")))})
    assert "2*u1 - u1*2 reduces to 0. Here u1 = exp(x^3 + 12345*x + 6789). 2. 3*u1" in text
    assert "P1 reduces to 0. P1 is too long to print." in text


def test_a_cited_lemma_is_named_and_stated(tmp_path):
    Archive(tmp_path / "archive").add(BASE, name="Pythagoras")
    file = saved(tmp_path / "proof.json", MIDDLE)
    missing, found = zerocert("explain", file), zerocert("explain", file, "--archive", tmp_path / "archive")
    assert missing.status == 1 and "name the archive" in missing.err
    text = " ".join(found.out.split())
    assert f"“Pythagoras” ({digest(BASE)[:12]}) says that sin(x)^2 + cos(x)^2 = 1 wherever" in text
    assert "with sinh(x) for x" in text and "sin(sinh(x))^2" in text.partition("for x")[2]


def test_a_name_stays_text_in_html():
    page = rendering.as_html(paragraphs(MIDDLE, {digest(BASE): BASE}, {digest(BASE): HOSTILE_NAME}))
    assert "&lt;script&gt;" in page and "<script" not in page and "<math>" in page


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_the_latex_compiles(tmp_path):
    parts = [explain(stored(file.stem), latex=True) for file in sorted(STORED.iterdir())]
    parts += [explain(MIDDLE, latex=True, lemmas={digest(BASE): BASE}, names={digest(BASE): HOSTILE_NAME})]
    body = "\n".join(parts)
    assert body.isascii() and r"\input" not in body
    source = rf"\documentclass{{article}}\usepackage{{amsmath}}\begin{{document}}{body}\end{{document}}"
    (tmp_path / "proofs.tex").write_text(source)
    command = ["pdflatex", "-no-shell-escape", "-interaction=nonstopmode", "-halt-on-error", "proofs.tex"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, errors="replace", timeout=120)
    assert run.returncode == 0, run.stdout[-1000:]
