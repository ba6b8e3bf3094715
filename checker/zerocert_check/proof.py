"""Checking a certificate: its steps in order, then that they reach its claim."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager

from . import theorem
from .document import FORMAT, Document, Theorem, digest, field, items
from .errors import CheckError, Rejected, Unreadable, require
from .kernel import Fact, Kernel, Library
from .limits import DEFAULT_LIMITS, Limits, metered, within
from .rules import RULES
from .rules.arbitrary import declare_instances


def check(
    certificate: Document, *, limits: Limits = DEFAULT_LIMITS, lemmas: Mapping[str, Document] | None = None
) -> Theorem:
    """Return the theorem that a certificate proves, or raise a `CheckError`.

    `lemmas` holds the certificates that it cites, by digest. They are checked too.
    """
    found = certificate.get("format") if isinstance(certificate, Mapping) else None
    if found != FORMAT:
        if isinstance(found, str) and found.startswith("zerocert/"):
            raise Unreadable(f"the format {found!a} is not {FORMAT}; a newer zerocert may read it")
        raise Unreadable(f"not a certificate: 'format' must be '{FORMAT}'")
    with metered(limits):
        if "equation" in certificate:
            require("claim" not in certificate, "a certificate has a claim or an equation, not both")
            from .algebraic import check as check_equation

            return check_equation(certificate)
        checker = ProofChecker(lemmas or {})
        if certificate.get("verdict") == "depends":
            return _depends(checker, certificate)
        return theorem.theorem(checker.prove(certificate), certificate["verdict"])


def cited(certificate: Document) -> list[str]:
    """The digests that a certificate cites, in its own steps or in the proofs inside them."""
    found: list[str] = []
    for step in items(certificate, "steps", dict):
        if step.get("rule") in ("lemma", "continuation") and "hash" in step:
            found.append(field(step, "hash", str))
        elif isinstance(step.get("proof"), dict):
            found += cited(step["proof"])
    return list(dict.fromkeys(found))


class ProofChecker:
    """Checks a proof and its lemmas, each once."""

    def __init__(self, certificates: Mapping[str, Document]) -> None:
        self.library = Library(certificates, self.prove_lemma)
        self._proved: dict[str, Kernel] = {}
        self._depth = 0

    def prove_lemma(self, document: Document) -> Kernel:
        require(document.get("format", FORMAT) == FORMAT and "equation" not in document, "not a lemma")
        name = digest(document)
        if name not in self._proved:
            self._depth = within("nesting", self._depth + 1)
            try:
                self._proved[name] = self.prove(document)
            finally:
                self._depth -= 1
        return self._proved[name]

    def prove(self, document: Document) -> Kernel:
        verdict, steps = field(document, "verdict", str), items(document, "steps", dict)
        require(verdict in ("zero", "nonzero"), f"the verdict {verdict!a} is not one that can be proved here")
        require(steps, "there are no steps")
        kernel = Kernel(document, self.library)
        declare_instances(kernel, fixed=verdict == "nonzero")
        for number, step in enumerate(steps, 1):
            with _naming(f"step {step.get('id', number)!a:.40} ({step.get('rule')!a:.40})"):
                run(kernel, step)
        if left := kernel.pending | kernel.unconfirmed:
            raise Rejected(f"no step shows that `where` clause {min(left) + 1} has exactly one solution")
        goal = Fact(kernel.claim, zero=verdict == "zero")
        require(
            goal in kernel.facts.values(),
            f"after step {steps[-1]['id']!a}: no step shows the claim {verdict}",
        )
        theorem.require_assumptions(kernel)
        return kernel


@contextmanager
def _naming(place: str) -> Iterator[None]:
    try:
        yield
    except CheckError as error:
        error.reason = f"{place}: {error.reason}"
        raise


def run(kernel: Kernel, step: Document) -> None:
    name, rule = field(step, "id", str), RULES.get(field(step, "rule", str))
    if rule is None:
        raise Rejected("there is no such rule")
    kernel.record(name, rule(kernel, step))
    if "rewrite" in step:
        kernel.rewrite(kernel.zero(name), kernel.term(step, "rewrite"))


def _depends(checker: ProofChecker, certificate: Document) -> Theorem:
    """The claim holds near one point and fails near another. Each case has the outer statement."""
    steps = items(certificate, "steps", dict)
    require(
        [step.get("rule") for step in steps] == ["case", "case"], "`depends` takes two steps of rule 'case'"
    )
    require(not certificate.get("at"), "`depends` has no point of its own")
    shared = {key: certificate.get(key, []) for key in ("claim", "where", "assume")}
    cases = []
    for step, verdict in zip(steps, ("zero", "nonzero"), strict=True):
        with _naming(f"the {verdict} case"):
            cases.append(checker.prove({**field(step, "proof", dict), **shared, "verdict": verdict}))
    holds, fails = cases
    scope = f"{theorem.scope(holds, 'zero')} but not {theorem.scope(fails, 'nonzero')}"
    if instances := items(fails.document, "instance", str):
        scope += theorem.one_line(f", with {', '.join(instances)}")
    return Theorem("depends", theorem.stated(holds, "zero"), scope)
