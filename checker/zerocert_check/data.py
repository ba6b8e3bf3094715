"""Initial data: `y'(0) == 1`, `u(0, t) == t` and `y == 1 + x + O(x**2)`."""

from collections.abc import Sequence
from math import factorial

from .errors import Malformed, require
from .grammar import Name, Operation, Syntax
from .kernel import Kernel
from .limits import within
from .scope import Scope, constant_term
from .statement import Equation, is_prefix, variables_of
from .terms import ZERO, Power, Term, Variable, substitute, variable


def _split_prefix(right: Syntax) -> tuple[Syntax, Syntax]:
    """The g and the m of `g + O(m)`."""
    *known, last = right.operands if isinstance(right, Operation) and right.operator == "+" else (right,)
    if not (isinstance(last, Name) and last.name == "O" and len(last.arguments or ()) == 1):
        raise Malformed("a prefix must end in + O(x**n)")
    return Operation("+", tuple(known)), (last.arguments or ())[0]


def _order_term(tree: Syntax, name: str) -> tuple[Term, int]:
    """The x0 and the n of `(x - x0)**n`."""
    x = variable(name)
    term = Scope({name: x}, {}).term(tree)
    step, count = (term.base, term.exponent) if isinstance(term, Power) else (term, 1)
    base = -substitute(step, {x: ZERO})
    require(step is x - base and count >= 0, f"O(…) must hold a power of {name}, or of {name} minus a number")
    return base, within("order", count)


def head(datum: Equation) -> Name:
    if not isinstance(datum[0], Name) or datum[0].orders is not None:
        raise Malformed("initial data must have a function on the left")
    return datum[0]


def given_value(datum: Equation) -> Syntax:
    """The right side of a datum, without its O(…)."""
    return _split_prefix(datum[1])[0] if is_prefix(datum[1]) else datum[1]


def base_of(datum: Equation, name: str) -> Term:
    """The value of the first variable at which a datum is given."""
    if is_prefix(datum[1]):
        return _order_term(_split_prefix(datum[1])[1], name)[0]
    return constant_term((head(datum).arguments or ())[0])


def given_prefix(
    kernel: Kernel, scope: Scope, names: tuple[str, ...], first: Variable, data: Sequence[Equation]
) -> list[Term]:
    """The Taylor coefficients that the data of one function give, each once and with no gap."""
    found: list[tuple[int, Term]] = []
    for left, right in ((head(datum), datum[1]) for datum in data):
        if is_prefix(right):
            require(variables_of(left) == names and not left.primes, "a prefix must be that of the function")
            known, order = _split_prefix(right)
            series = kernel.expansion(first).of(scope.term(known))
            require(not any(map(series.at, range(series.start, 0))), "a prefix has a pole")
            found += [(k, series.at(k).term) for k in range(_order_term(order, names[0])[1])]
        else:
            others = [scope.term(argument) for argument in (left.arguments or ())[1:]]
            require(
                others == [scope.values[name] for name in names[1:]], "data must keep the other variables"
            )
            found.append((left.primes, scope.term(right) / factorial(left.primes)))
    found.sort(key=lambda pair: pair[0])
    require([k for k, _ in found] == list(range(len(found))), "initial data are repeated, or have a gap")
    return [coefficient for _, coefficient in found]
