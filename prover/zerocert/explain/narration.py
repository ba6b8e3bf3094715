"""A proof replayed in the checker's kernel, which knows the formulas that its steps leave implicit."""

import json
import re
from collections.abc import Mapping

from zerocert_check import theorem
from zerocert_check.document import Document, digest, items
from zerocert_check.kernel import Kernel, Library
from zerocert_check.proof import ProofChecker, run
from zerocert_check.rules.arbitrary import declare_instances
from zerocert_check.terms import Application, Term, subterms, variable, with_body

from .notation import Notation, Paragraph, joined, listed, size
from .sentences import SENTENCES
from .telling import Step, Telling

_INTERVAL = re.compile(r"(?:-?[\d/]+ < )?\b[A-Za-z]\w* [<>] -?[\d/]+")
_MOST_DEFINITIONS = 10
_LARGEST_DEFINITION = 60  # operations


def narrate(
    certificate: Document, lemmas: Mapping[str, Document], names: Mapping[str, str]
) -> list[Paragraph]:
    """The paragraphs for a certificate that the checker has accepted."""
    notation = Notation(json.dumps([certificate, [lemma.get("claim") for lemma in lemmas.values()]]))
    notation.rename("_claim", "Delta")
    narrator = _Narrator(ProofChecker(lemmas).library, notation, names)
    if certificate["verdict"] == "depends":
        return notation.polished(narrator.cases(certificate))
    return notation.polished(narrator.proof(certificate, "Theorem.", 0, ""))


class _Narrator:
    def __init__(self, library: Library, notation: Notation, names: Mapping[str, str]) -> None:
        self.library, self.notation, self.names = library, notation, names
        self._told: dict[str, str] = {}  # for each inner proof, the step after which it stands

    def cases(self, certificate: Document) -> list[Paragraph]:
        words = f"Whether `{_equation(certificate['claim'])}` holds depends on the point."
        found = [Paragraph("Theorem.", words, is_statement=True)]
        shared = {key: certificate.get(key, []) for key in ("claim", "where", "assume")}
        for number, (step, verdict) in enumerate(
            zip(certificate["steps"], ("zero", "nonzero"), strict=True), 1
        ):
            self._told.clear()
            found += self.proof({**step["proof"], **shared, "verdict": verdict}, f"Case {number}.", 0, "")
        return found

    def proof(self, proof: Document, heading: str, depth: int, prefix: str) -> list[Paragraph]:
        """The steps of a lemma are numbered after the step that uses it, with that number as their `prefix`."""
        kernel = Kernel(proof, self.library)
        declare_instances(kernel, fixed=proof["verdict"] == "nonzero")
        telling = Telling(kernel, self.notation, self._citation)
        steps = []
        for index, step in enumerate(proof["steps"], 1):
            number = telling.numbers[step["id"]] = f"{prefix}{index}"
            run(kernel, {key: value for key, value in step.items() if key != "rewrite"})
            words = SENTENCES[step["rule"]](telling, step)
            if "rewrite" in step:
                words = telling.rewrite(step, words)
            steps.append(Paragraph(f"{number}.", telling.completed(step, words), depth))
            has_proof = step["rule"] in ("lemma", "continuation") and "hash" not in step
            if has_proof and self._told.setdefault(digest(step["proof"]), number) == number:
                steps += self.proof(step["proof"], "Lemma.", depth + 1, f"{number}.")
        opening = _definitions(telling) if telling.has_expanded else ""
        if any("_claim" in step.words for step in steps if step.depth == depth):
            opening = f"Write `_claim` for the left side minus the right. {opening}"
        return [
            Paragraph(heading, _statement(kernel, proof["verdict"]), depth, is_statement=not depth),
            Paragraph("Proof.", opening.strip(), depth),
            *steps,
        ]

    def _citation(self, step: Step) -> str:
        """How a sentence that uses a lemma begins."""
        if "hash" not in step:
            earlier = self._told.get(digest(step["proof"]))
            return f"By the lemma of step {earlier}" if earlier else "By the lemma below"
        hash = step["hash"]
        lemma = self.library.prove(self.library.certificates[hash])
        name = " ".join(self.names.get(hash, "").replace("`", "'").split())
        title = f"“{name}” ({hash[:12]})" if name else f"The stored identity {hash[:12]}"
        return f"{title} says that {_holds(lemma, 'zero')}. By this"


def _statement(kernel: Kernel, verdict: str) -> str:
    """The checker's theorem, with its formulas marked."""
    statement = kernel.statement
    instances = items(kernel.document, "instance", str) if verdict == "nonzero" else []
    given = [
        f"{verb} {listed(formulas)}."
        for verb, formulas in (
            ("Let", statement.where_text),
            ("Take", instances),
            ("Assume", statement.assume_text),
        )
        if formulas
    ]
    return " ".join([*given, *["Then"] * bool(given), f"{_holds(kernel, verdict)}."])


def _holds(kernel: Kernel, verdict: str) -> str:
    statement = kernel.statement
    scope = _INTERVAL.sub(r"`\g<0>`", theorem.scope(kernel, verdict))
    for name, value in statement.at_text.items():
        value = theorem.one_line(value)
        scope = re.sub(rf"\b{name} = {re.escape(value)}(?=,|$)", f"`{name} == {value}`", scope)
    outcome = "" if verdict == "zero" else "is not an identity" if statement.at else "is false"
    return " ".join(filter(None, (f"`{_equation(statement.claim_text)}`", outcome, scope)))


def _equation(claim: str) -> str:
    return claim if "==" in claim else f"{claim} == 0"


def _definitions(telling: Telling) -> str:
    """How the table writes the claim's functions in basic ones: for any arguments, if it has one formula."""
    found: dict[Term, Term] = {}
    for term in reversed(list(subterms(telling.kernel.claim, with_body))):
        if isinstance(term, Application) and term.body is not None and term.children:
            letters = ("a", "b", "c")[: len(term.children) - 1]
            if len(letters) + 1 == len(term.children):
                general = term.function(*map(variable, (*letters, "z")))
                term = term if general.body is None else general
            body = term.body
            if body is not None and size(body) <= _LARGEST_DEFINITION:
                found.setdefault(term, body)
    sides = ((telling.written(term), telling.written(body)) for term, body in found.items())
    equations = [f"`{left} == {right}`" for left, right in sides if left != right]
    if not equations:
        return ""
    more = ["so on"] * (len(equations) > _MOST_DEFINITIONS)
    return f"By the function table, {joined(equations[:_MOST_DEFINITIONS] + more)}."
