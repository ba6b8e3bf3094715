"""The linear differential system of a polynomial in special functions, and the proof that it gives.

The unknowns are g_0, the polynomial, and g_(j+1), the numerator of θ·g_j, up to the first that depends on
the earlier ones. That is the scalar equation in companion form. In this form the kernel, which has no gcd,
differentiates only once, and only polynomials that are cancelled already.
"""

from zerocert_check.algebra import ONE, Factor, Form
from zerocert_check.table.lambert import lambert
from zerocert_check.terms import ZERO, Application, Term, Variable, add, derivative, multiply

from ..core.atoms import atoms_of, form_atoms, is_elementary
from ..core.dependencies import last_dependency
from ..core.differential import separate
from ..core.outcomes import GiveUp
from ..core.polynomials import cancelled, cleared, factored, quotient, single, split
from ..core.proof import Proof
from ..core.zeros import prove_zero, reduced, relate_all

HIGHEST_ORDER = 16


def prove_at_point(proof: Proof, term: Term, by: Variable) -> str:
    """Prove the term zero by its equation in one variable, and its series at the proof's own point."""
    proof.used("linear")
    if not reduced(proof, term):
        return proof.add("ritt", zero=term)
    system = _System(proof, term, by)
    while not system.is_closed():
        system.extend()
    try:
        step = separate(proof, by, system.zeros, system.padded_rows(), system.using)
    except RecursionError as problem:
        # At m = 0 the derivative of an elliptic integral in m has a pole, so each coefficient needs itself.
        raise GiveUp("a function has no series in this variable at the point") from problem
    if system.zeros[0] is term:
        return step
    return proof.add("gcd", zero=term, divisor=step, cofactor=system.cofactor)


class _System:
    def __init__(self, proof: Proof, term: Term, by: Variable) -> None:
        self.proof, self.algebra, self.by = proof, proof.algebra, by
        self.rows: list[dict[int, list[Term]]] = []  # each has an operator for some of the zeros
        self.using: list[list[dict[str, object]] | None] = []
        self.inner: set[Term] = set()  # special functions that count as coefficients
        rest, first = self._parted(term)
        self.cofactor, self.zeros = rest.term, [self._collected(first)]

    def _is_unknown(self, atom: Term) -> bool:
        return self.by in atom.variables and not is_elementary(atom) and atom not in self.inner

    def _note_coefficients(self, form: Form) -> None:
        """A function in a denominator or an argument is not linear, and nor is Lambert's."""
        atoms = form_atoms(self.algebra, form)
        below = Form(ONE.scale, {factor: n for factor, n in form.factors.items() if n < 0})
        nested = [part for atom in atoms for argument in atom.children for part in atoms_of(argument)]
        nonlinear = [atom for atom in atoms if isinstance(atom, Application) and atom.function is lambert]
        self.inner.update(filter(self._is_unknown, [*form_atoms(self.algebra, below), *nested, *nonlinear]))

    def _parted(self, term: Term) -> tuple[Form, Form]:
        """The term as a coefficient times a polynomial in the special functions."""
        form = cancelled(self.algebra, reduced(self.proof, term))
        self._note_coefficients(form)
        kept = {
            factor: n
            for factor, n in form.numerator().items()
            if any(map(self._is_unknown, form_atoms(self.algebra, single(factor))))
        }
        if not kept:
            raise GiveUp("its functions satisfy no linear differential equation")
        return quotient(self.algebra, form, Form(ONE.scale, kept)), Form(ONE.scale, kept)

    def _collected(self, form: Form) -> Term:
        """The polynomial with factored coefficients, so that its derivative is cheap to normalise."""
        parts = split(self.algebra, form, self._is_unknown)
        return add(*(self._monomial(packed) * self._factored(part) for packed, part in parts.items()))

    def _factored(self, form: Form) -> Term:
        form = factored(self.algebra, form)
        return multiply(form.scale, *(self._gathered(factor) ** n for factor, n in form.factors.items()))

    def _gathered(self, factor: Factor) -> Term:
        parts = split(self.algebra, single(factor), lambda atom: self.by in atom.variables)
        return add(*(self._monomial(packed) * part.term for packed, part in parts.items()))

    def _monomial(self, packed: int) -> Term:
        return self.algebra.reduce({packed: 1}).term

    def is_closed(self) -> bool:
        """Add the last row, if the derivative of the last zero depends on the zeros, up to an elementary term."""
        proof, slope = self.proof, derivative(self.zeros[-1], self.by)
        relate_all(proof, slope)
        form = cancelled(self.algebra, reduced(proof, slope))
        self._note_coefficients(form)
        vectors = [split(self.algebra, f, self._is_unknown) for f in (*map(proof.normal, self.zeros), form)]
        if not self.inner:
            vectors = [{packed: c for packed, c in vector.items() if packed} for vector in vectors]
        found = last_dependency(self.algebra, vectors, proof.sample(4 * proof.effort.bits))
        if found is None:
            return False
        *lower, leading = map(self._factored, found)
        self.rows.append({j: [c] for j, c in enumerate(lower)})
        self.rows[-1][len(lower) - 1].append(leading)
        rest = add(leading * slope, *(c * zero for c, zero in zip(lower, self.zeros, strict=True)))
        parts = split(self.algebra, reduced(proof, rest), self._is_unknown).items()
        using: list[dict[str, object]] = [
            {"fact": prove_zero(proof, part.term), "cofactor": self._monomial(packed)}
            for packed, part in parts
        ]
        self.using.append(using or None)
        return True

    def extend(self) -> None:
        """Add a zero, scaled by a power of x − x0 so that θ of the last one is a unit times it."""
        if len(self.zeros) >= HIGHEST_ORDER:
            raise GiveUp(f"it satisfies no linear equation of order up to {HIGHEST_ORDER}")
        proof, step = self.proof, self.by - self.proof.point[self.by]
        scale, polynomial = self._parted(derivative(self.zeros[-1], self.by))
        series = proof.expansion(self.by)
        shift = 1 + sum(n * series.of(factor.term).valuation() for factor, n in scale.factors.items())
        unit = quotient(self.algebra, scale, proof.normal(step**shift))
        below, above = (form.term for form in cleared(self.algebra, [ONE, unit]))
        last = len(self.zeros) - 1
        self.rows.append({last: [ZERO, below], last + 1: [-above]})
        self.using.append(None)
        self.zeros.append(self._collected(polynomial) * step**shift if shift else self._collected(polynomial))

    def padded_rows(self) -> list[list[list[Term]]]:
        return [[row.get(j, []) for j in range(len(self.zeros))] for row in self.rows]
