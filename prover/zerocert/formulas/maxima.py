"""Maxima's one-line form."""

import re

from zerocert_check.grammar import Name, Syntax, parse

from . import trees
from .parser import Parser
from .tokens import NUMERAL, Source, Token, scan

_TOKEN = re.compile(
    rf"""(?P<blank>[\s\ufeff]+|/\*[^*]*\*/|[;$]\s*\Z|\A\s*\(%[io][0-9]+\)|(?<![A-Za-z0-9_)'])'(?=[A-Za-z(]))
    |(?P<number>{NUMERAL}(?:[eEbBdD][-+]?[0-9]+)?)
    |(?P<and>and\b)
    |(?P<name>[%A-Za-z_][A-Za-z0-9_]*)
    |(?P<primes>'+)
    |(?P<sign>\*\*|[=<>]=|.)""",
    re.VERBOSE | re.DOTALL,
)
_SIGNS = {"=": "==", "**": "^", "#": "!="}
_CONSTANTS = {
    **{"%pi": "pi", "%e": "E", "%i": "I", "%gamma": "EulerGamma", "%phi": "(1 + sqrt(5))/2"},
    **{"inf": "oo", "minf": "-oo"},
}
_INTEGRATION_CONSTANT = re.compile(r"%[ckr][0-9]*")


def tokenize(source: Source) -> list[Token]:
    return scan(source, _TOKEN, _SIGNS)


class MaximaParser(Parser):
    def primary(self) -> Syntax:
        match self.token.kind:
            case "number":
                token = self.take()
                return self.number(token, re.sub("[bBdD]", "e", token.text))
            case "name":
                return self.name(self.take())
            case "(":
                return self.enclosed()
            case "[":
                return trees.sequence(self.items())
        raise self.unexpected("a number, a name or '('")

    def name(self, token: Token) -> Syntax:
        if token.text in _CONSTANTS:
            return parse(_CONSTANTS[token.text])
        head = Name(token.text, token.position, len(self.take().text) if self.token.kind == "primes" else 0)
        indices = self.items() if self.token.kind == "[" else ()
        if self.token.kind == "(":
            return self.application(head._replace(arguments=self.items()), indices)
        if head.name == "pi":
            raise self.source.error("Maxima's name for π is %pi", token.position)
        name = self.subscripted(head, indices)
        if name in ("E", "I") or _INTEGRATION_CONSTANT.fullmatch(name):
            self.scope.renamed[name] = renamed = name.lstrip("%") + "_"
            self.scope.note(f"the variable {name} is written {renamed}")
            return head._replace(name=renamed)
        return head._replace(name=self.checked(name, head))

    def application(self, head: Name, indices: tuple[Syntax, ...]) -> Syntax:
        arguments = head.arguments or ()
        match head.name, indices, arguments:
            case "li", [order], [argument]:
                return head._replace(name="polylog", arguments=(order, argument))
            case "%f", [_, _], _:
                return head._replace(name="hyper")
            case "psi", [order], [argument]:
                return head._replace(name="polygamma", arguments=(order, argument))
            case "diff", [], [function, *steps] if len(steps) > 1 and len(steps) % 2 == 0:
                pairs = map(trees.sequence, zip(steps[::2], steps[1::2], strict=True))
                return head._replace(arguments=(function, *pairs))
        return head._replace(name=self.checked(self.subscripted(head, indices), head))

    def subscripted(self, head: Name, indices: tuple[Syntax, ...]) -> str:
        parts = [index.name if trees.is_symbol(index) else trees.integer(index) for index in indices]
        if any(part is None or (isinstance(part, int) and not 0 <= part < 10**9) for part in parts):
            raise self.source.error("a subscript must be a name or a whole number", head.position)
        return self.scope.spelling("_".join(map(str, (head.name, *parts)))) if parts else head.name

    def checked(self, name: str, head: Name) -> str:
        if name.startswith("%"):
            raise self.source.error(f"the Maxima name {name[:30]} is not known", head.position)
        return name
