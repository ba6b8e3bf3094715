"""The relations among exponentials, logarithms and roots, as rewrites in the kernel.

By the structure theorem of Risch, every algebraic relation among them comes from a linear relation, over Q,
among their logarithms. The atoms are taken from the innermost outward, and each is compared with those before.
"""

from math import lcm
from typing import TYPE_CHECKING

from flint import acb, fmpz

from zerocert_check.errors import Rejected
from zerocert_check.table.elementary import QUARTER_TURN, I, Root, acos, asin, atan, exp, log, sin
from zerocert_check.terms import (
    Application,
    Constant,
    Function,
    Term,
    add,
    constant,
    multiply,
    substitute,
    subterms,
)

from . import zeros
from .atoms import atoms_of, is_defined, is_elementary, level
from .balls import magnitude
from .lattice import Lattice, Relation
from .outcomes import GiveUp
from .polynomials import factored

if TYPE_CHECKING:
    from .proof import Proof


def logarithm(atom: Application) -> Term:
    """The w of exp(w), log(u)/d for a root, and a logarithm itself."""
    if isinstance(atom.function, Root):
        return log(atom.children[0]) / atom.function.degree
    return atom.children[0] if atom.function is exp else atom


class Relations:
    def __init__(self, proof: "Proof") -> None:
        self.proof = proof
        self._seen: set[Term] = set()
        self._kept: dict[Function, list[Application]] = {}  # the atoms that equal no earlier one
        # One lattice has the logarithms that the atoms name. The other also has those of the irreducible
        # factors of radicands, which show when a product of roots is rational.
        self._logarithms, self._radicals = Lattice(proof.effort.bits), Lattice(proof.effort.bits)
        self._waiting = {self._logarithms: [QUARTER_TURN], self._radicals: [QUARTER_TURN]}
        self._postponed: list[tuple[Term, Relation]] = []

    def relate(self, term: Term) -> None:
        """Add the rewrites that relate the atoms of the term to one another, and to all earlier ones."""
        while new := [atom for atom in atoms_of(term) if atom not in self._seen]:
            for atom in sorted(new, key=self._order):
                if atom not in self._seen:
                    self._seen.add(atom)
                    self._relate_atom(atom)

    def _order(self, atom: Application) -> tuple[object, ...]:
        """Simple atoms first, and small exponents first, so that others become their powers."""
        if atom.function is exp:
            value = self.proof.sample()(atom.children[0])
            return (
                level(atom),
                1,
                bool(atom.variables),
                float(value.abs_upper()) if value.is_finite() else 0.0,
                atom.rank,
            )
        degree = atom.function.degree if isinstance(atom.function, Root) else 0
        return level(atom), 0, len(atom.variables), sum(1 for _ in subterms(atom)), -degree, atom.rank

    def _relate_atom(self, atom: Application) -> None:
        try:
            if self.proof.is_rewritten(atom) or self._is_congruent(atom):
                return
            self._kept.setdefault(atom.function, []).append(atom)
            if is_defined(atom):
                from ..definitions.rewriting import apply_definition

                apply_definition(self.proof, atom)
            elif atom.function is exp:
                self._relate_exponential(atom)
            elif atom.function is log:
                self._relate_logarithm(atom)
            elif is_elementary(atom):
                self._relate_root(atom)
        except (GiveUp, Rejected):
            pass  # a relation that the numbers suggest and the kernel does not accept is simply not used

    def _is_congruent(self, atom: Application) -> bool:
        """Rewrite the atom as an earlier one with equal arguments, or as one with plainer arguments."""
        proof, sample = self.proof, self.proof.sample()
        if isinstance(atom.function, Root) and (plainer := _without_inverses(atom)) is not atom:
            self.relate(plainer)
            if isinstance(plainer, Application) and self._congruence(atom, plainer):
                return True
        for other in self._kept.get(atom.function, ()):
            pairs = list(zip(atom.children, other.children, strict=True))
            if all(u is v or (sample(u).is_finite() and sample(u).overlaps(sample(v))) for u, v in pairs):
                return self._congruence(atom, other)
        if is_elementary(atom):
            return False
        forms = [proof.normal(argument) for argument in atom.children]
        pairs = list(zip(atom.children, (form.term for form in forms), strict=True))
        literal = atom.function(
            *(v if isinstance(v, Constant) or level(v) < level(u) else u for u, v in pairs)
        )
        if literal is atom:
            return False
        self.relate(literal)
        return self._congruence(atom, literal)

    def _congruence(self, atom: Application, other: Application) -> bool:
        try:
            known = zeros.known(
                self.proof, [u - v for u, v in zip(atom.children, other.children, strict=True)]
            )
        except GiveUp:
            return False
        self.proof.add("congruence", left=atom, right=other, known=known, rewrite=atom)
        return True

    def _add(self, lattice: Lattice, w: Term) -> Relation | None:
        """Numbers wait outside a lattice until an atom needs it, since many claims need only one, or none."""
        waiting, sample = self._waiting[lattice], self.proof.sample()
        while waiting:
            earlier = waiting.pop(0)
            relation = None if earlier in lattice else lattice.add(earlier, sample(earlier))
            is_logarithm = isinstance(earlier, Application) and earlier.function is log
            if relation and is_logarithm and lattice is self._logarithms:
                self._postponed.append((earlier, relation))
        return None if w in lattice else lattice.add(w, sample(w))

    def _relate_exponential(self, atom: Application) -> None:
        w = atom.children[0]
        relation = self._add(self._logarithms, w)
        self._waiting[self._radicals].append(w)
        if relation is None:
            return
        total = add(*(n * part for part, n in relation.items()))
        if self.proof.normal(total):
            self._prove_postponed()
        if self.proof.normal(total) and self._visible_power(relation):
            self._from_product(relation, "product", atom)
        else:
            known = zeros.known(self.proof, [total])
            self.proof.add("exponential", exponents=relation, known=known, concludes="product", rewrite=atom)

    def _relate_logarithm(self, atom: Application) -> None:
        relation = self._add(self._logarithms, atom)
        if any(earlier is atom for earlier, _ in self._postponed):
            self._prove_postponed(atom)
        elif relation is not None:
            self._from_product(relation, "sum", atom)

    def _prove_postponed(self, only: Term | None = None) -> None:
        """The logarithm of a radicand is rewritten only when something turns out to need it."""
        due = [pair for pair in self._postponed if only in (None, pair[0])]
        self._postponed = [pair for pair in self._postponed if pair not in due]
        for atom, relation in due:
            self._seen.add(atom)
            self._from_product(relation, "sum", atom)

    def _relate_root(self, atom: Application) -> None:
        w, radicand = logarithm(atom), atom.children[0]
        self._waiting[self._logarithms] += [log(radicand), w]
        self._waiting[self._radicals] += [log(factor) for factor in self._irreducible_factors(radicand)]
        relation = self._add(self._radicals, w)
        if relation is not None and relation[w] < self.proof.degree(atom):
            self._from_product(relation, "product", atom)

    def _irreducible_factors(self, radicand: Term) -> list[Term]:
        """Each is turned by a power of i to lie well away from the cut."""
        proof = self.proof
        form = factored(proof.algebra, proof.normal(radicand))
        whole = fmpz(form.scale.numerator * form.scale.denominator)
        found: list[Term] = [constant(int(prime)) for prime, _ in whole.factor_smooth(20)]
        for factor in sorted(form.factors, key=lambda factor: factor.term.rank):
            value = proof.sample()(factor.term)
            generated = factor.term is I or (factor.never_zero and bool(factor.term.children))
            if generated or not value.is_finite():
                continue
            if magnitude(value) > 4 - proof.effort.offset or proof.excludes_zero(factor.term):
                found.append(_turn(value) * factor.term)
        return found

    def _visible_power(self, relation: Relation) -> bool:
        return not self.proof.normal(_product(relation) ** _root_degree(relation) - 1)

    def _from_product(self, relation: Relation, concludes: str, atom: Term) -> None:
        power = _root_degree(relation)
        known = zeros.known(self.proof, [_product(relation) ** power - 1])
        self.proof.add(
            "exponential", exponents=relation, power=power, known=known, concludes=concludes, rewrite=atom
        )


def _without_inverses(term: Term) -> Term:
    """A guess at an equal term, without the sin(asin(u)) that elliptic integrals bring, and that would swell."""
    images: dict[Term, Term] = {}
    for angle in subterms(term):
        if isinstance(angle, Application) and angle.function in (asin, acos, atan):
            u = angle.children[0]
            if angle.function is asin:
                images[sin(angle)] = u
            elif angle.function is acos:
                images[sin(angle) ** 2] = 1 - u**2
            else:
                images |= {sin(angle) ** 2: u**2 / (1 + u**2), sin(2 * angle): 2 * u / (1 + u**2)}
    return substitute(term, images) if images else term


def _turn(value: acb) -> Term:
    real, imag = value.real.mid(), value.imag.mid()
    if 4 * abs(real) >= abs(imag):
        return constant(1 if real > 0 else -1)
    return -I if imag > 0 else I


def _product(relation: Relation) -> Term:
    return multiply(*(exp(w) ** n for w, n in relation.items()))


def _root_degree(relation: Relation) -> int:
    """A power that frees the product of the roots in it."""
    bodies = [exp(w).body for w in relation]
    roots = [body.function for body in bodies if isinstance(body, Application)]
    return lcm(*(function.degree for function in roots if isinstance(function, Root)))
