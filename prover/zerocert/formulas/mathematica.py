"""Mathematica's input form."""

import re

from zerocert_check.grammar import Name, Syntax, parse

from . import functions, trees
from .letters import GREEK, NAMES_OF_LETTERS
from .parser import Parser
from .tokens import NUMERAL, Source, Token, scan

_TOKEN = re.compile(
    rf"""(?P<blank>[\s\ufeff]+|\(\*[^*]*\*\)|;\s*\Z)
    |(?P<number>{NUMERAL}(?:`[0-9.]*)?(?:\*\^[-+]?[0-9]+)?)
    |(?P<name>(?:[A-Za-z{"".join(GREEK.values())}∞]|\\\[[A-Za-z]+\])[A-Za-z0-9]*)
    |(?P<primes>'+)
    |(?P<sign>===|[=<>!]=|&&|//|/\.|->|\*\*|.)""",
    re.VERBOSE | re.DOTALL,
)
_SIGNS = {"=": "==", "===": "==", "&&": "and", "≤": "<=", "≥": ">=", "≠": "!=", "−": "-", "×": "*"}
_CONSTANTS = {
    **{"Pi": "pi", "π": "pi", r"\[Pi]": "pi", r"\[ExponentialE]": "E", r"\[ImaginaryI]": "I"},
    **{"Infinity": "oo", "∞": "oo", r"\[Infinity]": "oo"},
    **{"Degree": "pi/180", "GoldenRatio": "(1 + sqrt(5))/2"},
}
_UNSUPPORTED = frozenset(
    ["Catalan", "Glaisher", "Khinchin", "ComplexInfinity", "Indeterminate", "True", "False"]
)
_LETTERS = {
    **NAMES_OF_LETTERS,
    **{rf"\[{'Capital' * name[0].isupper()}{name.capitalize()}]": name for name in GREEK},
    **{rf"\[Curly{name.capitalize()}]": name for name in ("epsilon", "theta", "phi")},
}
_FIRST_LETTER = re.compile(r"\\\[[A-Za-z]+\]|.")
_HEADS = sorted({key.partition("/")[0] for key in functions.MATHEMATICA})


def tokenize(source: Source) -> list[Token]:
    def spelt(token: Token) -> Token:
        if token.kind != "name" or token.text in _CONSTANTS:
            return token
        text = _FIRST_LETTER.sub(lambda letter: _LETTERS.get(letter[0], letter[0]), token.text, count=1)
        if not text.isascii() or not text.isidentifier():
            raise source.error(f"the character {token.text[:30]} is not known", token.position)
        return token._replace(text=text)

    return [*map(spelt, scan(source, _TOKEN, _SIGNS))]


class MathematicaParser(Parser):
    def another_factor(self, factors: list[Syntax]) -> bool:
        """Here a space is a multiplication like any other, so `1/2 x` is not in doubt."""
        if self.token.kind not in ("number", "name", "("):
            return super().another_factor(factors)
        factors.append(self.signed())
        return True

    def power(self) -> Syntax:
        tree = super().power()
        if trees.is_operation(tree, "**") and trees.is_call(base := tree.operands[0], "O"):
            return base._replace(arguments=(trees.power(trees.children(base)[0], tree.operands[1]),))
        return tree

    def primary(self) -> Syntax:
        match self.token.kind:
            case "number":
                token = self.take()
                return self.number(token, re.sub(r"`[0-9.]*", "", token.text).replace("*^", "e"))
            case "name":
                return self.name(self.take())
            case "(":
                return self.enclosed()
            case "{":
                return trees.sequence(self.items())
        raise self.unexpected("a number, a name or '('")

    def name(self, token: Token) -> Syntax:
        head = Name(token.text, token.position)
        if self.token.kind == "primes":
            head = head._replace(primes=len(self.take().text))
        if token.text == "Derivative" and self.token.kind == "[":
            head = self.derivative(token)
        if self.token.kind == "[" and head.name not in _CONSTANTS:
            return self.application(head._replace(arguments=self.items()))
        is_function = head.primes or self.scope.is_function(head.name)
        is_built_in = len(head.name) > 2 and (head.name in _HEADS or head.name in functions.PREFIXES)
        if (is_function or is_built_in) and self.token.kind == "(":
            raise self.source.error("Mathematica puts arguments in square brackets", self.token.position)
        if head.name == "pi":
            raise self.source.error("Mathematica's name for π is Pi", token.position)
        if head.name in _UNSUPPORTED:
            raise self.source.error(f"{head.name} is not supported", token.position)
        return parse(_CONSTANTS[head.name]) if head.name in _CONSTANTS else head

    def derivative(self, token: Token) -> Name:
        """`Derivative[2][y]`, before its arguments."""
        orders = [trees.integer(order) for order in self.items()]
        function = self.items() if self.token.kind == "[" else ()
        whole = tuple(order for order in orders if order is not None and 0 <= order < 1000)
        if not orders or len(whole) < len(orders) or len(function) != 1 or not trees.is_symbol(function[0]):
            raise self.source.error(
                "expected whole orders and a name, as in Derivative[2][y]", token.position
            )
        return (
            function[0]._replace(primes=whole[0]) if len(whole) == 1 else function[0]._replace(orders=whole)
        )

    def application(self, head: Name) -> Syntax:
        name, arguments = head.name, head.arguments or ()
        if name == "Subscript" and len(arguments) == 2 and trees.is_symbol(arguments[0]):
            index = arguments[1].name if trees.is_symbol(arguments[1]) else trees.integer(arguments[1])
            if (joined := f"{arguments[0].name}_{index}").isidentifier() and index is not None:
                return Name(self.scope.spelling(joined), head.position)
        if name == "O" and len(arguments) != 1:
            raise self.source.error("expected O[x]", head.position)
        if name == "D" and not self.scope.is_function(name) and len(arguments) > 1:
            # In D[f, x, n] the n is a variable, so every one is given its order.
            steps = (
                a if trees.is_operation(a, "list") else trees.sequence((a, trees.number(1)))
                for a in arguments[1:]
            )
            return head._replace(name="diff", arguments=(arguments[0], *steps))
        if (self.scope.is_function(name) and name not in _HEADS) or name == "D":
            return head
        if meaning := functions.meaning_of(functions.MATHEMATICA, name, len(arguments)):
            return functions.expand(meaning, head, self.source)
        if name in _HEADS:
            raise self.source.error(f"{name} is not supported with this number of arguments", head.position)
        if name == "N" or (name[0].isupper() and len(name.rstrip("0123456789")) > 1 and name not in GREEK):
            near = None if functions.is_unsupported(name.lower()) else functions.nearest(name, _HEADS)
            hint = f"; did you mean {near}?" if near else ""
            raise self.source.error(f"the function {name[:40]} is not supported{hint}", head.position)
        return head
