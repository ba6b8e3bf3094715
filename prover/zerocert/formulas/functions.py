"""The names of functions: synonyms, those that are written with others, and slips of the pen.

A function that nobody defines is arbitrary, and a true claim about `sgn` is false about an arbitrary
function. So a name that means something elsewhere is translated or refused, never left alone.
"""

from collections.abc import Iterable, Mapping, Sequence

from zerocert_check.grammar import Name, Syntax, parse
from zerocert_check.table import FUNCTION_NAMES, TABLE

from . import trees
from .letters import GREEK
from .tokens import Source

_CIRCULAR = ("sin", "cos", "tan", "cot", "sec", "csc")
TRIGONOMETRIC = (*_CIRCULAR, *(f"{name}h" for name in _CIRCULAR))
CONSTANTS = frozenset(("pi", "E", "I", "EulerGamma", "oo"))

_ELEMENTARY_SYNONYMS = {
    **{f"arc{name}": f"a{name}" for name in TRIGONOMETRIC},
    **{f"{prefix}{name}h": f"a{name}h" for name in _CIRCULAR for prefix in ("ar", "arg")},
    **{"ln": "log", "cosec": "csc", "cosech": "csch", "cotan": "cot", "tg": "tan", "ctg": "cot"},
    **{"arctg": "atan", "arcctg": "acot", "arccosec": "acsc"},
}
PREFIXES = frozenset(
    (*TRIGONOMETRIC, *(f"a{name}" for name in TRIGONOMETRIC), *_ELEMENTARY_SYNONYMS, "exp", "log", "sqrt")
)
"""The functions that may be written without brackets, as in `sin x`."""

INDEXED = {
    **{"J": "besselj", "Y": "bessely", "I": "besseli", "K": "besselk", "E": "expint", "Li": "polylog"},
    **{"P": "legendre", "T": "chebyshevt", "U": "chebyshevu", "H": "hermite", "L": "laguerre"},
}
"""The functions whose first argument is written as a subscript."""

# A meaning is another name for the same arguments, or a formula in the arguments a, b, c, d.
# A key with a slash holds for that number of arguments only.
SYNONYMS = {
    **_ELEMENTARY_SYNONYMS,
    **{"abs": "Abs", "fabs": "Abs", "sh": "sinh", "ch": "cosh", "Ai": "airyai", "Bi": "airybi"},
    **{"sgn": "sign", "signum": "sign", "arctan2": "atan2"},
    **{"lambertw": "LambertW", "Gamma/1": "gamma", "Gamma/2": "uppergamma"},
    **{"Derivative": "diff", "integrate": "Integral", "integral": "Integral", "int/2": "Integral"},
    "log/2": "log(a)/log(b)",
    "log2/1": "log(a)/log(2)",
    "log10/1": "log(a)/log(10)",
    "log1p/1": "log(1 + a)",
    "expm1/1": "exp(a) - 1",
    "pow/2": "a**b",
    "root/2": "a**(1/b)",
    "Rational/2": "a/b",
    "binomial/2": "gamma(a + 1)/(gamma(b + 1)*gamma(a - b + 1))",
    "RisingFactorial/2": "gamma(a + b)/gamma(a)",
    "beta/2": "gamma(a)*gamma(b)/gamma(a + b)",
    "trigamma/1": "polygamma(1, a)",
    "Li2/1": "polylog(2, a)",
    "hyp0f1/2": "hyper((), (a,), b)",
    "hyp1f1/3": "hyper((a,), (b,), c)",
    "hyp2f1/4": "hyper((a, b), (c,), d)",
}
MAXIMA = {
    **{f"bessel_{letter}": f"bessel{letter}" for letter in "jyik"},
    **{f"expintegral_{name.lower()}": name for name in ("Ei", "Si", "Ci", "Shi", "Chi", "li")},
    **{"expintegral_e": "expint", "expintegral_e1/1": "expint(1, a)", "lambert_w": "LambertW"},
    **{"airy_ai": "airyai", "airy_bi": "airybi", "airy_dai": "airyaiprime", "airy_dbi": "airybiprime"},
    **{"elliptic_kc": "elliptic_k", "elliptic_ec": "elliptic_e", "hankel_1": "hankel1"},
    **{"fresnel_s": "fresnels", "fresnel_c": "fresnelc", "hypergeometric": "hyper", "hankel_2": "hankel2"},
    **{"gamma_incomplete": "uppergamma", "gamma_incomplete_lower": "lowergamma"},
    **{"legendre_p": "legendre", "chebyshev_t": "chebyshevt", "chebyshev_u": "chebyshevu"},
    **{"pochhammer": "RisingFactorial", "gen_laguerre": "assoc_laguerre", "ultraspherical": "gegenbauer"},
    "jacobi_p": "jacobi",
}
MATHEMATICA = {
    **{name.capitalize(): name for name in (*TRIGONOMETRIC, "exp", "sqrt", "sinc", "erf", "erfc", "erfi")},
    **{f"Arc{name.capitalize()}/1": f"a{name}" for name in TRIGONOMETRIC},
    **{f"Bessel{letter}": f"bessel{letter.lower()}" for letter in "JYIK"},
    **{f"Elliptic{letter}": f"elliptic_{letter.lower()}" for letter in ("K", "E", "F", "Pi")},
    **{"Log/1": "log", "Log/2": "log(b)/log(a)", "Log2": "log2", "Log10": "log10", "Abs": "Abs"},
    **{"Power": "pow", "Rational": "Rational", "Factorial": "factorial", "Binomial": "binomial"},
    **{"Gamma/1": "gamma", "Gamma/2": "uppergamma", "Gamma/3": "uppergamma(a, b) - uppergamma(a, c)"},
    **{"Beta/2": "beta", "Pochhammer": "RisingFactorial", "PolyLog/2": "polylog"},
    **{"ExpIntegralEi": "Ei", "ExpIntegralE": "expint", "LogIntegral": "li"},
    **{"SinIntegral": "Si", "CosIntegral": "Ci", "SinhIntegral": "Shi", "CoshIntegral": "Chi"},
    **{"FresnelS": "fresnels", "FresnelC": "fresnelc", "HankelH1": "hankel1", "HankelH2": "hankel2"},
    **{"AiryAi": "airyai", "AiryBi": "airybi", "AiryAiPrime": "airyaiprime", "AiryBiPrime": "airybiprime"},
    **{"ProductLog/1": "LambertW", "ProductLog/2": "LambertW(b, a)", "LambertW/1": "LambertW"},
    **{"LegendreP/2": "legendre", "ChebyshevT": "chebyshevt", "ChebyshevU": "chebyshevu"},
    **{"HermiteH": "hermite", "LaguerreL/2": "laguerre", "LaguerreL/3": "assoc_laguerre"},
    **{
        "GegenbauerC/3": "gegenbauer",
        "JacobiP": "jacobi",
        "PolyGamma/1": "digamma",
        "PolyGamma/2": "polygamma",
    },
    **{"Hypergeometric0F1": "hyp0f1", "Hypergeometric1F1": "hyp1f1", "Hypergeometric2F1": "hyp2f1"},
    **{"HypergeometricPFQ": "hyper", "D": "diff", "Integrate": "Integral", "Int": "Integral"},
    **{"ArcTan/2": "atan2(b, a)", "Equal/2": "Eq", "Sign": "sign"},
}
_KNOWN_ELSEWHERE = """
    Sum sum Product product prod Limit limit lim Subs subs at Piecewise Matrix det Mod mod gcd lcm floor
    ceiling ceil round frac int trunc csgn Max max Min min Heaviside DiracDelta KroneckerDelta unit_step
    re im Re Im arg conjugate conj realpart imagpart carg cabs real_root surd hypot exp_polar polar_lift
    lg zeta dirichlet_eta lerchphi dilog Li stieltjes loggamma lgamma log_gamma betainc factorial2
    subfactorial FallingFactorial harmonic bernoulli euler fibonacci lucas catalan erf2 erfinv erfcinv
    erfcx dawson meijerg appellf1 assoc_legendre legendre_q jn yn Ynm struve_h struve_l mathieuc
    mathieus jacobi_sn jacobi_cn jacobi_dn kummer_m kummer_u hyperu spherical_bessel_j simplify expand
    factor trigsimp ratsimp radcan series taylor solve evalf float
"""
_SHARED = SYNONYMS | MAXIMA
_TARGETS = {meaning for meaning in (*_SHARED.values(), *MATHEMATICA.values()) if meaning.isidentifier()}
_UNSUPPORTED = _TARGETS.union(_KNOWN_ELSEWHERE.split())
_KNOWN = FUNCTION_NAMES | {key.partition("/")[0] for key in _SHARED} | {"Integral", "Eq"}
_CAPITALISED = {key.partition("/")[0]: meaning for key, meaning in MATHEMATICA.items() if "(" not in meaning}
_SUGGESTED = [*sorted(FUNCTION_NAMES), *sorted(name for name in _KNOWN if name in PREFIXES or len(name) > 4)]
_LARGEST_COPY = 500  # nodes in an argument that a formula repeats, since nesting would double it each time


def is_known(name: str) -> bool:
    return name in _KNOWN


def is_unsupported(name: str) -> bool:
    return name in _UNSUPPORTED and name not in _KNOWN


def spelt_upright(name: str) -> str | None:
    """The function that a word in roman type names, in any system's spelling."""
    if name in _KNOWN or name in _UNSUPPORTED:
        return name
    return _CAPITALISED.get(name) if len(name) > 1 else None


def mathematica_name(name: str) -> str:
    return next((head for head, meaning in _CAPITALISED.items() if meaning == name), name)


def meaning_of(table: Mapping[str, str], name: str, count: int) -> str | None:
    return table.get(f"{name}/{count}") or table.get(name)


def expand(meaning: str, head: Name, source: Source) -> Syntax:
    """Put the head's arguments into a meaning from one of the tables."""
    if meaning.isidentifier():
        return head._replace(name=meaning)
    template, arguments = parse(meaning), dict(zip("abcd", head.arguments or (), strict=False))
    slots = [node.name for node in trees.walk(template) if trees.is_symbol(node)]
    if len(slots) > len(arguments) and any(i > _LARGEST_COPY for i, _ in enumerate(trees.walk(head))):
        raise source.error(f"the arguments of {head.name} are too long", head.position)

    def fill(node: Syntax) -> Syntax:
        if trees.is_symbol(node):
            return arguments[node.name]
        return node._replace(position=head.position) if isinstance(node, Name) else node

    return trees.rewrite(template, fill)


def translate(head: Name, source: Source) -> Syntax:
    """An application in the checker's own terms. A name that means nothing anywhere is left as it is."""
    name, arguments = head.name, head.arguments or ()
    if name == "hyper" and len(arguments) == 3:
        upper, lower = (trees.sequence(trees.operands(part, "list")) for part in arguments[:2])
        return head._replace(arguments=(upper, lower, arguments[2]))
    if name == "diff" or (name, len(arguments)) in TABLE:
        return head
    if meaning := meaning_of(_SHARED, name, len(arguments)):
        if not meaning.isidentifier() and (head.primes or head.orders):
            raise source.error(f"write the derivative of {name} with diff", head.position)
        tree = expand(meaning, head, source)
        return translate(tree, source) if isinstance(tree, Name) and tree.name != name else tree
    if is_unsupported(name):
        raise source.error(f"the function {name} is not supported", head.position)
    if name in _KNOWN and name not in ("Integral", "Eq", "beta"):
        raise source.error(f"{name} does not take {_count(len(arguments))}", head.position)
    return head


def misspelling_of(name: str) -> str | None:
    """The function that was probably meant by a name that is not known."""
    if name in GREEK or name.rstrip("0123456789_") in GREEK or len(name.rstrip("0123456789_")) < 2:
        return None
    if name in _CAPITALISED:
        return _CAPITALISED[name]
    return nearest(name, _SUGGESTED)


def nearest(name: str, known: Iterable[str]) -> str | None:
    """The first known word that differs from the name in case only, or else by a slip of the finger."""
    word = name.casefold()
    slips = 0 if len(word) < 3 else 1 if len(word) < 8 else 2
    best, least = None, slips + 1.0
    for candidate in known:
        other = candidate.casefold()
        if abs(len(other) - len(word)) > slips or (len(other) < 3 and other != word):
            continue
        if len(set(word) ^ set(other)) > 2 * slips:
            continue
        if len(word) == 3 and other[0] != word[0] and sorted(other) != sorted(word):
            continue  # `pos` is no slip for `cos`
        distance: float = _distance(word, other)
        if distance <= slips and set(word) == set(other):
            distance -= 0.5  # a letter doubled or two swapped: `sinn` is nearer to `sin` than to `sinh`
        if distance < least:
            best, least = candidate, distance
    return best


def _distance(first: Sequence[str], second: Sequence[str]) -> int:
    """The fewest insertions, deletions, changes and swaps of neighbours that turn one into the other."""
    rows = [list(range(len(second) + 1))]
    for i, a in enumerate(first, 1):
        row = [i]
        for j, b in enumerate(second, 1):
            row.append(min(row[-1] + 1, rows[-1][j] + 1, rows[-1][j - 1] + (a != b)))
            if i > 1 and j > 1 and (a, b) == (second[j - 2], first[i - 2]):
                row[-1] = min(row[-1], rows[-2][j - 2] + 1)
        rows.append(row)
    return rows[-1][-1]


def _count(arguments: int) -> str:
    return "1 argument" if arguments == 1 else f"{arguments} arguments"
