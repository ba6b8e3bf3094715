"""The tokens of LaTeX: those of typed text, with the commands for layout taken out."""

import re
from collections.abc import Collection

from . import functions
from .letters import GREEK
from .lexer import Lexer
from .tokens import NUMERAL, Source, Token

_NAMES = {
    **{name: name for name in GREEK},
    **{f"var{name}": name for name in ("epsilon", "theta", "phi", "rho", "sigma", "kappa", "Gamma")},
    **{"ell": "l", "hbar": "hbar", "infty": "oo", "imath": "I", "iu": "I", "expe": "E", "cpi": "pi"},
}
_SIGNS = {
    **dict.fromkeys(("cdot", "times", "ast", "*"), "*"),
    **dict.fromkeys(("le", "leq", "leqslant"), "<="),
    **dict.fromkeys(("ge", "geq", "geqslant"), ">="),
    **dict.fromkeys(("frac", "dfrac", "tfrac", "cfrac", "nicefrac"), "frac"),
    **dict.fromkeys(("binom", "dbinom", "tbinom"), "binom"),
    **{"div": "/", "lt": "<", "gt": ">", "ne": "!=", "neq": "!=", "equiv": "==", "approx": "≈", "pm": "±"},
    **{"{": "(", "}": ")", "lbrace": "(", "rbrace": ")", "lbrack": "[", "rbrack": "]", "atop": ";"},
    **{"vert": "|", "lvert": "\\left|", "rvert": "\\right|", "land": "and", "wedge": "and", "in": "∈"},
    **{"sqrt": "sqrt", "over": "over", "int": "∫", "partial": "∂", "dd": "∂", "degree": "°"},
}
_SPACES = frozenset((",", ";", ":", " ", ">", "\n", "thinspace", "enspace", "\\"))
_LAYOUT = {*"!()[]", "displaystyle", "textstyle", "nonumber", "notag", "limits", "nolimits", "boxed"}
_OPERATORS = frozenset(("min", "max", "arg", "Re", "Im", "lg"))  # known to TeX, and refused later by name
_UNSUPPORTED = {
    **dict.fromkeys(("sum", "prod", "lim"), "sums, products and limits are not supported"),
    **dict.fromkeys(("dots", "ldots", "cdots"), "an ellipsis has no exact meaning: write it out"),
    **dict.fromkeys(("dot", "ddot"), "write a derivative with primes or as \\frac{d}{dt}"),
}
_SCRIPT = r"\s*(?:\{\s*[0-9]\s*\}|[0-9])\s*"
_TOKEN = re.compile(
    rf"""(?P<blank>[\s$&]+)
    |(?P<space>~)
    |(?P<environment>\\(?P<edge>begin|end)\s*\{{
        (?P<body>equation|align|aligned|gather|multline|split|displaymath|math|matrix|smallmatrix)\*?\}})
    |(?P<label>\\(?:label|tag\*?|hspace)\s*\{{[^{{}}]*\}}|\\(?:left|right)\s*\.)
    |(?P<bar>\\(?P<side>left|right|middle|[Bb]igg?[lr])\s*(?:\||\\[lr]?vert(?![A-Za-z])))
    |(?P<size>\\(?:left|right|[Bb]igg?[lr]?)(?![A-Za-z]))
    |(?P<hyper>(?:\{{\s*\}}\s*)?_{_SCRIPT}F\s*_{_SCRIPT})
    |(?P<primes>\^\s*(?:\{{(?:\s*(?:\\prime|'))+\s*\}}|\\prime))
    |(?P<degree>\^\s*(?:\{{\s*\\circ\s*\}}|\\circ))
    |(?P<orders>\^\s*\{{\s*(?:\\left)?\((?P<counts>[0-9, ]+)(?:\\right)?\)\s*\}})
    |(?P<reals>\\mathbb\s*(?:\{{R\}}|R))
    |(?P<order>\\mathcal\s*(?:\{{O\}}|O))
    |(?P<word>(?:\\(?P<font>operatorname|mathrm|mathit|textrm|text|mbox)\*?\s*\{{|\{{\s*\\(?P<old>rm|it)\b)
        \s*+(?P<spelling>[A-Za-z](?:[A-Za-z0-9]|\\_)*|)\s*\}})
    |(?P<letter>\\mathrm\s+[dei])
    |(?P<command>\\(?:[A-Za-z]+|.?))
    |(?P<number>(?![0-9]*+\.\.\.){NUMERAL})
    |(?P<letters>[A-Za-z]+)""",
    re.VERBOSE | re.DOTALL,
)
_SUBSCRIPT = re.compile(
    r"\s*_\s*(?:\{\s*(?:\\(?:mathrm|mathit|text)\{(\w+)\}|\\?(\w+))\s*\}|\\([A-Za-z]+)|(\w))", re.ASCII
)
_OPENING = re.compile(r"\s*(?:\{\s*)?(?:\\left\s*)?\(")
_CONTINUED = re.compile(r"[\s$&]*+(?:[-+=]|\\(?:cdot|times|q?quad|tag|label|end|[])])|\Z)")


class TexLexer(Lexer):
    def __init__(self, source: Source, given: Collection[str]) -> None:
        super().__init__(source)
        self.given = given
        self.in_matrix = False

    def run(self) -> list[Token]:
        """Also drop the braces in `f{(x)}`, which part a name from its bracket, and in `\\boxed{a = b}`."""
        self.source.set_tokens(tokens := super().run())
        dropped = set()
        last = len(tokens) - 2
        is_wrapped = (
            tokens[0].kind == "{" and self.source.partners.get(0) == last and tokens[last].kind == "}"
        )
        if is_wrapped and all(tokens[index].kind != "over" for index in self.source.level(1)):
            dropped |= {0, last, last - 1} if tokens[last - 1].kind in (".", ",") else {0, last}
        for opening, closing in self.source.partners.items():
            inner = tokens[opening + 1].kind == "(" and self.source.partners.get(opening + 1) == closing - 1
            if inner and (tokens[opening].kind, tokens[closing].kind) == ("{", "}"):
                dropped |= {opening, closing}
        return [token for index, token in enumerate(tokens) if index not in dropped]

    def step(self) -> int:
        match = _TOKEN.match(self.text, self.position)
        if not match:
            return super().step()
        match match.lastgroup:
            case "blank":
                self.gap = max(self.gap, 1)
            case "space":
                self.gap = 2
            case "environment" if match["body"].endswith("matrix"):
                self.in_matrix = match["edge"] == "begin"
            case "bar" if match["side"] == "middle":
                self.emit(";")
            case "bar":
                self.emit("\\left|" if match["side"].endswith(("left", "l")) else "\\right|", "|")
            case "hyper":
                self.emit("hyper", ",".join(re.findall("[0-9]", match[0])))
            case "primes":
                self.emit("primes", "'" * len(re.findall("prime|'", match[0])))
            case "degree":
                self.emit("°")
            case "orders":
                self.emit("orders", match["counts"])
            case "reals":
                self.emit("ℝ")
            case "order":
                self.emit("name", "O")
            case "number":
                self.emit("number", match[0])
            case "letter":
                self.upright(match[0][-1])
            case "word":
                return self.word(match)
            case "letters":
                return self.letters(match[0], match.end())
            case "command":
                return self.command(match[0][1:], match.end())
        return match.end()

    def word(self, match: re.Match[str]) -> int:
        name = match["spelling"].replace("\\_", "_")
        upright = match["font"] != "mathit" and match["old"] != "it"
        if not name:
            self.gap = 2
        elif upright and name in ("d", "e", "i"):
            self.upright(name)
        elif upright and name == "and":
            self.emit("and")
        elif upright and (known := functions.spelt_upright(name)):
            self.emit("function", known)
        elif name in ("for", "if", "where", "with", "when", "or"):
            raise self.source.error("give conditions apart from the formula, in `assume`", self.position)
        else:
            return self.name(name, match.end())
        return match.end()

    def upright(self, letter: str) -> None:
        """In roman type d is a differential, and e and i are the constants."""
        if letter == "d":
            self.emit("∂", letter)
        else:
            self.emit("name", letter.upper())

    def letters(self, run: str, end: int) -> int:
        """To TeX each letter is a name. A function whose backslash was forgotten is understood still."""
        applied = functions.is_known(run) and _OPENING.match(self.text, end)
        if len(run) == 1 or run in self.given or run in ("pi", "oo"):
            return self.name(run, end)
        if applied or (run in functions.PREFIXES and (len(run) > 2 or run == "ln")):
            self.emit("function", run)
            return end
        for letter in run[:-1]:
            self.emit("name", letter)
            self.position += 1
        return self.name(run[-1], end)

    def name(self, name: str, end: int) -> int:
        subscript = _SUBSCRIPT.match(self.text, end)
        if subscript and not (self.tokens and self.tokens[-1].kind == "_"):
            index = next(filter(None, subscript.groups()))
            if "\\" in subscript[0] and not subscript[1] and index not in _NAMES:
                return self.name_alone(name, end)
            if name in functions.INDEXED and index.isalnum() and not _is_atom(index):
                return self.name_alone(name, end)  # the order of J_{2n}
            name, end = f"{name}_{_NAMES.get(index, index)}", subscript.end()
        return self.name_alone("EulerGamma" if name == "gamma_E" else name, end)

    def name_alone(self, name: str, end: int) -> int:
        self.emit("name", name)
        return end

    def command(self, name: str, end: int) -> int:
        if name in _NAMES:
            return self.name(_NAMES[name], end)
        if name in _SIGNS:
            self.emit(_SIGNS[name], "\\" + name)
        elif name == "\\" and self.in_matrix:
            self.emit(";")
        elif name in ("quad", "qquad"):  # sets off a condition or an equation's number, but never a factor
            if self.tokens and self.tokens[-1].kind not in (",", ";", "==") and not self.continues(end):
                self.emit(";", "\\" + name)
        elif name in _SPACES:
            self.gap = 2
        elif name in functions.PREFIXES or name in _OPERATORS or name in ("erf", "erfc", "abs"):
            self.emit("function", name)
        elif name in _UNSUPPORTED:
            raise self.source.error(_UNSUPPORTED[name], self.position)
        elif name not in _LAYOUT:
            near = functions.nearest(name, (*functions.PREFIXES, *_NAMES, *_SIGNS))
            hint = f"; did you mean \\{near}?" if near else ""
            shown = name[:30] if name.isprintable() else ""
            raise self.source.error(f"the LaTeX command \\{shown} is not known{hint}", self.position)
        return end

    def continues(self, position: int) -> bool:
        return bool(_CONTINUED.match(self.text, position))


def _is_atom(index: str) -> bool:
    return index.isdigit() or len(index) == 1 or index in _NAMES
