"""Certificates for claims. `certificates/SPEC.md` says what the fields mean."""

# ruff: noqa: RUF012 (pydantic copies a default for each instance)

from typing import Annotated, Literal

from pydantic import Field

from .fields import Point, Positive, Precision, Reference, Shape, Term, optional


class Multiple(Shape):
    """A cofactor times a derivative of a zero."""

    fact: Reference
    cofactor: Term = "1"
    derivative: list[str] = []


class Step(Shape):
    id: str


class ZeroStep(Step):
    rewrite: Term = optional()


class Ritt(ZeroStep):
    rule: Literal["ritt"]
    zero: Term
    multiplier: Term = "1"
    power: Positive = 1
    using: list[Multiple] = []


class GcdNonzero(Step):
    rule: Literal["gcd"]
    nonzero: Term
    remainder: Term
    operator: list[Term] = []
    variable: str = optional()
    using: list[Multiple] = []


class GcdMultiple(ZeroStep):
    rule: Literal["gcd"]
    zero: Term
    cofactor: Term
    multiple: Reference


class GcdDivisor(ZeroStep):
    rule: Literal["gcd"]
    zero: Term
    cofactor: Term
    divisor: Reference


class Congruence(ZeroStep):
    rule: Literal["congruence"]
    left: Term
    right: Term
    known: list[Reference] = []


class Equation(ZeroStep):
    rule: Literal["equation"]
    of: Term
    name: str


class Exponential(ZeroStep):
    rule: Literal["exponential"]
    exponents: dict[str, int] = {}
    concludes: Literal["sum", "product"]
    power: Positive = optional()
    known: list[Reference] = []


class Row(Shape):
    operators: list[list[Term]]
    using: list[Multiple] = []


class Separation(ZeroStep):
    rule: Literal["separation"]
    variable: str
    zeros: list[Term] = Field(min_length=1)
    rows: list[Row] = Field(min_length=1)
    bound: int = Field(ge=-1)
    known: list[Reference] = []
    at: Point = {}
    precision: Precision = optional()


class Coefficient(Shape):
    variable: str
    order: int


class Nonzero(Step):
    rule: Literal["nonzero"]
    nonzero: Term
    reduced: bool = False
    coefficient: list[Coefficient] = []
    at: Point = {}
    precision: Precision = optional()


class Removable(Step):
    rule: Literal["enclosure"]
    term: Term
    variable: str


class Enclosure(Step):
    rule: Literal["enclosure"]
    term: Term
    equals: Term
    known: list[Reference] = []


class Radicand(Step):
    rule: Literal["radicand"]
    fact: Reference
    degree: int = Field(ge=2, le=1000)


class RowOperation(Shape):
    row: int = Field(ge=0)
    adds: int = Field(ge=0)
    operator: list[Term] = []


class Definition(Step):
    rule: Literal["definition"]
    functions: list[str] = Field(min_length=1)
    variables: list[str] = Field(min_length=1)
    equations: list[Annotated[int, Field(ge=0)]] = Field(min_length=1)
    parameters: list[str] = []
    combine: list[RowOperation] = []
    simple: Term = optional()
    further: list[Term] = []


class Prefix(Step):
    rule: Literal["prefix"]
    coefficients: dict[str, list[Term]]
    known: list[Reference] = []


class Multiplicity(Step):
    rule: Literal["multiplicity"]
    function: str
    degree: Positive
    known: list[Reference] = []


class Arbitrary(Step):
    rule: Literal["arbitrary"]


class Citation(ZeroStep):
    """Only `continuation` reads the path."""

    rule: Literal["lemma", "continuation"]
    substitution: dict[str, Term] = {}
    path: list[Point] = []


class CitationByDigest(Citation):
    hash: str = Field(pattern="^[0-9a-f]{64}$")


class CitationInPlace(Citation):
    proof: "Lemma"


class Region(Step):
    rule: Literal["region"]
    cuts: dict[str, Annotated[list[Term], Field(min_length=2)]] = Field(min_length=1)


class Let(Step):
    rule: Literal["let"]
    name: str = Field(pattern="^_")
    term: Term


class Factor(Step):
    rule: Literal["factor"]
    products: list[Term] = []


AnyStep = (
    (Ritt | GcdNonzero | GcdMultiple | GcdDivisor | Congruence | Equation | Exponential | Separation)
    | (Nonzero | Removable | Enclosure | Radicand | Definition | Prefix | Multiplicity | Arbitrary)
    | (CitationByDigest | CitationInPlace | Region | Let | Factor)
)


class Statement(Shape):
    claim: str
    where: list[str] = []
    assume: list[str] = []


class Proof(Shape):
    at: Point = {}
    instance: list[str] = []
    precision: Precision = 64
    steps: list[AnyStep] = Field(min_length=1)


class Lemma(Statement, Proof):
    verdict: Literal["zero"]


class ClaimCertificate(Statement, Proof):
    format: Literal["zerocert/1"]
    verdict: Literal["zero", "nonzero"]


class Case(Shape):
    id: str = optional()
    rule: Literal["case"]
    proof: Proof


class DependsCertificate(Statement):
    format: Literal["zerocert/1"]
    verdict: Literal["depends"]
    steps: list[Case] = Field(min_length=2, max_length=2)
