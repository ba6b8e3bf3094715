"""Which atoms a term has, and of what kind they are."""

from collections.abc import Iterable
from weakref import WeakKeyDictionary

from zerocert_check import polynomial
from zerocert_check.algebra import Algebra, Form
from zerocert_check.symbolic import Derivative, SolutionDerivative
from zerocert_check.table.elementary import Root, exp, log
from zerocert_check.terms import Application, Term, is_guard, subterms

_levels: WeakKeyDictionary[Term, int] = WeakKeyDictionary()


def value_parts(term: Term) -> tuple[Term, ...]:
    """The parts on which the value of a term depends."""
    if isinstance(term, Application) and term.body is not None:
        return (term.body,)
    return () if term.plain or is_guard(term) else term.children


def is_atom(term: Term) -> bool:
    return isinstance(term, Application) and bool(term.children) and term.body is None


def atoms_of(term: Term) -> list[Application]:
    """The atoms with arguments on which a term depends, each after those inside it."""
    return [part for part in subterms(term, value_parts) if isinstance(part, Application) and is_atom(part)]


def form_atoms(algebra: Algebra, form: Form) -> list[Term]:
    """The variables, constants and atoms in which a normal form is a rational function."""
    indices = {index for factor in form.factors for index in polynomial.variables(factor.expanded)}
    return sorted((algebra.atoms[index] for index in indices), key=height)


def level(term: Term) -> int:
    """How many atoms are nested in one another."""
    if term.plain:
        return 0
    if term not in _levels:
        _levels[term] = is_atom(term) + max(map(level, value_parts(term)), default=0)
    return _levels[term]


def height(term: Term) -> tuple[int, tuple[int, int]]:
    """A total order in which an atom comes after all that is in its arguments."""
    return level(term), term.rank


def is_elementary(atom: Term) -> bool:
    if not isinstance(atom, Application) or not atom.children:
        return True
    return atom.function in (exp, log) or isinstance(atom.function, Root)


def is_symbolic(atom: Term) -> bool:
    """Whether the atom is an arbitrary or a defined function."""
    return isinstance(atom, Application) and isinstance(atom.function, Derivative)


def is_defined(atom: Term) -> bool:
    return isinstance(atom, Application) and isinstance(atom.function, SolutionDerivative)


def has_defined(term: Term) -> bool:
    return any(map(is_defined, atoms_of(term)))


def size(forms: Form | Iterable[Form]) -> int:
    """The number of terms in all factors."""
    every = [forms] if isinstance(forms, Form) else forms
    return sum(len(factor.expanded) for form in every for factor in form.factors)
