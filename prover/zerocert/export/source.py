"""The text of an exported file: the proof's data, then the theorem in ordinary notation."""

import re

from . import terms
from .data import Data, Pair, apply, filled, interval_steps
from .elementary import Counterexample, Identity
from .facts import Condition
from .notation import Notation
from .numerics import Point
from .project import Theorem
from .reading import Problem
from .solutions import Solution
from .terms import Term

HEADER = """\
(* Written by zerocert. To build it: coq_makefile -f _CoqProject -o Makefile && make *)
Set Warnings "-ambiguous-paths".
From Coq Require Import Reals List.
From Coquelicot Require Import Coquelicot.
Require Import ZeroCert.Functions.
Require ZeroCert.Syntax ZeroCert.Steps ZeroCert.Claims ZeroCert.Solutions.
Import ListNotations.
Local Open Scope R_scope.
"""


class Writer:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.variables = list(problem.coordinates)
        self.functions = list(
            dict.fromkeys(atom.label for atom in terms.calls(*problem.values, *problem.written))
        )
        self.notation = Notation([*self.variables, *self.functions], problem.written)
        self.names = [*map(self.notation.name, self.variables)]
        self.goal = self.notation.goal(problem.goal)

    def identity(self, proof: Identity) -> Theorem:
        conditions = [*map(self._condition, proof.conditions)]
        values = self._common(proof.conditions, proof.point) | {"script": proof.script}
        at = f"{proof.bits} coordinates"
        if proof.local:
            checks = {"checked": f"proves_near {at} script conditions claimed"}
            opened = [
                f"locally {self._value(v, 0)} (fun {n} : R =>" for n, v in self._coordinates(proof.point)
            ]
            lines = [*opened, self.goal + ")" * len(opened)]
            tactic = "exact (Claims.local_identity _ _ _ _ _ Identity.checked)."
            return self._theorem(
                "identity", values, checks, lines, tactic, f"near {self._place(proof.point)}"
            )
        checks = {"checked": "proves script conditions claimed"}
        example = ""
        if conditions:
            checks["possible"] = f"hold_at {at} conditions"
            example = _example(
                [*self._lets(proof.point), *_conjunction(conditions)],
                "exact (Claims.satisfied _ _ _ Identity.possible).",
            )
        lines = [*self._binders("forall"), *(f"{condition} ->" for condition in conditions), self.goal]
        tactic = _applied("Claims.identity _ _ _ Identity.checked", [], self._bound())
        return self._theorem("identity", values, checks, lines, tactic, self._scope(conditions), example)

    def counterexample(self, proof: Counterexample) -> Theorem:
        values = self._common(proof.conditions, proof.point)
        checks = {"checked": f"refutes {proof.bits} coordinates conditions claimed"}
        equations = [f"{name} = {self._value(value)}" for name, value in self._coordinates(proof.point)]
        denial = f"~ {self.goal}" if self.problem.goal.axis else self.goal.replace(" = ", " <> ")
        lines = [
            *self._binders("exists"),
            *_conjunction([*equations, *map(self._condition, proof.conditions), denial]),
        ]
        tactic = "exact (Claims.counterexample _ _ _ _ Refutation.checked)."
        if self.names:
            tactic = f"do {len(self.names)} eexists. do {len(self.names)} (split; [reflexivity|]). {tactic}"
        scope = f"at {self._place(proof.point)}" if self.names else ""
        return self._theorem("refutation", values, checks, lines, tactic, scope)

    def solution(self, proof: Solution) -> Theorem:
        if proof.pointwise:
            return self._pointwise(proof)
        name = "refutation" if proof.refutation else "identity"
        axis, start = self.notation.name(proof.axis), proof.point.coordinates[proof.axis]
        low, high = self.notation.fresh("low"), self.notation.fresh("high")
        inside = f"forall {axis} : R, {low} < {axis} < {high} ->"
        throughout = [*map(self._condition, proof.throughout)]
        initial = [self._condition(c, {terms.variable(proof.axis): start}) for c in proof.base[1:]]
        lines = [
            f"forall {self._function_binder()} ({' '.join([*(n for n in self.names if n != axis), low, high])} : R),",
            f"{low} < {self._value(start)} < {high} ->",
            f"({inside}",
            *(f"  {line}" for line in _conjunction(throughout or ["True"], ") ->")),
            *(f"{condition} ->" for condition in initial),
            f"~ ({inside} {self.goal})" if proof.refutation else f"{inside} {self.goal}",
        ]
        functions = [f"f{index}" for index in range(len(self.functions))]
        bound = [
            v if n != axis else self._value(start) for n, v in zip(self.names, self._bound(), strict=True)
        ]
        model = f"(Syntax.model_of [{'; '.join(functions)}] [{'; '.join(bound)}])"
        theorem = "solution_refutation _ _ _ _ _ _" if proof.refutation else "solution_identity _ _ _ _"
        arguments = [*functions, *(v for n, v in zip(self.names, self._bound(), strict=True) if n != axis)]
        tactic = (
            f"exact (fun {' '.join(arguments)} low high inside throughout => "
            f"Solutions.{theorem} {name.title()}.checked {model} low high inside throughout eq_refl)."
        )
        example = self._sample(name, proof.point, [*throughout, *initial])
        scope = f"on every interval around {axis} = {self._value(start)} where the hypotheses hold"
        return self._theorem(name, *self._solution_data(proof), lines, tactic, scope, example)

    def _pointwise(self, proof: Solution) -> Theorem:
        """A claim about arbitrary functions, which needs no interval."""
        conditions = [*map(self._condition, proof.throughout)]
        values: dict[str, object] = {
            "claimed": self.problem.goal,
            "conditions : list condition": proof.throughout,
            "script": proof.script,
        }
        checks = {"checked": "proves script conditions claimed"}
        if conditions:
            values |= self._sample_data(proof)
            checks["possible"] = "satisfies example built confirmation conditions"
        binders = f"forall {self._function_binder()} ({' '.join(self.names)} : R),"
        lines = [binders, *(f"{condition} ->" for condition in conditions), self.goal]
        functions = [f"f{index}" for index in range(len(self.functions))]
        tactic = _applied("Claims.identity _ _ _ Identity.checked", functions, self._bound())
        example = self._sample("identity", proof.point, conditions)
        return self._theorem("identity", values, checks, lines, tactic, self._scope(conditions), example)

    def _sample(self, name: str, point: Point, conditions: list[str]) -> str:
        """The example that some functions satisfy the conditions at the point."""
        if not conditions:
            return ""
        sampled = f"Syntax.function (Solutions.sampled {name.title()}.example)"
        return _example(
            [f"exists {self._function_binder()},", *self._lets(point), *_conjunction(conditions)],
            f"exists {', '.join(f'({sampled} {index})' for index in range(len(self.functions)))}. "
            f"exact (Solutions.sample_satisfies _ _ _ _ {name.title()}.possible).",
        )

    def _sample_data(self, proof: Solution) -> dict[str, object]:
        jets = [Pair(*proof.sample.jets.get(function, (terms.ZERO, []))) for function in self.functions]
        return {
            "example": apply("Sample", list(proof.point.coordinates.values()), jets),
            "built : list fact": proof.sample.known,
            "confirmation": proof.sample.script,
        }

    def _solution_data(self, proof: Solution) -> tuple[dict[str, object], dict[str, str]]:
        values: dict[str, object] = {
            "claimed": self.problem.goal,
            "given": apply("Setting", self.variables.index(proof.axis), proof.throughout, proof.base),
            "generators : list expr": proof.script.generators,
            "steps : list interval_step": interval_steps(proof.script.steps),
            **self._sample_data(proof),
        }
        checks = {
            "checked": "proves_throughout given generators steps claimed",
            "possible": "satisfies example built confirmation (throughout given ++ tl (base given))",
        }
        if proof.refutation:
            values["consequences : list interval_step"] = interval_steps(proof.refutation.consequences)
            values["absurd"] = proof.refutation.absurd
            checks["checked"] = "refutes_throughout given generators steps consequences absurd claimed"
        return values, checks

    def _common(self, conditions: list[Condition], point: Point) -> dict[str, object]:
        return {
            "claimed": self.problem.goal,
            "conditions : list condition": conditions,
            "coordinates : list expr": list(point.coordinates.values()),
        }

    def _theorem(
        self,
        name: str,
        values: dict[str, object],
        checks: dict[str, str],
        lines: list[str],
        tactic: str,
        scope: str,
        example: str = "",
    ) -> Theorem:
        statement = _sentence(f"Theorem {name}", lines)
        module = [
            f"Module {name.title()}.",
            "  Import Syntax Steps Claims Solutions.",
            Data(self.variables, self.functions, self.problem.goal).definitions(values),
            *(
                f"  Lemma {lemma} : {check} = true.\n  Proof. run_check. Qed."
                for lemma, check in checks.items()
            ),
            f"End {name.title()}.",
        ]
        words = "; ".join([self.problem.text, *self.problem.context])
        comment = filled(
            "(* " + words.replace("(*", "( *").replace("*)", "* )").replace('"', "'") + " *)", "", "   "
        )
        parts = ["\n".join(module), f"{comment}\n{statement}\n{_proof(tactic)}", example]
        return Theorem(name, statement, scope, "\n\n".join(filter(None, parts)))

    def _condition(self, condition: Condition, values: dict[Term, Term] | None = None) -> str:
        sides = (terms.substitute(side, values or {}) for side in condition[1:])
        return self.notation.condition(Condition(condition.kind, *map(self.notation.folded, sides)))

    def _value(self, value: Term, level: int = 50) -> str:
        return self.notation.term(value, level)

    def _coordinates(self, point: Point) -> list[tuple[str, Term]]:
        return list(zip(self.names, point.coordinates.values(), strict=True))

    def _place(self, point: Point) -> str:
        return ", ".join(f"{name} = {self._value(value)}" for name, value in self._coordinates(point))

    def _scope(self, conditions: list[str]) -> str:
        if not self.names:
            return ""
        return (
            f"wherever {' and '.join(conditions)}" if conditions else f"for all real {', '.join(self.names)}"
        )

    def _lets(self, point: Point) -> list[str]:
        return [f"let {name} := {self._value(value)} in" for name, value in self._coordinates(point)]

    def _function_binder(self) -> str:
        return f"({' '.join(map(self.notation.name, self.functions))} : R -> R)"

    def _binders(self, quantifier: str) -> list[str]:
        return [f"{quantifier} {' '.join(self.names)} : R,"] if self.names else []

    def _bound(self) -> list[str]:
        """Names for the variables in a proof term, where the user's own could hide something."""
        return [f"x{index}" for index in range(len(self.names))]


def _applied(theorem: str, functions: list[str], variables: list[str]) -> str:
    """The tactic that gives a theorem about models the functions and variables of the statement."""
    applied = f"{theorem} (Syntax.model_of [{'; '.join(functions)}] [{'; '.join(variables)}])"
    return (
        f"exact (fun {' '.join([*functions, *variables])} => {applied})."
        if variables
        else f"exact ({applied})."
    )


def _conjunction(parts: list[str], end: str = "") -> list[str]:
    return [*(f"{part} /\\" for part in parts[:-1]), parts[-1] + end]


def _sentence(head: str, lines: list[str]) -> str:
    return "\n".join([f"{head} :", *map(_broken, lines)]) + "."


def _broken(formula: str) -> str:
    """A long formula goes on after a sign of a sum or a relation, or before the value of a derivative."""
    indent, text = formula[: len(formula) - len(formula.lstrip())] + "  ", formula.lstrip()
    unbreakable = re.sub(
        r"(?<=[\w)] [-+=]) |(?<= [<-]>) |(?<=\) \w) (?=\()|( )", lambda m: "\0" if m[1] else " ", text
    )
    return filled(unbreakable, indent, indent + "    ").replace("\0", " ")


def _proof(tactic: str) -> str:
    return f"Proof.\n{filled(tactic, '  ')}\nQed."


def _example(lines: list[str], tactic: str) -> str:
    return f"{_sentence('Example hypotheses_hold', lines)}\n{_proof(tactic)}"
