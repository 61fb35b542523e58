"""Proves inequalities by backward chaining, guided by linear programming.

A linear program writes the goal as a sum of lemmas, which are inequalities and equations that are
true in the figure. Each of those lemmas is then proved. If one cannot be, it is left out and the
program is solved again. Products of inequalities are not tried.
"""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations
from typing import NamedTuple

from geometry_core.geometry.kernel import step
from geometry_core.geometry.kernel.knowledge import Knowledge
from geometry_core.geometry.kernel.polynomials import Polynomial, TooLarge, combine
from geometry_core.geometry.kernel.step import MAX_COMBINED, Accepted, RuleInstance
from geometry_core.geometry.matching.assignments import all_assignments
from geometry_core.geometry.matching.figure_index import index_figure
from geometry_core.geometry.matching.linear_combination import (
    Summand,
    find_multipliers,
    justify_inequality,
)
from geometry_core.geometry.prover.plans import PlanStep, next_line_number
from geometry_core.geometry.prover.saturation import derive
from geometry_core.geometry.prover.school_equations import Unwritable, inequality_from_polynomial
from geometry_core.geometry.prover.search_task import SearchTask
from geometry_core.geometry.rules.table import CHAPTERS, RULES
from geometry_core.geometry.semantics.figure import Figure
from geometry_core.geometry.terms.parts import segments
from geometry_core.geometry.terms.statements import (
    Atom,
    Equation,
    Fact,
    Inequality,
    Quantity,
    is_directed,
    quantities,
)

_LEMMA_RULES = (
    *CHAPTERS["Inequalities"],
    RULES["segment addition"],
    RULES["angle addition"],
    RULES["angles on a straight line"],
    RULES["angle sum of a triangle"],
)
_MAX_DEPTH = 2  # of inequalities that are premises of inequalities
_MAX_LINEAR_PROGRAMS = 12  # for one inequality
_MAX_INSTANCES_PER_FORM = 600

# The prices of lemmas, in lines of a proof.
_KNOWN_PRICE = 0.3
_EQUAL_QUANTITIES_PRICE = 2.5
_PRICE_PER_UNKNOWN_PREMISE = 3
_PRICE_PER_UNDRAWN_SEGMENT = 1

# The keys of the inequalities whose proofs are waiting for the present one.
_Ancestors = tuple[Hashable, ...]


class _SumLemma(NamedTuple):
    claim: Atom
    summand: Summand
    instance: RuleInstance | None  # None if it is known, or is an equation for the closure to prove

    @property
    def premises(self) -> tuple[Atom, ...]:
        return self.instance.premises if self.instance else ()


@dataclass(frozen=True)
class _PartialProof:
    knowledge: Knowledge  # with the steps in it
    steps: tuple[PlanStep, ...] = ()

    def knows(self, atom: Atom) -> bool:
        return self.knowledge.support(atom) is not None

    def with_steps(self, steps: Sequence[PlanStep]) -> "_PartialProof":
        knowledge = self.knowledge.extended([new.as_known() for new in steps])
        return _PartialProof(knowledge, (*self.steps, *steps))

    def with_step(
        self, claim: Atom, accepted: Accepted | None, instance: RuleInstance | None = None
    ) -> "_PartialProof":
        number = next_line_number(self.knowledge)
        return self.with_steps([PlanStep(number, claim, accepted, instance)])


def derive_inequalities(
    knowledge: Knowledge, goals: Sequence[Atom], task: SearchTask
) -> list[PlanStep] | None:
    """The steps that prove the goals, or None. Goals of other sorts may be among them.

    Raises `OutOfTime`.
    """
    prover = _InequalityProver(knowledge, task)
    proof = _PartialProof(knowledge)
    for goal in goals:
        longer = prover.prove(goal, proof, ())
        if longer is None:
            return None
        is_stated = any(each.statement == goal for each in longer.steps)
        proof = longer if is_stated else longer.with_step(goal, None)
    return list(proof.steps)


class _InequalityProver:
    """Each method extends a partial proof so that it shows something, or else returns None."""

    def __init__(self, knowledge: Knowledge, task: SearchTask) -> None:
        self._task = task
        self._key = knowledge.canonicalizer.key
        # The cheapest lemma for each claim and premises, by their keys.
        self._lemmas: dict[Hashable, _SumLemma] = {}
        for lemma in sorted(_find_lemmas(knowledge, task), key=lambda each: each.summand.price):
            self._lemmas.setdefault(tuple(map(self._key, (lemma.claim, *lemma.premises))), lemma)

    def prove(
        self, goal: Atom, proof: _PartialProof, ancestors: _Ancestors
    ) -> _PartialProof | None:
        self._task.deadline.check()
        if proof.knows(goal):
            return proof
        if isinstance(goal, Inequality):
            return self._prove_inequality(goal, proof, ancestors)
        try:
            steps = derive(proof.knowledge, [goal], self._task)
            return proof.with_steps(steps) if steps else None
        except (Unwritable, TooLarge):
            return None

    def _prove_inequality(
        self, goal: Inequality, proof: _PartialProof, ancestors: _Ancestors
    ) -> _PartialProof | None:
        """Write it as a sum of lemmas and prove those, trying again without any that fails."""
        excess = proof.knowledge.canonicalizer.excess(goal)
        goal_key = self._key(goal)
        if not excess or goal_key in ancestors or len(ancestors) > _MAX_DEPTH:
            return None
        usable = {
            key: lemma
            for key, lemma in self._lemmas.items()
            if len(ancestors) < _MAX_DEPTH or not _needs_another_inequality(lemma, proof)
        }
        for _ in range(_MAX_LINEAR_PROGRAMS):
            keys = list(usable)
            summands = [lemma.summand for lemma in usable.values()]
            multipliers = find_multipliers(excess, summands, proof.knowledge)
            if multipliers is None:
                return None
            longer = proof
            for position in multipliers:
                lemma = usable[keys[position]]
                if len(multipliers) == 1 and self._key(lemma.claim) == goal_key:
                    lemma = lemma._replace(claim=goal)
                with_lemma = self._prove_lemma(lemma, longer, (*ancestors, goal_key))
                if with_lemma is None:
                    del usable[keys[position]]
                    if not lemma.instance:
                        # An equation that failed here would fail for every other goal too.
                        self._lemmas.pop(keys[position], None)
                    break
                longer = with_lemma
            else:
                terms = [_scale(summands[n], multiplier) for n, multiplier in multipliers.items()]
                return self._add_up(goal, terms, longer)
        return None

    def _prove_lemma(
        self, lemma: _SumLemma, proof: _PartialProof, ancestors: _Ancestors
    ) -> _PartialProof | None:
        if self._key(lemma.claim) in proof.knowledge.by_key:
            return proof
        if not lemma.instance:
            return self.prove(lemma.claim, proof, ancestors)
        for premise in lemma.premises:
            longer = self.prove(premise, proof, ancestors)
            if longer is None:
                return None
            proof = longer
        outcome = step.by_rule(lemma.claim, lemma.instance, proof.knowledge)
        if not isinstance(outcome, Accepted):
            return None
        return proof.with_step(outcome.claim, outcome, lemma.instance)

    def _add_up(
        self, goal: Inequality, terms: list[Summand], proof: _PartialProof
    ) -> _PartialProof | None:
        """Add up the proved terms, through partial sums while there are too many for one step."""
        if proof.knows(goal):
            return proof
        deadline = self._task.deadline
        while not (accepted := justify_inequality(goal, proof.knowledge, deadline)):
            if len(terms) <= MAX_COMBINED:
                return None
            group = _best_group(terms)
            if group is None:
                return None
            total = _total(group)
            claim = inequality_from_polynomial(total)
            partial_sum = justify_inequality(claim, proof.knowledge, deadline)
            if partial_sum is None:
                return None
            proof = proof.with_step(partial_sum.claim, partial_sum)
            terms = [Summand(total, True), *(term for term in terms if term not in group)]
        return proof.with_step(accepted.claim, accepted)


def _scale(summand: Summand, multiplier: Fraction) -> Summand:
    return Summand(combine([(multiplier, summand.polynomial)]), summand.is_positive)


def _total(terms: Sequence[Summand]) -> Polynomial:
    return combine((1, term.polynomial) for term in terms)


def _best_group(terms: list[Summand]) -> tuple[Summand, ...] | None:
    """As many terms with as short a sum as possible, of which at least one is an inequality."""
    groups = (
        group
        for count in range(MAX_COMBINED, 1, -1)
        for group in combinations(terms, count)
        if any(term.is_positive for term in group)
    )
    return min(groups, key=lambda group: len(_total(group)) - len(group), default=None)


def _needs_another_inequality(lemma: _SumLemma, proof: _PartialProof) -> bool:
    return any(isinstance(atom, Inequality) and not proof.knows(atom) for atom in lemma.premises)


def _find_lemmas(knowledge: Knowledge, task: SearchTask) -> list[_SumLemma]:
    """What is known, the instances of the rules, and the equalities among their quantities."""
    canonicalizer = knowledge.canonicalizer
    drawn_lines = {canonicalizer.line(*pair) for pair in task.drawn if len(pair) == 2}
    lemmas = []

    def add(claim: Atom, price: float, instance: RuleInstance | None = None) -> None:
        assert not isinstance(claim, Fact)
        if isinstance(claim, Inequality):
            polynomial = canonicalizer.excess(claim)
        else:
            polynomial = canonicalizer.polynomial(claim)
        if polynomial:
            undrawn = [
                pair for pair in segments(claim) if canonicalizer.line(*pair) not in drawn_lines
            ]
            price += _PRICE_PER_UNDRAWN_SEGMENT * len(undrawn)
            summand = Summand(polynomial, isinstance(claim, Inequality), price)
            lemmas.append(_SumLemma(claim, summand, instance))

    for _, known in (*knowledge.inequalities, *knowledge.equations):
        if not is_directed(known.atom):
            add(known.atom, _KNOWN_PRICE)
    mentioned: set[Quantity] = set()
    for instance in _rule_instances(knowledge.figure, task):
        unknown_count = sum(knowledge.support(premise) is None for premise in instance.premises)
        price = instance.form.rule.cost + _PRICE_PER_UNKNOWN_PREMISE * unknown_count
        add(instance.conclusion, price, instance)
        mentioned.update(map(canonicalizer.unknown, quantities(instance.conclusion)))
    values = {quantity: knowledge.figure.value(quantity) for quantity in sorted(mentioned)}
    for first, second in combinations(values, 2):
        if first.kind == second.kind and abs(values[first] - values[second]) < 1e-8 * values[first]:
            add(Equation(first, second), _EQUAL_QUANTITIES_PRICE)
    return lemmas


def _rule_instances(figure: Figure, task: SearchTask) -> Iterator[RuleInstance]:
    forms = (form for rule in _LEMMA_RULES if rule in task.allowed for form in rule.for_prover)
    for form in forms:
        if form.is_directed:
            continue
        statements = (*form.premises, *form.position, form.conclusion)
        if figure.is_solid:
            statements += form.coplanarity
        rows = all_assignments(statements, index_figure(figure), task.deadline)
        for row in rows[:_MAX_INSTANCES_PER_FORM].tolist():
            yield RuleInstance(form, tuple(figure.points[number] for number in row))
