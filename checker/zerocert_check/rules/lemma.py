"""Rules that use another proof: at its own point, or continued along a path."""

from itertools import pairwise

from ..boxes import Box
from ..document import Document, digest, entries, field, items, typed
from ..errors import require
from ..grammar import parse
from ..kernel import Fact, Kernel
from ..region import Region
from ..scope import Scope, constant_term
from ..terms import Term, Variable, substitute, variable


def lemma(kernel: Kernel, step: Document) -> Fact:
    """If q is zero near a point, and holomorphic terms σ take the values of that point here, then q∘σ is zero.

    A real variable must have a real image, since q is known on real values only.
    """
    cited, zero, images = _cite(kernel, step)
    for name, image in images.items():
        require(kernel.takes_value(image, cited.point[name]), f"{name.name} misses the lemma's base value")
        require(not cited.boxes[name].is_real or kernel.enclose(image).is_real, f"{name.name} must be real")
    return Fact(substitute(zero, images))


def continuation(kernel: Kernel, step: Document) -> Fact:
    """Let q be zero near a point, and let a path lead from there to the values of σ here. If the atoms of q
    are analytic on a box around each segment, then q∘σ is zero.

    Consecutive boxes share a neighbourhood of a vertex, so the identity theorem carries the zero along.
    """
    cited, zero, images = _cite(kernel, step)
    vertices: list[dict[Variable, Box]] = [{name: cited.boxes[name] for name in images}]
    for vertex in items(step, "path", dict):
        boxes = dict(vertices[-1])
        for name, text in vertex.items():
            require(variable(name) in images, f"{name!a} is not a variable of the lemma")
            box = kernel.enclose_constant(constant_term(parse(typed(text, str, "a value"))), kernel.precision)
            boxes[variable(name)] = box.surroundings(real=box.is_real)
        vertices.append(boxes)
    vertices.append({name: kernel.enclose(image) for name, image in images.items()})
    for start, end in pairwise(vertices):
        hull = Region({name: start[name].hull(end[name]) for name in images}, kernel.precision)
        hull.require_meromorphic(zero)
    return Fact(substitute(zero, images))


def _cite(kernel: Kernel, step: Document) -> tuple[Kernel, Term, dict[Variable, Term]]:
    """Check the other proof. Return it, its claim in the functions of this proof, and the substitution."""
    if "hash" in step:
        name = field(step, "hash", str)
        require(name in kernel.library.certificates, f"the lemma {name!a} is missing")
        document = kernel.library.certificates[name]
        require(digest(document) == name, "the lemma does not have this hash")
    else:
        document = field(step, "proof", dict)
    require(document.get("verdict") == "zero", "a lemma must prove a zero")
    cited = kernel.library.prove(document)
    require(not cited.instance, "a lemma cannot have arbitrary functions")
    where = cited.statement.where_text
    require(where in ([], kernel.statement.where_text), "a lemma must have the same `where`, or none")
    require(not (where and kernel.unconfirmed), "a function here is not yet known to be that of the lemma")

    names = {name: variable(name) for name in cited.statement.at}
    texts = entries(step, "substitution", str)
    require(set(texts) <= set(names), "the substitution names something that is not a variable of the lemma")
    images = {names[name]: kernel.read(texts.get(name, name)) for name in names}
    for image in images.values():
        kernel.require_holomorphic(image)
    functions = {name: kernel.scope.functions.get(name) for name in cited.scope.functions}
    scope = Scope(names, {name: meaning for name, meaning in functions.items() if meaning})
    require(not set(functions) & set(kernel.instance), "a function of the lemma is arbitrary here")
    return cited, scope.difference(cited.statement.claim), images
