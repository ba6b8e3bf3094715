"""What the methods on towers have in common: the way in, and a tally of their work."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from typing import ClassVar, NamedTuple

from zerocert_check.errors import Unsupported
from zerocert_check.terms import Term

from ...core.atoms import form_atoms
from ...core.outcomes import LooksNonzero, OutOfClass
from ...core.printing import brief
from ...core.proof import Proof
from ...core.zeros import prove_zero
from .. import finish
from ..triangular import main_variable
from .germs import Germs
from .tower import Tower, apply_equations

LOOK_AHEAD = 64  # coefficients


class Prefix(NamedTuple):
    """How many coefficients of a zero were read, by the paper's final test and by the certificate."""

    paper: int | None
    certificate: int


@dataclass
class Tally:
    """What a method has done in one proof."""

    derivatives: int = 0
    prefixes: list[Prefix] = field(default_factory=list)


def tally(proof: Proof) -> Tally:
    found: Tally = proof.memo.setdefault(Tally, Tally())
    return found


class TowerMethod(ABC):
    name: ClassVar[str]

    @classmethod
    def prove(cls, proof: Proof, term: Term) -> str:
        """The method. Coefficients come back to it with one variable fewer, and numbers go to `auto`."""
        proof.used(cls.name)
        apply_equations(proof, term)
        form = proof.normal(term)
        if not form:
            return proof.add("ritt", zero=term)
        if proof.depth or not any(
            atom.variables and atom.children for atom in form_atoms(proof.algebra, form)
        ):
            proof.method, method = finish, proof.method
            try:
                return prove_zero(proof, term)
            finally:
                proof.method = method
        try:
            test = cls(Tower(proof, term, main_variable(form.term)))
        except Unsupported as problem:
            reason = f"the method `{cls.name}` cannot decide whether this is 0, as {problem.reason}"
            raise OutOfClass(f"{reason}: {brief(term)}") from problem
        test.require_class(is_claim=term is proof.claim)
        return test.conclude(term)

    def __init__(self, tower: Tower) -> None:
        self.tower, self.proof = tower, tower.proof
        self.germs, self.tally = Germs(tower), tally(tower.proof)
        self._has_looked_ahead = False

    def look_ahead(self) -> None:
        """Before the algebra gets costly, look further for a nonzero coefficient of the term, which costs less."""
        if not self._has_looked_ahead and not self.germs.vanishes_to(self.tower.goal.top, LOOK_AHEAD):
            raise self.differs()
        self._has_looked_ahead = True

    def differs(self) -> LooksNonzero:
        return LooksNonzero(f"the two sides differ, by the method `{self.name}`")

    @abstractmethod
    def require_class(self, *, is_claim: bool) -> None:
        """Raise `OutOfClass` if the method does not apply to the tower."""

    @abstractmethod
    def conclude(self, term: Term) -> str:
        """The step that shows the tower's term zero. Raises `LooksNonzero` if it is not."""
