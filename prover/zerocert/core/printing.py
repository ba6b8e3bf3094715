"""Terms as text that the checker reads back as the same terms."""

from fractions import Fraction
from weakref import WeakKeyDictionary

from flint import fmpz

from zerocert_check.scope import near
from zerocert_check.symbolic import Derivative
from zerocert_check.table.elementary import E, Root
from zerocert_check.table.hypergeometric import Hyper
from zerocert_check.terms import Application, Constant, Power, Product, Sum, Term, Variable, subterms

_texts: WeakKeyDictionary[Term, str] = WeakKeyDictionary()


def text(term: Term) -> str:
    found = _texts.get(term)
    if found is None:
        found = _texts[term] = _text(term)
    return found


def neighbourhoods(term: Term) -> list[Application]:
    """The marks that the kernel puts on the argument of an abbreviation's derivative."""
    return [part for part in subterms(term) if isinstance(part, Application) and part.function is near]


def brief(term: Term, width: int = 120) -> str:
    """The text of a term, cut short for a message."""
    whole = text(term).replace(f"{near.name}(", "(")
    return whole if len(whole) <= width else whole[: width - 2] + " …"


def rational(value: Fraction) -> str:
    """Unlike `str`, this has no limit on the number of digits."""
    top = str(fmpz(value.numerator))
    return top if value.denominator == 1 else f"{top}/{fmpz(value.denominator)}"


def _text(term: Term) -> str:
    if isinstance(term, Constant):
        return rational(term.value)
    if isinstance(term, Variable):
        return term.name
    if isinstance(term, Sum):
        first, *rest = map(text, term.children)
        return first + "".join(f" - {part[1:]}" if part[0] == "-" else f" + {part}" for part in rest)
    if isinstance(term, Application):
        return _application(term)
    return _product(term.children if isinstance(term, Product) else (term,))


def _product(factors: tuple[Term, ...]) -> str:
    scale, above, below = Fraction(1), [], []
    for factor in factors:
        if isinstance(factor, Constant):
            scale = factor.value
        elif not isinstance(factor, Power):
            above.append(f"({text(factor)})" if isinstance(factor, Sum) else text(factor))
        elif factor.exponent >= 0:
            above.append(f"{_base(factor.base)}**{factor.exponent}")
        else:
            below.append(_base(factor.base) + (f"**{-factor.exponent}" if factor.exponent < -1 else ""))
    if abs(scale.numerator) != 1 or not above:
        above.insert(0, str(fmpz(abs(scale.numerator))))
    if scale.denominator > 1:
        below.insert(0, str(fmpz(scale.denominator)))
    return "-" * (scale < 0) + "/".join(["*".join(above), *below])


def _base(term: Term) -> str:
    is_power = isinstance(term, Application) and isinstance(term.function, Root) and term.function.degree > 2
    return text(term) if isinstance(term, Variable | Application) and not is_power else f"({text(term)})"


def _application(term: Application) -> str:
    function, arguments = term.function, [text(argument) for argument in term.children]
    if term is E or not arguments:
        return "E" if term is E else function.name
    if isinstance(function, Root):
        if function.degree == 2:
            return f"sqrt({arguments[0]})"
        if term.children[0] is E:  # the grammar reads a power of E as exp
            return f"exp(log(E)/{function.degree})"
        return f"{_base(term.children[0])}**(1/{function.degree})"
    if isinstance(function, Hyper):
        upper, lower = arguments[: function.upper], arguments[function.upper : -1]
        return f"hyper([{', '.join(upper)}], [{', '.join(lower)}], {arguments[-1]})"
    if isinstance(function, Derivative):
        family, (first, *others) = function.family, function.orders
        plain = term.children[family.arity :] == family.parameters and not any(others)
        if plain and (family.arity == 1 or not first):
            primes = "'" * first
            return f"{family.name}{primes}({', '.join(arguments[: family.arity])})"
    return f"{function.name}({', '.join(arguments)})"
