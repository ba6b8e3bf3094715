"""What the syntaxes share: relations, sums, products, signs and powers."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from contextlib import contextmanager

from zerocert_check import grammar
from zerocert_check.errors import CheckError
from zerocert_check.grammar import RELATIONS, Syntax

from . import trees
from .errors import FormulaError
from .scope import Scope
from .text import to_text
from .tokens import CLOSING, Source, Token
from .trees import Chain

_DEEPEST = 100
_REFUSALS = {
    "!=": "≠ is not supported: state an equation, or bounds with < and >",
    "≈": "≈ has no exact meaning: a claim is an equation",
    "±": "± stands for two claims: give each apart",
    "%": "% is not an operator",
    "_": "a subscript here must be letters or digits, as in a_1",
    "∂": "a differential belongs in a derivative, d/dx, or at the end of an integral",
}


class Parser(ABC):
    def __init__(self, source: Source, scope: Scope) -> None:
        self.source = source
        self.scope = scope
        self.index = self.depth = 0

    @abstractmethod
    def primary(self) -> Syntax: ...

    @property
    def token(self) -> Token:
        return self.source.tokens[self.index]

    def take(self) -> Token:
        token = self.token
        self.index += token.kind != "end"
        return token

    def accept(self, *kinds: str) -> bool:
        found = self.token.kind in kinds
        self.index += found
        return found

    def expect(self, kind: str) -> Token:
        if self.token.kind != kind:
            raise self.unexpected(f"a {kind}" if kind.isalpha() else f"'{kind}'")
        return self.take()

    def close(self, opening: Token) -> None:
        closing = CLOSING.get(opening.kind, opening.kind)
        if self.token.kind == "end":
            raise self.source.error(f"this '{opening.kind[-1]}' is never closed", opening.position)
        if not self.accept(closing):
            raise self.unexpected(f"'{closing[-1]}'")

    def unexpected(self, wanted: str) -> FormulaError:
        token = self.token
        found = "the end" if token.kind == "end" else repr(token.text[:20]).replace("\\\\", "\\")
        reason = _REFUSALS.get(token.kind, f"expected {wanted} but found {found}")
        return self.source.error(reason, token.position)

    def ambiguity(self, token: Token, *readings: Syntax) -> FormulaError:
        return self.source.ambiguity(token.position, *map(to_text, readings))

    def chains(self) -> list[Chain]:
        """The whole text. That of `where` or `assume` may be a list."""
        if self.token.kind == "end":
            raise self.source.error("the formula is empty")
        chains = [self.chain()]
        while self.source.role in ("where", "assume") and self.accept(",", ";", "and"):
            chains.append(self.chain())
        if self.token.kind == "," and self.source.kind(self.index + 1) == "number":
            raise self.source.error("write a number with a decimal point and no commas", self.token.position)
        if self.token.kind in CLOSING.values():
            raise self.source.error(f"this '{self.token.kind[-1]}' closes nothing", self.token.position)
        if self.token.kind != "end":
            raise self.unexpected("an operator or the end")
        return chains

    def chain(self) -> Chain:
        sides: list[Syntax] = [self.sum()]
        relations: list[str] = []
        while self.token.kind in RELATIONS:
            if self.source.role == "at":
                raise self.unexpected("an operator or the end")
            if self.source.role == "claim" and self.token.kind != "==":
                raise self.source.error(
                    "a claim is an equation; bounds belong in `assume`", self.token.position
                )
            if self.source.role == "claim" and relations:
                raise self.source.error("a claim is one equation; give each link apart", self.token.position)
            relations.append(self.take().kind)
            sides.append(self.sum())
        return sides, relations

    def sum(self) -> Syntax:
        terms = [self.product()]
        while self.token.kind in ("+", "-"):
            terms.append(self.term())
        return trees.add(*terms)

    def term(self) -> Syntax:
        return self.product() if self.take().kind == "+" else trees.negative(self.product())

    def product(self) -> Syntax:
        factors = [self.signed()]
        while self.another_factor(factors):
            pass
        return trees.multiply(*factors)

    def another_factor(self, factors: list[Syntax]) -> bool:
        """Read one more factor into the list, if there is one."""
        if self.token.kind not in ("*", "/"):
            return False
        factors.append(self.signed() if self.take().kind == "*" else trees.inverse(self.signed()))
        return True

    def signed(self) -> Syntax:
        with self.deeper():
            if not self.accept("-"):
                return self.signed() if self.accept("+") else self.power()
            if self.token.kind != "frac":
                return trees.negative(self.signed())
            numerator, *rest = trees.operands(self.signed(), "*")  # -a/b reads better than -(a/b)
            return trees.multiply(trees.negative(numerator), *rest)

    @contextmanager
    def deeper(self) -> Iterator[None]:
        self.depth += 1
        if self.depth > _DEEPEST:
            raise self.source.error("the formula is nested too deeply", self.token.position)
        yield
        self.depth -= 1

    def power(self) -> Syntax:
        base = self.postfix(self.primary())
        if not self.accept("^"):
            return base
        exponent = self.exponent(base)
        if trees.is_symbol(base, "E") and not self.source.grammatical:
            return trees.call("exp", exponent)
        return trees.power(base, exponent)

    def exponent(self, base: Syntax) -> Syntax:
        return self.signed()

    def postfix(self, tree: Syntax) -> Syntax:
        if not self.accept("!"):
            return tree
        if self.token.kind == "!":
            raise self.source.error("the double factorial is not supported", self.token.position)
        return trees.call("factorial", tree)

    def items(self) -> tuple[Syntax, ...]:
        """The expressions between the bracket here and its partner."""
        opening, items = self.take(), []
        while self.token.kind != CLOSING[opening.kind]:
            items.append(self.sum())
            if not self.accept(","):
                break
        self.close(opening)
        return tuple(items)

    def enclosed(self) -> Syntax:
        opening = self.take()
        tree = self.sum()
        self.close(opening)
        return tree

    def number(self, token: Token, text: str) -> Syntax:
        """`text` is the token as the checker would write it."""
        try:
            tree = grammar.parse(text)
        except CheckError as error:
            raise self.source.error(f"the number is {error.reason}", token.position) from None
        if not text.rstrip(".").isdigit():
            exact = to_text(tree)
            self.scope.note(
                f"{token.text} is exactly {exact}" if len(text + exact) < 80 else "decimals are exact"
            )
        return tree
