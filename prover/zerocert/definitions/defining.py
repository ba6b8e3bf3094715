"""Starting a proof: the steps that show each definition to have exactly one solution, or why it has not."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import Any

from zerocert_check.algebra import Form
from zerocert_check.errors import Imprecise, Rejected
from zerocert_check.indicial import determinant, possible_roots
from zerocert_check.symbolic import Solution
from zerocert_check.system import System
from zerocert_check.terms import ZERO, Term, substitute, variable

from ..core.atoms import form_atoms
from ..core.normalising import MOST_OPERATIONS, next_operation
from ..core.outcomes import BadClaim, BadPoint, GiveUp
from ..core.polynomials import factored, quotient
from ..core.printing import brief, text
from ..core.proof import Proof
from ..core.zeros import known, looks_zero
from .planning import Block
from .solving import Resonance, further_coefficients

Fields = dict[str, Any]
MOST_FORCED = 12  # coefficients that a nonlinear equation is followed through
HIGHEST_MULTIPLICITY = 6


def define(start: Callable[[], Proof], blocks: list[Block]) -> Proof:
    """A new proof in which all blocks are defined. A step that fails spoils its kernel, so we start again."""
    proof = start()
    for block in blocks:
        earlier = list(proof.steps)

        def restart(earlier: list[Fields] = earlier) -> Proof:
            fresh = start()
            fresh.replay(earlier)
            return fresh

        try:
            proof = _define_block(proof, restart, block)
        except (BadPoint, GiveUp) as problem:
            if "#" not in str(problem):  # only the kernel's own unknowns have this mark
                raise
            names = ", ".join(block.functions)
            raise type(problem)(
                f"the equation of {names} is not seen to be analytic at its data"
            ) from problem
    return proof


def _define_block(proof: Proof, restart: Callable[[], Proof], block: Block) -> Proof:
    combine: list[Fields] = []
    for _ in range(MOST_OPERATIONS):
        try:
            proof.add("definition", **block._asdict(), combine=combine or None)
        except Rejected as problem:
            system = proof.systems.get(block.functions[0])
            if system is None or not system.valuations:
                error = BadPoint if isinstance(problem, Imprecise) else BadClaim
                raise error(f"the definition of {', '.join(block.functions)}: {problem.reason}") from problem
            operation = _repair(proof, system, block, problem)
            if operation is None:
                return _multiple_root(proof, restart, system, block)
            combine.append(operation)
            proof = restart()
        else:
            return proof
    raise GiveUp(
        f"the equations of {', '.join(block.functions)} could not be normalised; are they independent?"
    )


def _leading_terms(system: System) -> list[Form]:
    return [row.at(row.valuation()) for row in system.at_prefix_plus_rest()]


def _repair(proof: Proof, system: System, block: Block, problem: Rejected) -> Fields | None:
    """A row operation that helps; or None if the leading terms are not linear; or the user's error."""
    leading, names = _leading_terms(system), ", ".join(block.functions)
    jets = {e for solution in system.solutions for e in system.jets(solution)}
    if any(not form.term.variables & jets for form in leading):
        raise BadClaim(f"the definition of {names} has no solution: its data contradict its equation")
    try:
        matrix = [system.linear_part(form) for form in leading]
    except Rejected:
        if len(leading) == 1:
            return None
        raise GiveUp(
            f"the system for {names} is not linear in its next coefficients; give more of them"
        ) from None
    if operation := next_operation(proof.algebra, matrix, system.valuations, system.step):
        operator = [_in_user_terms(term, system, block) for term in operation.operator]
        return {"row": operation.target, "adds": operation.source, "operator": operator}
    try:
        roots = possible_roots(proof, determinant(proof.algebra, matrix), 0)
        further_coefficients(proof, system, max(roots, default=-1) + 1)
    except Resonance as found:
        where = _coefficient(system, block, found.solution, found.order)
        if not found.generic:
            raise BadPoint(f"at these values of the parameters, {where} is not determined") from found
        if found.free:
            raise BadClaim(
                f"the definition of {names} has several solutions: {where} is free; give it"
            ) from found
        raise BadClaim(f"the definition of {names} has no solution: no value of {where} fits") from found
    except Rejected as other:
        raise BadPoint(f"the definition of {names} degenerates at the point: {other.reason}") from other
    raise GiveUp(f"the definition of {names} could not be shown to have one solution: {problem.reason}")


def _in_user_terms(term: Term, system: System, block: Block) -> str:
    return text(substitute(term, {system.variable: variable(block.variables[0])}))


def _coefficient(system: System, block: Block, solution: Solution, order: int) -> str:
    step = _in_user_terms(system.step, system, block)
    power = f"{step if step.isidentifier() else f'({step})'}**{order}"
    return f"the coefficient of {power}" + (f" in {solution.name}" if len(block.functions) > 1 else "")


def _multiple_root(proof: Proof, restart: Callable[[], Proof], system: System, block: Block) -> Proof:
    """RootSeparationBound: find a simple equation for the same series, and then the multiplicity of the root."""
    (solution,) = system.solutions
    candidates = [_in_user_terms(term, system, block) for term in _simple_candidates(proof, system)]
    further: list[Term] = []
    for _ in range(MOST_FORCED):
        forced = _forced_coefficient(proof, system, block)
        for simple in candidates:
            with suppress(Rejected, GiveUp):
                fresh = restart()
                fresh.add(
                    "definition", **block._asdict(), simple=simple, further=[text(c) for c in further] or None
                )
                _prove_multiplicity(fresh, solution.name)
                return fresh
        further.append(forced)
        solution.prefix.append(forced)
        system = System(proof, system.solutions, system.rows)
    raise GiveUp(
        f"{solution.name} is a multiple root of its equation, and could not be separated from the others"
    )


def _simple_candidates(proof: Proof, system: System) -> Iterator[Term]:
    """The irreducible factors of the equation, then those of its partial derivatives."""
    seen: set[Term] = set()
    for order in range(HIGHEST_MULTIPLICITY):
        for partial in system.partials(order):
            with suppress(Rejected, GiveUp):
                for factor in factored(proof.algebra, proof.algebra.normal(partial)).numerator():
                    if factor.term not in seen and system.variable in factor.term.variables:
                        seen.add(factor.term)
                        yield factor.term


def _forced_coefficient(proof: Proof, system: System, block: Block) -> Term:
    """The next coefficient, if the leading terms leave it exactly one value."""
    algebra, (solution,) = proof.algebra, system.solutions
    value, *higher = system.jets(solution)
    condition = algebra.normal(substitute(_leading_terms(system)[0].term, dict.fromkeys(higher, ZERO)))
    where, name = _coefficient(system, block, solution, system.given[solution]), solution.name
    if not condition:
        raise BadClaim(f"the definition of {name} has several solutions: {where} is free; give it")
    factors = [Form(condition.scale, {factor: 1}) for factor in factored(algebra, condition).numerator()]
    equations = [algebra.coefficients(form, value) for form in factors if value in form.term.variables]
    if not equations:
        if any(atom is not value and value in atom.variables for atom in form_atoms(algebra, condition)):
            raise GiveUp(f"{where} of {name} is the root of an equation that is not polynomial; give it")
        raise BadClaim(f"the definition of {name} has no solution: no value of {where} fits")
    roots = [quotient(algebra, c[0], c[1]).scaled(-1).term for c in equations if len(c) == 2]
    if len(equations) > 1 or not roots:
        choices = (
            f": it may be {' or '.join(sorted(map(brief, roots)))}" if len(roots) == len(equations) else ""
        )
        raise BadClaim(
            f"the definition of {name} does not fix one solution: {where} is open{choices}; give it"
        )
    return roots[0]


def _prove_multiplicity(proof: Proof, name: str) -> None:
    original = proof.systems[name].original
    lower: list[Term] = []
    for degree in range(HIGHEST_MULTIPLICITY + 1):
        partials = list(original[1].partials(degree)) if original else []
        if not all(looks_zero(proof, partial) for partial in partials):
            proof.add("multiplicity", function=name, degree=degree, known=known(proof, lower))
            return
        lower += partials
    raise GiveUp("the multiplicity is too high")
