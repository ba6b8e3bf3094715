"""The rules. Each reads one step, and returns the fact that it concludes, if any."""

from collections.abc import Callable

from ..document import Document
from ..kernel import Fact, Kernel
from . import algebraic, arbitrary, definition, exponential, lemma, region, separation, values

RULES: dict[str, Callable[[Kernel, Document], Fact | None]] = {
    "ritt": algebraic.ritt,
    "gcd": algebraic.gcd,
    "congruence": algebraic.congruence,
    "equation": algebraic.equation,
    "factor": algebraic.factor,
    "let": algebraic.let,
    "exponential": exponential.exponential,
    "separation": separation.separation,
    "nonzero": values.nonzero,
    "enclosure": values.enclosure,
    "radicand": values.radicand,
    "definition": definition.definition,
    "prefix": definition.prefix,
    "multiplicity": definition.multiplicity,
    "arbitrary": arbitrary.arbitrary,
    "lemma": lemma.lemma,
    "continuation": lemma.continuation,
    "region": region.region,
}
