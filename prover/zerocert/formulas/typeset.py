"""Formulas as a mathematician writes them. One layout serves LaTeX and MathML."""

import re
from html import escape

from zerocert_check.grammar import Name, Number, Operation, Syntax, parse_chain

from .errors import FormulaError, as_formula_errors
from .letters import GREEK
from .markup import Latex, Markup, MathML
from .text import PRODUCT, SIGNED, digits, precedence
from .trees import integer, is_call, is_operation, is_symbol, operands, walk

_INDEXED = {"besselj": "J", "bessely": "Y", "besseli": "I", "besselk": "K"}
_RENAMED = {
    **{"asin": "arcsin", "acos": "arccos", "atan": "arctan", "acot": "arccot", "asec": "arcsec"},
    **{"acsc": "arccsc", "asinh": "arsinh", "acosh": "arcosh", "atanh": "artanh", "acoth": "arcoth"},
    **{"asech": "arsech", "acsch": "arcsch", "airyai": "Ai", "airybi": "Bi"},
    # A bare K or E would leave open whether the argument is the parameter or the modulus.
    **{"elliptic_k": "EllipticK", "elliptic_e": "EllipticE", "elliptic_f": "EllipticF"},
    "elliptic_pi": "EllipticPi",
    "entire_Ein": "Ein",
}
_SUBSCRIPTED = re.compile(r"([A-Za-z]+)(?:([0-9]+)|_([A-Za-z0-9]+))")


def to_latex(text: str) -> str:
    """Typeset an expression, equation or inequality of the checker's grammar, without `$` around it."""
    return _typeset(text, Latex())


def to_mathml(text: str, *, inline: bool = False) -> str:
    """One `<math>` element that is safe in a page. Text outside the grammar is shown as it is.

    Browsers break no line inside that element, so for running text, `inline` gives one for each summand.
    """
    try:
        if inline:
            pieces = _pieces(text, MathML(), open_sums=True)
            return "<wbr>".join(
                f"<math>{''.join(pieces[k : k + 2])}</math>" for k in range(0, len(pieces), 2)
            )
        body = _typeset(text, MathML())
    except FormulaError:
        body = f"<mtext>{escape(text)}</mtext>"
    return f'<math displaystyle="true">{body}</math>'


def _typeset(text: str, markup: Markup) -> str:
    return markup.row(*_pieces(text, markup, open_sums=False))


def _pieces(text: str, markup: Markup, *, open_sums: bool) -> list[str]:
    """Operands and the signs between them, in turn."""
    with as_formula_errors():
        sides, relations = parse_chain(text)
        layout = _Layout(markup, e_is_taken=any(is_symbol(node, "e") for node in walk(*sides)))
        pieces = []
        for relation, side in zip(("", *relations), sides, strict=True):
            pieces += [markup.sign(relation)] if relation else []
            pieces += layout.sum(operands(side, "+")) if open_sums else [layout.expression(side)]
        return pieces


class _Layout:
    def __init__(self, markup: Markup, *, e_is_taken: bool) -> None:
        self.markup = markup
        self.e_is_taken = e_is_taken

    def expression(self, tree: Syntax) -> str:
        m = self.markup
        if isinstance(tree, Number):
            top, bottom = (m.numeral(digits(part)) for part in tree.value.as_integer_ratio())
            return top if tree.value.denominator == 1 else m.fraction(top, bottom)
        if isinstance(tree, Name):
            return self.name(tree) if tree.arguments is None else self.application(tree, tree.arguments)
        match tree.operator:
            case "+":
                return m.row(*self.sum(tree.operands))
            case "neg":
                return m.row(m.sign("-"), self.unsigned(tree.operands[0]))
            case "**":
                return m.raised(self.base(tree.operands[0]), self.expression(tree.operands[1]))
            case "list":
                return m.fenced(self.listed(tree.operands))
        return self.quotient(operands(tree, "*"))

    def bracketed(self, tree: Syntax, needed: bool = True) -> str:
        return self.markup.fenced(self.expression(tree)) if needed else self.expression(tree)

    def unsigned(self, tree: Syntax) -> str:
        """What may follow a sign."""
        return self.bracketed(
            tree, precedence(tree) < PRODUCT or precedence(operands(tree, "*")[0]) == SIGNED
        )

    def base(self, tree: Syntax) -> str:
        if isinstance(tree, Name):
            return self.bracketed(tree, tree.name in ("exp", "diff", "sqrt") or tree.primes > 0)
        return self.bracketed(tree, isinstance(tree, Operation) or tree.value.denominator != 1)

    def listed(self, items: tuple[Syntax, ...]) -> str:
        pieces = [piece for item in items for piece in (self.markup.sign(","), self.expression(item))]
        return self.markup.row(*pieces[1:])

    def sum(self, terms: tuple[Syntax, ...]) -> list[str]:
        pieces = [self.bracketed(terms[0], is_operation(terms[0], "+"))]
        for term in terms[1:]:
            sign, rest = ("-", term.operands[0]) if is_operation(term, "neg") else ("+", term)
            pieces += [self.markup.sign(sign), self.unsigned(rest)]
        return pieces

    def quotient(self, factors: tuple[Syntax, ...]) -> str:
        m, first = self.markup, factors[0]
        if is_operation(first, "neg") and precedence(first.operands[0]) != SIGNED:
            return m.row(m.sign("-"), self.quotient((first.operands[0], *factors[1:])))
        above = [factor for factor in factors if not is_operation(factor, "inv")]
        below = [factor.operands[0] for factor in factors if is_operation(factor, "inv")]
        if not below:
            return self.product(above)
        if len(above) > 1 and integer(above[0]) == 1:
            del above[0]
        return m.fraction(self.product(above) if above else m.numeral("1"), self.product(below))

    def product(self, factors: list[Syntax]) -> str:
        if len(factors) == 1:
            return self.expression(factors[0])
        pieces: list[str] = []
        for index, factor in enumerate(factors):
            # A derivative would seem to act on the factors after it too.
            reaching = is_call(factor, "diff") and index < len(factors) - 1
            fenced = reaching or (isinstance(factor, Operation) and factor.operator != "**")
            if index:
                # Side by side, `2 3` would look like one numeral and `a (b + c)` like a function's value.
                leading = operands(factor, "**")[0]
                opens = (
                    fenced
                    or isinstance(leading, Operation)
                    or (is_call(leading, "exp") and leading != factor)
                )
                dotted = isinstance(leading, Number) or (opens and is_symbol(factors[index - 1]))
                pieces.append(self.markup.sign("*" if dotted else " "))
            pieces.append(self.bracketed(factor, fenced))
        return self.markup.row(*pieces)

    def name(self, tree: Name) -> str:
        m, name = self.markup, tree.name
        parts = _SUBSCRIPTED.fullmatch(name)
        if name in ("E", "I") and tree.arguments is None:
            piece = m.word(name.lower())
        elif name == "EulerGamma":
            piece = m.lowered(m.letter("gamma"), m.word("E"))
        elif name == "oo":
            piece = m.sign("∞")
        elif parts and (len(parts[1]) == 1 or parts[1] in GREEK):
            index = parts[2] or parts[3]
            piece = m.lowered(m.letter(parts[1]), m.numeral(index) if index.isdigit() else m.letter(index))
        elif len(name) == 1 or name in GREEK or tree.arguments is None:
            piece = m.letter(name)
        else:
            piece = m.function(_RENAMED.get(name, name))
        if orders := tree.orders or ((tree.primes,) if tree.primes > 3 else ()):
            numerals = [part for order in orders for part in (m.sign(","), m.numeral(str(order)))]
            return m.raised(piece, m.fenced(m.row(*numerals[1:])))
        return m.row(piece, *[m.sign("'")] * tree.primes)

    def application(self, tree: Name, arguments: tuple[Syntax, ...]) -> str:
        m = self.markup
        head = self.name(tree)
        match "" if tree.primes or tree.orders else tree.name, arguments:
            case "sqrt", [radicand]:
                return m.radical(self.expression(radicand))
            case "Abs", [inside]:
                return m.fenced(self.expression(inside), "|", "|")
            case "exp", [exponent] if not self.e_is_taken and _is_small(exponent):
                return m.raised(m.word("e"), self.expression(exponent))
            case "diff", [function, variable, *order] if len(order) < 2 and is_symbol(variable):
                return self.derivative(function, variable, order)
            case "hyper", [Operation("list", upper), Operation("list", lower), argument]:
                counts = [m.numeral(str(len(parameters))) for parameters in (upper, lower)]
                head = m.row(m.lowered(m.row(), counts[0]), m.lowered(m.letter("F"), counts[1]))
                lists = (self.listed(upper), m.sign(";"), self.listed(lower), m.sign(";"))
                return m.row(head, m.fenced(m.row(*lists, self.expression(argument))))
            case ("gamma", [_]) | ("uppergamma", [_, _]):
                head = m.letter("Gamma")
            case ("airyaiprime" | "airybiprime") as name, [_]:
                head = m.row(m.function(_RENAMED[name.removesuffix("prime")]), m.sign("'"))
            case name, [index, argument] if name in _INDEXED or name == "polylog":
                letter = m.letter(_INDEXED[name]) if name in _INDEXED else m.function("Li")
                head, arguments = m.lowered(letter, self.expression(index)), (argument,)
        return m.row(head, m.fenced(self.listed(arguments)))

    def derivative(self, function: Syntax, variable: Syntax, order: list[Syntax]) -> str:
        m = self.markup
        top, bottom = m.word("d"), self.expression(variable)
        if order:
            top, bottom = (m.raised(piece, self.expression(order[0])) for piece in (top, bottom))
        operator = m.fraction(top, m.row(m.word("d"), bottom))
        return m.row(operator, self.bracketed(function, not isinstance(function, Name)))


def _is_small(exponent: Syntax) -> bool:
    """Whether the expression stays legible as a superscript."""
    return all(index < 16 and not is_call(node, "exp") for index, node in enumerate(walk(exponent)))
