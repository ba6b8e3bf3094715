"""Rules about values: that a germ is not zero, and where its values lie."""

from ..boxes import Box
from ..document import Document, field, items
from ..errors import require
from ..kernel import Fact, Kernel
from ..limits import within
from ..scope import near
from ..table.elementary import LARGEST_ROOT, root
from ..terms import ZERO, Application, subterms


def nonzero(kernel: Kernel, step: Document) -> Fact:
    """A germ is nonzero if a coefficient of it has an enclosure that excludes 0.

    `coefficient` takes coefficients of series, one variable after another. With `at` the result is
    evaluated there, which is as good by the identity theorem. With `reduced` it is evaluated in normal form.
    """
    term = germ = kernel.term(step, "nonzero")
    if field(step, "reduced", bool, False):
        germ = kernel.normal(germ).term
    for entry in items(step, "coefficient", dict):
        series = kernel.expansion(kernel.variable(field(entry, "variable", str))).of(germ)
        germ = series.at(within("degree", field(entry, "order", int))).term
    kernel.require_meromorphic(germ)
    require(kernel.witness(step, germ).enclose(germ).excludes_zero, "the enclosure contains 0")
    return Fact(term, zero=False)


def enclosure(kernel: Kernel, step: Document) -> None:
    """Equal germs have the same values, so a term is holomorphic and enclosed if an equal one is.

    With `variable` in place of `equals`, the term has a removable singularity on that variable's base value.
    """
    term = kernel.term(step, "term")
    require(term not in kernel.point, "a variable keeps its box, which says whether it is real")
    functions = {part.function for part in subterms(term) if isinstance(part, Application)}
    require(near not in functions, "a term with _near keeps its box, which holds a neighbourhood")
    if "variable" in step:
        kernel.remove_singularity(term, kernel.variable(field(step, "variable", str)))
        return
    equal = kernel.term(step, "equals")
    require(kernel.vanishes(kernel.normal(term - equal), kernel.known_zeros(step)), "the terms may differ")
    kernel.require_holomorphic(equal)
    kernel.boxes[term] = kernel.enclose(equal)
    kernel.holomorphic.add(term)


def radicand(kernel: Kernel, step: Document) -> None:
    """A root of a constant that is zero is 0, although 0 is its branch point."""
    zero, degree = kernel.zero(field(step, "fact", str)), field(step, "degree", int)
    require(not zero.variables, "the radicand must be a constant")
    require(2 <= degree <= LARGEST_ROOT, "there is no root of this degree")
    atom = root(degree)(zero)
    kernel.algebra.relate(atom, 1, ZERO)
    kernel.boxes[atom] = Box.of(0, kernel.precision)
    kernel.meromorphic.add(atom)
