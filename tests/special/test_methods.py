"""The parts of the linear method, and the limits of lemmas."""

from fractions import Fraction

import pytest

from zerocert.core.balls import is_nonzero
from zerocert.core.dependencies import last_dependency
from zerocert.core.outcomes import GiveUp
from zerocert.core.proof import Effort, Proof
from zerocert.engine import decide
from zerocert.methods import finish
from zerocert.model import Claim
from zerocert.special.lemmas import T, cite
from zerocert.special.localising import localised
from zerocert_check import FORMAT
from zerocert_check.proof import ProofChecker
from zerocert_check.table.integrals import erf
from zerocert_check.terms import ONE, ZERO, add, constant, substitute, variable

X = variable("x")


def start(claim, **at):
    document = {"format": FORMAT, "claim": claim, "at": at, "verdict": "zero"}
    return Proof(document, ProofChecker({}).library, Effort(), finish)


@pytest.mark.parametrize(
    ("text", "point", "base", "count"),
    [
        ("x**a*erf(x) + (x*(1 + x))**a + log(x/(1 - x))", "1/3", ZERO, 3),
        ("sqrt(x)*erf(x) + x**(3/2)", "1/3", ZERO, 1),
        ("erf(sqrt(1 - x)) + sqrt(1 - x**2)", "1/3", ONE, 1),
        ("log(x)*erf(x)", "-1/2", ZERO, 2),
        ("polylog(2, -x) + log(1 + x)", "3", None, 3),
    ],
)
def test_pieces_add_up_to_the_term(text, point, base, count):
    proof = start(text, x=point, a="1/5")
    image, pieces = localised(proof, proof.claim, X, base)
    total = add(*(piece.factor * substitute(piece.analytic, {X: image}) for piece in pieces))
    assert len(pieces) == count
    assert proof.sample()(total - proof.claim).abs_upper() < 1e-50


def test_an_essential_singularity_has_no_pieces():
    proof = start("x**x*erf(x)", x="1/3")
    with pytest.raises(GiveUp, match="singular"):
        localised(proof, proof.claim, X, ZERO)


def test_a_dependency_respects_relations_among_radicals():
    proof = start("x", x="1/3")
    root, one, x = (proof.normal(proof.read(text)) for text in ("sqrt(x)", "1", "x"))
    first, second = last_dependency(proof.algebra, [{0: one, 1: root}, {0: root, 1: x}], proof.sample())
    assert is_nonzero(proof.sample()(second.term))
    assert not proof.normal(first.term + second.term * root.term)
    assert last_dependency(proof.algebra, [{0: one, 1: root}, {0: x, 1: root}], proof.sample()) is None


@pytest.mark.parametrize(("sign", "holds"), [(1, True), (-1, False)])
def test_only_a_true_lemma_becomes_a_rewrite(sign, holds):
    proof = start("erf(x)", x="1/3")
    proof.memo["equations only"] = True
    assert cite(proof, erf(T) + sign * erf(-T), {T: X}, [erf(T)]) is holds
    assert proof.is_rewritten(erf(X)) is holds


def test_a_lemma_is_not_continued_across_a_cut():
    claim = "hyper((a, b), (a + b + 1/2,), 4*x*(1 - x)) == hyper((2*a, 2*b), (a + b + 1/2,), x)"
    proof = start(claim, a="1/3", b="1/5", x="4/5")
    statement = substitute(
        proof.claim, {X: T, variable("a"): ONE / 3, variable("b"): constant(Fraction(1, 5))}
    )
    assert not cite(proof, statement, {T: X})
    assert not any(step["rule"] == "continuation" for step in proof.steps)


def test_a_kept_lemma_gives_the_same_certificate():
    claim = Claim(claim="polylog(2, x) + polylog(2, 1 - x) == pi**2/6 - log(x)*log(1 - x)", at={"x": "2/7"})
    first, second = decide(claim), decide(claim)
    assert first.verdict == "zero"
    assert first.certificate == second.certificate
