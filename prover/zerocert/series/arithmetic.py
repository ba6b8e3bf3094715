"""`Series`: the ring operations, calculus, composition and implicit functions of D-algebraic series.

See sections 3 and 5 of van der Hoeven, "Computing with D-algebraic power series". An operation only writes
down a definition. Coefficients are computed when they are asked for, by the checker's own series.
"""

import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from fractions import Fraction
from functools import cached_property
from typing import Any

from zerocert_check.errors import CheckError, Rejected
from zerocert_check.limits import Limits, metered
from zerocert_check.statement import Statement
from zerocert_check.terms import Constant, Term, variable

from .. import api
from ..core.outcomes import BadClaim, GiveUp, NeedsPrecision
from ..core.polynomials import factored
from ..core.printing import text
from ..core.proof import Effort, Proof
from ..core.zeros import simplified
from ..definitions.planning import free_variables, plan, uses
from ..formulas import FormulaError, read_claim, to_sympy
from ..isolation import DEFAULT_TIMEOUT
from ..local import Attempt
from ..model import Claim, Result
from .elimination import Elimination
from .presentation import Presentation, derived, fresh_name, privately_named

SHOWN = 6  # coefficients in a `repr`


class SeriesError(ValueError):
    """There is no such power series, or a question about one could not be decided."""


@contextmanager
def _explained() -> Iterator[None]:
    try:
        with metered(Limits()):
            yield
    except (BadClaim, CheckError, FormulaError, GiveUp, NeedsPrecision, ValueError) as problem:
        raise SeriesError(re.sub(r"\bs_[0-9a-f]{12}\b", "the series", str(problem))) from problem


class Series:
    """A power series about 0, in one or several variables.

    `Series("y", where=["y' == y", "y(0) == 1"])` takes an expression and definitions, as `zerocert.prove`
    does. Each name is a variable of the series, unless `parameters` gives the value that it is near.
    """

    def __init__(
        self, expression: object, where: Iterable[str] = (), *, parameters: Mapping[str, object] | None = None
    ) -> None:
        if isinstance(expression, Presentation):
            self._presentation = expression
            return
        with _explained():
            source = str(expression) if isinstance(expression, int | Fraction) else expression
            claim = privately_named(read_claim(source, dict(parameters or {}), tuple(where), ())[0])
            statement = Statement({"claim": claim.claim, "where": list(claim.where)})
            found = plan(statement)
            if found.arbitrary:
                raise ValueError("a function in it is not defined")
            at = {**dict.fromkeys(found.variables, "0"), **claim.at}
            hidden = {name for block in found.blocks for name in block.parameters}
            names = (free_variables(statement, uses(statement, statement.claim)) | hidden) - set(claim.at)
            self._presentation = derived(claim.claim, names, [Presentation("", (), claim.where, at)])
        self._free = frozenset(names)
        self._require_series()

    @classmethod
    def from_equation(
        cls, *clauses: str, function: str = "y", parameters: Mapping[str, object] | None = None
    ) -> "Series":
        """The solution of an equation, or one function of a system, with its initial data."""
        return cls(function, clauses, parameters=parameters)

    @cached_property
    def _free(self) -> frozenset[str]:
        return frozenset(self._presentation.variables)

    @property
    def variables(self) -> tuple[str, ...]:
        """In alphabetical order."""
        return tuple(sorted(self._free))

    # New series from old.

    def _derived(
        self,
        expression: str,
        names: Iterable[str],
        others: Iterable["Series"] = (),
        clauses: Iterable[str] = (),
    ) -> "Series":
        free = frozenset(names)
        with _explained():
            sources = [series._presentation for series in (self, *others)]
            result = Series(derived(expression, free, sources, clauses))
        result._free = free
        return result

    @property
    def _text(self) -> str:
        return self._presentation.applied()

    def _combined(self, other: object, pattern: str) -> "Series":
        if not isinstance(other, Series | int | Fraction):
            return NotImplemented  # type: ignore[no-any-return]
        if not isinstance(other, Series):
            return self._derived(pattern.format(self._text, f"({other})"), self._free)
        return self._derived(pattern.format(self._text, other._text), self._free | other._free, [other])

    def __add__(self, other: object) -> "Series":
        return self._combined(other, "{} + {}")

    def __sub__(self, other: object) -> "Series":
        return self._combined(other, "{} - {}")

    def __rsub__(self, other: object) -> "Series":
        return self._combined(other, "{1} - {0}")

    def __mul__(self, other: object) -> "Series":
        return self._combined(other, "{}*{}")

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> "Series":
        return self * -1

    def __truediv__(self, other: object) -> "Series":
        return _checked(self._combined(other, "{}/{}"))

    def __rtruediv__(self, other: object) -> "Series":
        return _checked(self._combined(other, "{1}/{0}"))

    def __pow__(self, exponent: object) -> "Series":
        power = self._combined(exponent, "{}**{}")
        return power if isinstance(exponent, int) and exponent >= 0 else _checked(power)

    def derivative(self, name: str | None = None, order: int = 1) -> "Series":
        name = self._variable(name)
        return self._derived(f"diff({self._text}, {name}, {int(order)})", self._free | {name})

    def integral(self, name: str | None = None) -> "Series":
        """The antiderivative that is 0 where the variable is."""
        name = self._variable(name)
        function = fresh_name("integral", self._text, name)
        clauses = [f"diff({function}({name}), {name}) == {self._text}", f"{function}(0) == 0"]
        return self._derived(f"{function}({name})", self._free | {name}, clauses=clauses)

    def __call__(self, *inner: "Series", **named: "Series") -> "Series":
        """Composition: `f(g)`, or `f(x=g, t=h)`. The inner series must have no constant term."""
        if len(inner) not in (0, len(self._free)) or not set(named) <= self._free:
            raise SeriesError(f"this is a series in {', '.join(self.variables) or 'no variable'}")
        images = {**dict(zip(self.variables, inner, strict=False)), **named}
        for name, image in images.items():
            if not isinstance(image, Series) or image._has_constant_term():
                raise SeriesError(f"what replaces {name} must be a series with no constant term")
        names = (self._free - set(images)).union(*(image._free for image in images.values()))
        expression = self._presentation.applied({name: image._text for name, image in images.items()})
        return self._derived(expression, names, images.values())

    def implicit(self, unknown: str) -> "Series":
        """The series w in the other variables, with no constant term, that makes this one 0 as `unknown`."""
        others = sorted(self._free - {unknown})
        if unknown not in self._free or not others:
            raise SeriesError(f"an implicit function needs a series in {unknown} and in another variable")
        function = fresh_name("implicit", self._text, unknown)
        value = f"{function}({', '.join(others)})"
        origin = f"{function}({', '.join('0' * len(others))})"
        clauses = [f"{self._presentation.applied({unknown: value})} == 0", f"{origin} == 0"]
        return _checked(self._derived(value, others, clauses=clauses))

    def inverse(self, name: str | None = None) -> "Series":
        """The compositional inverse in one variable: the g with f(g(x)) = x."""
        name = self._variable(name)
        unknown = fresh_name("unknown", self._text)
        equation = f"{self._presentation.applied({name: unknown})} - {name}"
        return self._derived(equation, self._free | {name, unknown}).implicit(unknown)

    def extract(self, name: str, order: int) -> "Series":
        """The coefficient of name**order, as a series in the other variables."""
        with _explained():
            coefficient = self._coefficient(self._proof.claim, self._variable(name), order)
        return self._derived(text(coefficient), self._free - {name})

    def _variable(self, name: str | None) -> str:
        if name is None and len(self._free) > 1:
            raise SeriesError(f"say which variable is meant: {' or '.join(self.variables)}")
        name = name or next(iter(self._free), "x")
        if not re.fullmatch(r"[A-Za-z][A-Za-z0-9_]*", name) or self._presentation.at.get(name, "0") != "0":
            raise SeriesError(f"{name!r} is not a variable of a series")
        return name

    # Coefficients.

    @cached_property
    def _proof(self) -> Proof:
        return _started(self._presentation.claim(), Effort(depth=24))

    def _require_series(self) -> None:
        self._term((0,) * len(self._free))

    def _has_constant_term(self) -> bool:
        constant = self._term((0,) * len(self._free))
        return bool(self._proof.normal(constant))

    def _coefficient(self, term: Term, name: str, order: int) -> Term:
        proof = self._proof
        if variable(name) not in proof.point:
            return term * int(order == 0)
        try:
            series = proof.expansion(variable(name)).of(term)
        except Rejected:  # a divisor such as x - t may cancel
            series = proof.expansion(variable(name)).of(factored(proof.algebra, simplified(proof, term)).term)
        if any(simplified(proof, series.at(k).term) for k in range(series.start, 0)):
            raise ValueError(f"this is not a power series: it has a pole at {name} = 0")
        return simplified(proof, series.at(order).term).term

    def _term(self, orders: tuple[int, ...]) -> Term:
        with _explained():
            term = simplified(self._proof, self._proof.claim).term if not orders else self._proof.claim
            for name, order in zip(self.variables, orders, strict=True):
                term = self._coefficient(term, name, order)
            return term

    def __getitem__(self, orders: int | tuple[int, ...]) -> Any:
        """`f[n]`, or `f[i, j]` in the order of `variables`: a Fraction, or else a SymPy expression."""
        orders = orders if isinstance(orders, tuple) else (orders,)
        if len(orders) != max(len(self._free), 1) or not all(isinstance(n, int) and n >= 0 for n in orders):
            raise IndexError(f"expected a whole number for each of {', '.join(self.variables) or 'x'}")
        if not self._free and orders[0]:
            return Fraction(0)
        term = self._term(orders[: len(self._free)])
        return term.value if isinstance(term, Constant) else to_sympy(text(term)).doit()

    def coefficients(self, count: int) -> list[Any]:
        """The first coefficients of a series in one variable."""
        return [self[n] for n in range(count)]

    def __repr__(self) -> str:
        if len(self._free) != 1:
            return f"<Series in {', '.join(self.variables) or 'no variable'}>"
        x = variable(self.variables[0])
        terms = [text(self._term((n,)) * (x**n if n else 1)) for n in range(SHOWN)]
        shown = [*(term for term in terms if term != "0"), f"O({x.name}**{SHOWN})"]
        return f"<Series {' + '.join(shown).replace('+ -', '- ')}>"

    # Certified questions.

    def zero_test(self, *, method: str = "auto", timeout: float | None = DEFAULT_TIMEOUT) -> Result:
        """The verdict on `self == 0`, with its certificate."""
        claim = self._presentation.claim()
        return api.prove(
            claim.claim, at=claim.at, where=claim.where, method=method, timeout=timeout, syntax="zerocert"
        )

    def is_zero(self, *, timeout: float | None = DEFAULT_TIMEOUT) -> bool:
        """Whether the series is 0, as a certificate shows. Raises `SeriesError` if that stays open."""
        result = self.zero_test(timeout=timeout)
        if result.verdict not in ("zero", "nonzero"):
            raise SeriesError(f"the zero test gave `{result.verdict}`: {result.reason}")
        return result.verdict == "zero"

    def __eq__(self, other: object) -> bool:
        difference = self.__sub__(other)
        return NotImplemented if difference is NotImplemented else difference.is_zero()

    __hash__ = None  # type: ignore[assignment]

    def __bool__(self) -> bool:
        return not self.is_zero()

    def annihilator(self, name: str | None = None, *, function: str = "y") -> str:
        """An equation in `function` that the series satisfies and whose separant it does not annul.

        Both are certified before the equation is returned.
        """
        name = self._variable(name)
        if function in self._presentation.at:
            raise SeriesError(f"{function} is a variable here; give another name as `function`")
        with _explained():
            found = Elimination(self._proof, self._proof.claim, variable(name)).equation()
        polynomial, separant = map(text, found)

        def at_series(formula: str) -> "Series":
            return self._derived(
                re.sub(r"#(\d+)", rf"diff({self._text}, {name}, \1)", formula), self._free | {name}
            )

        if not at_series(polynomial).is_zero() or at_series(separant).is_zero():
            raise SeriesError("the equation that was found does not hold")

        def written(match: re.Match[str]) -> str:
            return function + "'" * int(match[1]) + ("" if name == "x" else f"({name})")

        return re.sub(r"#(\d+)", written, polynomial) + " == 0"


def _checked(series: Series) -> Series:
    if series is not NotImplemented:
        series._require_series()
    return series


def _started(claim: Claim, effort: Effort) -> Proof:
    found = plan(Statement({"claim": claim.claim, "at": claim.at, "where": list(claim.where)}))
    return Attempt(claim, claim.at, found, "auto", ()).start("zero", effort)
