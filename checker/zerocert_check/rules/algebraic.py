"""Rules that need only that germs form a differential field."""

from ..document import Document, field, items
from ..errors import Rejected, require
from ..kernel import Fact, Kernel
from ..limits import within
from ..terms import Application, Term, add, derivative


def combination(kernel: Kernel, step: Document) -> Term:
    """Σ cofactor·(a derivative of a known zero), from the step's `using`. It is zero."""
    summands = []
    for entry in items(step, "using", dict):
        zero = kernel.zero(field(entry, "fact", str))
        for name in items(entry, "derivative", str):
            zero = derivative(zero, kernel.variable(name))
        summands.append(kernel.term(entry, "cofactor", "1") * zero)
    return add(*summands)


def applied(kernel: Kernel, operator: list[Term], name: str, term: Term) -> Term:
    """Σ operator[j]·(the j-th derivative of the term)."""
    summands = []
    for order, coefficient in enumerate(operator):
        term = derivative(term, kernel.variable(name)) if order else term
        summands.append(coefficient * term)
    return add(*summands)


def ritt(kernel: Kernel, step: Document) -> Fact:
    """If H·Q**e is a combination of derivatives of zeros, and H is nonzero, then Q is zero.

    Derivatives of a zero are zero, and a field has no zero divisors.
    """
    zero, multiplier = kernel.term(step, "zero"), kernel.term(step, "multiplier", "1")
    power = within("degree", field(step, "power", int, 1))
    require(power > 0, "the power must be positive")
    kernel.require_divisor(multiplier)
    difference = multiplier * zero**power - combination(kernel, step)
    require(kernel.algebra.cancels(kernel.normal(difference)), "the identity is false")
    return Fact(zero)


def gcd(kernel: Kernel, step: Document) -> Fact:
    """What cofactors show about a common divisor G.

    - If P = U·G, with P zero and U nonzero, then G is zero.
    - If Q = V·G, with G zero, then Q is zero.
    - If Σ B_j·Q^(j) plus a combination of zeros is R, and R is nonzero, then Q is nonzero.
    """
    if "nonzero" in step:
        term, remainder = kernel.term(step, "nonzero"), kernel.term(step, "remainder")
        operator = [kernel.read(text) for text in items(step, "operator", str)]
        kernel.require_divisor(remainder)
        left = applied(kernel, operator, field(step, "variable", str, ""), term) + combination(kernel, step)
        require(not kernel.normal(left - remainder), "the identity is false")
        return Fact(term, zero=False)
    zero, cofactor = kernel.term(step, "zero"), kernel.term(step, "cofactor")
    if "multiple" in step:
        kernel.require_divisor(cofactor)
        difference = kernel.zero(field(step, "multiple", str)) - cofactor * zero
    else:
        difference = zero - cofactor * kernel.zero(field(step, "divisor", str))
    require(kernel.algebra.cancels(kernel.normal(difference)), "the product of divisor and cofactor is wrong")
    return Fact(zero)


def application(kernel: Kernel, step: Document, key: str) -> Application:
    term = kernel.term(step, key)
    if not isinstance(term, Application):
        raise Rejected(f"'{key}' must be an application of a function")
    return term


def congruence(kernel: Kernel, step: Document) -> Fact:
    """If each u − v is zero, then f(u, …) − f(v, …) is zero."""
    left, right = application(kernel, step, "left"), application(kernel, step, "right")
    require(left.function is right.function, "the two functions differ")
    known = kernel.known_zeros(step)
    for u, v in zip(left.children, right.children, strict=True):
        require(kernel.vanishes(kernel.normal(u - v), known), "the arguments are not known to be equal")
    return Fact(left - right)


def equation(kernel: Kernel, step: Document) -> Fact:
    """An equation that defines a function, by the table or by `where`, holds at admitted arguments."""
    term = application(kernel, step, "of")
    equations, name = term.function.equations(*term.children), field(step, "name", str)
    require(name in equations, f"the function has no equation named {name!a}")
    return Fact(equations[name])


def factor(kernel: Kernel, step: Document) -> None:
    """A hint, which concludes nothing: keep this product factored, so that denominators stay small."""
    for text in items(step, "products", str):
        kernel.algebra.prefer(kernel.read(text))


def let(kernel: Kernel, step: Document) -> None:
    """A name for a term, to keep later steps short."""
    name = field(step, "name", str)
    require(name.startswith("_") and name != "_claim", "the name must start with an underscore")
    require(name not in kernel.scope.values, "the name is taken")
    kernel.scope.values[name] = kernel.term(step, "term")
