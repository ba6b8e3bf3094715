"""Which equations define which functions, and in what order."""

from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple

from zerocert_check.data import head
from zerocert_check.grammar import Name, Number, Operation, Syntax, names
from zerocert_check.statement import Statement, variables_of
from zerocert_check.table import CONSTANTS

from ..core.outcomes import BadClaim


class Block(NamedTuple):
    """Functions that are defined together. These are the fields of a `definition` step."""

    functions: list[str]
    equations: list[int]
    variables: list[str]
    parameters: list[str]


class Plan(NamedTuple):
    blocks: list[Block]
    arbitrary: dict[str, int]  # with the number of arguments of each
    variables: list[str]  # all that need a value
    derivatives: int = 0  # about the highest order to which an arbitrary function is differentiated


def uses(statement: Statement, trees: Iterable[Syntax], open_names: tuple[str, ...] = ()) -> list[Name]:
    """The names in some trees, and in the abbreviations that they use. A bare function brings in x."""
    found: list[Name] = []
    for name in (name for tree in trees for name in names(tree)):
        found.append(name)
        if name.name in statement.functions and name.arguments is None:
            found.append(Name("x", name.position))
        if name.name in statement.abbreviations and name.name not in open_names:
            variables, body = statement.abbreviations[name.name]
            found += [
                inner
                for inner in uses(statement, [body], (*open_names, name.name))
                if inner.name not in variables
            ]
    return found


def free_variables(statement: Statement, found: Iterable[Name]) -> set[str]:
    return {name.name for name in found if name.arguments is None} - statement.functions - {*CONSTANTS, "oo"}


def plan(statement: Statement) -> Plan:
    blocks = _blocks(statement) if statement.equations or statement.data else []
    defined = {name for block in blocks for name in block.functions}
    arbitrary = {
        name: next((len(use.arguments) for use in statement.names if use.name == name and use.arguments), 1)
        for name in sorted(statement.functions - defined - set(statement.abbreviations))
    }
    trees = [*statement.claim, *(side for sides, _ in statement.assume for side in sides)]
    variables = free_variables(statement, uses(statement, trees))
    for block in blocks:
        data = [
            head(statement.where[i])
            for i in statement.data
            if head(statement.where[i]).name in block.functions
        ]
        kept = free_variables(
            statement, (use for datum in data for use in uses(statement, (datum.arguments or ())[1:]))
        )
        variables |= {*block.parameters, *kept}
        if not any(len(datum.arguments or ()) > 1 for datum in data):
            variables |= set(block.variables[1:] if data else block.variables)
    derivatives = min(max(map(_order, statement.claim)), 100) if arbitrary else 0
    return Plan(blocks, arbitrary, sorted(variables), derivatives)


def _order(tree: Syntax) -> int:
    """How many derivatives are taken within one another, at most."""
    if isinstance(tree, Number):
        return 0
    if isinstance(tree, Operation):
        return max(map(_order, tree.operands), default=0)
    inner, *rest = tree.arguments or (Number(Fraction(0)),)
    if tree.name == "diff":
        return _order(inner) + sum(int(item.value) - 1 if isinstance(item, Number) else 1 for item in rest)
    return tree.primes + sum(tree.orders or ()) + max(map(_order, (inner, *rest)))


def _blocks(statement: Statement) -> list[Block]:
    import networkx

    unknowns = statement.functions - set(statement.abbreviations)
    mentioned = {i: uses(statement, clause) for i, clause in enumerate(statement.where)}
    equation_of = _matching(
        statement, {i: {n.name for n in mentioned[i]} & unknowns for i in statement.equations}
    )
    clauses = {
        name: [index, *(i for i in statement.data if head(statement.where[i]).name == name)]
        for name, index in equation_of.items()
    }
    graph = networkx.DiGraph()
    graph.add_nodes_from(sorted(clauses))
    graph.add_edges_from(
        (use.name, name)
        for name in clauses
        for i in clauses[name]
        for use in mentioned[i]
        if use.name in clauses
    )
    groups = networkx.condensation(graph)
    members = {group: sorted(groups.nodes[group]["members"], key=equation_of.__getitem__) for group in groups}
    blocks: list[Block] = []
    for group in networkx.lexicographical_topological_sort(
        groups, key=lambda group: equation_of[members[group][0]]
    ):
        functions = members[group]
        own = [use for name in functions for use in mentioned[equation_of[name]] if use.name in functions]
        variables = next((found for use in own if (found := variables_of(use))), ("x",))
        every = [use for name in functions for i in clauses[name] for use in mentioned[i]]
        inherited = {
            p
            for block in blocks
            if any(use.name in block.functions for use in every)
            for p in block.parameters
        }
        parameters = sorted((free_variables(statement, every) | inherited) - set(variables))
        blocks.append(
            Block(functions, [equation_of[name] for name in functions], list(variables), parameters)
        )
    return blocks


def _matching(statement: Statement, candidates: dict[int, set[str]]) -> dict[str, int]:
    """An equation for each function with data. An equation left over defines a function that has none."""
    import networkx

    graph = networkx.Graph()
    for index, functions in candidates.items():
        left = {name.name for name in names(statement.where[index][0])}
        for name in sorted(functions):
            graph.add_edge(index, name, weight=1 + (name in left) + 100 * (name in statement.defined))
    pairs = networkx.max_weight_matching(graph, maxcardinality=True)
    matched = dict(sorted((a, b) if isinstance(a, str) else (b, a) for a, b in pairs))
    for name in sorted(statement.defined - set(matched)):
        raise BadClaim(f"{name} has initial data but no equation")
    for index in sorted(set(candidates) - set(matched.values())):
        raise BadClaim(
            f"`{statement.where_text[index]}` defines no new function: "
            "initial data are missing, or there are too many equations"
        )
    return matched
