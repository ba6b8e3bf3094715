"""A certificate in words, for a mathematician."""

import re
from cmath import phase
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import pairwise
from math import prod
from typing import Any

from flint import fmpq, fmpq_poly

from zerocert_check import check
from zerocert_check.algebraic import RULES, reading
from zerocert_check.algebraic.forms import X, Y

from .operators import Operator
from .rational import ONE, OutOfReach, Radical, combination, content, factored, primitive, text
from .reading import read_function, univariate
from .solutions import group_name

Step = Mapping[str, Any]
LONGEST_IN_A_NOTE = 400
"""Characters of a formula in a result's notes. The explanation has it in full."""

# A sentence is text with its formulas between backticks, which the checker's grammar does not have.
_FORMULA = re.compile(r"`([^`]*)`")


def explain(certificate: Step, *, latex: bool = False) -> str:
    """Check a certificate about an equation, and tell its proof. Raises `CheckError` if it is not valid."""
    verdict = check(certificate).verdict
    subject = "Every solution" if verdict == "algebraic" else "Some solution"
    paragraphs = [f"Theorem. {subject} of `{certificate['equation']}` is {verdict} over C(x).", "Proof."]
    steps = certificate["steps"]
    for number, step in enumerate((s for s in steps if not _is_solution(s)), 1):
        paragraphs.append(f"{number}. {_capital(_argument(step, certificate))}.")
        for found in step["integrals"] if step["rule"] == "integrals" else ():
            paragraphs.append(f"   `{_product(_radical(found.get('radical', {})), found['form'])}`")
    if solutions := [f"- {_capital(_solution(step))}." for step in steps if _is_solution(step)]:
        paragraphs += ["Solutions, each verified by the checker.", *solutions]
    if verdict == "algebraic" and (operator := Operator(certificate["equation"])).order == 2:
        with suppress(OutOfReach):
            if name := group_name(operator):
                paragraphs.append(
                    f"Remark, not part of the certificate. The projective monodromy group is {name}."
                )
    return "\n\n".join(map(_latex if latex else _plain, paragraphs)) + "\n"


def reason(certificate: Step) -> str:
    """Why the verdict of a valid certificate holds, in a sentence."""
    return _plain(_argument([s for s in certificate["steps"] if not _is_solution(s)][-1], certificate))


def solution_notes(certificate: Step) -> list[str]:
    """The explicit solutions in a valid certificate, with long formulas cut short."""

    def shortened(match: re.Match[str]) -> str:
        if len(match[1]) <= LONGEST_IN_A_NOTE:
            return match[1]
        return match[1][: match[1].rfind(" ", 0, 100)] + " ... (zerocert explain prints it in full)"

    return [_FORMULA.sub(shortened, _solution(step)) for step in certificate["steps"] if _is_solution(step)]


def _is_solution(step: Step) -> bool:
    return step["rule"] in RULES and RULES[step["rule"]][0] == "solution"


def _plain(sentence: str) -> str:
    return _FORMULA.sub(lambda match: " ".join(match[1].split()), sentence)


def _latex(sentence: str) -> str:
    from ..formulas import to_latex

    sentence = re.sub(r"\A(Theorem|Proof|Solutions|Remark)\b", r"\\textbf{\1}", sentence)
    return _FORMULA.sub(lambda match: f"${to_latex(match[1])}$", sentence)


def _capital(sentence: str) -> str:
    return sentence if sentence.startswith("`") else sentence[0].upper() + sentence[1:]


def _argument(step: Step, certificate: Step) -> str:
    factor = Operator(step.get("equation", certificate["equation"]))
    sentence = _ARGUMENTS[step["rule"]](step, factor)
    proper = factor.order < Operator(certificate["equation"]).order
    return f"for the right factor `{step['equation']}`, {sentence}" if proper else sentence


def _point(step: Step) -> str:
    if step["point"] == "infinity":
        return "infinity"
    polynomial = read_function(step["point"]).numerator
    if polynomial.degree() == 1:
        return f"`x == {-polynomial[0] / polynomial[1]}`"
    return f"a root `x` of `{step['point']}`"


def _irregular(step: Step, operator: Operator) -> str:
    return (
        f"the equation has an irregular singular point at {_point(step)}, by the criterion of Fuchs, "
        "so some solution outgrows every power there, which no algebraic function does"
    )


def _repeated_exponent(step: Step, operator: Operator) -> str:
    return (
        f"at {_point(step)} the exponent `{step['exponent']}` is repeated, "
        "so the solutions there are not all Puiseux series, as algebraic functions are"
    )


def _irrational_exponent(step: Step, operator: Operator) -> str:
    return (
        f"at {_point(step)} an exponent `r` satisfies `{step['polynomial']} == 0` and so is not rational, "
        "whereas algebraic functions have Puiseux series"
    )


def _logarithm(step: Step, operator: Operator) -> str:
    return (
        f"at {_point(step)} the series with the exponent `{step['exponent']}` cannot be continued past a higher "
        "exponent, so a solution has a logarithm, which no algebraic function has"
    )


def _no_complement(step: Step, operator: Operator) -> str:
    return (
        f"the solutions of the right factor `{step['factor']}` form an invariant subspace with no invariant "
        "complement, so the monodromy group is infinite by Maschke's theorem"
    )


def _parameters(step: Step) -> str:
    alphas, betas = (", ".join(f"`{value}`" for value in step[key]) for key in ("alpha", "beta"))
    return f"the equation is hypergeometric and irreducible, and its parameters ({alphas}) and ({betas})"


def _interlacing(step: Step, operator: Operator) -> str:
    return (
        f"{_parameters(step)} interlace modulo 1 after multiplication by any number prime to their "
        "denominators, so the monodromy group is finite (Beukers and Heckman, 1989)"
    )


def _no_interlacing(step: Step, operator: Operator) -> str:
    multiplied = "" if step["multiplier"] == 1 else f" after multiplication by {step['multiplier']}"
    return (
        f"{_parameters(step)} do not interlace modulo 1{multiplied}, "
        "so the monodromy group is infinite (Beukers and Heckman, 1989)"
    )


def _element(element: Step) -> str:
    word = "*".join(f"M{index + 1}" for index in reversed(element["word"]))
    word = f"({word})" if "*" in word and element["power"] > 1 else word
    return f"`{word}**{element['power']}`" if element["power"] > 1 else f"`{word}`"


def _loops(step: Step, operator: Operator) -> str:
    """The loops by the singular points that they wind round."""
    roots = [complex(root) for root, _ in operator.polynomials[-1].complex_roots()]
    described = []
    for index, loop in enumerate(step.get("loops", []), 1):
        path = [complex(*map(reading.number, vertex)) for vertex in (step["base"], *loop, step["base"])]
        turns = (
            (root, sum(phase((b - root) * (a - root).conjugate()) for a, b in pairwise(path)))
            for root in roots
        )
        inside = [_approximately(root) for root, angle in turns if abs(angle) > 1]
        described.append(f"`M{index}` round {' and '.join(inside) or 'no singular point'}")
    return f"with the monodromy {', '.join(described)} (points rounded; the loops are in the certificate)"


def _approximately(number: complex) -> str:
    parts = ((number.real, ""), (number.imag, "i"))
    terms = ((f"{part:.4g}", unit) for part, unit in parts if abs(part) > 1e-12 * abs(number))
    return combination(terms).replace("*", "")


def _trace(step: Step, operator: Operator) -> str:
    return (
        f"{_loops(step, operator)}, the trace of {_element(step['element'])} exceeds {operator.order} in "
        "absolute value, so an eigenvalue is no root of unity and the monodromy group is infinite"
    )


def _commutator(step: Step, operator: Operator) -> str:
    first, second, n = _element(step["first"]), _element(step["second"]), operator.order
    return (
        f"{_loops(step, operator)}, the matrices {first} and {second} do not commute although their traces "
        f"exceed `{n - Fraction(1, 8)}` and {n - 1} in absolute value, so the group is infinite: in a finite one, "
        "elements so close to scalars commute (Frobenius's proof of Jordan's theorem)"
    )


def _integrals(step: Step, operator: Operator) -> str:
    if operator.order == 1:
        return "`y'/y` has only simple poles, with rational residues, and vanishes at infinity, so `y` is a radical"
    count = len(step["integrals"])
    subject = "a first integral" if count == 1 else f"{count} first integrals"
    return (
        f"the equation has {subject} (a radical times a form in `y` and its derivatives) whose stabiliser is "
        "finite; the Galois group fixes first integrals up to roots of unity, so it is finite too"
    )


def _sum(step: Step, operator: Operator) -> str:
    return "the solutions are spanned by those of right factors, all of whose solutions are algebraic"


_ARGUMENTS: dict[str, Callable[[Step, Operator], str]] = {
    "irregular": _irregular,
    "repeated-exponent": _repeated_exponent,
    "irrational-exponent": _irrational_exponent,
    "logarithm": _logarithm,
    "no-complement": _no_complement,
    "interlacing": _interlacing,
    "no-interlacing": _no_interlacing,
    "trace": _trace,
    "commutator": _commutator,
    "integrals": _integrals,
    "sum": _sum,
}


def _solution(step: Step) -> str:
    name = "u" if step["rule"] == "riccati" else "z"
    form = reading.polynomial(step["polynomial"], {"x": X, name: Y})
    coefficients = [univariate(c) for c in form.coefficients(Y)]
    if step["rule"] == "riccati":
        scale = univariate(reading.polynomial(step.get("scale", "1"), reading.IN_X))
        coefficients = list(primitive([c * scale**k for k, c in enumerate(coefficients)]))
        return f"`u == y'/y` for a solution `y` whenever `{_collected(coefficients, 'u')} == 0`"
    radical, root = _radical(step.get("radical", {})), step["root"]
    if len(coefficients) == 2 and coefficients[0]:  # z is rational, and constant factors do not matter
        value = Radical.of(coefficients[0]) * Radical.of(coefficients[1]) ** -1
        return f"`y == {_product(radical * value ** fmpq(1, root))}` is a solution"
    power = "" if root == 1 else f"**(1/{root})"
    if len(coefficients) == 3 and coefficients[0]:
        constant, linear, quadratic = coefficients
        radical *= Radical.of(quadratic) ** fmpq(-1, root)
        formula = _product(radical, _quadratic_root(linear, constant * quadratic), power)
        return f"`y == {formula}` is a solution, and so is the same with the other sign of the square root"
    if all((exponent * root).q == 1 for _, exponent in radical.factors):
        ratio, degree = (radical**root).rational(), len(coefficients) - 1
        cleared = [
            c * ratio.denominator**k * ratio.numerator ** (degree - k) for k, c in enumerate(coefficients)
        ]
        return f"every root `y` of `{_collected(primitive(cleared), 'y', root)} == 0` is a solution"
    return f"`y == {_product(radical, 'z', power)}` is a solution whenever `{_collected(coefficients, 'z')} == 0`"


def _quadratic_root(linear: fmpq_poly, constant: fmpq_poly) -> str:
    """A root of z**2 + linear·z + constant, up to a constant factor."""
    unit, factors = (linear**2 - 4 * constant).factor()
    square = prod((fmpq(p) ** (times // 2) for p, times in unit.p.factor_smooth(16)), start=fmpq(1))
    outside = prod((base ** (times // 2) for base, times in factors), start=ONE * square)
    inside = (linear**2 - 4 * constant) // outside**2
    scale = content([*linear.coeffs(), *outside.coeffs()])
    rational = [
        (str(c), f"x**{k}" if k > 1 else "x" * k) for k, c in enumerate((-linear / scale).coeffs()) if c
    ]
    return combination([*reversed(rational), (factored(outside / scale), f"sqrt({text(inside)})")])


def _collected(coefficients: Sequence[fmpq_poly], name: str, step: int = 1) -> str:
    """The polynomial in name**step with these coefficients."""
    powers = (f"{name}**{k * step}" if k * step > 1 else name * k for k in range(len(coefficients)))
    return combination(
        reversed([(factored(c), power) for c, power in zip(coefficients, powers, strict=True) if c])
    )


def _radical(fields: Mapping[str, str]) -> Radical:
    exponents = (fmpq(*reading.number(exponent).as_integer_ratio()) for exponent in fields.values())
    bases = (univariate(reading.polynomial(base, reading.IN_X)) for base in fields)
    return Radical(tuple(zip(bases, exponents, strict=True)))


def _product(radical: Radical, factor: str = "", power: str = "") -> str:
    """The radical, times a power of a formula if one is given."""
    parts = []
    for base, exponent in radical.factors:
        written = "x" if text(base) == "x" else f"({text(base)})"
        whole = exponent.q == 1 and exponent > 0
        parts.append(
            written if exponent == 1 else f"{written}**{exponent}" if whole else f"{written}**({exponent})"
        )
    if factor:
        parts.append(
            factor + power if factor.rstrip("'").isalpha() or not (parts or power) else f"({factor}){power}"
        )
    return "*".join(parts) or "1"
