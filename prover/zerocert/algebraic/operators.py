"""The ring Q(x)[D] of linear differential operators, with the constructions of Singer (1979), section 2."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import zip_longest
from typing import Any, TypeVar

from flint import fmpq, fmpq_poly

from .places import Place, places
from .rational import ONE, ZERO, RationalFunction, combination, factored, lcm, primitive
from .reading import read_coefficients, read_function

Key = TypeVar("Key")
NOUGHT, UNIT = RationalFunction(ZERO), RationalFunction(ONE)


class Operator:
    """a_n*D**n + … + a_0, with D = d/dx and coefficients in Q(x). Immutable.

    Made from an equation or expression in y, as `Operator("x*y'' + y'")`, or from the coefficients a_0, …,
    a_n, as `Operator([0, 1, "x"])`. `*` is composition, and `divmod` divides on the right.
    """

    def __init__(self, source: str | Iterable[RationalFunction | fmpq_poly | Fraction | int | str]) -> None:
        found = read_coefficients(source) if isinstance(source, str) else [_function(c) for c in source]
        while found and not found[-1]:
            found.pop()
        self.coefficients: tuple[RationalFunction, ...] = tuple(found)

    @property
    def order(self) -> int:
        """The highest derivative that occurs; -1 for the zero operator."""
        return len(self.coefficients) - 1

    @cached_property
    def polynomials(self) -> tuple[fmpq_poly, ...]:
        """The coefficients of the equation, in Z[x] and without a common factor."""
        if not self:
            raise ValueError("the zero operator has no equation")
        common = lcm(c.denominator for c in self.coefficients)
        return primitive([c.numerator * (common // c.denominator) for c in self.coefficients])

    @property
    def equation(self) -> str:
        """The equation L(y) == 0, cleared of denominators and common factors."""
        terms = [(factored(a), "y" + "'" * j) for j, a in enumerate(self.polynomials) if a]
        return combination(reversed(terms)) + " == 0"

    def __str__(self) -> str:
        return combination(reversed([(str(c), "y" + "'" * j) for j, c in enumerate(self.coefficients) if c]))

    def __repr__(self) -> str:
        return f'Operator("{self}")'

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Operator) and self.coefficients == other.coefficients

    def __hash__(self) -> int:
        return hash(self.coefficients)

    def __bool__(self) -> bool:
        return bool(self.coefficients)

    def __neg__(self) -> "Operator":
        return self.scaled(-UNIT)

    def __add__(self, other: "Operator") -> "Operator":
        return Operator(
            a + b for a, b in zip_longest(self.coefficients, other.coefficients, fillvalue=NOUGHT)
        )

    def __sub__(self, other: "Operator") -> "Operator":
        return self + -other

    def __mul__(self, other: "Operator") -> "Operator":
        total = Operator([])
        for coefficient in self.coefficients:
            total, other = total + other.scaled(coefficient), other._differentiated()
        return total

    def __divmod__(self, other: "Operator") -> tuple["Operator", "Operator"]:
        """Q and R with self == Q*other + R, and R of lower order than `other`."""
        if not other:
            raise ZeroDivisionError("division by the zero operator")
        multiples, rest, quotient = [other], self, []
        while multiples[-1].order < self.order:
            multiples.append(multiples[-1]._differentiated())
        for multiple in reversed(multiples):
            leading = rest.coefficients[-1] if rest.order == multiple.order else NOUGHT
            quotient.append(leading / other.coefficients[-1])
            rest -= multiple.scaled(quotient[-1])
        return Operator(reversed(quotient)), rest

    def __floordiv__(self, other: "Operator") -> "Operator":
        return divmod(self, other)[0]

    def __mod__(self, other: "Operator") -> "Operator":
        return divmod(self, other)[1]

    def __call__(self, function: RationalFunction | str) -> RationalFunction:
        """Apply the operator to a rational function."""
        return next(iter((self * Operator([function])).coefficients), NOUGHT)

    def scaled(self, factor: RationalFunction) -> "Operator":
        """The operator times a function, on the left."""
        return Operator(factor * c for c in self.coefficients)

    def monic(self) -> "Operator":
        return self.scaled(UNIT / self.coefficients[-1]) if self else self

    def adjoint(self) -> "Operator":
        """Σ (-D)**j * a_j."""
        total = Operator([])
        for coefficient in reversed(self.coefficients):
            total = Operator([coefficient]) - total._differentiated()
        return total

    def gcrd(self, other: "Operator") -> "Operator":
        """The greatest common right divisor: the monic operator of the common solutions."""
        while other:
            self, other = other, (self % other).monic()
        return self.monic()

    def lclm(self, *others: "Operator") -> "Operator":
        """The least common left multiple: the monic operator of the sums of solutions."""
        operators = (self, *others)

        def derivative(key: tuple[int, int]) -> list[tuple[tuple[int, int], RationalFunction]]:
            return [((key[0], j), c) for j, c in operators[key[0]]._successor(key[1])]

        return _annihilator({(i, 0): UNIT for i, o in enumerate(operators) if o._dimension()}, derivative)

    def symmetric_product(self, other: "Operator") -> "Operator":
        """The monic operator whose solutions are spanned by the products of one solution of each."""

        def derivative(key: tuple[int, int]) -> list[tuple[tuple[int, int], RationalFunction]]:
            left = [((i, key[1]), c) for i, c in self._successor(key[0])]
            return left + [((key[0], j), c) for j, c in other._successor(key[1])]

        return _annihilator({(0, 0): UNIT} if self._dimension() * other._dimension() else {}, derivative)

    def symmetric_power(self, power: int) -> "Operator":
        """The monic operator whose solutions are spanned by the products of `power` solutions."""
        if power < 0:
            raise ValueError("a symmetric power must not be negative")

        def derivative(key: tuple[int, ...]) -> list[tuple[tuple[int, ...], RationalFunction]]:
            changed = ((i, j, c) for i, order in enumerate(key) for j, c in self._successor(order))
            return [(tuple(sorted((*key[:i], j, *key[i + 1 :]))), c) for i, j, c in changed]

        return _annihilator({(0,) * power: UNIT} if self._dimension() or not power else {}, derivative)

    def image(self, transformation: "Operator") -> "Operator":
        """The monic operator whose solutions are transformation(y), for the solutions y of this one."""
        return _annihilator(dict(enumerate((transformation % self).coefficients)), self._successor)

    @cached_property
    def places(self) -> list[Place]:
        """The finite singular places, and last infinity, singular or not."""
        return places(self.polynomials)

    def singular_points(self) -> list[Place]:
        """The singular points, with conjugate ones together. See `Place` for their exponents."""
        return [place for place in self.places if place.is_singular]

    def exponents(self, point: Fraction | int | str) -> list[Any]:
        """The exponents, as SymPy numbers, at a rational point, `"infinity"`, or a root of a polynomial."""
        if point == "infinity":
            return self.places[-1].exponents
        value = _function(point)
        polynomial = value.numerator if value.numerator.degree() > 0 else fmpq_poly([-value.numerator[0], 1])
        if value.denominator != 1 or [times for _, times in polynomial.factor()[1]] != [1]:
            raise ValueError(f"{point} is neither a rational number nor an irreducible polynomial")
        return Place(self.polynomials, polynomial).exponents

    def is_fuchsian(self) -> bool:
        """Whether every point, infinity included, meets the criterion of Fuchs."""
        return all(place.is_regular for place in self.places)

    def rational_solutions(self) -> list[RationalFunction]:
        """A basis of the solutions in Q(x)."""
        from .factoring import rational_solutions

        return rational_solutions(self)

    def exponential_solutions(self) -> list[RationalFunction]:
        """The y'/y of a basis of the solutions for which it lies in Q(x). For Fuchsian operators."""
        from .factoring import exponential_solutions

        return exponential_solutions(self)

    def factor(self) -> list["Operator"]:
        """Operators irreducible over Q(x) whose product, in this order, is this Fuchsian operator."""
        from .factoring import right_factor

        right = right_factor(self)
        return [self] if right is None else (self // right).factor() + right.factor()

    def _dimension(self) -> int:
        return len(self.polynomials) - 1

    def _differentiated(self) -> "Operator":
        """D times the operator."""
        return Operator([NOUGHT, *self.coefficients]) + Operator(c.derivative() for c in self.coefficients)

    def _successor(self, order: int) -> list[tuple[int, RationalFunction]]:
        """The derivative of the order-th derivative of a solution, in the derivatives below the order."""
        if order + 1 < self.order:
            return [(order + 1, UNIT)]
        return [(j, -c / self.coefficients[-1]) for j, c in enumerate(self.coefficients[:-1]) if c]


def _function(value: RationalFunction | fmpq_poly | Fraction | int | str) -> RationalFunction:
    if isinstance(value, RationalFunction):
        return value
    if isinstance(value, str):
        return read_function(value)
    return RationalFunction(ONE * (fmpq(*value.as_integer_ratio()) if isinstance(value, Fraction) else value))


def _annihilator(
    element: Mapping[Key, RationalFunction],
    derivative: Callable[[Key], Sequence[tuple[Key, RationalFunction]]],
) -> Operator:
    """The first linear dependency among the derivatives of an element of a differential module.

    Each reduced vector is kept with the operator that makes it from the element, and the next vector is the
    derivative of the last reduced one.
    """
    basis: list[tuple[Key, dict[Key, RationalFunction], Operator]] = []
    vector, operator = dict(element), Operator([1])
    while True:
        for pivot, row, source in basis:
            if factor := vector.get(pivot):
                vector |= {key: vector.get(key, NOUGHT) - factor * c for key, c in row.items()}
                operator -= source.scaled(factor)
        vector = {key: c for key, c in vector.items() if c}
        if not vector:
            return operator.monic()
        pivot, scale = next(iter(vector.items()))
        row, source = {key: c / scale for key, c in vector.items()}, operator.scaled(UNIT / scale)
        basis.append((pivot, row, source))
        vector, operator = {key: c.derivative() for key, c in row.items()}, source._differentiated()
        for key, c in row.items():
            for target, factor in derivative(key):
                vector[target] = vector.get(target, NOUGHT) + c * factor
