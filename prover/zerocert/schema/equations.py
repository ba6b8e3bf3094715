"""Certificates for algebraic solutions. `certificates/SPEC-algebraic.md` says what the fields mean."""

# ruff: noqa: RUF012 (pydantic copies a default for each instance)

from typing import Annotated, Literal

from pydantic import Field

from .fields import Positive, Shape, Term, optional


class FactorStep(Shape):
    """A step about the certificate's equation, or about a right factor of it."""

    equation: str = optional()


class Integral(Shape):
    form: Term
    radical: dict[str, Term] = {}


class Integrals(FactorStep):
    rule: Literal["integrals"]
    at: Term
    integrals: list[Integral] = []


class Sum(FactorStep):
    rule: Literal["sum"]
    at: Term


class Hypergeometric(FactorStep):
    alpha: list[Term]
    beta: list[Term]
    scale: Term
    centre: Term
    degree: int


class Interlacing(Hypergeometric):
    rule: Literal["interlacing"]


class NoInterlacing(Hypergeometric):
    rule: Literal["no-interlacing"]
    multiplier: int


class Irregular(FactorStep):
    rule: Literal["irregular"]
    point: str


class RepeatedExponent(FactorStep):
    rule: Literal["repeated-exponent"]
    point: str
    exponent: Term


class IrrationalExponent(FactorStep):
    rule: Literal["irrational-exponent"]
    point: str
    factor: Term
    polynomial: Term
    modulus: int


class Logarithm(FactorStep):
    rule: Literal["logarithm"]
    point: str
    exponent: Term
    prefix: Term


class NoComplement(FactorStep):
    rule: Literal["no-complement"]
    factor: str
    exponents: dict[str, list[Term]]


class Element(Shape):
    word: list[int]
    power: int


Vertex = Annotated[list[Term], Field(min_length=2, max_length=2)]


class Monodromy(FactorStep):
    base: Vertex
    loops: list[list[Vertex]]
    terms: Positive


class Trace(Monodromy):
    rule: Literal["trace"]
    element: Element


class Commutator(Monodromy):
    rule: Literal["commutator"]
    first: Element
    second: Element


class Riccati(FactorStep):
    rule: Literal["riccati"]
    polynomial: Term
    scale: Term = "1"
    at: Term


class Solution(FactorStep):
    rule: Literal["solution"]
    polynomial: Term
    radical: dict[str, Term] = {}
    root: Positive
    at: Term


AnyFactorStep = (
    Integrals | Sum | Interlacing | NoInterlacing | Irregular | RepeatedExponent | IrrationalExponent
) | (Logarithm | NoComplement | Trace | Commutator | Riccati | Solution)


class EquationCertificate(Shape):
    format: Literal["zerocert/1"]
    equation: str
    verdict: Literal["algebraic", "transcendental"]
    steps: list[AnyFactorStep] = Field(min_length=1)
