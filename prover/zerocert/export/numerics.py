"""Values at a point, in ball arithmetic. They guide the search, and foretell what Enclosure.v will decide."""

from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction

from flint import arb, ctx, fmpz_mat

from . import terms
from .errors import NotExported
from .terms import UNARY, Term

PRECISIONS = (24, 48, 96, 160, 256, 384, 512, 768, 1024)
SPARE_BITS = 16  # Coq works with this many more bits than were seen to be enough
MOST_SECONDS = 60
LARGEST_MAGNITUDE = 100_000  # bits in the integer part of a value, or zeros after the point
FINE = 512  # bits for guessing that a value is zero
LARGEST_COEFFICIENT = 1000  # in an integer relation

# The value of a user's function, or of one of its derivatives, as a term in the parameters.
Jets = Callable[[Term], Term]


class Point:
    def __init__(self, coordinates: Mapping[str, Term], jets: Jets | None = None) -> None:
        self.coordinates = dict(coordinates)
        self.jets = jets
        self._values: dict[int, dict[Term, arb]] = {}

    def moved(self, step: Fraction, fixed: str | None = None) -> "Point":
        """A point nearby, with each coordinate moved by a different multiple of the step, less than twice it."""
        names = [name for name in self.coordinates if name != fixed]
        moved = dict(self.coordinates)
        for index, name in enumerate(names):
            shift, old = step * (2 - Fraction(1, index * index + 1)), moved[name]
            exact = old.rational
            moved[name] = old + terms.rational(shift) if exact is None else terms.rational(exact + shift)
        return Point(moved, self.jets)

    def generic(self, fixed: str | None = None) -> "Point":
        """A point so near, and so irregular, that what vanishes there very likely vanishes all around."""
        moved = {
            name: value if name == fixed else value + terms.sin(terms.integer(7 * index + 3) ** 2) / _FAR
            for index, (name, value) in enumerate(self.coordinates.items())
        }
        return Point(moved, self.jets)

    def value(self, term: Term, bits: int) -> arb:
        """An enclosure that is wider than Coq's at this precision, and not finite outside the real domain."""
        values = self._values.setdefault(bits, {})
        if term not in values:
            with ctx.workprec(bits):
                values[term] = self._computed(term, bits)
        return values[term]

    def _computed(self, term: Term, bits: int) -> arb:
        if term.op == "Var":
            return self.value(self.coordinates[term.label], bits)
        if term.op == "App":
            return self.value(self.jets(term), bits) if self.jets else arb.nan()
        args = [self.value(arg, bits) for arg in term.args]
        exact = _operation(term, args)
        if not exact.is_finite() or abs(exact.mid().man_exp()[1]) > LARGEST_MAGNITUDE + bits:
            return arb.nan()
        scale = abs(exact)
        if term.op in ("Sin", "Cos"):
            scale = (1 + abs(args[0])) * (1 + abs(args[0]))
        elif term.op in ("Ln", "Atan", "Asin", "Acos"):
            scale += 1
        return exact + arb(0, 1) * scale * arb(2) ** -bits

    def sign(self, term: Term) -> int:
        """1 or -1, or 0 if the value is zero, undefined, or too near zero to tell."""
        for bits in (96, PRECISIONS[-1]):
            value = self.value(term, bits)
            if value > 0 or value < 0:
                return 1 if value > 0 else -1
        return 0

    def vanishes(self, term: Term) -> bool:
        value = self.value(term, FINE)
        return bool(value.is_finite() and value.contains(0))

    def bits_for(self, margins: Sequence[Term]) -> int | None:
        """A precision at which Coq will see that all these terms are positive."""
        for bits in PRECISIONS:
            if all(self.value(margin, bits) > 0 for margin in margins):
                evaluated = terms.subterms(*margins, *self.coordinates.values())
                count = sum(term.op in UNARY and term.op not in ("Neg", "Inv", "Abs") for term in evaluated)
                if 3 * count * ((bits + SPARE_BITS) / 512) ** 2.7 > MOST_SECONDS:
                    raise NotExported(f"a sign shows only at {bits} bits, which would take Coq too long")
                return bits + SPARE_BITS
        return None

    def relation(self, new: Term, others: Sequence[Term]) -> list[int] | None:
        """Small integers, the first positive, that seem to make a combination of `new` and `others` zero."""
        values = [self.value(term, FINE) for term in (new, *others)]
        if not all(value.is_finite() for value in values):
            return None
        with ctx.workprec(FINE):
            scaled = [(value.mid() * arb(2) ** (FINE // 2)).floor().unique_fmpz() for value in values]
            if None in scaled:
                return None
            rows = [[int(i == j) for j in range(len(values))] + [entry] for i, entry in enumerate(scaled)]
            for *row, _ in fmpz_mat(rows).lll().tolist():
                combination = sum((n * value for n, value in zip(row, values, strict=True)), arb(0))
                if row[0] and max(map(abs, row)) <= LARGEST_COEFFICIENT and combination.contains(0):
                    return [int(n if row[0] > 0 else -n) for n in row]
        return None


_FAR = terms.integer(1_000_003)


def _operation(term: Term, args: list[arb]) -> arb:
    match term.op, args:
        case "Int", _:
            return arb(term.number)
        case "Pi", _:
            return arb.pi()
        case "Add", [a, b]:
            return a + b
        case "Sub", [a, b]:
            return a - b
        case "Mul", [a, b]:
            return a * b
        case "Div", [a, b]:
            return a / b
        case "Pow", [a]:
            return _power(a, term.number)
        case "Neg", [a]:
            return -a
        case "Inv", [a]:
            return 1 / a
        case "Abs", [a]:
            return abs(a)
        case "Ln", [a]:
            return a.log()
        case "Asin" | "Acos", [a]:
            angle = (a / (1 - a * a).sqrt()).atan()
            return angle if term.op == "Asin" else arb.pi() / 2 - angle
        case _:
            return getattr(args[0], term.op.lower())()


def _power(base: arb, exponent: int) -> arb:
    """By squaring, since arb's own power is not finite on a ball around zero."""
    if exponent == 0:
        return arb(1)
    half = _power(base, exponent // 2)
    return half * half * base if exponent % 2 else half * half
