"""Products without a sign, and exponents without brackets: the first layer of mathematical notation."""

import re

from zerocert_check.grammar import Name, Number, Syntax

from . import functions, trees
from .letters import GREEK
from .parser import Parser
from .scope import Scope
from .tokens import CLOSING, Source

ROOTS = {"√": 2, "∛": 3, "∜": 4}
_WORD = re.compile("[A-Za-z][a-z]{2,}")
_OPERATORS = ("function", "hyper", "leibniz", "∫")
_OPERANDS = frozenset(("number", "name", "frac", "binom", "sqrt", *CLOSING, *ROOTS, *_OPERATORS))


class ProductParser(Parser):
    def __init__(self, source: Source, scope: Scope) -> None:
        super().__init__(source, scope)
        self.tex = source.syntax == "latex"
        self.bars = 0
        """How many bars are open within the innermost bracket."""
        self.integrating: list[Syntax | None] = []
        """The variable of each open integral, once its differential has been read."""

    def another_factor(self, factors: list[Syntax]) -> bool:
        token, last = self.token, factors[-1]
        if token.kind == "d":
            if not self.integrating or self.integrating[-1] is not None:
                return False
            self.differential()
            return self.token.kind == "/" and super().another_factor(factors)
        if not self.at_operand():
            return super().another_factor(factors)
        before = self.source.tokens[self.index - 1]
        factor = self.adjacent_factor()
        is_coefficient = len(factors) == 2 and all(map(trees.is_rational, factors)) and token.gap > 0  # 1/2 x
        if trees.is_operation(last, "inv") and not is_coefficient:
            inside = trees.inverse(trees.multiply(last.operands[0], factor))
            raise self.ambiguity(
                token, trees.multiply(*factors[:-1], inside), trees.multiply(*factors, factor)
            )
        if (
            token.kind == "frac"
            and before.kind == "number"
            and trees.is_whole(last)
            and trees.is_rational(factor)
        ):
            raise self.ambiguity(token, trees.add(last, factor), trees.multiply(last, factor))
        factors.append(factor)
        return True

    def adjacent_factor(self) -> Syntax:
        """A factor with no sign before it. `2 3^x` is a product, but `2 1/2` and `10 000` are not."""
        token, kind = self.token, self.source.kind
        if token.kind == kind(self.index - 1) == "number" and kind(self.index - 2) != "^":
            is_power = kind(self.index + 1) == "^" and token.gap == 2 and len(token.text) != 3
            if not is_power:
                raise self.unexpected("an operator between two numbers")
        before = self.source.tokens[self.index - 1]
        is_word = before.kind == "name" and _WORD.fullmatch(before.text) and before.text not in GREEK
        if token.kind == "number" and is_word and before.text not in self.scope.given:  # `about 0.5`
            raise self.unexpected(f"an operator between the word {before.text} and a number")
        return self.signed()

    def at_operand(self) -> bool:
        return self.token.kind in _OPERANDS or (self.token.kind == "|" and not self.bars)

    def at_operator(self, index: int) -> bool:
        """Whether a function starts at the index that would end an argument without brackets."""
        token = self.source.tokens[index]
        if token.kind == "name":
            shadowed = (
                self.source.grammatical or token.text in self.scope.given or token.text in self.scope.defined
            )
            return token.text in functions.PREFIXES and not shadowed
        return token.kind in _OPERATORS

    def exponent(self, base: Syntax) -> Syntax:
        if self.tex:
            exponent = self.tex_argument()
            if self.token.kind == "^":
                raise self.source.error("a double superscript needs braces", self.token.position)
            return exponent
        exponent = self.signed()
        token, before = self.token, self.source.tokens[self.index - 1]
        if before.kind in ("name", "number") and token.kind == "name" and not token.gap:
            # `3x^2y` is a monomial, but the writer of `e^2x` or `x^ab` may have left out brackets.
            is_monomial = before.kind == "number" and not _is_constant(base)
            if not is_monomial and not self.at_operator(self.index):
                factor = self.primary()
                whole = trees.power(base, trees.multiply(exponent, factor))
                raise self.ambiguity(token, whole, trees.multiply(trees.power(base, exponent), factor))
        return exponent

    def tex_argument(self, *, digit: bool = False) -> Syntax:
        """A group, or the one token that TeX takes without braces."""
        token = self.token
        if self.accept("-"):
            return trees.negative(self.tex_argument()) if self.token.kind != "-" else self.primary()
        if token.kind == "name":
            return Name(self.scope.spelling(self.take().text), token.position)
        if token.kind == "number" and len(token.text.rstrip(".")) > 1:
            first, rest = token.text[0], token.text[1:]
            if not digit or not token.text.isdigit():
                raise self.source.ambiguity(token.position, f"{{{token.text}}}", f"{{{first}}} \\cdot {rest}")
            self.source.tokens[self.index] = token._replace(text=rest, position=token.position + 1)
            return self.number(token, first)
        return self.nested_primary()

    def nested_primary(self) -> Syntax:
        with self.deeper():
            return self.primary()

    def script(self) -> Syntax:
        """A subscript, or the exponent on a function's name: what follows it is the argument."""
        if self.accept("-"):
            return trees.negative(self.nested_primary())
        return self.tex_argument() if self.tex or self.token.kind == "name" else self.nested_primary()

    def items(self) -> tuple[Syntax, ...]:
        outer, self.bars = self.bars, 0
        items = super().items()
        self.bars = outer
        return items

    def differential(self) -> None:
        self.take()
        token = self.expect("name")
        self.integrating[-1] = Name(token.text, token.position)


def _is_constant(tree: Syntax) -> bool:
    return isinstance(tree, Number) or (trees.is_symbol(tree) and tree.name in ("e", "E"))
