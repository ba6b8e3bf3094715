"""Certificates for "are all solutions of a linear differential equation algebraic?".

They are exactly when the differential Galois group is finite. Each step is about a right factor of the
operator. A rule rejects unless its theorem applies; `certificates/SPEC-algebraic.md` has the proofs.
"""

from collections.abc import Callable

from ..document import Document, Theorem, field, items
from ..errors import CheckError, Rejected, require
from . import finite, local, monodromy, reading
from .differential import Operator, is_right_factor

RULES: dict[str, tuple[str, Callable[[Operator, Document], None]]] = {
    "integrals": ("algebraic", finite.integrals),
    "interlacing": ("algebraic", finite.interlacing),
    "no-interlacing": ("transcendental", finite.no_interlacing),
    "irregular": ("transcendental", local.irregular),
    "repeated-exponent": ("transcendental", local.repeated_exponent),
    "irrational-exponent": ("transcendental", local.irrational_exponent),
    "logarithm": ("transcendental", local.logarithm),
    "no-complement": ("transcendental", local.no_complement),
    "trace": ("transcendental", monodromy.trace),
    "commutator": ("transcendental", monodromy.commutator),
    "riccati": ("solution", finite.riccati),
    "solution": ("solution", finite.solution),
}


def check(certificate: Document) -> Theorem:
    """The theorem proved. `zerocert_check.check` has read the format and put the limits in force."""
    for key in ("at", "where", "assume"):
        require(key not in certificate, f"a certificate with an equation has no '{key}'")
    text, verdict = field(certificate, "equation", str), field(certificate, "verdict", str)
    operator = reading.operator(text)
    proved: dict[str, list[Operator]] = {"algebraic": [], "transcendental": [], "solution": []}
    rules = RULES | {"sum": ("algebraic", lambda _, step: finite.span(operator, proved["algebraic"], step))}
    for index, step in enumerate(items(certificate, "steps", dict), 1):
        try:
            require(field(step, "rule", str) in rules, "there is no such rule")
            conclusion, rule = rules[step["rule"]]
            factor = reading.operator(field(step, "equation", str)) if "equation" in step else operator
            require(is_right_factor(factor, operator), "the step's equation is not a right factor")
            rule(factor, step)
        except CheckError as error:
            name = ascii(step.get("rule"))[:30]
            raise type(error)(f"step {index}, rule {name}: {error}") from error
        proved[conclusion].append(factor)
    equation = " ".join(text.split())
    if verdict == "algebraic":
        require(len(operator) in map(len, proved[verdict]), "no step shows that all solutions are algebraic")
        return Theorem(verdict, f"every solution of {equation} is algebraic", "over C(x)")
    if verdict == "transcendental":
        require(proved[verdict], "no step shows a transcendental solution")
        return Theorem(verdict, f"some solution of {equation} is transcendental", "over C(x)")
    raise Rejected("the verdict must be algebraic or transcendental")
