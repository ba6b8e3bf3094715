"""The shape of a row of the function table."""

from collections.abc import Callable, Mapping, Sequence

from ..boxes import Box
from ..errors import Unsupported
from ..region import Region
from ..terms import Application, Constant, Function, Term

TABLE: dict[tuple[str, int], Function] = {}


def integer(term: Term) -> int | None:
    """The value of a term that is written as an integer."""
    return term.value.numerator if isinstance(term, Constant) and term.value.denominator == 1 else None


class Builtin(Function):
    """A function of the table, entered there under its name and number of arguments.

    Each field is a function of the arguments, as terms or as boxes:

    - `body`: an equal term in simpler functions, or None where the application is an atom.
    - `partials`: the derivative in each argument, or None where it is not known.
    - `equations`: terms that are zero, by name.
    - `enclosure`: a box around the principal value of an atom.
    - `domain`: raises unless an atom is analytic on the boxes. An entire function has none.
    - `real`: whether the value is real on these real boxes, where the body hides that.
    """

    def __init__(
        self,
        name: str,
        arity: int,
        body: Callable[..., Term | None] | None = None,
        *,
        partials: Sequence[Callable[..., Term] | None] = (),
        equations: Callable[..., Mapping[str, Term]] | None = None,
        enclosure: Callable[..., Box] | None = None,
        domain: Callable[..., object] | None = None,
        real: Callable[..., bool] | None = None,
        never_zero: bool = False,
    ) -> None:
        super().__init__(name)
        self._body, self._partials, self._equations = body, partials, equations
        self._enclosure, self._domain, self._real = enclosure, domain, real
        self.never_zero = never_zero
        TABLE[name, arity] = self

    def body(self, *arguments: Term) -> Term | None:
        return self._body(*arguments) if self._body else None

    def partial(self, term: Application, index: int) -> Term | None:
        formula = self._partials[index] if self._partials else None
        return formula(*term.children) if formula else None

    def equations(self, *arguments: Term) -> Mapping[str, Term]:
        return self._equations(*arguments) if self._equations else {}

    def require_analytic(self, region: Region, term: Application) -> None:
        if self._domain and term.body is None:
            self._domain(*map(region.enclose, term.children))

    def is_entire(self, term: Application) -> bool:
        return term.body is not None or not self._domain

    def enclose(self, region: Region, term: Application) -> Box:
        if term.body is None:
            if not self._enclosure:
                raise Unsupported(f"the table has no enclosure of {self.name}")
            return self._enclosure(*map(region.enclose, term.children))
        box = region.enclose(term.body)
        if self._real:
            arguments = [region.enclose(argument) for argument in term.children]
            if all(argument.is_real for argument in arguments) and self._real(*arguments):
                return Box(box.real)
        return box


class NamedConstant(Function):
    """A nonzero number, known by its enclosure at any precision."""

    never_zero = True

    def __init__(self, name: str, enclosure: Callable[[int], Box], square: Term | None = None) -> None:
        super().__init__(name)
        self._enclosure, self._square = enclosure, square

    def relation(self, term: Application) -> tuple[int, Term] | None:
        return None if self._square is None else (2, self._square)

    def enclose(self, region: Region, term: Application) -> Box:
        return self._enclosure(region.precision)
