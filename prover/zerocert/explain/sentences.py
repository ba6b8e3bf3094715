"""The words for each rule. A step has just been checked when it is told, and only the fields that its rule reads
are told: a certificate may carry others, which nobody has checked."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from decimal import Context, Decimal

from zerocert_check.boxes import Box
from zerocert_check.indicial import INDEX
from zerocert_check.intervals import Interval
from zerocert_check.rules.algebraic import applied
from zerocert_check.rules.separation import Row, indicial_polynomial
from zerocert_check.terms import ZERO, Constant, Term, add, substitute, variable

from .notation import joined, listed, size
from .telling import CONCISE, FACT, LONG, Step, Telling, concise

_DIGITS = 6
_MOST_COEFFICIENTS = 8
_SOURCES = {
    "differential": "the differential equation",
    "definition": "the definition",
    "shift": "the recurrence",
    "reflection": "the reflection formula",
    "duplication": "the duplication formula",
    "triplication": "the triplication formula",
}


def _ritt(telling: Telling, step: Step) -> str:
    kernel, zero = telling.kernel, step["zero"]
    term, power = kernel.term(step, "zero"), step.get("power", 1)
    subject = f"({zero})**{power}" if power != 1 else zero
    multiplier = kernel.term(step, "multiplier", "1")
    if "multiplier" in step:
        subject = f"({step['multiplier']})*({subject})"
    by = telling.by((), term, multiplier, *map(kernel.zero, _used(step)))
    if _used(step):
        if [kernel.zero(name) for name in _used(step)] == [term] and subject == zero:
            return f"By {telling.steps(_used(step))}, {FACT}."
        sentence = f"`{subject}` is {_combination(telling, step)}{by.replace(' by', ', in view of', 1)}"
    elif subject == "_claim" and (value := _common_value(telling)):
        return f"Both sides reduce to `{value}`{by}."
    else:
        sentence = f"`{subject}` reduces to 0{by}"
    if subject == zero:
        return f"{sentence}. So {FACT}." if _used(step) else f"{sentence}."
    return f"{sentence}. {'The first factor is not zero, so' if 'multiplier' in step else 'So'} {FACT}."


def _common_value(telling: Telling) -> str | None:
    kernel = telling.kernel
    sides = [kernel.scope.term(side) for side in kernel.statement.claim]
    if ZERO in sides:
        return None
    value = min((kernel.normal(side).term for side in sides), key=size)
    return telling.written(value) if size(value) <= CONCISE else None


def _used(step: Step) -> list[str]:
    return [entry["fact"] for entry in step.get("using", ())]


def _zero(telling: Telling, name: str) -> str:
    return f"the expression that vanishes by {telling.steps([name])}"


def _combination(telling: Telling, step: Step) -> str:
    """The step's `using`, with each cofactor."""
    parts = []
    for entry in step["using"]:
        part = _zero(telling, entry["fact"])
        if names := entry.get("derivative"):
            order = f" of order {len(names)}" * (len(names) > 1)
            part = f"the derivative{order} in {listed(dict.fromkeys(names))} of {part}"
        cofactor = entry.get("cofactor", "1")
        parts.append(part if cofactor == "1" else f"`{cofactor}` times {part}")
    return " plus ".join(parts)


def _gcd(telling: Telling, step: Step) -> str:
    kernel = telling.kernel
    if "nonzero" in step:
        q = telling.notation.symbol("q")
        left = f"`{_operator(step.get('operator', []), q) or 0}`"
        left += f" plus {_combination(telling, step)}" if _used(step) else ""
        return (
            f"Let `{q} == {step['nonzero']}`. Then {left} is `{step['remainder']}`, which is not zero. "
            f"So `{q}` is not identically zero."
        )
    zero, cofactor = step["zero"], step["cofactor"]
    if "multiple" in step:
        return (
            f"What vanishes by {telling.steps([step['multiple']])} factors as `({cofactor})*({zero})`. "
            f"The first factor is not zero, so {FACT}."
        )
    telling.by((), kernel.term(step, "zero"))
    times = f"`{cofactor}` times " * (cofactor != "1")
    return f"`{zero}` is {times}{_zero(telling, step['divisor'])}. So {FACT}."


def _congruence(telling: Telling, step: Step) -> str:
    left, right = (telling.kernel.term(step, key) for key in ("left", "right"))
    by = telling.by(step.get("known", ()), *left.children, *right.children)
    return f"The arguments are equal{by}, so {FACT}."


def _equation(telling: Telling, step: Step) -> str:
    name = step["name"]
    if name == "simple":
        return f"By the simpler equation, {FACT}."
    if name.startswith("where"):
        return f"By the defining equation, {FACT}."
    source = _SOURCES.get(name, "an equation")
    if size(telling.kernel.zero(step["id"])) > LONG:
        return f"The function table gives {source} of `{step['of']}`."
    return f"By {source} in the function table, {FACT}."


def _factor(telling: Telling, step: Step) -> str:
    products = listed(step.get("products", ())) or "none"
    return f"To keep denominators small, these products are not multiplied out: {products}."


def _let(telling: Telling, step: Step) -> str:
    return f"Let `{step['name']} == {step['term']}`."


def _exponential(telling: Telling, step: Step) -> str:
    kernel, known = telling.kernel, step.get("known", ())
    multiples = [(kernel.read(w), n) for w, n in step.get("exponents", {}).items()]
    summands = (f"{_factor_text(str(n))}({telling.written(w)})" for w, n in multiples)
    total = add(*(n * w for w, n in multiples))
    if "power" not in step:
        by = telling.by(known, total)
        return f"`{' + '.join(summands) or 0} == 0`{by}. Taking exponentials, {FACT}."
    by = telling.by(known, *(w.children[0] if w.children else w for w, _ in multiples))
    return (
        f"The exponential of `{telling.written(step['power'] * total)}` is 1{by}, so this is a multiple of "
        f"`2*pi*I`. Its absolute value{' at the point' * bool(total.variables)} is below 6, so it is 0. "
        f"Hence {FACT}."
    )


def _separation(telling: Telling, step: Step) -> str:
    kernel, symbol = telling.kernel, telling.notation.symbol
    zeros, name, bound = step["zeros"], step["variable"], step["bound"]
    names = [symbol("q" if len(zeros) == 1 else f"q{k + 1}") for k in range(len(zeros))]
    opening = f"Let {listed(f'{q} == {zero}' for q, zero in zip(names, zeros, strict=True))}. "
    if zeros == ["_claim"]:
        names, opening = zeros, ""
    rows = [[[kernel.read(a) for a in operator] for operator in row["operators"]] for row in step["rows"]]
    equations, coefficients = _equations(telling, rows, names)
    derived = (
        applied(kernel, operator, name, kernel.read(zero))
        for row in rows
        for operator, zero in zip(row, zeros, strict=True)
    )
    by = telling.by((fact for row in step["rows"] for fact in _used(row)), *derived)
    found = indicial_polynomial(kernel, kernel.expansion(kernel.variable(name)), rows)
    indicial = substitute(
        add(*(c * INDEX**k if k else c for k, c in enumerate(found))), {INDEX: variable(symbol("N"))}
    )
    subject, base = listed(names), kernel.point[kernel.variable(name)]
    if bound < 0:
        roots, start = "no root among 0, 1, 2, …", "have a pole"
        series = f"{subject} {'has' if len(names) == 1 else 'have'} none"
    else:
        roots, start = f"no integer root above {bound}", f"start at order {bound}{' or below' * (bound > 0)}"
        series = f"`{' == '.join(names)} == O({_power(telling, name, base, bound + 1)})`"
    return (
        f"{opening}With a prime for the derivative in `{name}`, we have {listed(equations)}{by}{coefficients}. "
        f"At `{name} == {telling.written(base)}` the indicial polynomial is `{telling.written(concise(indicial))}`. "
        f"It has {roots}, so a nonzero series solution would {start}. "
        f"But {series}{telling.by(step.get('known', ()))}. So `{names[0]} == 0`."
    )


def _equations(telling: Telling, rows: Sequence[Row], names: list[str]) -> tuple[list[str], str]:
    """The differential equations, and the words that define those coefficients that are too long to stand in them."""
    named = []

    def written(coefficient: Term) -> str:
        short = concise(coefficient)
        if size(short) <= CONCISE:
            return telling.written(short)
        name = telling.notation.fresh("A", numbered=True)
        named.append(f"{name} == {telling.written(short)}")
        return name

    operators = [[[written(a) for a in operator] for operator in row] for row in rows]
    equations = [" + ".join(filter(None, map(_operator, row, names))) + " == 0" for row in operators]
    return equations, f", where {listed(named)}" if named else ""


def _power(telling: Telling, name: str, base: Term, exponent: int) -> str:
    return telling.written((variable(name) - base) ** exponent) if exponent else "1"


def _operator(coefficients: list[str], name: str) -> str:
    parts = [_factor_text(c) + name + "'" * order for order, c in enumerate(coefficients) if c != "0"]
    return " + ".join(reversed(parts))


def _factor_text(coefficient: str) -> str:
    return {"1": "", "-1": "-"}.get(coefficient, f"({coefficient})*")


def _nonzero(telling: Telling, step: Step) -> str:
    kernel, subject = telling.kernel, f"`{step['nonzero']}`"
    germ = kernel.term(step, "nonzero")
    germ = kernel.normal(germ).term if step.get("reduced") else germ
    for entry in step.get("coefficient", ()):
        name = kernel.variable(entry["variable"])
        germ = kernel.expansion(name).of(germ).at(entry["order"]).term
        power = _power(telling, name.name, kernel.point[name], entry["order"])
        subject = f"the {f'coefficient of `{power}`' if entry['order'] else 'constant term'} in {subject}"
    conclusion = "identically zero" if kernel.term(step, "nonzero").variables else "zero"
    if isinstance(germ, Constant):
        value = f"is `{telling.written(germ)}`"
    else:
        value = f"is {_enclosed(kernel.witness(step, germ).enclose(germ))}, by interval arithmetic"
    if step.get("at"):
        subject = f"continued to {_values(step['at'])}, {subject}"
    elif germ.variables:
        subject = f"at the point, {subject}"
    named = f"`{step['nonzero']}`" if step.get("coefficient") else "it"
    return f"{subject[0].upper()}{subject[1:]} {value}. So {named} is not {conclusion}."


def _enclosed(box: Box) -> str:
    """As many digits as both ends of the enclosure share. A part that may be 0 is left out."""
    parts = [(_rounded(part), unit) for part, unit in ((box.real, ""), (box.imag, "i")) if part.sign]
    if not all(digits for digits, _ in parts):
        return "seen not to be 0"
    return "about " + " + ".join(f"{digits}{unit}" for digits, unit in parts).replace("+ -", "- ")


def _rounded(interval: Interval) -> str:
    wide = Context(prec=2 * _DIGITS, Emin=-(10**17), Emax=10**17)
    if abs(interval.exponent) > 10**15:
        return ""
    low, high = (
        wide.multiply(end, wide.power(Decimal(2), interval.exponent))
        for end in interval.ends(interval.exponent)
    )
    shared = (f"{low:.{k}g}" for k in range(_DIGITS, 0, -1) if f"{low:.{k}g}" == f"{high:.{k}g}")
    return next(shared, "")


def _values(values: Mapping[str, str]) -> str:
    return listed(f"{name} == {value}" for name, value in sorted(values.items()))


def _enclosure(telling: Telling, step: Step) -> str:
    term = step["term"]
    if "variable" in step:
        return f"The series of `{term}` in `{step['variable']}` has no pole, so its singularity is removable."
    by = telling.by(step.get("known", ()), telling.kernel.term(step, "term"))
    return f"`{term} == {step['equals']}`{by}, which shows where its values lie."


def _radicand(telling: Telling, step: Step) -> str:
    zero = telling.written(telling.kernel.zero(step["fact"]))
    root = f"sqrt({zero})" if step["degree"] == 2 else f"({zero})**(1/{step['degree']})"
    return f"By {telling.steps([step['fact']])}, `{root} == 0`."


def _definition(telling: Telling, step: Step) -> str:
    kernel, functions = telling.kernel, step["functions"]
    solution = kernel.systems[functions[0]].solutions[0]
    for own, name in zip(solution.arguments, step["variables"], strict=False):
        telling.notation.rename(own.name, f"{name}_{functions[0]}")
    equations = listed(kernel.statement.where_text[index] for index in step["equations"])
    if solution.slopes:
        return (
            f"The given value solves {equations}, and the derivative in `{functions[0]}` is not 0 there. So by the "
            f"implicit function theorem it extends to exactly one analytic solution."
        )
    if "simple" in step:
        equations = f"the simpler equation `{step['simple']} == 0`, which stands in for {equations} for now"
    return (
        f"The initial data determine {listed(functions)} as the power series solution of {equations}. For the indicial "
        "polynomial of the linear part has no root beyond the data, so each further coefficient is fixed by "
        "the earlier ones."
    )


def _prefix(telling: Telling, step: Step) -> str:
    kernel, found = telling.kernel, []
    for solution in kernel.systems[min(step["coefficients"])].solutions:
        own, shown = solution.arguments[0], solution.prefix[:_MOST_COEFFICIENTS]
        name, base = telling.notation.symbol("t"), kernel.point[own]
        terms = [
            telling.written(c * (variable(name) - base) ** k if k else c)
            for k, c in enumerate(shown)
            if c is not ZERO
        ]
        series = " + ".join([*terms, f"O({_power(telling, name, base, len(shown))})"])
        arguments = ", ".join([name, *(argument.name for argument in solution.arguments[1 : solution.arity])])
        found.append(f"{solution.name}({arguments}) == {series}")
    more = len(solution.prefix) - len(shown)
    rest = f", and {more} more coefficient{'s' * (more > 1)}" if more else ""
    return f"Substitution into the equation confirms that {listed(found)}{rest}{telling.by(step.get('known', ()))}."


def _multiplicity(telling: Telling, step: Step) -> str:
    return (
        f"`{step['function']}` solves its given equation too, with multiplicity {step['degree']}"
        f"{telling.by(step.get('known', ()))}. The terms of that degree have an indicial polynomial with no root "
        "beyond the initial data, so no other solution has those data (van der Hoeven's root separation)."
    )


def _arbitrary(telling: Telling, step: Step) -> str:
    kernel = telling.kernel
    if not kernel.instance:
        return "The claim is defined."
    return (
        f"Let {listed(kernel.instance)} be analytic, and such that the claim is defined. That is so, for "
        f"example, if {listed(kernel.document['instance'])}."
    )


def _lemma(telling: Telling, step: Step, how: Iterable[str] = ()) -> str:
    images = (f"`{image}` for `{name}`" for name, image in sorted(step.get("substitution", {}).items()))
    ways = [*how, *([f"with {joined(list(images))}"] if step.get("substitution") else [])]
    instance = telling.equation(telling.kernel.zero(step["id"]))
    return f"{', '.join([telling.citation(step), *ways])}, we get {instance}."


def _continuation(telling: Telling, step: Step) -> str:
    vertices = [f"({_values(vertex)})" for vertex in step.get("path", ()) if vertex]
    path = f"by way of {joined(vertices)}" if vertices else "along a straight line"
    if len(vertices) > 4:
        path = f"along a path of {len(vertices) + 1} segments"
    return _lemma(telling, step, [f"continued analytically to our point {path}"])


def _region(telling: Telling, step: Step) -> str:
    intervals = (f"{cuts[0]} < {name} < {cuts[-1]}" for name, cuts in sorted(step["cuts"].items()))
    return (
        f"For {listed(intervals)}, signs and enclosures keep every argument off its cuts and poles. So by the "
        "identity theorem, what holds near the point holds there throughout."
    )


SENTENCES: dict[str, Callable[[Telling, Step], str]] = {
    "ritt": _ritt,
    "gcd": _gcd,
    "congruence": _congruence,
    "equation": _equation,
    "factor": _factor,
    "let": _let,
    "exponential": _exponential,
    "separation": _separation,
    "nonzero": _nonzero,
    "enclosure": _enclosure,
    "radicand": _radicand,
    "definition": _definition,
    "prefix": _prefix,
    "multiplicity": _multiplicity,
    "arbitrary": _arbitrary,
    "lemma": _lemma,
    "continuation": _continuation,
    "region": _region,
}
