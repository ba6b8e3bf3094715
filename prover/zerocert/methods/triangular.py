"""The triangular method: Shackell's chain of ideals, with Ritt's reduction in place of Gröbner bases.

A triangular set of polynomials that look zero is enlarged until it reduces the term, and the derivative of
each member, to 0. The members then satisfy a linear system, and `separation` applies to all at once.
"""

from itertools import combinations_with_replacement

from zerocert_check.algebra import ONE, ZERO, Form
from zerocert_check.symbolic import Solution, SolutionDerivative
from zerocert_check.table.hypergeometric import Hyper
from zerocert_check.terms import Application, Term, Variable, add, multiply

from ..core.atoms import atoms_of, form_atoms, is_defined, level
from ..core.dependencies import first_dependency
from ..core.differential import derived, separate
from ..core.normalising import Operator, normalised
from ..core.outcomes import GiveUp
from ..core.polynomials import (
    cancelled,
    divide,
    factored,
    from_coefficients,
    numerator,
    quotient,
    single,
    split,
)
from ..core.proof import Proof
from ..core.zeros import looks_zero, prove_zero, reduced, vanishing_factor

MOST_MEMBERS = 40


class _Restart(Exception):
    """A relation was added to the kernel, so normal forms have changed."""


def prove(proof: Proof, term: Term) -> str:
    proof.used("triangular")
    by = main_variable(term)
    try:
        _first_integrals(proof, term, by)
        return _Chain(proof, by, term).prove()
    except _Restart:
        return prove_zero(proof, term)


def main_variable(term: Term) -> Variable:
    """The variable in which the term is expanded: one in the first argument of a defined function, if any."""
    atoms = atoms_of(term)
    first = {name for atom in atoms if is_defined(atom) for name in atom.children[0].variables}
    names = first or {name for atom in atoms for name in atom.variables}
    if not names:
        raise GiveUp("a constant could not be decided")
    return min(names, key=lambda name: (name.name != "x", name.name))


def _block(proof: Proof, atom: Term) -> object:
    """Atoms of one block are derivatives of one another, or solve one system at the same arguments."""
    if not isinstance(atom, Application) or not atom.children:
        return atom
    if isinstance(atom.function, SolutionDerivative):
        return proof.systems[atom.function.family.name], atom.children
    return type(atom.function), atom.function.name.partition("{")[0], atom.children[-1]


class _Chain:
    def __init__(self, proof: Proof, by: Variable, term: Term) -> None:
        self.proof, self.algebra, self.by, self.term = proof, proof.algebra, by, term
        self.members: dict[Term, Form] = {}  # by leader
        self.top = _block(proof, self.leader(proof.normal(term)))

    def rank(self, atom: Term) -> tuple[object, ...]:
        function = atom.function if isinstance(atom, Application) else None
        place = atom.children[0].rank if atom.children else atom.rank
        if isinstance(function, SolutionDerivative):
            position = list(self.proof.systems).index(function.family.name)
            return self.by in atom.variables, level(atom), 1, place, position, sum(function.orders), atom.rank
        if isinstance(function, Hyper):  # each derivative raises the parameters
            first = float(self.proof.sample()(atom.children[0]).real.mid())
            return self.by in atom.variables, level(atom), 0, atom.children[-1].rank, 0, first, atom.rank
        return self.by in atom.variables, level(atom), 0, (0, 0), 0, 0, atom.rank

    def leader(self, form: Form) -> Term:
        return max(form_atoms(self.algebra, numerator(form)), key=self.rank)

    def prove(self) -> str:
        for _ in range(MOST_MEMBERS):
            goals = [reduced(self.proof, self.term)]
            members = [self.members[leader] for leader in sorted(self.members, key=self.rank)]
            cofactors = []
            for index in range(len(members) + 1):
                goal = derived(self.proof, members[index - 1], self.by) if index else goals[0]
                multiples, rest = self.reduce(goal)
                if rest:
                    self.extend(rest)
                    break
                cofactors.append(
                    [multiples.get(leader, ZERO) for leader in sorted(self.members, key=self.rank)]
                )
            else:
                return self.conclude(members, cofactors[0], cofactors[1:])
        raise GiveUp(f"the chain of relations did not close within {MOST_MEMBERS} steps")

    def reduce(self, form: Form) -> tuple[dict[Term, Form], Form]:
        """The c and r of form = Σ c[leader]·member + r, with r of lower degree in each leader."""
        algebra, multiples = self.algebra, dict[Term, Form]()
        for _ in range(MOST_MEMBERS):
            before = form
            for leader in sorted(self.members, key=self.rank, reverse=True):
                if not form:
                    break
                top = algebra.coefficients(numerator(form), leader)
                bottom = algebra.coefficients(self.proof.normal(self.members[leader].term), leader)
                if len(top) >= len(bottom) > 1:
                    scale = quotient(algebra, form, numerator(form))
                    times, form = (
                        cancelled(
                            algebra, algebra.product(scale, algebra.normal(from_coefficients(part, leader)))
                        )
                        for part in divide(algebra, top, bottom)
                    )
                    multiples[leader] = algebra.sum([multiples.get(leader, ZERO), times])
            if form is before:
                return multiples, form
        raise GiveUp("a reduction did not end")

    def extend(self, rest: Form) -> None:
        """Add the factor of a remainder that vanishes; or its initial, if that vanishes too."""
        proof, algebra = self.proof, self.algebra
        member = single(vanishing_factor(proof, factored(algebra, numerator(rest))))
        leader = self.leader(member)
        initial = algebra.coefficients(member, leader)[-1]
        if looks_zero(proof, initial.term):
            self.extend(initial)
        elif any(_block(proof, atom) == self.top for atom in atoms_of(member.term)) or self.is_open(member):
            self.members[leader] = member
        else:
            learn(proof, member.term, leader)

    def is_open(self, member: Form) -> bool:
        """Whether it has a block that the chain is still about: then it is no simpler than the term."""
        blocks = {_block(self.proof, leader) for leader in self.members}
        return not self.members or any(_block(self.proof, atom) in blocks for atom in atoms_of(member.term))

    def conclude(self, members: list[Form], goal: list[Form], matrix: list[list[Form]]) -> str:
        rows: list[list[Operator]] = [
            [
                [entry.scaled(-1), ONE] if i == j else [entry.scaled(-1)] * bool(entry)
                for j, entry in enumerate(row)
            ]
            for i, row in enumerate(matrix)
        ]
        zeros = [member.term for member in members]
        if self.term in zeros:
            order = sorted(range(len(zeros)), key=lambda k: zeros[k] is not self.term)
            zeros, rows = [zeros[k] for k in order], [[rows[i][k] for k in order] for i in order]
        else:
            first = [[ONE], *([entry.scaled(-1)] * bool(entry) for entry in goal)]
            zeros, rows = [self.term, *zeros], [first, *([[], *row] for row in rows)]
        return separate(self.proof, self.by, zeros, normalised(self.proof, self.by, rows))


def learn(proof: Proof, zero: Term, leader: Term) -> None:
    """Prove a simpler zero on its own, and let the kernel reduce by it from now on."""
    step = prove_zero(proof, zero)
    if proof.normal(zero):
        proof.add("ritt", zero=zero, using=[{"fact": step}], rewrite=leader)
    raise _Restart


def _first_integrals(proof: Proof, term: Term, by: Variable) -> None:
    """Quadratic first integrals, such as sn² + cn², keep the chain short. Look for them once in each block."""
    searched: set[object] = proof.memo.setdefault("first integrals", set())
    for atom in atoms_of(term):
        function = atom.function
        if (
            isinstance(function, SolutionDerivative)
            and not function.family.slopes
            and _block(proof, atom) not in searched
        ):
            system = proof.systems[function.family.name]
            states = [_state(s, k, atom) for s in system.solutions for k in range(len(system.jets(s)) - 1)]
            along = (
                by
                if by in atom.children[0].variables
                else min(atom.children[0].variables, key=lambda v: v.name, default=None)
            )
            if 1 < len(system.solutions) <= len(states) <= 6 and along is not None:
                _first_integral(proof, states, along)
            searched.add(_block(proof, atom))


def _state(solution: Solution, order: int, like: Application) -> Term:
    return solution.member((order, *[0] * (len(like.children) - 1)))(*like.children)


def _first_integral(proof: Proof, states: list[Term], by: Variable) -> None:
    algebra = proof.algebra
    states = [state for state in states if not proof.is_rewritten(state)]
    monomials = [
        *states,
        *(
            multiply(u, v)
            for u, v in combinations_with_replacement(states, 2)
            if u is not v or not proof.degree(u)
        ),
    ]
    slopes = [derived(proof, reduced(proof, monomial), by) for monomial in monomials]
    below = {factor: None for slope in slopes for factor in slope.factors}
    common = Form(
        ONE.scale, {f: -n for f in below if (n := min(slope.factors.get(f, 0) for slope in slopes)) < 0}
    )
    vectors = [
        split(algebra, algebra.product(slope, common), lambda atom: by in atom.variables) for slope in slopes
    ]
    if found := first_dependency(algebra, vectors):
        integral = add(*(c.term * monomial for c, monomial in zip(found, monomials, strict=False) if c))
        zero = numerator(reduced(proof, integral - proof.expansion(by).of(integral).at(0).term)).term
        present = [state for state in states if state in atoms_of(zero)]
        if present:
            step = separate(proof, by, [zero], [[[ZERO.term, ONE.term]]])
            proof.add("ritt", zero=zero, using=[{"fact": step}], rewrite=present[-1])
            raise _Restart
