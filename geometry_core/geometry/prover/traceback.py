"""Traces a closure back from its goal, into moves that are each one line for a student."""

from dataclasses import dataclass
from itertools import combinations

import numpy as np

from geometry_core.geometry.kernel import step
from geometry_core.geometry.kernel.knowledge import Knowledge, Known
from geometry_core.geometry.kernel.step import MOST_COMBINED, Accepted, Instance
from geometry_core.geometry.matching.equation_shapes import ANGLES, MIXED, RATIOS, SUMS
from geometry_core.geometry.matching.linear_combination import by_algebra
from geometry_core.geometry.prover.certificates import (
    Certificate,
    Certifier,
    Ingredient,
    Vector,
    terms_of,
)
from geometry_core.geometry.prover.closure import BY_ALGEBRA, Closure
from geometry_core.geometry.prover.elimination_steps import eliminations
from geometry_core.geometry.prover.instances import SAME_CIRCLE
from geometry_core.geometry.prover.network import TRUE, layout_of
from geometry_core.geometry.prover.school_equations import (
    Unwritable,
    equation_from,
    equation_of,
    in_directed_angles,
)
from geometry_core.geometry.prover.statement_keys import pieces
from geometry_core.geometry.rules.basics import REFLEXIVE
from geometry_core.geometry.terms.statements import Atom, Equation, Points, is_directed, points_of


@dataclass(frozen=True)
class PlanStep:
    number: int  # as the `lines` of what later moves use
    statement: Atom
    step: Accepted | None  # None for a fact that is known already, and has only to be said
    instance: Instance | None = None

    @property
    def points(self) -> Points:
        return points_of(self.statement, *(self.step.premises if self.step else ()))

    @property
    def rests_on(self) -> set[int]:
        return {number for item in (self.step.used if self.step else ()) for number in item.lines}


class Explainer:
    """Raises `Unwritable` where the closure was right but no lines could be found for it."""

    def __init__(self, closure: Closure, first_number: int) -> None:
        self.closure, self.network = closure, closure.network
        self.knowledge: Knowledge = self.network.knowledge
        self.moves: list[PlanStep] = []
        self._first_number = first_number
        self._certifier = Certifier(closure)
        self._proved = {TRUE, *self.network.known}
        self._spelt: dict[int, Atom] = dict(self.network.known)

    def state(self, goal: Atom) -> None:
        """Prove the goal, and end on a line that says it in its own words."""
        before = len(self.moves)
        for piece in pieces(goal):
            self._establish(piece, self.network.targets[piece], as_it_stands=True)
        says_same = self.knowledge.naming.says_same
        if not any(says_same(move.statement, goal) for move in self.moves[before:]):
            self._record(goal, None)

    def _record(
        self, claim: Atom, accepted: Accepted | None, instance: Instance | None = None
    ) -> None:
        number = self._first_number + len(self.moves)
        self.moves.append(PlanStep(number, claim, accepted, instance))
        self.knowledge = self.knowledge.extended([Known(claim, frozenset({number}), False)])

    def _write(self, claim: Atom, instance: Instance | None = None) -> None:
        """By the instance, or else by algebra. The kernel has its say at once."""
        if instance:
            outcome = step.by_rule(claim, instance, self.knowledge)
        else:
            assert isinstance(claim, Equation)
            outcome = by_algebra(claim, self.knowledge, self.network.task.deadline)
        if not isinstance(outcome, Accepted):
            raise Unwritable(claim, instance)
        self._record(claim, outcome, instance)

    def _knows(self, atom: Atom) -> bool:
        return self.knowledge.support(atom) is not None

    def _establish(self, atom: Atom, fact: int, as_it_stands: bool = False) -> None:
        self.network.task.deadline.check()
        if not self._knows(atom):
            self._derive(atom, fact, as_it_stands)
        self._proved.add(fact)
        self._spelt.setdefault(fact, atom)

    def _derive(self, atom: Atom, fact: int, as_it_stands: bool) -> None:
        source = int(self.closure.source[fact])
        if fact == TRUE and (shared := step.by_restating(atom, REFLEXIVE, self.knowledge)):
            self._record(atom, shared)
        elif fact in self._proved:
            if isinstance(atom, Equation):
                self._write(atom)
        elif source >= 0:
            instance = self._premises(source)
            if instance.form.rule is not SAME_CIRCLE and (as_it_stands or not self._knows(atom)):
                self._write(atom if as_it_stands else self._worded(instance.conclusion), instance)
        elif certificate := self._certifier.certificate(fact, self._proved):
            self._combine(atom, certificate, as_it_stands)
        else:
            raise Unwritable(atom)

    def _worded(self, atom: Atom, is_lifted: bool = False) -> Atom:
        if not (is_lifted or self.network.task.lifted) or not isinstance(atom, Equation):
            return atom
        # Vertical angles are one directed angle, and so can be spoken of only as ordinary ones.
        if not self.knowledge.naming.polynomial(atom, lifted=True):
            return atom
        return in_directed_angles(atom, self.knowledge.naming)

    def _premises(self, inference: int) -> Instance:
        instance = self.network.instance(inference)
        facts = self.network.premises[:, inference].tolist()
        for premise, fact in zip(layout_of(instance.form).premises, facts, strict=False):
            self._establish(instance.at(premise), fact)
        return instance

    def _equation(self, family: int, terms: Vector) -> Equation:
        decoded = {self.network.coding.decoded(code): weight for code, weight in terms.items()}
        return equation_of(family, decoded, self.knowledge.naming)

    def _combine(self, atom: Atom, certificate: Certificate, as_it_stands: bool) -> None:
        family, wanted, is_lifted = certificate.family, certificate.wanted, certificate.is_lifted
        target = atom if as_it_stands else self._worded(atom, is_lifted)
        pool, pending = [], []
        for ingredient in certificate.ingredients:
            if ingredient.inference is not None or ingredient.fact is None:
                pending.append(ingredient)
                continue
            if ingredient.fact not in self._spelt:
                self._establish(self._bridge(ingredient.fact), ingredient.fact)
            pool.append(ingredient.terms)
        self._spell_out(
            [i.fact for i in certificate.ingredients if i.fact in self._spelt], len(pending)
        )
        pending = _in_reading_order(pending, wanted)
        is_direct = len(certificate.ingredients) == 1 and (is_directed(target) or not is_lifted)
        while pending and not self._knows(atom):
            # A rule may take in known numbers on its own line, and so give a value at once.
            valued = {code for terms in pool if len(terms) == 1 for code in terms}
            left = [set(ingredient.terms) - valued for ingredient in pending]
            place = min(range(len(pending)), key=lambda i: len(left[i]) != 1)
            ingredient = pending.pop(place)
            instance = ingredient.identity or self._premises(ingredient.inference or 0)
            gives_value = family in (ANGLES, SUMS) and len(left[place]) == 1 < len(ingredient.terms)
            if gives_value and self._is_plain(ingredient.terms, left[place]):
                pool.append(dict.fromkeys(left[place], 1.0))
                is_target = set(wanted) == left[place] and is_directed(target) == is_lifted
                conclusion = target if is_target else self._equation(family, pool[-1])
            else:
                pool.append(ingredient.terms)
                conclusion = target if is_direct else self._worded(instance.conclusion, is_lifted)
                if ingredient.fact is not None:
                    self._proved.add(ingredient.fact)
                    self._spelt.setdefault(ingredient.fact, conclusion)
            if not self._is_written(conclusion):
                self._write(conclusion, instance)
        if self._is_written(target) or (self._knows(atom) and not as_it_stands):
            return
        if family == MIXED:
            self._eliminate(target, [self._spelt[i.fact or 0] for i in certificate.ingredients])
        elif not self._knows(target):
            self._add_up(family, wanted, pool)
        if (
            is_lifted
            and not is_directed(target)
            and not any(is_directed(m.statement) for m in self.moves)
        ):
            # Algebra crosses over to ordinary angles only from a directed equation.
            self._write(self._worded(target, is_lifted))
        self._write(target)

    def _spell_out(self, facts: list[int | None], others: int) -> None:
        """What is known only through two values would count as two equations, so is written."""
        equations = [self._spelt[fact] for fact in facts if fact is not None]
        supports = [len(self.knowledge.support(equation) or ()) for equation in equations]
        for equation, count in zip(equations, supports, strict=True):
            if count > 1 and sum(supports) + others > MOST_COMBINED:
                self._write(equation)

    def _is_written(self, atom: Atom) -> bool:
        return self.knowledge.naming.key(atom) in self.knowledge.by_key

    def _is_plain(self, terms: Vector, codes: set[int]) -> bool:
        """Is the value that of a quantity of the figure, and safe from halving modulo 180°?"""
        quantities = [(self.network.coding.decoded(code).kind, terms[code]) for code in codes]
        return all(k != "letter" and (k != "directed" or abs(w) == 1) for k, w in quantities)

    def _bridge(self, fact: int) -> Equation:
        """A value or a ratio that another table has found."""
        tables = self.closure.tables
        table = (
            next(
                (t for t in tables.values() if t.vectors.family == RATIOS and t.row_of[fact] >= 0),
                None,
            )
            or tables[BY_ALGEBRA - self.closure.source[fact]]
        )
        vectors, row = table.vectors, table.row_of[fact]
        return self._equation(vectors.family, terms_of(vectors.codes[row], vectors.weights[row]))

    def _add_up(self, family: int, wanted: Vector, pool: list[Vector]) -> None:
        """Write partial sums until the rest can be combined in one line."""
        if len(pool) <= MOST_COMBINED:
            return
        codes = sorted({code for terms in pool for code in terms} | set(wanted))
        matrix = np.array([[terms.get(code, 0.0) for code in codes] for terms in (*pool, wanted)])
        weights = np.linalg.lstsq(matrix[:-1].T, matrix[-1], rcond=None)[0]
        parts = (weights[:, None] * matrix[:-1])[abs(weights) > 1e-8]
        while len(parts) > MOST_COMBINED:
            group = _neatest(parts)
            total = parts[group].sum(0)
            parts = np.vstack([np.delete(parts, group, 0), total])
            if terms := terms_of(np.array(codes), np.where(abs(total) > 1e-8, total, 0)):
                self._write(self._equation(family, terms))

    def _eliminate(self, target: Atom, equations: list[Atom]) -> None:
        naming = self.knowledge.naming
        claim, *given = (
            naming.polynomial(e) for e in (target, *equations) if isinstance(e, Equation)
        )
        steps = eliminations(claim, given, self.knowledge.positive, MOST_COMBINED)
        if steps is None:
            raise Unwritable(target)
        for polynomial in steps:
            self._write(equation_from(polynomial))


def _in_reading_order(ingredients: list[Ingredient], wanted: Vector) -> list[Ingredient]:
    """Start from the target's quantities, and let each equation pick up from the one before."""
    ordered, recent = [], set(list(wanted)[:1])
    while ingredients:
        ordered.append(max(ingredients, key=lambda i: (len(recent & set(i.terms)), -len(i.terms))))
        ingredients = [ingredient for ingredient in ingredients if ingredient is not ordered[-1]]
        recent = set(ordered[-1].terms)
    return ordered


def _neatest(parts: np.ndarray) -> list[int]:
    """Two to four of the equations whose sum is short, and which saves the most lines."""
    groups = np.array(list(combinations(range(len(parts)), 2)))
    surplus, best = len(parts) - MOST_COMBINED, (np.inf, [0, 1])
    for size in range(2, MOST_COMBINED + 1):
        terms = (abs(parts[groups].sum(1)) > 1e-8).sum(1)
        order = terms.argsort(kind="stable")[:12]
        score = terms[order[0]] - 1.1 * min(size - 1, surplus)
        best = min(best, (score, groups[order[0]].tolist()), key=lambda pair: pair[0])
        others = range(len(parts))
        groups = np.array(
            [[*g, more] for g in groups[order].tolist() for more in others if more not in g]
        )
    return best[1]
