"""A term as a polynomial in finitely many generators, each with a derivative that is rational in them.

This is Shackell's ring of formal expressions, and a Pfaffian D-domain in van der Hoeven's words. Every
exponential, logarithm and root is a generator of its own: no structure theorem relates them.
"""

from collections.abc import Iterable
from typing import NamedTuple

import networkx

from zerocert_check.algebra import Form
from zerocert_check.terms import Application, Term, Variable, add, derivative, multiply

from ...core.atoms import atoms_of, form_atoms, is_defined, is_elementary, is_symbolic, level
from ...core.outcomes import GiveUp, OutOfClass
from ...core.polynomials import Ring, cancelled
from ...core.printing import brief, text
from ...core.proof import Proof
from ...core.zeros import relate_all
from .division import Polynomial, Relation, factors, generators, leader

MOST_GENERATORS = 150
FREE_DERIVATIVES = 6  # how many derivatives are kept of a function that satisfies no differential equation

Jets = list[int]  # an unknown function and its derivatives below the order of its equation
Block = list[Jets]  # the unknowns of one equation, or of a system that cannot be taken apart


class Quotient(NamedTuple):
    top: Polynomial
    bottom: Polynomial

    def lowest(self) -> "Quotient":
        common = self.top.gcd(self.bottom)
        return Quotient(self.top / common, self.bottom / common)


def apply_equations(proof: Proof, term: Term) -> None:
    """Let the kernel rewrite the term's defined and special functions by their equations."""
    proof.require_meromorphic(term)
    relate_all(proof, add(*(atom for atom in atoms_of(term) if not is_elementary(atom))))


def is_free(atom: Term) -> bool:
    """Whether the atom and its derivatives are algebraically independent, as Hölder showed of gamma."""
    if not isinstance(atom, Application):
        return True
    return atom.function.name == "polygamma" or (is_symbolic(atom) and not is_defined(atom))


class Tower:
    """The generators of one term, ranked so that each depends on lower ones and on its own block only.

    Whatever is free of the variable `by` is a constant, and ranks below all else.
    """

    def __init__(self, proof: Proof, term: Term, by: Variable) -> None:
        self.proof, self.by = proof, by
        form, slopes, values = _closure(proof, term, by)
        constants, blocks = _layout(proof, form, slopes, values, by)
        ascending = [*constants, *(atom for block in blocks for atom in _ranked(block))]
        self.atoms = ascending[::-1]
        self.moving = len(ascending) - len(constants)  # the generators below this index depend on `by`
        self._ring = Ring(proof.algebra, self.atoms)
        self.one: Polynomial = self._ring.context.constant(1)
        index = {atom: z for z, atom in enumerate(self.atoms)}
        self.blocks: list[Block] = [[[index[atom] for atom in jets] for jets in block] for block in blocks]
        self.slopes = {index[atom]: self._read(slope) for atom, slope in slopes.items()}
        self.goal = self._read(form)
        self.algebraic: dict[int, Relation] = {}  # the relations that the kernel applies by itself
        for atom, value in values.items():
            z, (top, bottom) = index[atom], self._read(value)
            polynomial = bottom * self.generator(z) ** proof.degree(atom) - top
            if leader(polynomial) == z:
                self.algebraic[z] = Relation(polynomial, None, self.one)
        for z in sorted(self.algebraic.keys() & self.slopes.keys(), reverse=True):
            self._regularise(z)

    def _read(self, form: Form) -> Quotient:
        top = self._ring.product(form.numerator()) * form.scale.numerator
        below = {factor: -n for factor, n in form.factors.items() if n < 0}
        return Quotient(top, self._ring.product(below) * form.scale.denominator)

    def _regularise(self, z: int) -> None:
        """Reducing by y = 1 + x·y² puts an x below the slope of y, which implicit differentiation does not."""
        polynomial = self.algebraic[z].polynomial
        separant = polynomial.derivative(z)
        if not self.is_unit(self.slopes[z].bottom) and self.is_unit(separant):
            top, bottom = self._derived(polynomial, skip=z)
            self.slopes[z] = Quotient(-top, bottom * separant).lowest()

    def generator(self, z: int) -> Polynomial:
        return self._ring.context.gen(z)

    def block(self, z: int) -> Block:
        return next(block for block in self.blocks if any(z in jets for jets in block))

    def jets(self, z: int) -> Jets:
        return next(jets for jets in self.block(z) if z in jets)

    def is_unit(self, polynomial: Polynomial) -> bool:
        """Whether it is seen not to vanish at the point."""
        return self.proof.excludes_zero(self.term(polynomial))

    def derivative(self, function: Quotient) -> Quotient:
        """Shackell's star derivative: the chain rule, with each equation put in for its highest derivative."""
        above, below = self._derived(function.top), self._derived(function.bottom)
        top = above.top * below.bottom * function.bottom - below.top * above.bottom * function.top
        return Quotient(top, above.bottom * below.bottom * function.bottom**2).lowest()

    def _derived(self, polynomial: Polynomial, skip: int | None = None) -> Quotient:
        top, bottom = 0 * self.one, self.one
        for z in (z for z in generators(polynomial) if z < self.moving and z != skip):
            if z not in self.slopes:
                raise GiveUp(f"more than {FREE_DERIVATIVES} derivatives lead to {brief(self.atoms[z])}")
            slope = self.slopes[z]
            common = bottom.gcd(slope.bottom)
            top = top * (slope.bottom / common) + polynomial.derivative(z) * slope.top * (bottom / common)
            bottom *= slope.bottom / common
        return Quotient(top, bottom)

    def prolonged(self, polynomial: Polynomial) -> list[Relation]:
        """The polynomial and its derivatives, up to the first in which its leader's equation is put in."""
        z, function = leader(polynomial), Quotient(polynomial, self.one)
        found, jets = [Relation(polynomial, z, self.one)], self.jets(z)
        for order in range(1, len(jets) - jets.index(z) + 1):
            function = self.derivative(function)
            found.append(Relation(function.top, z, function.bottom, order))
        return found

    def term(self, polynomial: Polynomial) -> Term:
        """The polynomial as a term, in factors, which keeps certificates short."""
        content, parts = factors(polynomial)
        return multiply(content, *(self._expanded(part) ** power for part, power in parts))

    def _expanded(self, polynomial: Polynomial) -> Term:
        present = generators(polynomial)
        return add(
            *(
                multiply(int(scale), *(self.atoms[z] ** int(powers[z]) for z in present if powers[z]))
                for powers, scale in polynomial.terms()
            )
        )


def _closure(proof: Proof, term: Term, by: Variable) -> tuple[Form, dict[Term, Form], dict[Term, Form]]:
    """The term's normal form; and the slopes and algebraic relations of all atoms to which it leads."""
    algebra = proof.algebra

    def normal(term: Term) -> Form:
        apply_equations(proof, term)
        return cancelled(algebra, proof.normal(term))

    while True:
        steps, form = len(proof.steps), normal(term)
        slopes: dict[Term, Form] = {}
        values: dict[Term, Form] = {}
        depths = dict.fromkeys([by, *form_atoms(algebra, form)], 0)
        waiting = list(depths)
        for atom in waiting:
            if by in atom.variables and depths[atom] < FREE_DERIVATIVES:
                slopes[atom] = normal(derivative(atom, by))
            if proof.degree(atom) > 1:
                values[atom] = normal(algebra.relations[algebra.index(atom)][1])
            for other in _neighbours(proof, atom, slopes, values):
                if other not in depths:
                    depths[other] = depths[atom] + 1 if is_free(other) and other.children else 0
                    waiting.append(other)
            if len(waiting) > MOST_GENERATORS:
                raise OutOfClass(f"the derivatives of its functions need over {MOST_GENERATORS} generators")
        # An equation that was applied on the way may have changed the forms that were taken before it.
        apply_equations(proof, add(*waiting))
        if steps == len(proof.steps):
            return form, slopes, values


def _neighbours(proof: Proof, atom: Term, *tables: dict[Term, Form]) -> list[Term]:
    return [other for table in tables if atom in table for other in form_atoms(proof.algebra, table[atom])]


def _simplicity(atom: Term) -> tuple[object, ...]:
    """exp(x) ranks below exp(2*x), and y below y(2*x): relations tend to give the latter in the former."""
    kind = 2 if is_defined(atom) else not is_elementary(atom)
    return bool(atom.children), kind, level(atom), len(atom.variables), len(text(atom)), text(atom)


def _layout(
    proof: Proof, form: Form, slopes: dict[Term, Form], values: dict[Term, Form], by: Variable
) -> tuple[list[Term], list[list[list[Term]]]]:
    """The constants and the blocks, each from the lowest up."""
    graph = networkx.DiGraph()
    graph.add_nodes_from([by, *form_atoms(proof.algebra, form)])
    for atom in [*slopes, *values]:
        graph.add_edges_from((other, atom) for other in _neighbours(proof, atom, slopes, values))
    parts = networkx.condensation(graph)
    members = {part: sorted(parts.nodes[part]["members"], key=_simplicity) for part in parts}

    def priority(part: int) -> tuple[object, ...]:
        atom = members[part][0]
        return by in atom.variables, bool(atom.variables), *_simplicity(atom)

    ordered = [members[part] for part in networkx.lexicographical_topological_sort(parts, key=priority)]
    constants = [atom for part in ordered for atom in part if by not in atom.variables]
    return constants, [_unknowns(proof, part, slopes) for part in ordered if by in part[0].variables]


def _unknowns(proof: Proof, atoms: list[Term], slopes: dict[Term, Form]) -> list[list[Term]]:
    """Split a block into functions: an atom follows another if it is that one's slope, times a lower factor."""
    following = {}
    for atom in (atom for atom in atoms if atom in slopes):
        inside = [(f, n) for f, n in slopes[atom].factors.items() if _meets(proof, f.term, atoms)]
        if len(inside) == 1 and inside[0][1] == 1 and inside[0][0].term in atoms:
            following[atom] = inside[0][0].term
    left = sorted(atoms, key=lambda atom: atom in following.values())
    unknowns = []
    while left:
        jets = [left.pop(0)]
        while following.get(jets[-1]) in left:
            jets.append(following[jets[-1]])
            left.remove(jets[-1])
        unknowns.append(jets)
    return sorted(unknowns, key=lambda jets: proof.degree(jets[-1]) > 1)


def _meets(proof: Proof, term: Term, atoms: Iterable[Term]) -> bool:
    return not set(form_atoms(proof.algebra, proof.normal(term))).isdisjoint(atoms)


def _ranked(block: list[list[Term]]) -> list[Term]:
    """From the lowest up, by the distance from the order of the equation: so a derivative ranks higher."""
    longest = max(map(len, block))
    return [jets[-distance] for distance in range(longest, 0, -1) for jets in block if len(jets) >= distance]
