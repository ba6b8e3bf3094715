"""Terms evaluated in FLINT's ball arithmetic. The numbers guide the search, and prove nothing."""

import random
from collections.abc import Callable, Mapping

from flint import acb, arb, ctx, fmpq

from zerocert_check.table.builtin import integer
from zerocert_check.table.elementary import Root
from zerocert_check.table.hypergeometric import Hyper
from zerocert_check.terms import (
    Application,
    Constant,
    Power,
    Product,
    Sum,
    Term,
    Variable,
    is_guard,
)

NAN = acb(arb.nan(), arb.nan())
_ELEMENTARY: dict[str, Callable[..., acb]] = {
    "I": lambda: acb(0, 1),
    "pi": acb.pi,
    "exp": acb.exp,
    "log": lambda z: _on_cut(z).log(),
    "sin": acb.sin,
    "cos": acb.cos,
}
# More bits than these would take seconds here, and minutes in the checker.
SPECIAL_BITS = 4096 + 256
CONTINUED_BITS = 1024 + 256  # for integrals and analytic continuations, which are no plain series


class Evaluation:
    """The values of terms at one point. `fallback` values the atoms that no table knows."""

    def __init__(
        self,
        point: Mapping[Variable, acb],
        precision: int,
        fallback: Callable[["Evaluation", Application], acb] | None = None,
    ) -> None:
        self.precision, self._fallback = precision, fallback
        self.values: dict[Term, acb] = dict(point.items())

    def __call__(self, term: Term) -> acb:
        with ctx.workprec(self.precision):
            return self._value(term)

    def _value(self, term: Term) -> acb:
        value = self.values.get(term)
        if value is None:
            value = self.values[term] = self._computed(term)
        return value

    def _computed(self, term: Term) -> acb:
        if isinstance(term, Constant):
            return acb(fmpq(term.value.numerator, term.value.denominator))
        if isinstance(term, Power):
            return self._value(term.base) ** term.exponent
        if isinstance(term, Application):
            return self._applied(term)
        if is_guard(term):
            return acb(0)
        if not isinstance(term, Sum | Product):
            return NAN
        total, *rest = map(self._value, term.children)
        for value in rest:
            total = total + value if isinstance(term, Sum) else total * value
        return total

    def _applied(self, term: Application) -> acb:
        function = term.function
        if function.name in _ELEMENTARY and len(term.children) < 2:
            return _ELEMENTARY[function.name](*map(self._value, term.children))
        if term.body is not None:
            value = self._value(term.body)
            return acb(value.real) if self._is_real(term) else value
        arguments = [self._value(argument) for argument in term.children]
        if isinstance(function, Root):
            radicand = _on_cut(arguments[0])
            return radicand.sqrt() if function.degree == 2 else radicand.root(function.degree)
        from ..special.values import VALUES

        if not isinstance(function, Hyper) and function.name not in VALUES:
            return self._fallback(self, term) if self._fallback else NAN
        with ctx.workprec(min(self.precision, _most_bits(term, arguments))):
            if isinstance(function, Hyper):
                return _hyper(arguments[: function.upper], arguments[function.upper : -1], arguments[-1])
            return VALUES[function.name](*arguments)

    def _is_real(self, term: Application) -> bool:
        """Whether a value is real, although its body goes through complex numbers."""
        name = term.function.name
        if name not in ("atan", "atan2", "asin"):
            return False
        arguments = [self._value(argument) for argument in term.children]
        return all(z.imag.is_zero() for z in arguments) and (name != "asin" or abs(arguments[0]) <= 1)


def _on_cut(z: acb) -> acb:
    """An accurate value that cannot be told from a negative number, such as exp(πi), is taken for one."""
    return acb(z.real) if z.real < 0 and z.imag.contains(0) and z.rel_accuracy_bits() > 48 else z


def _most_bits(atom: Application, arguments: list[acb]) -> int:
    function = atom.function
    if function.name == "polylog" and integer(atom.children[0]) is None:
        return CONTINUED_BITS // 2
    has_radius = function.name == "polylog" or (
        isinstance(function, Hyper) and function.upper > function.lower
    )
    is_continued = function.name == "elliptic_pi" or (has_radius and not abs(arguments[-1]) < 0.7)
    return CONTINUED_BITS if is_continued else SPECIAL_BITS


def _hyper(upper: list[acb], lower: list[acb], z: acb) -> acb:
    if (len(upper), len(lower)) != (2, 1) or abs(z) < 0.7:
        return z.hypgeom(upper, lower)
    # FLINT's connection formulas must be told which differences of parameters are integers.
    (a, b), (c,) = upper, lower
    flags = {"ab": a - b, "ac": a - c, "bc": b - c, "abc": a + b - c}
    return z.hypgeom_2f1(a, b, c, **{name: value.contains_integer() for name, value in flags.items()})


def jitter(seed: str, bits: int) -> arb:
    """An exact number from 1/2 to 1 with no pattern in its first `bits` bits, the same for the same seed."""
    generator = random.Random(seed)
    words = -(-bits // 64)
    digits = 1
    for _ in range(words):
        digits = digits << 64 | generator.getrandbits(64)
    with ctx.workprec(64 * words + 2):
        return arb((digits, -64 * words - 1))


def is_nonzero(value: acb) -> bool:
    return bool(value.is_finite() and not value.contains(0))


def magnitude(value: acb) -> int:
    """About log2 of an upper bound on a finite value."""
    mantissa, exponent = value.abs_upper().man_exp()
    return int(exponent) + int(mantissa).bit_length()


def decimal(value: acb, digits: int = 10) -> str:
    """A value in words for people."""
    real, imag = (part.mid().str(digits, radius=False) for part in (value.real, value.imag))
    real, imag = (_trimmed(part) for part in (real, imag))
    if value.imag.contains(0):
        return "0" if value.real.contains(0) else real
    if value.real.contains(0):
        return f"{imag}*I"
    return f"{real} - {imag[1:]}*I" if imag.startswith("-") else f"{real} + {imag}*I"


def _trimmed(number: str) -> str:
    digits, mark, exponent = number.partition("e")
    return (digits.rstrip("0").rstrip(".") if "." in digits else digits) + mark + exponent
