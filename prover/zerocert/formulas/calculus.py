"""Derivatives in the checker's form, and equations with indefinite integrals as claims about derivatives."""

from zerocert_check.grammar import Name, Operation, Syntax

from . import trees
from .scope import Scope
from .tokens import Source
from .trees import Chain

_ORDERS = ("n", "m", "k")


def nested_derivative(head: Name, source: Source) -> Syntax:
    """`diff(f, x, y)` and `diff(f, (x, 2))` as one `diff(f, x, n)` for each variable."""
    if len(head.arguments or ()) < 2:
        raise source.error("name the variable of the derivative, as in diff(f, x)", head.position)
    function, *rest = head.arguments or ()
    steps: list[list[Syntax]] = []
    for item in rest:
        if trees.is_operation(item, "list") and len(item.operands) == 2:
            steps.append(list(item.operands[: 1 if trees.integer(item.operands[1]) == 1 else 2]))
        elif steps and len(steps[-1]) == 1 and (not trees.is_symbol(item) or item.name in _ORDERS):
            steps[-1].append(item)
        else:
            steps.append([item])
    if len(steps) > 50:
        raise source.error("the derivative has too many variables", head.position)
    for variable, *order in steps:
        if not trees.is_symbol(variable):
            raise source.error("a derivative is taken with respect to a variable", head.position)
        if order and any(isinstance(node, Name) for node in trees.walk(*order)):
            raise source.error("the order of a derivative must be a whole number", head.position)
        function = head._replace(arguments=(function, variable, *order))
    return function


def differentiate(chain: Chain, source: Source, scope: Scope) -> Chain:
    """An equation between antiderivatives holds up to a constant, so both sides are differentiated."""
    sides, relations = chain
    integrals = [node for node in trees.walk(*sides) if trees.is_call(node, "Integral")]
    if not integrals:
        return chain
    variable = _variable(integrals[0], source)
    if relations not in ([], ["=="]) or source.role in ("at", "assume"):
        raise source.error("an integral may stand only in an equation", integrals[0].position)

    def first_integral(tree: Syntax) -> Name | None:
        return next((node for node in trees.walk(tree) if trees.is_call(node, "Integral")), None)

    def varies(tree: Syntax) -> bool:
        return any(
            isinstance(node, Name)
            and (node.name in (variable.name, "Integral") or scope.is_function(node.name))
            for node in trees.walk(tree)
        )

    def derivative(tree: Syntax) -> Syntax:
        if not (integral := first_integral(tree)):
            return trees.call("diff", tree, variable)
        if tree is integral and _variable(integral, source).name == variable.name:
            integrand = trees.children(integral)[0]
            if not first_integral(integrand):
                return integrand
        elif isinstance(tree, Operation) and tree.operator in ("+", "neg"):
            plain = [term for term in tree.operands if not first_integral(term)]
            terms = [derivative(term) for term in tree.operands if first_integral(term)]
            if tree.operator == "neg":
                return trees.negative(terms[0])
            return trees.add(*([derivative(trees.add(*plain))] if plain else []), *terms)
        elif trees.is_operation(tree, "*") and sum(map(varies, tree.operands)) == 1:
            return trees.multiply(
                *(derivative(factor) if varies(factor) else factor for factor in tree.operands)
            )
        reason = f"an integral may only be added to, or multiplied by what is constant in {variable.name}"
        raise source.error(f"{reason}; all must be single integrals over {variable.name}", integral.position)

    scope.note(
        f"an indefinite integral is fixed up to a constant, so both sides are differentiated by {variable.name}"
    )
    return [*map(derivative, sides)], relations


def _variable(integral: Name, source: Source) -> Name:
    match integral.arguments:
        case [_, variable] if trees.is_symbol(variable):
            return variable
        case [_, Operation("list", [variable])] if trees.is_symbol(variable):
            return variable
        case [_, Operation("list", _)] | [_, _, _, _]:
            raise source.error("definite integrals are not supported", integral.position)
    raise source.error("expected an integrand and one variable, as in Integral(f, x)", integral.position)
