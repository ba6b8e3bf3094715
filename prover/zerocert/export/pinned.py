"""The search at the base point of the user's functions, where initial values are proved."""

from collections.abc import Iterable

from .definitions import solved
from .errors import NoProof
from .facts import Fact, nonzero, zero
from .laws import law
from .search import Search, Setting
from .strategy import Strategy
from .terms import ONE, Term, difference


class Pinned(Search):
    """The search at one point, where variables and calls have known values."""

    def __init__(
        self,
        setting: Setting,
        strategy: Strategy,
        facts: Iterable[Fact],
        values: dict[Term, Term],
        nulls: dict[Term, Term],
    ) -> None:
        super().__init__(setting, strategy, facts)
        self._values, self._nulls = values, nulls
        for atom in values:
            if atom.op == "Var":
                self._pin(atom)

    def _pin(self, atom: Term) -> None:
        value = self._values[atom]
        null = atom - value if self.known.evident(zero(atom - value)) else difference(atom, value)
        self.solve(atom, value, ONE, null)

    def introduce_call(self, atom: Term) -> None:
        if atom in self._values:
            self._pin(atom)
            return
        for other in (*self._values, *self.ledger.generators):
            same = other.op == "App" and (other.label, other.number) == (atom.label, atom.number)
            if same and self.ledger.equal(atom.args[0], other.args[0]):
                self.rewrite(law("SameCall", atom.label, atom.number, atom.args[0], other.args[0]))
                return
        if atom in self._nulls:
            solve_for(self, atom, self._nulls[atom])
        elif self.setting.may_assume:
            self.ledger.declare(atom)
        else:
            raise NoProof(f"the hypotheses on {atom.label} could not be shown to hold at the point")


def solve_for(search: Search, atom: Term, null: Term) -> None:
    found = solved(null, atom)
    if found is None:
        raise NoProof(f"the equation of {atom.label} cannot be solved for its highest derivative")
    value, lead = found
    for factor in search.factors.of(lead).numerator():
        search.require(nonzero(factor))
    search.solve(atom, value, lead, null)
