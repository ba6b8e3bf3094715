"""Arbitrary functions: instances of them, and the hypothesis that the claim is defined."""

from ..document import Document, items
from ..errors import Rejected, require
from ..grammar import parse_equation
from ..kernel import Kernel
from ..scope import Scope
from ..statement import abbreviation
from ..symbolic import Derivative, Example, Family
from ..terms import Application, Power, Term, subterms, variable, with_body


def declare_instances(kernel: Kernel, *, fixed: bool) -> None:
    """Read `instance`, which names the arbitrary functions and gives a polynomial for each.

    In a refutation each is `fixed` to its polynomial throughout. In a proof it stays arbitrary.
    """
    statement = kernel.statement
    for text in items(kernel.document, "instance", str):
        found = abbreviation(*parse_equation(text))
        if found is None:
            raise Rejected("an instance must look like `f(x) == 1 + x`")
        name, instance = found
        statement.require_variables(instance)
        free = statement.functions - statement.defined - set(kernel.scope.functions)
        require(name in free, f"{name!a} is not an arbitrary function of the claim")
        variables = {name: variable(name) for name in instance.variables}
        body = Scope(variables, {}).term(instance.body)
        require(body.plain, "an instance must be a polynomial")
        kernel.instance[name] = Example(name, tuple(variables.values()), body)
        kernel.scope.functions[name] = instance if fixed else Family(name, len(instance.variables))


def arbitrary(kernel: Kernel, step: Document) -> None:
    """Suppose from now on that the arbitrary functions are such that the claim is admitted.

    The theorem says so. It is not vacuous, since the claim is first admitted at their instances.
    """
    scope = Scope(kernel.scope.values, {**kernel.scope.functions, **kernel.instance})
    kernel.require_meromorphic(scope.difference(kernel.statement.claim))
    supposed = kernel.supposed
    for term in subterms(kernel.claim, with_body):
        if _is_arbitrary(term) or supposed.intersection(term.children):
            supposed.add(term)
            kernel.meromorphic.add(term)
            if isinstance(term, Power) and term.exponent < 0:
                kernel.grant_nonzero(term.base)
            if isinstance(term, Application) and term.body is None:
                kernel.holomorphic.update(term.children)
        else:
            kernel.require_meromorphic(term)


def _is_arbitrary(term: Term) -> bool:
    function = term.function if isinstance(term, Application) else None
    return isinstance(function, Derivative) and type(function.family) is Family
