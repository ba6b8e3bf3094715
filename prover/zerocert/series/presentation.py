"""A series as text: one function, and the `where` clauses that define it and all that it rests on."""

import hashlib
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from zerocert_check.grammar import Name, Operation, Syntax, parse_equation
from zerocert_check.statement import Statement

from ..formulas import to_text
from ..model import Claim


class Presentation(NamedTuple):
    """`name(*variables)` under `where`. `at` has 0 for each variable met so far, and the parameters' values."""

    name: str
    variables: tuple[str, ...]
    where: tuple[str, ...]
    at: Mapping[str, str]

    def applied(self, arguments: Mapping[str, str] | None = None) -> str:
        images = ((arguments or {}).get(variable, variable) for variable in self.variables)
        return f"{self.name}({', '.join(images)})"

    def claim(self, text: str | None = None) -> Claim:
        return Claim(claim=text or self.applied(), where=self.where, at=dict(self.at))


def fresh_name(*parts: object) -> str:
    """A name made from what it names, so that two series share a function exactly when they define it alike."""
    return "s_" + hashlib.sha256(repr(parts).encode()).hexdigest()[:12]


def derived(
    expression: str, variables: Iterable[str], sources: Iterable[Presentation], clauses: Iterable[str] = ()
) -> Presentation:
    """The series that an expression in other series stands for."""
    sources, names = list(sources), tuple(sorted(set(variables))) or ("x",)
    at = dict.fromkeys(names, "0")
    for name, value in (pair for source in sources for pair in source.at.items()):
        if at.setdefault(name, value) != value:
            raise ValueError(f"{name} is near {at[name]} in one series and near {value} in another")
    name = fresh_name(expression, names)
    where = [*(clause for source in sources for clause in source.where), *clauses]
    where.append(f"{name}({', '.join(names)}) == {expression}")
    return Presentation(name, names, tuple(dict.fromkeys(where)), at)


def privately_named(claim: Claim) -> Claim:
    """The same claim with its functions renamed, so that they cannot clash with another series' `y`."""
    functions = Statement({"claim": claim.claim, "where": list(claim.where)}).functions
    names = {function: fresh_name(function, claim.where) for function in functions}

    def renamed(tree: Syntax) -> Syntax:
        if isinstance(tree, Operation):
            return Operation(tree.operator, tuple(map(renamed, tree.operands)))
        if isinstance(tree, Name):
            arguments = tree.arguments and tuple(map(renamed, tree.arguments))
            return tree._replace(name=names.get(tree.name, tree.name), arguments=arguments)
        return tree

    left, right = map(renamed, parse_equation(claim.claim))
    expression = to_text(left) if "==" not in claim.claim else f"{to_text(left)} - ({to_text(right)})"
    where = tuple(
        " == ".join(to_text(renamed(side)) for side in parse_equation(text)) for text in claim.where
    )
    return Claim(claim=expression, where=where, at=claim.at)
