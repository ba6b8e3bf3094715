"""Terms in the notation of Coq's real numbers, as a statement shows them."""

from collections.abc import Iterable
from decimal import Decimal

from . import functions, terms
from .facts import Condition
from .reading import Goal
from .terms import ONE, Term

_FUNCTIONS = {"Abs": "Rabs"} | {
    op: op.lower() for op in ("Exp", "Ln", "Sqrt", "Sin", "Cos", "Atan", "Asin", "Acos")
}
# Coq's levels: the lower, the tighter.
_ATOM, _APPLICATION, _POWER, _PREFIX, _PRODUCT, _SUM = 0, 10, 30, 35, 40, 50
_INFIX = {"Add": ("+", _SUM), "Sub": ("-", _SUM), "Mul": ("*", _PRODUCT), "Div": ("/", _PRODUCT)}
_RELATIONS = {"Less": "<", "AtMost": "<=", "Unequal": "<>", "Equal": "="}

# Coq's keywords, and the names that a statement needs for itself.
_RESERVED = frozenset(
    """
    Axiom CoFixpoint Definition Fixpoint Hypothesis IF Parameter Prop SProp Set Theorem Type Variable
    as at by cofix else end exists exists2 fix for forall fun if in is isn lazymatch let match mod multimatch
    nosimpl of return then using where with
    Derive Derive_n PI R True ex_derive is_derive locally
    """.split()  # noqa: SIM905
) | {*_FUNCTIONS.values(), *functions.DEFINITIONS}


def digits(number: int) -> str:
    return str(Decimal(number))  # `str` of an int has a limit on its length


class Notation:
    def __init__(self, names: Iterable[str], written: Iterable[Term]) -> None:
        """`names` are the user's, and `written` are the terms whose spelling the hypotheses should follow."""
        self._names = dict.fromkeys(names, "")
        for name in self._names:
            self._names[name] = self.fresh(name) if name in _RESERVED else name
        self._folded: dict[Term, Term] = {}
        for term in terms.subterms(*written):
            if term.op == "Named":
                hyperbolic = ("sinh", "cosh") if term.label in ("tanh", "coth", "sech", "csch") else ()
                for spelt in (term, *(functions.named(name, *term.args) for name in hyperbolic)):
                    self._folded[functions.unfolded(spelt)] = spelt

    def name(self, name: str) -> str:
        return self._names.get(name, name)

    def fresh(self, name: str) -> str:
        while name in _RESERVED or name in self._names or name in self._names.values():
            name += "_"
        return name

    def folded(self, term: Term) -> Term:
        """The term with the names that the user wrote, such as tan, in place of their definitions."""
        if term in self._folded:
            return self._folded[term]
        term = term.with_args(map(self.folded, term.args))
        if term.op == "Exp" and term.args[0].op == "Mul":
            exponent, logarithm = term.args[0].args
            if exponent.op == "Div" and exponent.args[0] is ONE and logarithm.op == "Ln":
                return functions.named("Rpower", *logarithm.args, exponent)
        return term

    def term(self, term: Term, level: int = _SUM) -> str:
        text, own = self._spelt(term)
        return text if own <= level else f"({text})"

    def _spelt(self, term: Term) -> tuple[str, int]:
        match term.op, term.args:
            case "Var", _:
                return self.name(term.label), _ATOM
            case "Pi", _:
                return "PI", _ATOM
            case "Int", _:
                return digits(term.number), _PREFIX if term.number < 0 else _ATOM
            case "Neg" | "Inv", (a,):
                # Coq would read `- 2` as one numeral.
                operand = self.term(a, _POWER)
                operand = f"({operand})" if term.op == "Neg" and operand[0].isdigit() else operand
                return f"{'-' if term.op == 'Neg' else '/'} {operand}", _PREFIX
            case "Pow", (a,):
                return f"{self.term(a, _APPLICATION)} ^ {term.number}", _POWER
            case op, (a, b) if op in _INFIX:
                sign, level = _INFIX[op]
                return f"{self.term(a, level)} {sign} {self.term(b, level - 1)}", level
            case "Diff", (a,):
                return f"Derive {self._abstraction(term.label, a)}", _APPLICATION
            case "App", _:
                head = self._function(term)
            case op, _:
                head = term.label or _FUNCTIONS[op]
        return " ".join([head, *(self.term(arg, _ATOM) for arg in term.args)]), _APPLICATION

    def _function(self, call: Term) -> str:
        name = self.name(call.label)
        return (name, f"Derive {name}")[call.number] if call.number < 2 else f"Derive_n {name} {call.number}"

    def _abstraction(self, name: str, body: Term) -> str:
        return f"(fun {self.name(name)} : R => {self.term(body)}) {self.name(name)}"

    def condition(self, condition: Condition) -> str:
        left, right = condition.left, condition.right
        if condition.kind in _RELATIONS:
            return f"{self.term(left)} {_RELATIONS[condition.kind]} {self.term(right)}"
        function = f"({self._function(left)})" if left.number else self._function(left)
        place = f"{function} {self.term(left.args[0], _ATOM)}"
        if condition.kind == "HasDerivative":
            return f"ex_derive {place}"
        return f"is_derive {place} {self.term(right, _ATOM)}"

    def goal(self, goal: Goal) -> str:
        if goal.axis:
            return f"is_derive {self._abstraction(goal.axis, goal.left)} {self.term(goal.right, _ATOM)}"
        return f"{self.term(goal.left)} = {self.term(goal.right)}"
