"""Checks for the results of `integrate` and `dsolve`. The checker differentiates, not SymPy."""

from collections.abc import Iterable
from typing import Any

import sympy
from sympy.core.function import AppliedUndef

from zerocert.model import Result

from .deciding import prove


def check_integral(integrand: Any, variable: Any, antiderivative: Any, **options: Any) -> Result:
    """Decide whether `antiderivative` has the derivative `integrand`. The options are those of `prove`."""
    try:
        integrand, antiderivative = (sympy.sympify(part, strict=True) for part in (integrand, antiderivative))
    except sympy.SympifyError:
        return _error("expected SymPy expressions; for text, prove `Integral(f, x) == F`")
    if not isinstance(variable, sympy.Symbol):
        return _error("the variable of integration must be a symbol")
    if not all(isinstance(part, sympy.Expr) for part in (integrand, antiderivative)):
        return _error("the integrand and the antiderivative must be expressions")
    if antiderivative.has(sympy.Integral):
        return _error("the antiderivative still holds an integral")
    return prove(sympy.Eq(sympy.Derivative(antiderivative, variable), integrand, evaluate=False), **options)


def check_dsolve(equation: Any, solution: Any, **options: Any) -> Result | list[Result]:
    """Decide whether what `dsolve` returned solves the equation, for all values of its constants.

    Either may be a list, and then so is the answer. Solutions for different functions are put in together,
    with a result for each equation; an initial condition is an equation like any other. Several solutions
    for one function are tried in turn. The options are those of `prove`.
    """
    equations, solutions = _listed(equation), _listed(solution)
    if not solutions or not all(isinstance(part, sympy.Eq) for part in solutions):
        results = [_error("a solution must be an equation, such as Eq(y(x), C1*exp(x))")]
    else:
        heads = [part.lhs for part in solutions]
        together = all(map(_is_explicit, solutions)) and len(set(heads)) == len(heads)
        groups = [solutions] if together else [[part] for part in solutions]
        results = [_check(one, group, options) for group in groups for one in equations]
    return results if _is_list(equation) or _is_list(solution) else results[0]


def _check(equation: Any, solutions: list[Any], options: dict[str, Any]) -> Result:
    if not isinstance(equation, sympy.Expr | sympy.Eq):
        return _error("expected a SymPy equation, or an expression that is to be 0")
    if any(part.has(sympy.Order, sympy.Integral) for part in solutions):
        return _error("the solution is not in closed form: it holds an order term or an integral")
    unknowns = {call.func for call in equation.atoms(AppliedUndef)}
    if not unknowns & {call.func for part in solutions for call in part.atoms(AppliedUndef)}:
        return _error("the solution is for a function that is not in the equation")
    if all(map(_is_explicit, solutions)):
        return prove(equation, **{**options, "where": [*solutions, *_listed(options.get("where", ()))]})
    return _check_implicit(equation, solutions[0], options)


def _check_implicit(equation: Any, solution: Any, options: dict[str, Any]) -> Result:
    """Along the curves G(x, y) = C the slope is -G_x/G_y, so the equation becomes an identity in x and y."""
    relation = solution.lhs - solution.rhs
    unknown, *others = relation.atoms(AppliedUndef)
    constants = relation.free_symbols - equation.free_symbols
    is_level = len(constants) == 1 and relation.diff(*constants).is_Rational
    calls = {call for call in equation.atoms(AppliedUndef) if call.func == unknown.func}
    if others or len(unknown.args) != 1 or not is_level or calls != {unknown} or equation.has(sympy.Subs):
        return _error("an implicit solution must have the form G(x, y(x)) = C1; solve this one for y(x)")
    x, y = unknown.args[0], sympy.Symbol(unknown.name)
    if y in equation.free_symbols | relation.free_symbols:
        y = sympy.Dummy(unknown.name)
    level = relation.xreplace({unknown: y}).subs(*constants, 0)
    slope = -sympy.Derivative(level, x) / sympy.Derivative(level, y)
    images, derivative = {unknown: y}, slope
    for order in range(1, sympy.ode_order(equation, unknown) + 1):
        images[sympy.Derivative(unknown, (x, order))] = derivative
        derivative = sympy.Derivative(derivative, x) + slope * sympy.Derivative(derivative, y)
    if not equation.atoms(sympy.Derivative) <= images.keys():
        return _error("for an implicit solution, evaluate the equation's derivatives first with doit()")
    sides = equation.args if isinstance(equation, sympy.Eq) else (equation, sympy.S.Zero)
    return prove(sympy.Eq(*(side.xreplace(images) for side in sides), evaluate=False), **options)


def _is_explicit(solution: Any) -> bool:
    return isinstance(solution.lhs, AppliedUndef) and not solution.rhs.has(solution.lhs.func)


def _is_list(parts: object) -> bool:
    return isinstance(parts, Iterable) and not isinstance(parts, str)


def _listed(parts: Any) -> list[Any]:
    return list(parts) if _is_list(parts) else [parts]


def _error(reason: str) -> Result:
    return Result(verdict="error", reason=reason)
