"""Traceback: follows a closure back from its goals, and writes steps of one line each.

A fact that came by a rule gets a step for that rule, after the steps for its premises. A fact that
came by algebra gets a certificate, whose equations are proved and then added up a few at a time.
The kernel checks every step as it is made.
"""

from collections.abc import Iterable
from itertools import combinations

import numpy as np

from geometry_core.geometry.kernel import step
from geometry_core.geometry.kernel.knowledge import Knowledge
from geometry_core.geometry.kernel.step import MAX_COMBINED, Accepted, RuleInstance
from geometry_core.geometry.matching.arrays import FloatArray
from geometry_core.geometry.matching.equation_shapes import Family
from geometry_core.geometry.matching.linear_combination import justify_equation
from geometry_core.geometry.prover.certificates import (
    CertificateFinder,
    Ingredient,
    LinearCertificate,
)
from geometry_core.geometry.prover.closure import Closure
from geometry_core.geometry.prover.elimination_steps import split_elimination
from geometry_core.geometry.prover.equation_vectors import LinearForm, to_linear_form
from geometry_core.geometry.prover.fact_encoding import TRUE
from geometry_core.geometry.prover.form_layout import layout_of
from geometry_core.geometry.prover.form_selection import SAME_CIRCLE
from geometry_core.geometry.prover.plans import PlanStep
from geometry_core.geometry.prover.school_equations import (
    Unwritable,
    equation_from_polynomial,
    equation_from_weights,
    to_directed_angles,
)
from geometry_core.geometry.prover.statement_keys import split_statement
from geometry_core.geometry.rules.basics import REFLEXIVE
from geometry_core.geometry.terms.statements import Atom, Equation, is_directed

_TOLERANCE = 1e-8
_BEAM_WIDTH = 12
_WORTH_OF_SAVED_EQUATION = 1.1  # measured in terms of the partial sum


class ProofExtractor:
    """Collects the `steps` of a proof, and the `knowledge` that they lead to.

    Raises `Unwritable` where no lines are found for what the closure derived, and `OutOfTime`.
    Throughout, `verbatim` asks for a statement as it stands, and not merely one equivalent to it.
    """

    def __init__(self, closure: Closure, first_number: int) -> None:
        self._closure = closure
        self._network = closure.network
        self.knowledge: Knowledge = closure.network.knowledge
        self.steps: list[PlanStep] = []
        self._first_number = first_number
        self._certificates = CertificateFinder(closure)
        self._proved = {TRUE, *closure.network.known}
        self._statement_of: dict[int, Atom] = dict(closure.network.known)  # for the proved facts

    def prove_goal(self, goal: Atom) -> None:
        """Add the steps for one of the closure's goals, with one that states the goal itself."""
        old_count = len(self.steps)
        for part in split_statement(goal):
            self._establish(part, self._network.targets[part], verbatim=True)
        says_same = self.knowledge.canonicalizer.says_same
        if not any(says_same(new.statement, goal) for new in self.steps[old_count:]):
            self._record(goal, None)

    def _record(
        self, claim: Atom, accepted: Accepted | None, instance: RuleInstance | None = None
    ) -> None:
        new_step = PlanStep(self._first_number + len(self.steps), claim, accepted, instance)
        self.steps.append(new_step)
        self.knowledge = self.knowledge.extended([new_step.as_known()])

    def _write_by_rule(self, claim: Atom, instance: RuleInstance) -> None:
        outcome = step.by_rule(claim, instance, self.knowledge)
        if not isinstance(outcome, Accepted):
            raise Unwritable(claim, instance)
        self._record(claim, outcome, instance)

    def _write_by_algebra(self, claim: Atom) -> None:
        assert isinstance(claim, Equation)
        accepted = justify_equation(claim, self.knowledge, self._network.task.deadline)
        if accepted is None:
            raise Unwritable(claim)
        self._record(claim, accepted)

    def _is_known(self, atom: Atom) -> bool:
        """Would the kernel take it as a premise, even if no line states it?"""
        return self.knowledge.support(atom) is not None

    def _is_stated(self, atom: Atom) -> bool:
        return self.knowledge.canonicalizer.key(atom) in self.knowledge.by_key

    def _mark_proved(self, fact: int, statement: Atom) -> None:
        self._proved.add(fact)
        self._statement_of.setdefault(fact, statement)

    def _establish(self, atom: Atom, fact: int, verbatim: bool = False) -> None:
        """Make the atom known. `fact` is its number in the network."""
        self._network.task.deadline.check()
        if not self._is_known(atom):
            self._derive(atom, fact, verbatim)
        self._mark_proved(fact, atom)

    def _derive(self, atom: Atom, fact: int, verbatim: bool) -> None:
        """Write the steps for a fact, according to how the closure derived it."""
        source = int(self._closure.source[fact])
        if fact == TRUE and (accepted := step.by_restating(atom, REFLEXIVE, self.knowledge)):
            self._record(atom, accepted)
        elif fact in self._proved:
            # It was proved in another form, which the kernel does not take for this one.
            if isinstance(atom, Equation):
                self._write_by_algebra(atom)
        elif source >= 0:
            instance = self._establish_premises(source)
            if instance.form.rule is SAME_CIRCLE:
                return
            if verbatim:
                self._write_by_rule(atom, instance)
            elif not self._is_known(atom):
                self._write_by_rule(self._in_notation(instance.conclusion), instance)
        elif certificate := self._certificates.find(fact, self._proved):
            self._follow_certificate(atom, certificate, verbatim)
        else:
            raise Unwritable(atom)

    def _establish_premises(self, inference: int) -> RuleInstance:
        instance = self._network.instance(inference)
        facts = self._network.premises[:, inference].tolist()
        for premise, fact in zip(layout_of(instance.form).premises, facts, strict=False):
            self._establish(instance.at(premise.statement), fact)
        return instance

    def _in_notation(self, atom: Atom, directed: bool = False) -> Atom:
        """The atom in directed angles, if that is asked for here or in the whole proof."""
        if not (directed or self._network.task.all_directed) or not isinstance(atom, Equation):
            return atom
        # Vertical angles are one directed angle, and so can be spoken of only as ordinary ones.
        if not self.knowledge.canonicalizer.polynomial(atom, lifted=True):
            return atom
        return to_directed_angles(atom, self.knowledge.canonicalizer)

    def _equation(self, family: Family, terms: LinearForm) -> Equation:
        weights = {self._network.encoding.decode(code): weight for code, weight in terms.items()}
        return equation_from_weights(family, weights, self.knowledge.canonicalizer)

    def _follow_certificate(
        self, atom: Atom, certificate: LinearCertificate, verbatim: bool
    ) -> None:
        """Prove the certificate's ingredients, and then combine them into the atom."""
        is_directed_sum = certificate.in_directed_angles
        target = atom if verbatim else self._in_notation(atom, is_directed_sum)
        equations = self._prove_ingredients(atom, target, certificate)
        if self._is_stated(target) or (self._is_known(atom) and not verbatim):
            return
        if certificate.family == Family.MIXED:
            self._write_elimination(target, self._statements_of(certificate.ingredients))
        elif not self._is_known(target):
            self._write_partial_sums(certificate, equations)
        if is_directed_sum and not is_directed(target):
            has_directed_step = any(is_directed(earlier.statement) for earlier in self.steps)
            if not has_directed_step:
                # Algebra gives ordinary angles from directed ones only if a line states those.
                self._write_by_algebra(self._in_notation(target, directed=True))
        self._write_by_algebra(target)

    def _statements_of(self, ingredients: Iterable[Ingredient]) -> list[Atom]:
        """The statements of those that have been proved."""
        return [
            self._statement_of[ingredient.fact]
            for ingredient in ingredients
            if ingredient.fact is not None and ingredient.fact in self._statement_of
        ]

    def _prove_ingredients(
        self, atom: Atom, target: Atom, certificate: LinearCertificate
    ) -> list[LinearForm]:
        """Prove them until the atom is known. Returns the equations that are left to add up."""
        equations: list[LinearForm] = []
        by_rule: list[Ingredient] = []
        for ingredient in certificate.ingredients:
            if ingredient.fact is None or ingredient.inference is not None:
                by_rule.append(ingredient)
                continue
            if ingredient.fact not in self._statement_of:
                self._establish(self._equation_of_fact(ingredient.fact), ingredient.fact)
            equations.append(ingredient.terms)
        self._state_implicit(self._statements_of(certificate.ingredients), len(by_rule))

        by_rule = _in_reading_order(by_rule, certificate.target)
        while by_rule and not self._is_known(atom):
            with_values = {code for terms in equations if len(terms) == 1 for code in terms}
            unknowns = [set(ingredient.terms) - with_values for ingredient in by_rule]
            # An equation with one unknown left gives its value, so it goes first.
            position = next((n for n, codes in enumerate(unknowns) if len(codes) == 1), 0)
            ingredient = by_rule.pop(position)
            equations.append(self._apply_rule(ingredient, unknowns[position], target, certificate))
        return equations

    def _apply_rule(
        self,
        ingredient: Ingredient,
        unknowns: set[int],
        target: Atom,
        certificate: LinearCertificate,
    ) -> LinearForm:
        """Write the step for an ingredient, and return the equation that the step states.

        `unknowns` are those of its quantities that have no value yet. If there is only one, the
        step substitutes the values of the others, as a student would, and states its value.
        """
        if ingredient.inference is not None:
            instance = self._establish_premises(ingredient.inference)
        else:
            assert ingredient.identity
            instance = ingredient.identity
        is_directed_sum = certificate.in_directed_angles
        conclusion: Atom
        if self._gives_value(ingredient.terms, unknowns, certificate.family):
            terms = dict.fromkeys(unknowns, 1.0)
            if set(certificate.target) == unknowns and is_directed(target) == is_directed_sum:
                conclusion = target
            else:
                conclusion = self._equation(certificate.family, terms)
        else:
            terms = ingredient.terms
            if len(certificate.ingredients) == 1 and (is_directed(target) or not is_directed_sum):
                conclusion = target
            else:
                conclusion = self._in_notation(instance.conclusion, is_directed_sum)
            if ingredient.fact is not None:
                self._mark_proved(ingredient.fact, conclusion)
        if not self._is_stated(conclusion):
            self._write_by_rule(conclusion, instance)
        return terms

    def _gives_value(self, terms: LinearForm, unknowns: set[int], family: Family) -> bool:
        """Does putting in known values leave the value of one quantity of the figure?"""
        if family not in (Family.ANGLES, Family.SUMS) or len(unknowns) != 1 or len(terms) == 1:
            return False
        (code,) = unknowns
        kind = self._network.encoding.decode(code).kind
        # A directed angle is known only modulo 180°, so twice the angle does not determine it.
        return kind != "letter" and (kind != "directed" or abs(terms[code]) == 1)

    def _state_implicit(self, equations: list[Atom], other_count: int) -> None:
        """Give a line to an equation that is known only through several others, if needed.

        AB = CD may be known from AB = 3 and CD = 3. It then counts as two of the few equations that
        one step may combine.
        """
        counts = [len(self.knowledge.support(equation) or ()) for equation in equations]
        if sum(counts) + other_count > MAX_COMBINED:
            for equation, count in zip(equations, counts, strict=True):
                if count > 1:
                    self._write_by_algebra(equation)

    def _equation_of_fact(self, fact: int) -> Equation:
        """The equation of a fact that another table derived, as a ratio if it is one."""
        table = self._closure.tables.get(Family.RATIOS)
        if table is None or table.row_of[fact] < 0:
            table = self._closure.table_of(fact)
        return self._equation(table.matrix.family, table.matrix.linear_form(table.row_of[fact]))

    def _write_partial_sums(
        self, certificate: LinearCertificate, equations: list[LinearForm]
    ) -> None:
        """Add up some of the equations, until the rest can be combined in one step."""
        if len(equations) <= MAX_COMBINED:
            return
        codes = sorted({code for terms in (*equations, certificate.target) for code in terms})
        matrix = np.array([[terms.get(code, 0.0) for code in codes] for terms in equations])
        target = np.array([certificate.target.get(code, 0.0) for code in codes])
        multipliers = np.linalg.lstsq(matrix.T, target, rcond=None)[0]
        summands = (multipliers[:, None] * matrix)[abs(multipliers) > _TOLERANCE]
        while len(summands) > MAX_COMBINED:
            group = _best_group(summands)
            total = summands[group].sum(0)
            summands = np.vstack([np.delete(summands, group, 0), total])
            terms = to_linear_form(np.array(codes), np.where(abs(total) > _TOLERANCE, total, 0))
            if terms:
                self._write_by_algebra(self._equation(certificate.family, terms))

    def _write_elimination(self, target: Atom, equations: list[Atom]) -> None:
        """Write the intermediate results of eliminating unknowns from polynomial equations."""
        claim, *premises = (
            self.knowledge.canonicalizer.polynomial(equation)
            for equation in (target, *equations)
            if isinstance(equation, Equation)
        )
        results = split_elimination(claim, premises, self.knowledge.positive, MAX_COMBINED)
        if results is None:
            raise Unwritable(target)
        for polynomial in results:
            self._write_by_algebra(equation_from_polynomial(polynomial))


def _in_reading_order(ingredients: list[Ingredient], target: LinearForm) -> list[Ingredient]:
    """From the target's first quantity on, each equation shares most with the one before."""
    ordered = []
    recent = set(list(target)[:1])
    while ingredients:
        best = max(ingredients, key=lambda each: (len(recent & set(each.terms)), -len(each.terms)))
        ordered.append(best)
        ingredients = [ingredient for ingredient in ingredients if ingredient is not best]
        recent = set(best.terms)
    return ordered


def _best_group(summands: FloatArray) -> list[int]:
    """A few rows to add up in one step: many rows with a short sum, found by beam search."""
    rows = range(len(summands))
    surplus = len(summands) - MAX_COMBINED
    groups = np.array(list(combinations(rows, 2)))
    best_score, best_group = np.inf, [0, 1]
    for group_size in range(2, MAX_COMBINED + 1):
        term_counts = (abs(summands[groups].sum(1)) > _TOLERANCE).sum(1)
        beam = groups[term_counts.argsort(kind="stable")[:_BEAM_WIDTH]].tolist()
        score = term_counts.min() - _WORTH_OF_SAVED_EQUATION * min(group_size - 1, surplus)
        if score < best_score:
            best_score, best_group = score, beam[0]
        groups = np.array([[*group, row] for group in beam for row in rows if row not in group])
    return best_group
