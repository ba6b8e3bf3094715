"""From the statement of a certificate to theorems in Coq.

The certificate's steps work in the complex numbers, so they are of no use here. It settles what to prove;
the real proof is found afresh, and Coq trusts neither.
"""

from collections.abc import Mapping
from typing import Any

from . import elementary, solutions, terms
from .errors import NotExported
from .project import CoqFile, Theorem
from .reading import Problem
from .source import HEADER, Writer

LONGEST_SOURCE = 600_000  # characters; Coq reads some 20,000 a second
_STATEMENT = ("claim", "where", "assume")


def translate(document: Mapping[str, Any]) -> CoqFile:
    """The file for a certificate that the checker has accepted."""
    if "equation" in document:
        raise NotExported("whether solutions are algebraic is not a claim about Coq's real numbers")
    if document["verdict"] == "depends":
        file = _both_halves(document)
    else:
        file = CoqFile(HEADER, (_theorem(document, true=document["verdict"] == "zero"),))
    if (length := len(file.source)) > LONGEST_SOURCE:
        raise NotExported(f"the proof has {length:,} characters, too many for Coq to read in reasonable time")
    return file


def _both_halves(document: Mapping[str, Any]) -> CoqFile:
    """Where the claim holds and where it fails. Often it is real at only one of the two points."""
    shared = {key: document.get(key, []) for key in _STATEMENT}
    theorems, reasons = [], {}
    for name, step in zip(("identity", "refutation"), document["steps"], strict=True):
        try:
            theorems.append(_theorem({**step["proof"], **shared}, true=name == "identity"))
        except NotExported as error:
            reasons[name] = str(error)
    if not theorems:
        raise NotExported("; ".join(dict.fromkeys(reasons.values())))
    omitted = (f"the {name} was not exported: {reason}" for name, reason in reasons.items())
    return CoqFile(HEADER, tuple(theorems), tuple(omitted))


def _theorem(document: Mapping[str, Any], *, true: bool) -> Theorem:
    try:
        problem = Problem(document)
        if terms.calls(problem.goal.left, problem.goal.right):
            return Writer(problem).solution(solutions.prove(problem, true=true))
        writer = Writer(problem)
        return (
            writer.identity(elementary.prove(problem))
            if true
            else writer.counterexample(elementary.refute(problem))
        )
    except RecursionError:
        raise NotExported("the formulas are nested too deeply") from None
