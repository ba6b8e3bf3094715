"""A claim as an expression of Maxima or of FriCAS."""

from collections.abc import Mapping
from typing import NamedTuple

from zerocert_check.grammar import Name, Number, Syntax, parse_equation


class Untranslatable(Exception):
    """The system has no such function."""


class Language(NamedTuple):
    constants: Mapping[str, str]
    functions: Mapping[str, str]
    """A pattern for each `name/arity`."""

    def difference(self, claim: str) -> str:
        left, right = parse_equation(claim)
        return f"({self._text(left)})-({self._text(right)})"

    def _text(self, tree: Syntax) -> str:
        if isinstance(tree, Number):
            return str(tree.value) if tree.value.denominator == 1 else f"({tree.value})"
        if isinstance(tree, Name):
            return self._named(tree)
        parts = [self._text(operand) for operand in tree.operands]
        if tree.operator == "list":
            return f"[{','.join(parts)}]"
        if tree.operator in ("neg", "inv"):
            return f"({'-' if tree.operator == 'neg' else '1/'}{parts[0]})"
        return f"({tree.operator.replace('**', '^').join(parts)})"

    def _named(self, tree: Name) -> str:
        if tree.arguments is None:  # the prefix keeps a variable from being one of the system's own names
            return self.constants.get(tree.name, "zc" + tree.name.replace("_", "U"))
        pattern = self.functions.get(f"{tree.name}/{len(tree.arguments)}")
        if pattern is None:
            raise Untranslatable(tree.name)
        return pattern.format(*map(self._text, tree.arguments))


def _renamed(arity: int, **names: str) -> dict[str, str]:
    return {f"{ours}/{arity}": f"{theirs}({','.join(['{}'] * arity)})" for ours, theirs in names.items()}


_CIRCULAR = ("sin", "cos", "tan", "cot", "sec", "csc")
_ALIKE = ("exp", "log", "sqrt", "erf", "erfi")
_SHARED = {
    **_renamed(1, **{name: name for name in _ALIKE}),
    **_renamed(1, **{a + f + h: a + f + h for f in _CIRCULAR for a in ("", "a") for h in ("", "h")}),
    "erfc/1": "(1-erf({}))",
    "sinc/1": "(sin({0})/{0})",
}
_INTEGRALS = ("Ei", "li", "Si", "Ci", "Shi", "Chi")

MAXIMA = Language(
    {"I": "%i", "pi": "%pi", "E": "%e", "EulerGamma": "%gamma"},
    {
        **_SHARED,
        **_renamed(1, **{name: f"expintegral_{name.lower()}" for name in _INTEGRALS}),
        **_renamed(1, gamma="gamma", LambertW="lambert_w", fresnels="fresnel_s", fresnelc="fresnel_c"),
        **_renamed(1, airyai="airy_ai", airybi="airy_bi", airyaiprime="airy_dai", airybiprime="airy_dbi"),
        **_renamed(1, elliptic_k="elliptic_kc", elliptic_e="elliptic_ec"),
        **_renamed(2, **{f"bessel{kind}": f"bessel_{kind}" for kind in "jyik"}),
        **_renamed(2, diff="diff", hankel1="hankel_1", hankel2="hankel_2", expint="expintegral_e"),
        **_renamed(2, uppergamma="gamma_incomplete", lowergamma="gamma_incomplete_lower"),
        **_renamed(2, elliptic_e="elliptic_e", elliptic_f="elliptic_f", legendre="legendre_p"),
        **_renamed(2, chebyshevt="chebyshev_t", chebyshevu="chebyshev_u"),
        **_renamed(3, diff="diff", hyper="hypergeometric", elliptic_pi="elliptic_pi"),
        "elliptic_pi/2": "elliptic_pi({},%pi/2,{})",
        "polylog/2": "li[{}]({})",
        "polygamma/2": "psi[{}]({})",
    },
)

FRICAS = Language(
    {"I": "(%i::R)", "pi": "(%pi::R)", "E": "(%e::R)", "EulerGamma": "(-digamma(1::R))"},
    {
        **_SHARED,
        **_renamed(1, **{name: name for name in _INTEGRALS}),
        **_renamed(1, LambertW="lambertW", fresnels="fresnelS", fresnelc="fresnelC"),
        **_renamed(1, airyai="airyAi", airybi="airyBi", airyaiprime="airyAiPrime", airybiprime="airyBiPrime"),
        **_renamed(1, elliptic_k="ellipticK", elliptic_e="ellipticE"),
        **_renamed(2, **{f"bessel{kind}": f"bessel{kind.upper()}" for kind in "jyik"}),
        **_renamed(2, hankel1="hankelH1", hankel2="hankelH2", uppergamma="Gamma"),
        **_renamed(2, polylog="polylog", polygamma="polygamma"),
        "diff/2": "D({}::R,{})",
        "diff/3": "D({}::R,{},{})",
        "gamma/1": "Gamma({}::R)",
        "lowergamma/2": "(Gamma({0}::R)-Gamma({0},{1}))",
        "expint/2": "(Gamma(1-{0},{1})*{1}^({0}-1))",
        "hyper/3": "hypergeometricF({}$List(R),{}$List(R),{})",
        "legendre/2": "legendreP({},{}::R)",
        "chebyshevt/2": "chebyshevT({},{}::R)",
        "chebyshevu/2": "chebyshevU({},{}::R)",
        # Its incomplete elliptic integrals take the sine of the amplitude, which agrees below π/2.
        "elliptic_e/2": "ellipticE(sin({}),{})",
        "elliptic_f/2": "ellipticF(sin({}),{})",
        "elliptic_pi/2": "ellipticPi(1,{},{})",
        "elliptic_pi/3": "ellipticPi(sin({1}),{0},{2})",
    },
)
