"""Using a lemma that was proved at another point: finding a path along which the kernel can continue it."""

from collections.abc import Iterator, Mapping
from fractions import Fraction
from typing import TYPE_CHECKING

from flint import acb, arb

from zerocert_check.boxes import Box
from zerocert_check.errors import Rejected
from zerocert_check.region import Region
from zerocert_check.table.elementary import I
from zerocert_check.terms import Term, Variable

from .atoms import has_defined
from .outcomes import GiveUp
from .refutation import value_at

if TYPE_CHECKING:
    from .proof import Proof

Vertex = dict[Variable, tuple[Fraction, Fraction]]
MOST_BOXES = 400


def continue_lemma(
    proof: "Proof",
    lemma: "Proof",
    substitution: Mapping[Variable, Term] | None = None,
    *,
    rewrite: Term | None = None,
) -> str:
    """Add the instance of a finished lemma at this proof's point. Variables not substituted stay themselves."""
    names = [name for name in lemma.point if name.name in lemma.statement.at]
    images = {name: (substitution or {}).get(name, name) for name in names}
    path, document, library = (
        find_path(proof, lemma.claim, lemma.point, images),
        lemma.finished(),
        proof.library,
    )
    # The lemma's steps were checked as they were added. The finished certificate is checked afresh.
    proof.library = library._replace(prove=lambda cited: lemma if cited == document else library.prove(cited))
    try:
        return proof.add(
            "continuation",
            proof=document,
            substitution={name.name: image for name, image in images.items() if image is not name} or None,
            path=path or None,
            rewrite=rewrite,
        )
    finally:
        proof.library = library


def find_path(
    proof: "Proof", zero: Term, origin: Mapping[Variable, Term], images: Mapping[Variable, Term]
) -> list[dict[str, Term]]:
    """The `path` of a continuation step: straight if it can be, and otherwise by a complex detour."""
    first = {name: proof.enclose_constant(origin[name], proof.precision) for name in images}
    first = {name: box.surroundings(real=box.is_real) for name, box in first.items()}
    for image in images.values():
        proof.require_holomorphic(image)
    last = {name: proof.enclose(image) for name, image in images.items()}
    if _is_analytic(proof, zero, first, last):
        return []
    start = {name: _rational(value_at({}, origin[name], 128)) for name in images}
    end = {
        name: _rational(value_at(proof.point, proof.value_at_point(u) if has_defined(u) else u, 128))
        for name, u in images.items()
    }
    moving = [name for name in images if start[name] != end[name]]
    for corners in _routes(start, end, moving):
        path = _Subdivision(proof, zero, moving, first).along(corners, last)
        if path is not None:
            return [{name.name: vertex[name][0] + I * vertex[name][1] for name in moving} for vertex in path]
    raise GiveUp("no path was found along which the identity continues to the point")


def _routes(start: Vertex, end: Vertex, moving: list[Variable]) -> Iterator[list[Vertex]]:
    yield [start, end]
    for side in (Fraction(1, 4), Fraction(-1, 4), Fraction(1, 32), Fraction(-1, 32)):
        corners = []
        for share in (Fraction(1, 4), Fraction(3, 4)):
            corner = dict(start)
            for name in moving:
                (a, b), (c, d) = start[name], end[name]
                corner[name] = a + share * (c - a) - side * (d - b), b + share * (d - b) + side * (c - a)
            corners.append(corner)
        yield [start, *corners, end]


class _Subdivision:
    """Cuts a polygon into segments whose boxes the kernel accepts."""

    def __init__(
        self, proof: "Proof", zero: Term, moving: list[Variable], first: dict[Variable, Box]
    ) -> None:
        self.proof, self.zero, self.moving, self.first = proof, zero, moving, first

    def boxes(self, vertex: Vertex) -> dict[Variable, Box]:
        found = dict(self.first)
        for name in self.moving:
            real, imag = vertex[name]
            box = self.proof.enclose_constant(real + I * imag, self.proof.precision)
            found[name] = box.surroundings(real=box.is_real)
        return found

    def along(self, corners: list[Vertex], last: dict[Variable, Box]) -> list[Vertex] | None:
        here, behind, ahead = corners[0], self.first, corners[:0:-1]
        path: list[Vertex] = []
        for _ in range(MOST_BOXES):
            boxes = last if len(ahead) == 1 else self.boxes(ahead[-1])
            if _is_analytic(self.proof, self.zero, behind, boxes):
                here, behind = ahead.pop(), boxes
                if not ahead:
                    return path
                path.append(here)
            elif all(
                abs(p - q) < 2**-14 for n in self.moving for p, q in zip(here[n], ahead[-1][n], strict=True)
            ):
                return None
            else:
                ahead.append(
                    {n: ((here[n][0] + q[0]) / 2, (here[n][1] + q[1]) / 2) for n, q in ahead[-1].items()}
                )
        return None


def _is_analytic(
    proof: "Proof", zero: Term, start: Mapping[Variable, Box], end: Mapping[Variable, Box]
) -> bool:
    try:
        Region({name: start[name].hull(end[name]) for name in start}, proof.precision).require_meromorphic(
            zero
        )
    except Rejected:
        return False
    return True


def _rational(value: acb) -> tuple[Fraction, Fraction]:
    def near(part: arb) -> Fraction:
        if not part.is_finite():
            raise GiveUp("the end of the path has no known value")
        return Fraction(float(part.mid())).limit_denominator(10**5)

    return near(value.real), near(value.imag)
