"""Forty claims, model-labelled, each written in every syntax."""

import json
from pathlib import Path

import pytest
import sympy

import zerocert
from zerocert.formulas import read_claim, to_latex, to_sympy

CLAIMS = json.loads((Path(__file__).parent / "forty.json").read_text(encoding="utf-8"))
SYNTAXES = {
    "plain": "plain",
    "typed": "plain",
    "latex": "latex",
    "mathematica": "mathematica",
    "maxima": "maxima",
}
each_claim = pytest.mark.parametrize("claim", CLAIMS, ids=lambda claim: claim["id"])


def values_of_sides(text, at):
    point = {sympy.Symbol(name): sympy.Rational(value) + sympy.Rational(1, 97) for name, value in at.items()}
    return [side.doit().subs(point).evalf(50) for side in to_sympy(text).args]


@each_claim
def test_each_side_has_the_same_value_in_every_syntax_detected_or_named(claim):
    expected = values_of_sides(claim["plain"], claim["at"])
    texts = {read_claim(claim[field], claim["at"])[0].claim for field in SYNTAXES}
    texts |= {read_claim(claim[field], claim["at"], syntax=name)[0].claim for field, name in SYNTAXES.items()}
    texts.add(read_claim(to_latex(claim["plain"]), claim["at"], syntax="latex")[0].claim)
    for text in texts:
        for value, wanted in zip(values_of_sides(text, claim["at"]), expected, strict=True):
            assert abs(value - wanted) < 1e-45, text


@each_claim
def test_every_syntax_gives_the_expected_verdict(claim):
    verdicts = {field: zerocert.prove(claim[field], at=claim["at"]).verdict for field in SYNTAXES}
    assert verdicts == dict.fromkeys(SYNTAXES, claim["expect"])


def test_there_are_forty_distinct_claims():
    assert len({claim["id"] for claim in CLAIMS}) == len({claim["plain"] for claim in CLAIMS}) == 40
