"""From the trees as written to those that the checker reads: functions, e and i, integrals."""

import re
from collections import Counter
from functools import partial

from zerocert_check.grammar import Name, Operation, Syntax
from zerocert_check.table import FUNCTION_NAMES

from . import calculus, functions, trees
from .letters import GREEK
from .scope import Scope
from .tokens import Source
from .trees import Chain

Parsed = list[tuple[Source, list[Chain]]]

_CONSTANT_LOOKALIKES = {"Pi": "pi", "PI": "pi", "inf": "oo", "Inf": "oo", "infinity": "oo", "Infinity": "oo"}
_NOT_NUMBERS = frozenset(("nan", "NaN", "zoo", "True", "False", "None", "null"))
_RUN_TOGETHER = re.compile("[a-z]{2,24}")


def interpret(parsed: Parsed, scope: Scope) -> Parsed:
    for source, chains in parsed:
        _rewrite(chains, partial(_node, source=source, scope=scope))
    _letters_for_constants(parsed, scope)
    return [
        (source, [calculus.differentiate(_equation(chain, source), source, scope) for chain in chains])
        for source, chains in parsed
    ]


def _rewrite(chains: list[Chain], rule: "partial[Syntax]") -> None:
    for sides, _ in chains:
        sides[:] = [trees.rewrite(side, rule) for side in sides]


def _node(tree: Syntax, *, source: Source, scope: Scope) -> Syntax:
    if not isinstance(tree, Name):
        return tree
    return _bare(tree, source, scope) if tree.arguments is None else _applied(tree, source, scope)


def _bare(tree: Name, source: Source, scope: Scope) -> Syntax:
    name = tree.name
    if scope.independent.get(name, "x") != "x":
        return tree._replace(arguments=(trees.symbol(scope.independent[name]),))
    if name in scope.given or scope.is_function(name) or name in functions.CONSTANTS:
        return tree
    is_spelt_out = source.text.startswith(name, tree.position)
    if name in _CONSTANT_LOOKALIKES and source.syntax == "plain" and is_spelt_out:
        scope.note(f"{name} is read as {_CONSTANT_LOOKALIKES[name]}")
        return tree._replace(name=_CONSTANT_LOOKALIKES[name])
    if name in _NOT_NUMBERS and (not source.grammatical or source.role == "at"):
        raise source.error(f"{name} is not a number", tree.position)
    elif name == "gamma" and not is_spelt_out:
        scope.note("γ is a variable; Euler's constant is EulerGamma, in LaTeX \\gamma_E")
    elif _RUN_TOGETHER.fullmatch(name) and name not in GREEK and source.syntax == "plain":
        scope.note(f"{name} is one variable")
    return tree


def _applied(head: Name, source: Source, scope: Scope) -> Syntax:
    name = head.name
    if name in scope.defined:
        return head
    if name == "gamma" and len(head.arguments or ()) == 2 and not source.grammatical:
        head = head._replace(name="lowergamma")
    if name == "O" and source.role == "claim":
        raise source.error("an order term O(...) may stand only in `where`", head.position)
    tree = functions.translate(head, source)
    if not isinstance(tree, Name):
        return tree
    if tree.name == "diff" and not (source.grammatical and name == "diff"):
        return calculus.nested_derivative(tree, source)
    if tree.name in FUNCTION_NAMES or tree.name in ("O", "Integral", "Eq"):
        return tree
    if meant := functions.misspelling_of(name):
        if source.syntax == "mathematica":
            meant = functions.mathematica_name(meant)
        raise source.error(f"the function {name[:40]} is not known; did you mean {meant}?", head.position)
    scope.note(f"{name} is an arbitrary function")
    return tree


def _equation(chain: Chain, source: Source) -> Chain:
    """SymPy prints an equation as `Eq(lhs, rhs)`."""
    sides, relations = chain
    if not relations and trees.is_call(sides[0], "Eq") and len(trees.children(sides[0])) == 2:
        sides, relations = list(trees.children(sides[0])), ["=="]
    for node in trees.walk(*sides):
        if trees.is_call(node, "Eq"):
            raise source.error("Eq takes two sides, and must be the whole formula", node.position)
    return sides, relations


def _letters_for_constants(parsed: Parsed, scope: Scope) -> None:
    """Tables use e and i as parameters, so each is a constant only if nothing shows it to be a variable."""
    nodes = [
        (source, node)
        for source, chains in parsed
        for sides, _ in chains
        for node in trees.walk(*sides)
        if source.role != "at"
    ]
    uses = Counter(node.name for _, node in nodes if isinstance(node, Name))
    written = [(source, node) for source, node in nodes if source.syntax in ("plain", "latex")]
    e_is_constant = "e" not in scope.given and uses["e"] == sum(_is_power_of_e(node) for _, node in written)
    # The grammar has I for the imaginary unit, so in text that keeps to it an i is meant as a variable.
    by_hand = [node for source, node in written if not source.grammatical and source.role != "assume"]
    i_is_constant = (
        "i" not in scope.given
        and uses["i"] == sum(trees.is_symbol(node, "i") for node in by_hand)
        and not (uses["i"] and (uses["I"] or scope.is_function("i") or any(map(_is_calculus_in_i, by_hand))))
    )

    def rule(tree: Syntax, *, source: Source) -> Syntax:
        if e_is_constant and isinstance(tree, Operation) and _is_power_of_e(tree):
            scope.note("e is read as Euler's number")
            return trees.call("exp", tree.operands[1])
        if i_is_constant and trees.is_symbol(tree, "i"):
            scope.note("i is read as the imaginary unit")
            return trees.symbol("I")
        return tree

    def in_value(tree: Syntax) -> Syntax:
        """A value holds no variables."""
        return trees.symbol("E") if e_is_constant and trees.is_symbol(tree, "e") else tree

    for source, chains in parsed:
        _rewrite(chains, partial(rule, source=source))
        if source.role == "at":
            _rewrite(chains, partial(in_value))
    if not e_is_constant and "e" not in scope.given and not scope.is_function("e"):
        scope.note("e is a variable here; Euler's number is E, or exp(1)")
    if not i_is_constant and "i" not in scope.given and not scope.is_function("i"):
        scope.note("i is a variable here; the imaginary unit is I")


def _is_power_of_e(tree: Syntax) -> bool:
    return trees.is_operation(tree, "**") and trees.is_symbol(tree.operands[0], "e")


def _is_calculus_in_i(tree: Syntax) -> bool:
    is_calculus = trees.is_call(tree, "diff") or trees.is_call(tree, "Integral")
    return is_calculus and any(trees.is_symbol(part, "i") for part in trees.children(tree)[1:])
