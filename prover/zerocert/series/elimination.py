"""An algebraic differential equation for a term, by eliminating its atoms from its derivatives."""

from zerocert_check.algebra import ONE, Form
from zerocert_check.terms import Term, Variable, derivative, substitute, variable

from ..core.atoms import form_atoms, height, size
from ..core.differential import derived
from ..core.outcomes import GiveUp
from ..core.polynomials import Ring, factored, numerator, single
from ..core.proof import Proof
from ..core.zeros import looks_zero, reduced

HIGHEST_ORDER = 12


class Elimination:
    """`jets[k]` is a new variable that stands for the k-th derivative of the term."""

    def __init__(self, proof: Proof, term: Term, by: Variable) -> None:
        self.proof, self.algebra, self.by = proof, proof.algebra, by
        self.forms = [reduced(proof, term)]
        self.jets = [variable("#0")]

    def equation(self) -> tuple[Term, Term]:
        """An irreducible polynomial in the jets that looks zero, and its separant, which does not."""
        while (found := self._eliminate()) is None:
            if len(self.forms) > HIGHEST_ORDER:
                raise GiveUp(f"no equation of order up to {HIGHEST_ORDER} was found")
            self.forms.append(derived(self.proof, self.forms[-1], self.by))
            self.jets.append(variable(f"#{len(self.jets)}"))
        while True:
            leader = next(jet for jet in reversed(self.jets) if jet in found.term.variables)
            separant = self.algebra.normal(derivative(found.term, leader))
            lower = self._vanishing(separant)
            if lower is None:
                return found.term, separant.term
            found = lower

    def _is_eliminated(self, atom: Term) -> bool:
        return self.by in atom.variables and atom is not self.by

    def _vanishing(self, form: Form) -> Form | None:
        """The smallest irreducible factor that looks zero."""
        values = {jet: form.term for jet, form in zip(self.jets, self.forms, strict=True)}
        factors = sorted(map(single, factored(self.algebra, form).numerator()), key=size) if form else []
        return next((f for f in factors if looks_zero(self.proof, substitute(f.term, values))), None)

    def _eliminate(self) -> Form | None:
        algebra = self.algebra
        pairs = zip(self.jets, self.forms, strict=True)
        zeros = [numerator(algebra.normal(jet - form.term)) for jet, form in pairs]
        while atoms := [
            atom for zero in zeros for atom in form_atoms(algebra, zero) if self._is_eliminated(atom)
        ]:
            atom = max(atoms, key=lambda atom: (self.proof.degree(atom) > 1, height(atom)))
            having = [zero for zero in zeros if atom in form_atoms(algebra, zero)]
            zeros = [zero for zero in zeros if zero not in having]
            zeros += filter(None, map(self._vanishing, self._resultants(atom, having)))
        return min(
            (zero for zero in zeros if zero.term.variables.intersection(self.jets)), key=size, default=None
        )

    def _resultants(self, atom: Term, zeros: list[Form]) -> list[Form]:
        """Of each with the one of least degree, counting the atom's own relation if it is algebraic."""
        algebra, degree = self.algebra, self.proof.degree(atom)
        value = algebra.normal(algebra.relations[algebra.index(atom)][1]) if degree else ONE
        ring = Ring.of(algebra, [factor for form in (*zeros, value) for factor in form.factors])
        position = ring.atoms.index(atom)
        polynomials = [ring.product(zero.factors) for zero in zeros]
        if degree:
            below = ring.product({f: -n for f, n in value.factors.items() if n < 0}) * value.scale.denominator
            above = ring.product(value.numerator()) * value.scale.numerator
            polynomials.append(below * ring.context.gen(position) ** degree - above)
        pivot, *others = sorted(polynomials, key=lambda p: (p.degrees()[position], len(p)))
        return [ring.form(pivot.resultant(other, position)) for other in others]
