"""Using stored identities in a proof.

If the claim is an instance of one, that settles it. Otherwise instances are sought that relate the claim's
special functions to one another, perhaps by way of a few others, and each becomes a rewrite. The methods then
prove what is left.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from zerocert_check.algebra import Form
from zerocert_check.document import Document, digest
from zerocert_check.errors import CheckError, Rejected
from zerocert_check.grammar import parse
from zerocert_check.scope import Scope, constant_term
from zerocert_check.statement import Statement
from zerocert_check.terms import Application, Term, substitute, variable

from .archive.matching import Exhausted, Images, Matcher, Pattern, applications
from .core.atoms import atoms_of, form_atoms, height, is_elementary
from .core.continuation import find_path
from .core.outcomes import BadClaim, GiveUp
from .core.proof import Proof
from .core.zeros import prove_zero, simplified

STEPS = 1_500  # of matching, for each of the two searches
DETOUR = 2  # applications that the claim does not have, in one chain of instances
_UNUSABLE = (CheckError, GiveUp, BadClaim)


class Instance(NamedTuple):
    pattern: Pattern
    images: Images
    zero: Term
    special: frozenset[Application]
    """Its special functions, by their representatives."""


def cite(proof: Proof, lemmas: Sequence[Document]) -> None:
    """Add the steps by which some of the lemmas help to prove the claim zero. There may be none.

    The proof's library must hold the lemmas, and its functions must have been defined.
    """
    with suppress(Exhausted):
        if _settle(proof, _search(proof, lemmas)):
            return
    # A step cannot be taken back, and a chain may turn out to lead nowhere. So a copy goes first.
    trial = Proof(proof.document, proof.library, proof.effort, proof.method)
    trial.replay(proof.steps)
    if _relate(trial, _search(trial, lemmas)):
        _relate(proof, _search(proof, lemmas))


def _search(proof: Proof, lemmas: Sequence[Document]) -> "_Search":
    return _Search(proof.claim, [pattern for lemma in lemmas if (pattern := _pattern(proof, lemma))])


def _relate(proof: Proof, search: "_Search") -> bool:
    """Rewrite by chains of instances. Return whether that has eliminated a special function of the claim."""
    wanted: list[Term] = []
    with suppress(Exhausted, *_UNUSABLE):
        for chain in search.chains():
            if not wanted:
                atoms = form_atoms(proof.algebra, simplified(proof, proof.claim))
                wanted = [atom for atom in atoms if not (is_elementary(atom) or proof.degree(atom))]
            with suppress(*_UNUSABLE):
                for instance in chain:
                    _rewrite_by(proof, search, instance)
            if not simplified(proof, proof.claim):
                return True
    return any(map(proof.degree, wanted))


def _pattern(proof: Proof, lemma: Document) -> Pattern | None:
    """The lemma's claim in the functions of this proof, if the `lemma` rule could take it."""
    if lemma.get("verdict") != "zero" or lemma.get("instance"):
        return None
    try:
        statement = Statement(lemma)
        if statement.where_text not in ([], proof.statement.where_text):
            return None
        names = {name: variable(f"?{name}") for name in sorted(statement.at)}
        functions = {name: f for name, f in proof.scope.functions.items() if name in statement.functions}
        zero = Scope(names, functions).difference(statement.claim)
    except CheckError:
        return None
    return Pattern(digest(lemma), lemma, zero, {n: v for n, v in names.items() if v in zero.variables})


def _special(term: Term) -> list[Application]:
    """The applications of functions that are not elementary. A constant such as gamma(1/3) counts too."""

    def is_special(part: Application) -> bool:
        inside = {atom for argument in part.children for atom in atoms_of(argument)}
        return not all(is_elementary(atom) or atom in inside for atom in atoms_of(part))

    return [part for part in applications(term) if is_special(part)]


class _Search:
    def __init__(self, claim: Term, patterns: Sequence[Pattern]) -> None:
        self.claim, self.patterns = claim, patterns
        self.matcher = Matcher(claim, STEPS)
        self.own = self._special(claim)
        self._found: dict[tuple[str, Application | None], list[Instance]] = {}

    def _special(self, term: Term) -> frozenset[Application]:
        return frozenset(map(self.matcher.representative, _special(term)))

    def instances(self, pattern: Pattern, anchor: Application | None) -> Iterator[Instance]:
        for images in self.matcher.instances(pattern, anchor):
            try:
                zero = substitute(pattern.zero, images)
                if not self.matcher.form(zero) and self.matcher.form(self.claim):
                    continue
                instance = Instance(pattern, images, zero, self._special(zero))
            except Rejected:
                continue
            yield instance

    def about(self, anchor: Application) -> Iterator[Instance]:
        for pattern in self.patterns:
            if (pattern.hash, anchor) not in self._found:
                self._found[pattern.hash, anchor] = list(self.instances(pattern, anchor))
            yield from (found for found in self._found[pattern.hash, anchor] if anchor in found.special)

    def chains(self) -> Iterator[list[Instance]]:
        """Lists of instances from which all applications but the claim's can be eliminated, shortest first."""
        for detour in range(DETOUR + 1):
            for anchor in sorted(self.own, key=height, reverse=True):
                for first in self.about(anchor):
                    if (chain := self._completed([first], detour)) and len(chain) == detour + 1:
                        yield chain

    def _completed(self, chain: list[Instance], detour: int) -> list[Instance] | None:
        """One more instance for each foreign application. None may merely lead back, as an inverse does."""
        foreign = dict.fromkeys(
            term for link in chain for term in sorted(link.special - self.own, key=height)
        )
        if len(foreign) > detour:
            return None
        if len(foreign) < len(chain):
            return chain
        for following in self.about(list(foreign)[len(chain) - 1]):
            if all(following.special != link.special for link in chain):
                self.matcher.spend()
                if completed := self._completed([*chain, following], detour):
                    return completed
        return None


def _settle(proof: Proof, search: _Search) -> bool:
    """Prove the claim as a multiple of one instance."""
    matcher = search.matcher
    present = applications(proof.claim)
    for pattern in search.patterns:
        written = applications(pattern.zero)
        if not {term.function for term in written} <= {term.function for term in present}:
            continue
        # One application of the pattern must meet one of the claim: take the function with the fewest.
        options = [[term for term in present if term.function is wanted.function] for wanted in written]
        anchors: Sequence[Application | None] = min(options, key=len) if options else [None]
        for instance in (found for anchor in anchors for found in search.instances(pattern, anchor)):
            if instance.special <= search.own:
                with suppress(*_UNUSABLE):
                    cofactor = matcher.cofactor(proof.claim, instance.zero)
                    if cofactor is not None:
                        _conclude(proof, search, instance, cofactor)
                        return True
    return False


def _conclude(proof: Proof, search: _Search, instance: Instance, cofactor: Term) -> None:
    rule, fields = _citation(proof, instance)
    difference = proof.claim - cofactor * instance.zero
    if proof.normal(difference):
        _align(proof, search, instance)
        if simplified(proof, difference):
            raise GiveUp("the instance is not seen to be the claim")
    step = proof.add(rule, **fields)
    if instance.zero is not proof.claim:
        proof.add("ritt", zero=proof.claim, using=[{"fact": step, "cofactor": cofactor}])
    proof.used("lemma")


def _rewrite_by(proof: Proof, search: _Search, instance: Instance) -> None:
    """Cite the instance, unless it says nothing new, and have the kernel eliminate one of its atoms."""
    rule, fields = _citation(proof, instance)
    wanted = form_atoms(proof.algebra, simplified(proof, proof.claim))
    _align(proof, search, instance)
    form = simplified(proof, instance.zero)
    numerator = Form(form.scale, form.numerator())
    options = []
    for atom in form_atoms(proof.algebra, numerator):
        if not is_elementary(atom):
            *lower, initial = proof.algebra.coefficients(numerator, atom)
            divides = not all(map(is_elementary, form_atoms(proof.algebra, initial)))
            if any(lower) and not proof.degree(atom):
                options.append(((not atom.variables, divides, atom in wanted, len(lower)), atom))
    if options:
        proof.add(rule, **fields, rewrite=min(reversed(options), key=lambda option: option[0])[1])
        proof.used("lemma")


def _align(proof: Proof, search: _Search, instance: Instance) -> None:
    """Identify each `hyper` with the one that has the same parameters in another order."""
    for term in _special(instance.zero):
        other = search.matcher.representative(term)
        if term.body is None and simplified(proof, term - other) and not proof.degree(term):
            step = prove_zero(proof, term - other)
            if proof.normal(term - other):
                proof.add("ritt", zero=term - other, using=[{"fact": step}], rewrite=term)


def _citation(proof: Proof, instance: Instance) -> tuple[str, dict[str, object]]:
    """The rule and fields of the step: `lemma` at the lemma's own point, and `continuation` at any other."""
    pattern = instance.pattern
    point = {name: constant_term(parse(text)) for name, text in sorted(pattern.certificate["at"].items())}
    images = {
        name: instance.images[pattern.variables[name]] if name in pattern.variables else point[name]
        for name in point
    }
    fields: dict[str, object] = {
        "hash": pattern.hash,
        "substitution": {name: image for name, image in images.items() if image is not variable(name)}
        or None,
    }
    for image in images.values():
        proof.require_holomorphic(image)

    def stays(name: str) -> bool:
        must_be_real = proof.enclose_constant(point[name], proof.precision).is_real
        return proof.takes_value(images[name], point[name]) and (
            not must_be_real or proof.enclose(images[name]).is_real
        )

    if all(map(stays, point)):
        return "lemma", fields
    start = {variable(name): value for name, value in point.items()}
    zero = substitute(pattern.zero, {renamed: variable(name) for name, renamed in pattern.variables.items()})
    path = find_path(proof, zero, start, {variable(name): image for name, image in images.items()})
    return "continuation", fields | {"path": path or None}
