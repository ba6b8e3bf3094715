"""A certificate told step by step, as text or LaTeX."""

import re
import textwrap
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from typing import Any

from zerocert_check.document import Document
from zerocert_check.errors import CheckError
from zerocert_check.indicial import INDEX
from zerocert_check.kernel import Kernel
from zerocert_check.limits import Limits, metered
from zerocert_check.proof import ProofChecker, run
from zerocert_check.rules.arbitrary import declare_instances
from zerocert_check.rules.separation import indicial_polynomial
from zerocert_check.terms import add, substitute, variable

from .core.printing import text

Step = Mapping[str, Any]
Line = tuple[int, str]  # a depth of nesting, and words with formulas between backquotes
LONGEST_FORMULA = 400
WIDTH = 100


def explain(
    certificate: Document, *, latex: bool = False, lemmas: Mapping[str, Document] | None = None
) -> str:
    """The proof in words. The certificate should have been checked: this does not judge it."""
    if "equation" in certificate:
        from .algebraic import explain as explain_equation

        return explain_equation(certificate, latex=latex)
    with metered(Limits()):
        lines = list(_Narrator(certificate, lemmas or {}, 0).lines())
    return _as_latex(lines) if latex else _as_text(lines)


class _Narrator:
    def __init__(self, proof: Document, lemmas: Mapping[str, Document], depth: int) -> None:
        self.proof, self.lemmas, self.depth = proof, lemmas, depth
        self.numbers = {step["id"]: number for number, step in enumerate(proof["steps"], 1)}
        self.kernel: Kernel | None = None  # it knows the formulas that steps leave implicit

    def lines(self) -> Iterator[Line]:
        proof, depth = self.proof, self.depth
        outcome = {"zero": "holds", "nonzero": "fails", "depends": "holds in one place and fails in another"}
        place = f" near {_point(proof['at'])}" if proof.get("at") else ""
        yield (
            depth,
            f"{'Lemma' if depth else 'Claim'}: `{proof['claim']}` {outcome[proof['verdict']]}{place}.",
        )
        for label, key in (("Here", "where"), ("Assume", "assume")):
            if proof.get(key):
                yield depth, f"{label} {_listed(proof[key])}."
        if proof["verdict"] == "depends":
            shared = {key: proof[key] for key in ("claim", "where", "assume") if key in proof}
            for step, verdict in zip(proof["steps"], ("zero", "nonzero"), strict=True):
                inner = _Narrator({**step["proof"], **shared, "verdict": verdict}, self.lemmas, depth)
                yield from inner.lines()
            return
        if proof["verdict"] == "nonzero" and proof.get("instance"):
            yield depth, f"Take {_listed(proof['instance'])}."
        if any("_claim" in str(step) for step in proof["steps"]):
            yield depth, "Write `Delta` for the left side minus the right."
        with suppress(CheckError):
            self.kernel = Kernel(proof, ProofChecker(self.lemmas).library)
            declare_instances(self.kernel, fixed=proof["verdict"] == "nonzero")
        for step in proof["steps"]:
            yield from self._step(step)

    def _step(self, step: Step) -> Iterator[Line]:
        try:
            if self.kernel:
                run(self.kernel, step)
        except CheckError:  # a stored lemma that is not at hand
            self.kernel = None
        teller: Callable[[Step], str] = getattr(self, f"tell_{step['rule']}")
        words = teller(step)
        if "rewrite" in step:
            words += f" From here on this is used to eliminate `{step['rewrite']}`."
        yield self.depth, f"{self.numbers[step['id']]}. {words}"
        if "proof" in step:
            yield from _Narrator(step["proof"], self.lemmas, self.depth + 1).lines()

    def _steps(self, names: list[str]) -> str:
        numbers = sorted({self.numbers[name] for name in names})
        return f"step{'s' * (len(numbers) > 1)} {', '.join(map(str, numbers))}"

    def _by(self, step: Step) -> str:
        names = [*step.get("known", ()), *(entry["fact"] for entry in step.get("using", ()))]
        return f" (by {self._steps(names)})" if names else ""

    def _fact(self, step: Step, otherwise: str) -> str:
        fact = self.kernel.facts[step["id"]] if self.kernel else None
        return f"`{text(fact.term)} == 0`" if fact else otherwise

    def tell_ritt(self, step: Step) -> str:
        subject = f"`{step['zero']}`" if "power" not in step else f"`({step['zero']})**{step['power']}`"
        if "multiplier" in step:
            subject += f" times `{step['multiplier']}`, which is not zero,"
        if step.get("using"):
            return f"{subject} is a combination of known zeros{self._by(step)}. So `{step['zero']} == 0`."
        return (
            f"Written in exponentials, logarithms, roots and the other basic functions, over a common "
            f"denominator and with the relations so far, {subject} cancels to 0."
            + (f" So `{step['zero']} == 0`." if subject != f"`{step['zero']}`" else "")
        )

    def tell_gcd(self, step: Step) -> str:
        if "nonzero" in step:
            combined = _operator(step.get("operator", []), "q")
            return (
                f"With `q == {step['nonzero']}`, `{combined}` equals `{step['remainder']}`{self._by(step)}, "
                "which is not zero. So q is not zero."
            )
        if "multiple" in step:
            return (
                f"The zero of {self._steps([step['multiple']])} is `{step['zero']}` times `{step['cofactor']}`, "
                f"which is not zero. So `{step['zero']} == 0`."
            )
        zero = self._steps([step["divisor"]])
        return f"`{step['zero']}` is the zero of {zero} times `{step['cofactor']}`, and so is zero."

    def tell_congruence(self, step: Step) -> str:
        return f"`{step['left']} == {step['right']}`, since their arguments are equal{self._by(step)}."

    def tell_equation(self, step: Step) -> str:
        source = "the definition" if step["name"].startswith(("where", "simple")) else "the function table"
        instance = self._fact(step, f"its equation holds at `{step['of']}`")
        return f"By {source} (equation '{step['name']}'), {instance}."

    def tell_factor(self, step: Step) -> str:
        return f"Denominators are kept factored, as {_listed(step['products'])}."

    def tell_let(self, step: Step) -> str:
        return f"Let `{step['name']} == {step['term']}`."

    def tell_exponential(self, step: Step) -> str:
        pairs = step["exponents"].items()
        total = " + ".join(f"({n})*({w})" for w, n in pairs)
        product = "*".join(f"exp({w})**({n})" for w, n in pairs)
        if self.kernel:
            total = text(add(*(n * self.kernel.read(w) for w, n in pairs)))
        conclusion = self._fact(
            step, f"`{total} == 0`" if step["concludes"] == "sum" else f"`{product} == 1`"
        )
        if "power" not in step:
            return f"`{total} == 0`{self._by(step)}. Taking exponentials, {conclusion}."
        multiple = f"`{total}`" if step["power"] == 1 else f"{step['power']} times `{total}`"
        return (
            f"The exponential of {multiple} is 1{self._by(step)}, so it is a multiple of `2*pi*I`; and it is "
            f"smaller than 6 at the point, so it is 0."
            + (f" Hence {conclusion}." * (step["concludes"] == "product"))
        )

    def tell_separation(self, step: Step) -> str:
        names = ["q"] if len(step["zeros"]) == 1 else [f"q{k + 1}" for k in range(len(step["zeros"]))]
        lets = _listed([f"{name} == {zero}" for name, zero in zip(names, step["zeros"], strict=True)])
        rows = [
            " + ".join(filter(None, map(_operator, row["operators"], names))) + " == 0"
            for row in step["rows"]
        ]
        bound, which = step["bound"], names[0] if len(names) == 1 else "each of them"
        roots = "no root among 0, 1, 2, …" if bound < 0 else f"no integer root above {bound}"
        start = "has no pole" if bound < 0 else f"vanishes through order {bound}"
        return (
            f"Let {lets}. Differentiating in `{step['variable']}` gives {_listed(rows)}. The indicial polynomial"
            f"{self._indicial(step)} has {roots}, and the series of {which} {start}{self._by(step)}. A first "
            f"nonzero term would give a further root, so `{names[0]} == 0`."
        )

    def _indicial(self, step: Step) -> str:
        if not (kernel := self.kernel):
            return ""
        rows = [[[kernel.read(a) for a in operator] for operator in row["operators"]] for row in step["rows"]]
        found = indicial_polynomial(kernel, kernel.expansion(kernel.variable(step["variable"])), rows)
        polynomial = add(*(c * (INDEX**k if k else 1) for k, c in enumerate(found)))
        return f" `{text(substitute(polynomial, {INDEX: variable('N')}))}`"

    def tell_nonzero(self, step: Step) -> str:
        subject = f"`{step['nonzero']}`" + (", simplified," if step.get("reduced") else "")
        for entry in step.get("coefficient", ()):
            subject = f"the coefficient of order {entry['order']} in `{entry['variable']}` of {subject}"
        place = "the point"
        if step.get("at"):
            place = f"{_point(step['at'])}, to which it continues analytically,"
        bits = f" with {step['precision']} bits" if "precision" in step else ""
        return f"Interval arithmetic{bits} shows that at {place} {subject} is not 0. So it is not identically zero."

    def tell_enclosure(self, step: Step) -> str:
        if "variable" in step:
            return f"The series of `{step['term']}` in `{step['variable']}` has no pole, so it is analytic."
        return f"`{step['term']} == {step['equals']}`{self._by(step)}, which shows where its values lie."

    def tell_radicand(self, step: Step) -> str:
        return f"The root of degree {step['degree']} of the zero of {self._steps([step['fact']])} is 0."

    def tell_definition(self, step: Step) -> str:
        names = ", ".join(f"`{name}`" for name in step["functions"])
        equations = (
            [f"{step['simple']} == 0"]
            if "simple" in step
            else [self.proof["where"][i] for i in step["equations"]]
        )
        system = self.kernel.systems[step["functions"][0]] if self.kernel else None
        reason = (
            "each further coefficient is fixed by the earlier ones, as the indicial polynomial never vanishes"
        )
        if system and system.solutions[0].slopes:
            reason = "the Jacobian does not vanish, and the implicit function theorem applies"
        return (
            f"With the initial data, exactly one solution {names} satisfies {_listed(equations)}: {reason}."
        )

    def tell_prefix(self, step: Step) -> str:
        parts = [
            f"those of `{name}` are {_listed(found[:8])}{f' and {len(found) - 8} more' if len(found) > 8 else ''}"
            for name, found in step["coefficients"].items()
        ]
        return f"Substituting them into the equations confirms the next coefficients: {'; '.join(parts)}."

    def tell_multiplicity(self, step: Step) -> str:
        return (
            f"`{step['function']}` is a root of multiplicity {step['degree']} of its given equation{self._by(step)}, "
            "and by van der Hoeven's root separation bound no other root has the same initial data."
        )

    def tell_arbitrary(self, step: Step) -> str:
        return (
            "Let the arbitrary functions be any for which the claim is defined. There are such: "
            f"{_listed(self.proof['instance'])}."
        )

    def tell_lemma(self, step: Step) -> str:
        source = "the lemma below"
        if "hash" in step:
            stored = self.lemmas.get(step["hash"])
            source = f"the stored identity {step['hash'][:12]}" + (f", `{stored['claim']}`" if stored else "")
        if step["rule"] == "continuation":
            source += f", continued analytically along a path of {len(step.get('path', ())) + 1} segment(s)"
        if step.get("substitution"):
            source += (
                f", with {_listed([f'{name} == {image}' for name, image in step['substitution'].items()])}"
            )
        return f"By {source}, {self._fact(step, 'its instance holds')}."

    tell_continuation = tell_lemma

    def tell_region(self, step: Step) -> str:
        intervals = [f"{cuts[0]} < {name} < {cuts[-1]}" for name, cuts in step["cuts"].items()]
        return (
            f"For {_listed(intervals)}, signs and enclosures keep every argument off its cuts and poles. By the "
            "identity theorem the claim holds on all of that."
        )


def _point(point: Mapping[str, str]) -> str:
    return _listed([f"{name} == {value}" for name, value in sorted(point.items())])


def _listed(formulas: list[str]) -> str:
    return ", ".join(f"`{formula}`" for formula in formulas)


def _operator(coefficients: list[str], name: str) -> str:
    parts = []
    for order, coefficient in reversed(list(enumerate(coefficients))):
        simple = not re.search(r" [-+] ", coefficient)
        factor = {"1": "", "-1": "-"}.get(coefficient, f"{coefficient}*" if simple else f"({coefficient})*")
        parts += [factor + name + "'" * order] * (coefficient != "0")
    return " + ".join(parts)


def _formula(source: str) -> str:
    """A formula of a step, with the names that are kept for proofs made readable."""
    source = re.sub(r"\b_claim\b", "Delta", " ".join(source.split())).replace("+ -", "- ")
    return re.sub(r"\b_(\w+)", r"x_\1", source)


def _as_text(lines: list[Line]) -> str:
    def written(match: re.Match[str]) -> str:
        formula = _formula(match[1]).replace("==", "=")
        return formula if len(formula) <= LONGEST_FORMULA else f"{formula[:LONGEST_FORMULA]} …"

    paragraphs = [
        textwrap.fill(
            re.sub(r"`([^`]*)`", written, words),
            WIDTH,
            initial_indent="    " * depth,
            subsequent_indent="    " * depth + "   ",
            break_long_words=False,
            break_on_hyphens=False,
        )
        for depth, words in lines
    ]
    return "\n".join(paragraphs) + "\n"


def _as_latex(lines: list[Line]) -> str:
    """A fragment that needs amsmath. Whatever is not typeset as a formula is escaped."""
    from .formulas import FormulaError, to_latex

    def escaped(words: str) -> str:
        return re.sub(
            r"[^A-Za-z0-9 .,:;()/*+='-]",
            lambda m: r"\dots{}" if m[0] == "…" else rf"\symbol{{{ord(m[0])}}}",
            words,
        )

    def typeset(source: str) -> str:
        formula = _formula(source)
        if len(formula) <= LONGEST_FORMULA:
            with suppress(FormulaError, CheckError):
                return f"${to_latex(formula)}$"
        return rf"\texttt{{{escaped(formula[:LONGEST_FORMULA] + ' …' * (len(formula) > LONGEST_FORMULA))}}}"

    paragraphs = []
    for depth, words in lines:
        parts = [typeset(part) if k % 2 else escaped(part) for k, part in enumerate(words.split("`"))]
        paragraphs.append(rf"{{\leftskip={2 * depth}em\noindent {''.join(parts)}\par}}")
    return "\n\n".join(paragraphs) + "\n"
