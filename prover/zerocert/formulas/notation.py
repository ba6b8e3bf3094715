"""Mathematical notation, typed or in LaTeX: products without a sign, `sin^2 x`, bars, roots and `d/dx`.

Where mathematicians agree on a reading it is taken. Where they do not, the error names both.
"""

from zerocert_check.grammar import Name, Syntax

from . import functions, trees
from .applications import ApplicationParser
from .products import ROOTS
from .text import to_text
from .tokens import CLOSING, Token
from .trees import Chain


class NotationParser(ApplicationParser):
    def chain(self) -> Chain:
        if self.source.kind(self.index + 1) != "∈" or self.source.role not in ("assume", "formula"):
            return super().chain()
        variable = self.primary()
        self.take()
        if self.accept("ℝ"):
            return [trees.negative(trees.symbol("oo")), variable, trees.symbol("oo")], ["<", "<"]
        opening, low, _, high, closing = self.take(), self.sum(), self.expect(","), self.sum(), self.take()
        if opening.kind not in ("(", "[") or closing.kind not in (")", "]"):
            raise self.source.error("expected an interval, such as (0, 1]", opening.position)
        return [low, variable, high], ["<" if end.kind in "()" else "<=" for end in (opening, closing)]

    def postfix(self, tree: Syntax) -> Syntax:
        token = self.token
        if self.accept("°"):
            return trees.divide(trees.multiply(tree, trees.symbol("pi")), trees.number(180))
        if token.kind == "orders" and token.text.strip().isdigit() and not trees.is_symbol(tree):
            self.take()
            raise self.source.ambiguity(token.position, f"^{{{token.text}}} for a power", "\\frac{d^n}{dx^n}")
        if self.accept("primes"):
            return trees.derivative(tree, self.variable_of(tree, token), trees.number(len(token.text)))
        return super().postfix(tree)

    def variable_of(self, tree: Syntax, prime: Token) -> Syntax:
        names = {node.name for node in trees.walk(tree) if trees.is_symbol(node)} - functions.CONSTANTS
        variables = sorted(name for name in names if not self.scope.is_function(name) and name != "e")
        if "x" in variables or not variables:
            return trees.symbol("x")
        if len(variables) > 1:
            raise self.source.ambiguity(prime.position, *(f"diff(..., {name})" for name in variables[:4]))
        return trees.symbol(variables[0])

    def primary(self) -> Syntax:
        token = self.token
        match token.kind:
            case "number":
                return self.number(self.take(), token.text)
            case "name" | "function":
                return self.function() if self.at_function() else self.name()
            case "(" | "[" | "{":
                return self.bracket()
            case "|" | "\\left|":
                outer, self.bars = self.bars, int(token.kind == "|")
                tree = trees.call("Abs", self.enclosed())
                self.bars = outer
                return tree
            case "frac" | "binom":
                self.take()
                top, bottom = self.tex_argument(digit=True), self.tex_argument(digit=True)
                return (
                    trees.divide(top, bottom) if token.kind == "frac" else trees.call("binomial", top, bottom)
                )
            case "sqrt":
                self.take()
                index = self.enclosed() if self.token.kind == "[" else trees.number(2)
                return self.root(self.tex_argument(), index)
            case "√" | "∛" | "∜":
                return self.radical_sign()
            case "hyper":
                return self.hypergeometric()
            case "leibniz":
                return self.derivative()
            case "∫":
                return self.integral()
            case "d" if self.integrating and self.integrating[-1] is None:
                self.differential()
                return trees.number(1)
        raise self.unexpected("a number, a name or '('")

    def bracket(self) -> Syntax:
        opening = self.token
        if any(self.source.kind(index) == "over" for index in self.source.level(self.index + 1)):
            _, top, _, bottom = self.take(), self.sum(), self.expect("over"), self.sum()
            self.close(opening)
            return trees.divide(top, bottom)
        items = self.items()
        is_list = len(items) != 1 or self.source.kind(self.index - 2) == ","
        return trees.sequence(items) if is_list else items[0]

    def root(self, radicand: Syntax, index: Syntax) -> Syntax:
        if trees.integer(index) != 2:
            self.scope.note("roots are principal: that of a negative number is not real")
        return trees.root(radicand, index)

    def radical_sign(self) -> Syntax:
        """Typed, the sign has no bar to show how far it reaches."""
        index = trees.number(ROOTS[self.take().kind])
        bracketed, radicand = self.token.kind in CLOSING, self.nested_primary()
        token, short = self.token, self.root(radicand, index)
        if not bracketed and self.accept("^"):
            exponent = self.signed()
            raise self.ambiguity(
                token, trees.root(trees.power(radicand, exponent), index), trees.power(short, exponent)
            )
        if not bracketed and token.kind == "name" and not token.gap and not self.at_operator(self.index):
            factor = self.signed()
            whole = trees.root(trees.multiply(radicand, factor), index)
            raise self.ambiguity(token, whole, trees.multiply(short, factor))
        return short

    def hypergeometric(self) -> Syntax:
        token = self.take()
        upper, lower = map(int, token.text.split(","))
        opening, items = self.expect("[" if self.token.kind == "[" else "("), []
        while self.token.kind not in (")", "]", "end"):
            is_dash = self.token.kind == "-" and self.source.kind(self.index + 1) == ";"  # for no parameters
            if not self.accept(",", ";", "-" if is_dash else ";"):
                items.append(self.sum())
        self.close(opening)
        if len(items) != upper + lower + 1:
            raise self.source.error(f"{upper}F{lower} takes {upper + lower + 1} arguments", token.position)
        return trees.call("hyper", trees.sequence(items[:upper]), trees.sequence(items[upper:-1]), items[-1])

    def derivative(self) -> Syntax:
        start = self.take()
        stacked = self.accept("{") and self.accept("d")
        order = self.order()
        function = None if self.token.kind in ("}", "/") else self.product() if stacked else self.name()
        self.expect("}" if stacked else "/")
        opening = self.take() if self.token.kind in ("{", "(") else None
        steps: list[tuple[Name, Syntax]] = []
        while self.token.kind == "d" and (opening or not steps):
            self.take()
            variable = self.expect("name")
            steps.append((Name(variable.text, variable.position), self.order()))
        if opening:
            self.close(opening)
        orders = [trees.integer(count) for count in (order, *(count for _, count in steps))]
        if None in orders or orders[0] != sum(count or 0 for count in orders[1:]):
            raise self.source.error(
                "the orders above and below must be whole numbers that agree", start.position
            )
        if function is None:
            function = self.operand_of_derivative(start)
        elif trees.is_symbol(function) and function.name != steps[0][0].name:
            if not self.scope.is_function(function.name):
                raise self.source.error(
                    f"{function.name} is not a function: define it in `where`", function.position
                )
            if len(steps) == 1 and steps[0][0].name == self.scope.independent.get(function.name):
                return function._replace(primes=orders[0] or 0)
        for name, count in steps:
            function = trees.derivative(function, name, count)
        return function

    def order(self) -> Syntax:
        return self.script() if self.accept("^") else trees.number(1)

    def operand_of_derivative(self, start: Token) -> Syntax:
        """The whole product after `d/dx`, unless a bracket or a sign suggests that it ends sooner."""
        bracketed = self.token.kind in ("(", "[", "{")
        factors = [self.signed()]
        while True:
            token, count = self.token, len(factors)
            if not self.another_factor(factors) or len(factors) == count:
                return trees.multiply(*factors)
            if bracketed or token.kind in ("*", "leibniz"):
                first = f"d/dx({to_text(trees.multiply(*factors))})"
                rest = to_text(trees.multiply(trees.symbol(""), factors[-1]))
                raise self.source.ambiguity(
                    token.position, first, f"(d/dx({to_text(trees.multiply(*factors[:-1]))})){rest}"
                )

    def integral(self) -> Syntax:
        sign = self.take()
        if self.token.kind in ("_", "^"):
            raise self.source.error("definite integrals are not supported", sign.position)
        self.integrating.append(None)
        terms = [self.product()]
        while self.integrating[-1] is None and self.token.kind in ("+", "-"):
            terms.append(self.term())
        if (variable := self.integrating.pop()) is None:
            raise self.source.error("this integral has no differential, such as dx", sign.position)
        return Name("Integral", sign.position, 0, (trees.add(*terms), variable))
