"""A polynomial in independent atoms is zero when its coefficients, which are constants, are."""

from zerocert_check.terms import Term

from ..core.outcomes import GiveUp
from ..core.polynomials import split
from ..core.proof import Proof
from ..core.zeros import looks_zero, prove_zero


def prove(proof: Proof, term: Term) -> str:
    algebra = proof.algebra
    parts = split(algebra, proof.normal(term), lambda atom: bool(atom.variables))
    if not all(looks_zero(proof, part.term) for part in parts.values()):
        raise GiveUp("a relation among its functions was not found")
    using = [
        {"fact": prove_zero(proof, part.term), "cofactor": algebra.reduce({packed: 1}).term}
        for packed, part in sorted(parts.items(), key=lambda pair: pair[1].term.rank)
    ]
    return proof.add("ritt", zero=term, using=using)
