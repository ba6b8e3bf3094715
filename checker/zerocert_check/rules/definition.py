"""Rules that show a `where` definition to have exactly one solution, and read off its coefficients."""

from collections.abc import Sequence

from ..data import base_of, given_prefix, given_value, head
from ..document import Document, entries, field, items, typed
from ..errors import Rejected, require
from ..grammar import parse
from ..indicial import determinant, possible_roots
from ..kernel import Kernel
from ..limits import within
from ..scope import Scope, constant_term
from ..statement import Equation, is_constant, is_prefix
from ..symbolic import Solution
from ..system import System
from ..terms import Term, Variable, derivative, substitute, variable
from .algebraic import applied


def definition(kernel: Kernel, step: Document) -> None:
    """Write each unknown as its given prefix plus h**n·e, where h = x − x0. If the first coefficient of each
    equation is then affine in e and its derivatives, and the indicial polynomial J of that linear part has
    no root among 0, 1, 2, …, exactly one series solves the system.

    For the coefficient of h**N in e is fixed by the earlier ones, through a matrix of determinant J(N).
    The series converges if the degree of J is the order of the system (Gérard and Sibuya, 1979).
    """
    system = declare(kernel, step)
    if system.solutions[0].slopes:
        return
    rows = system.at_prefix_plus_rest()
    system.valuations = [row.valuation() for row in rows]
    matrix = [system.linear_part(row.at(order)) for row, order in zip(rows, system.valuations, strict=True)]
    indicial = determinant(kernel.algebra, matrix)
    roots = possible_roots(kernel, indicial, 0)
    require(not roots, f"the indicial polynomial may have the root {min(roots, default=0)}")
    order = sum(len(system.jets(solution)) - 1 for solution in system.solutions)
    kernel.formal |= len(indicial) - 1 != order


def declare(kernel: Kernel, step: Document) -> System:
    """Read the step's functions, with their data and equations, and bring them into scope."""
    statement, functions = kernel.statement, items(step, "functions", str)
    names, clauses = tuple(items(step, "variables", str)), items(step, "equations", int)
    require(
        0 < len(set(functions)) == len(functions) == len(set(clauses)) == len(clauses), "one equation each"
    )
    require(set(functions) <= statement.functions - set(kernel.scope.functions), "a function is not new")
    require(set(clauses) <= kernel.pending & set(statement.equations), "an equation is unknown, or was used")
    require(0 < len(set(names)) == len(names), "the variables must be distinct")
    data = {i: statement.where[i] for i in statement.data if head(statement.where[i]).name in functions}
    kernel.pending -= {*data, *clauses}

    bases = _bases(kernel, names, list(data.values()))
    fresh = [kernel.add_variable(f"_{functions[0]}{'_' * k}", base) for k, base in enumerate(bases)]
    variables = (*fresh, *map(kernel.variable, names[len(fresh) :]))
    parameters = tuple(map(kernel.variable, items(step, "parameters", str)))
    require(len({*variables, *parameters}) == len(variables) + len(parameters), "a parameter is repeated")
    braced = {name.name for name in statement.names if name.orders}
    require(not (parameters and braced & set(functions)), "the statement lists the parameters of a function")
    require(len(fresh) == 1 or len(functions) == 1, "an implicit function takes one equation")
    further = [kernel.read(text) for text in items(step, "further", str)]  # before the functions have names
    scope = kernel.scope.binding(dict(zip(names, variables, strict=True)))

    solutions = [Solution(kernel, name, variables, parameters) for name in functions]
    for solution in solutions:
        own = [datum for datum in data.values() if head(datum).name == solution.name]
        values = (
            [scope.term(own[0][1])] if len(fresh) > 1 else given_prefix(kernel, scope, names, fresh[0], own)
        )
        solution.prefix = _coefficients(kernel, values, solution.arguments[len(fresh) :])
    for solution in solutions:
        kernel.scope.functions[solution.name] = scope.functions[solution.name] = solution
    equations = {f"where {i + 1}": scope.difference(statement.where[i]) for i in clauses}
    stated = [*equations.values(), *(scope.term(given_value(datum)) for datum in data.values())]
    for solution in solutions:
        solution.stated = stated

    original = None
    if "simple" in step:
        require(len(functions) == len(fresh) == 1, "only a single equation can be replaced by a simple one")
        kernel.unconfirmed.add(clauses[0])
        original = clauses[0], System(kernel, solutions, list(equations.values()))
        solutions[0].prefix += _coefficients(kernel, further, solutions[0].arguments[1:])
        equations = {"simple": scope.term(parse(field(step, "simple", str)))}

    system = System(kernel, solutions, _combined(scope, step, list(equations.values()), fresh[0], kernel))
    system.original = original
    for row in [*system.rows, *(original[1].rows if original else ())]:
        require(
            row.variables <= set(solutions[0].arguments), "an equation has a parameter that is not listed"
        )
    for solution in solutions:
        solution.equations, kernel.systems[solution.name] = equations, system
    if len(fresh) > 1:
        _implicit(kernel, system, fresh)
    return system


def _bases(kernel: Kernel, names: tuple[str, ...], data: Sequence[Equation]) -> list[Term]:
    """The base value of the first variable, or of all of them if the one datum is like `w(0, 0) == 1`."""
    if len(names) > 1 and len(data) == 1 and not is_prefix(data[0][1]):
        arguments = head(data[0]).arguments or ()
        if all(map(is_constant, arguments)):
            require(len(arguments) == len(names) and not head(data[0]).primes, "expected a value at a point")
            return [constant_term(argument) for argument in arguments]
    bases = {base_of(datum, names[0]) for datum in data} or {kernel.point[kernel.variable(names[0])]}
    require(len(bases) == 1, "the initial data are given at different points")
    return list(bases)


def _coefficients(kernel: Kernel, values: list[Term], allowed: Sequence[Variable]) -> list[Term]:
    for value in values:
        require(value.variables <= set(allowed), "a coefficient depends on more than the parameters")
        kernel.require_holomorphic(value)
    return values


def _combined(scope: Scope, step: Document, rows: list[Term], by: Variable, kernel: Kernel) -> list[Term]:
    """Adding a differential multiple of one row to another keeps the solutions, as it can be undone."""
    for entry in items(step, "combine", dict):
        target, source = field(entry, "row", int), field(entry, "adds", int)
        require(
            target != source and {target, source} <= set(range(len(rows))), "two different rows are needed"
        )
        operator = [scope.term(parse(text)) for text in items(entry, "operator", str)]
        rows[target] += applied(kernel, operator, by.name, rows[source])
    return rows


def _implicit(kernel: Kernel, system: System, variables: Sequence[Variable]) -> None:
    """The implicit function theorem: P is holomorphic, is 0 at the given value, and has a slope there."""
    require(len(system.rows) == len(system.unknowns) == 1, "an implicit function takes one equation")
    ((atom, (solution, order)),) = system.unknowns.items()
    require(order == 0, "a value at one point defines a function of several variables only implicitly")
    unknown = variable(f"#{solution.name}#")
    kernel.boxes[unknown] = kernel.enclose(solution.prefix[0]).surroundings(real=False)
    equation = substitute(system.rows[0], {atom: unknown})
    jacobian = derivative(equation, unknown)
    kernel.require_holomorphic(equation)
    value = substitute(equation, {unknown: solution.prefix[0], **{v: kernel.point[v] for v in variables}})
    require(not kernel.normal(value), "the given value does not solve the equation")
    require(kernel.excludes_zero(jacobian), "the Jacobian may vanish at the point")
    slopes = (-derivative(equation, by) / jacobian for by in solution.arguments)
    solution.slopes = tuple(substitute(slope, {unknown: atom}) for slope in slopes)


def _system(kernel: Kernel, name: str) -> System:
    require(name in kernel.systems and kernel.systems[name].valuations, f"{name!a} is not a defined series")
    return kernel.systems[name]


def prefix(kernel: Kernel, step: Document) -> None:
    """If m further coefficients of each unknown leave the equations zero for m orders from their valuations,
    they are those of the solution. For each of those orders fixes one coefficient, as in `definition`.
    """
    found = entries(step, "coefficients", list)
    system = _system(kernel, min(found, default=""))
    counts = {len(texts) for texts in found.values()}
    require(
        set(found) == {s.name for s in system.solutions} and len(counts) == 1, "equally many for each unknown"
    )
    prefixes = {}
    for solution in system.solutions:
        further = [kernel.read(typed(text, str, "a coefficient")) for text in found[solution.name]]
        prefixes[solution] = solution.prefix[: system.given[solution]]
        prefixes[solution] += _coefficients(kernel, further, solution.arguments[1:])
    known, count = kernel.known_zeros(step), within("order", counts.pop())
    rows = system.expanded(lambda _, solution, order: system.polynomial(prefixes[solution], order))
    for row, valuation in zip(rows, system.valuations, strict=True):
        for order in range(row.start, valuation + count):
            require(kernel.vanishes(row.at(order), known), f"the residual is not zero at order {order}")
    for solution, coefficients in prefixes.items():
        solution.prefix += coefficients[len(solution.prefix) :]


def multiplicity(kernel: Kernel, step: Document) -> None:
    """Let f be a root of multiplicity d of the user's equation P: all partial derivatives of P below order d
    are zero at f. If the first coefficient of P(f + h**n·e) is homogeneous of degree d, and its indicial
    polynomial J has no root among 0, 1, 2, …, then f is the only root with the user's n coefficients.

    For if c·h**N is the first term of e, the first term of P(f + h**n·e) has the coefficient c**d·J(N).
    This is Proposition 4 of van der Hoeven, "Computing with D-algebraic power series".
    """
    simple = _system(kernel, field(step, "function", str))
    if simple.original is None:
        raise Rejected("the function was not defined by a simple equation")
    clause, system = simple.original
    degree, known = within("order", field(step, "degree", int)), kernel.known_zeros(step)
    require(degree > 0, "the degree must be positive")
    for partial in (partial for order in range(degree) for partial in system.partials(order)):
        require(kernel.vanishes(kernel.normal(partial), known), "the root may have a lower multiplicity")
    (row,) = system.at_solution_plus_rest()
    roots = possible_roots(kernel, system.homogeneous_part(row.at(row.valuation()), degree), 0)
    require(not roots, f"the indicial polynomial may have the root {min(roots, default=0)}")
    kernel.unconfirmed.discard(clause)
    system.solutions[0].equations[f"where {clause + 1}"] = system.rows[0]
