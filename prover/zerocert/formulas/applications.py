"""Names and what follows them: `f(x)` against `a(b + c)`, and `sin^2 x`, `log_2 x`, `J_0(x)`."""

from zerocert_check.grammar import Name, Syntax

from . import functions, trees
from .letters import GREEK
from .products import ProductParser
from .scope import USUAL_FUNCTIONS, is_power_of_function
from .text import to_text
from .tokens import Token

_ELLIPTIC = {"F": "elliptic_f", "E": "elliptic_e", "Pi": "elliptic_pi"}
_SPECIAL_LETTERS = {"K": "\\operatorname{EllipticK}(m)", "W": "\\operatorname{LambertW}(x)"}


class ApplicationParser(ProductParser):
    # Names to which the user gives a meaning

    def name(self) -> Syntax:
        start, token = self.index, self.take()
        head = self.with_primes(Name(self.scope.spelling(token.text), token.position))
        if self.tex and (special := self.special_letter(head)):
            return special
        if self.token.kind == "(":
            if head.primes or head.orders or self.takes_arguments(head.name, token):
                return head._replace(arguments=self.items())
        elif self.token.kind == "^" and not head.primes and self.is_raised_function(head.name, start):
            self.take()
            exponent = self.script()
            if (trees.integer(exponent) or 0) < 1:
                raise self.source.ambiguity(
                    token.position, f"{head.name}(...)**({to_text(exponent)})", "another name"
                )
            return trees.power(head._replace(arguments=self.items()), exponent)
        return head

    def special_letter(self, head: Name) -> Syntax | None:
        """`F(φ | m)` is an elliptic integral. `K(k)` and `W(x)` have several meanings in print."""
        source, name = self.source, head.name
        opening = source.after_script(self.index) if self.token.kind == "^" else self.index
        if source.kind(opening) != "(" or self.scope.is_function(name):
            return None
        kinds = [source.kind(index) for index in source.level(opening + 1)]
        if name in _ELLIPTIC and opening == self.index and (";" in kinds or kinds.count("|") == 1):
            bracket, outer, self.bars = self.take(), self.bars, 1
            arguments = [self.sum()]
            while self.accept(";", "|"):
                arguments.append(self.sum())
            self.close(bracket)
            self.bars = outer
            return head._replace(name=_ELLIPTIC[name], arguments=tuple(arguments))
        stands_alone = name in self.scope.variables and opening == self.index
        if name in _SPECIAL_LETTERS and name not in self.scope.given and not stands_alone:
            raise source.ambiguity(head.position, _SPECIAL_LETTERS[name], f"{name} \\cdot (...)", "f(...)")
        return None

    def with_primes(self, head: Name) -> Name:
        while self.token.kind == "primes":
            head = head._replace(primes=head.primes + len(self.take().text))
        if self.token.kind != "orders":
            return head
        token = self.take()
        parts = [part.strip() for part in token.text.rstrip(", ").split(",")]
        if head.primes or not all(part.isdigit() and len(part) < 4 for part in parts):
            raise self.source.error("expected the orders of a derivative", token.position)
        orders = tuple(map(int, parts))
        return (
            head._replace(primes=orders[0]) if self.tex and len(orders) == 1 else head._replace(orders=orders)
        )

    def takes_arguments(self, name: str, token: Token) -> bool:
        """Whether the bracket here holds the name's arguments. If not, it is a factor."""
        source, scope = self.source, self.scope
        kinds = [source.kind(index) for index in source.level(self.index + 1)]
        is_sum = source.holds_sum(self.index)
        if "," in kinds or not kinds or name == "O":
            return True
        if scope.is_function(name):
            # In `y' = y(1 - y)` nobody means y of 1 - y.
            if (
                source.grammatical
                or source.role != "where"
                or not is_sum
                or not self.mentions(name, self.index)
            ):
                return True
        elif scope.is_variable(name) or name in ("pi", "I", "E", "gamma"):
            could_be_function = name in USUAL_FUNCTIONS or name in ("E", "I")
            if could_be_function and kinds == ["name"] and name not in scope.given:
                raise source.ambiguity(
                    token.position, f"{name}*(...)", "one name for the function and another for the number"
                )
        elif (
            is_sum
            and not source.grammatical
            and name not in USUAL_FUNCTIONS | scope.applied
            and _is_letter(name)
        ):
            raise source.ambiguity(
                token.position, f"{name}*(...) for a product", "f(...) for an arbitrary function"
            )
        else:
            return True
        if not self.tex:
            scope.note(f"{name}(...) is read as the product {name}*(...)")
        return False

    def is_raised_function(self, name: str, start: int) -> bool:
        """Whether the name starts `f^2(x)` and not a product such as `x^2(x + 1)`."""
        source, opening = self.source, self.source.after_script(start + 1)
        if source.grammatical or source.kind(opening) != "(" or self.scope.is_variable(name):
            return False
        if is_power_of_function(source, start):
            return name not in functions.CONSTANTS and name != "e"
        if not self.scope.is_function(name) or not source.holds_sum(opening):
            return self.scope.is_function(name)
        if source.role == "where" or self.mentions(name, opening):
            return False
        raise source.ambiguity(source.tokens[start].position, f"{name}(...)^n", f"{name}^n*(...)")

    def mentions(self, name: str, opening: int) -> bool:
        inside = self.source.tokens[opening : self.source.partners.get(opening, opening)]
        return any(token.text == name for token in inside)

    # Named functions

    def at_function(self) -> bool:
        token, following = self.token, self.source.kind(self.index + 1)
        name, (stem, _, index) = token.text, token.text.partition("_")
        if token.kind == "function" or self.at_operator(self.index):
            return True
        if name in self.scope.defined or (self.source.grammatical and following != "("):
            return False
        if name in functions.INDEXED and (following == "_" or self.source.kind(self.index + 2) == "_"):
            return following in ("_", "primes")
        if stem == "log" and index:
            return True
        applied = following in ("(", "primes", "orders")
        if following == "^":
            applied = self.source.kind(self.source.after_script(self.index + 1)) == "("
        if stem in functions.INDEXED and index:
            is_free = name not in self.scope.variables or (following == "^" and name not in self.scope.given)
            return applied and is_free and (stem == "Li" or not self.source.grammatical)
        if name in GREEK and name != "Gamma":  # only when spelt out is `gamma(x)` the function
            return name == "gamma" and following == "(" and self.source.text[token.position] == "g"
        return applied and functions.is_known(name) and name not in self.scope.given

    def function(self) -> Syntax:
        """A name, then in any order a subscript, primes and a power, then the arguments."""
        token = self.take()
        head, index, exponent = Name(token.text, token.position), None, None
        stem, _, lowered = token.text.partition("_")
        if lowered and not functions.is_known(token.text):
            if not lowered.isdigit() and not lowered.isidentifier():
                raise self.source.error("put brackets around the subscript or the argument", token.position)
            head = head._replace(name=stem)
            index = self.number(token, lowered) if lowered.isdigit() else trees.symbol(lowered)
        while True:
            head = self.with_primes(head)
            if index is None and self.accept("_"):
                index = self.script()
            elif exponent is None and self.accept("^"):
                exponent = self.script()
            else:
                break
        if exponent is not None and trees.integer(exponent) == -1:
            head, exponent = self.inverse_of(head), None
        tree = self.subscripted(head._replace(arguments=self.arguments(head)), index)
        if exponent is None:
            return tree
        return trees.power(tree, exponent)

    def inverse_of(self, head: Name) -> Name:
        name = functions.SYNONYMS.get(head.name, head.name)
        if name not in functions.TRIGONOMETRIC:
            raise self.source.ambiguity(
                head.position, f"1/{head.name}(...)", "the name of the inverse function"
            )
        self.scope.note(f"{head.name}^-1 is read as the inverse function a{name}, not as 1/{name}")
        return head._replace(name=f"a{name}")

    def subscripted(self, head: Name, index: Syntax | None) -> Syntax:
        arguments = head.arguments or ()
        if index is not None and head.name == "log":
            is_natural = trees.is_symbol(index, "E") or (
                trees.is_symbol(index, "e") and "e" not in self.scope.given
            )
            head = head if is_natural else head._replace(arguments=(*arguments, index))
        elif index is not None and head.name in functions.INDEXED:
            name = functions.INDEXED[head.name]
            self.scope.note(f"{head.name} with a subscript is read as {name}")
            head = head._replace(name=name, arguments=(index, *arguments))
        elif index is not None:
            raise self.source.error(f"{head.name} takes no subscript", head.position)
        if not head.primes:
            return head
        if head.name in ("Ai", "Bi") and head.primes == 1:
            return head._replace(name=f"airy{head.name.lower()}prime", primes=0)
        *others, last = head.arguments or (head,)
        if not trees.is_symbol(last) or any(trees.is_symbol(node, last.name) for node in trees.walk(*others)):
            raise self.source.ambiguity(head.position, f"diff({head.name}(...), x)", "the derivative itself")
        return trees.derivative(head._replace(primes=0), last, trees.number(head.primes))

    def arguments(self, head: Name) -> tuple[Syntax, ...]:
        token = self.token
        if token.kind in ("(", "["):
            return self.items()
        if token.kind in ("{", "|", "\\left|") and self.at_operand():
            argument = self.nested_primary()
            caret = self.token
            if not self.accept("^"):
                return (argument,)
            exponent = self.exponent(argument)
            if token.kind != "{":
                return (trees.power(argument, exponent),)
            # A reader sees no braces, and TeX's reading of `\sin{x}^2` may not be its writer's.
            inside = trees.call(head.name, trees.power(argument, exponent))
            raise self.ambiguity(caret, inside, trees.power(trees.call(head.name, argument), exponent))
        if not self.at_operand() and token.kind not in ("-", "|"):
            raise self.unexpected(f"the argument of {head.name}")
        return (self.bare_argument(head),)

    def bare_argument(self, head: Name) -> Syntax:
        """The argument in `sin 2x`: a coefficient and letters, up to the next function or operator."""
        factors = [self.signed()]
        is_logarithm, is_coefficient = head.name in ("log", "ln"), True
        while True:
            token, last = self.token, factors[-1]
            is_coefficient &= trees.is_rational(last) or trees.is_symbol(last, "pi")
            if self.at_operand() and not self.at_operator(self.index):
                factor, is_close = self.adjacent_factor(), token.gap < 2
                letters = is_close and _is_monomial(last) and _is_monomial(factor)
                if letters or (is_coefficient and (is_close or not is_logarithm)):
                    factors.append(factor)
                    continue
            elif token.kind == "/" and not self.divides_by_function():
                self.take()
                factor = trees.inverse(self.signed())
            elif token.kind == "*" and not is_logarithm and len(factors) == 1 and trees.is_whole(factors[0]):
                self.take()
                if self.at_operator(self.index):
                    self.index -= 1
                    return factors[0]
                factor = self.signed()
            else:
                return trees.multiply(*factors)
            short = trees.call(head.name, trees.multiply(*factors))
            raise self.ambiguity(
                token, trees.call(head.name, trees.multiply(*factors, factor)), trees.multiply(short, factor)
            )

    def divides_by_function(self) -> bool:
        """`sin x/cos x` and `sin x/(1 + cos x)` are quotients of values to everyone."""
        start = self.index + 1
        return any(map(self.at_operator, range(start, self.source.partners.get(start, start) + 1)))


def _is_letter(name: str) -> bool:
    stem = name.partition("_")[0].rstrip("0123456789")
    return (len(stem) == 1 or stem in GREEK) and stem not in USUAL_FUNCTIONS


def _is_monomial(tree: Syntax) -> bool:
    """A letter, or a power of one other than e."""
    base = trees.operands(tree, "**")[0]
    return trees.is_symbol(base) and (base is tree or base.name != "e")
