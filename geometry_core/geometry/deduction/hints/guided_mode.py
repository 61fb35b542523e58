"""Guided mode: the lines that follow in one step from the facts that a student has picked.

A pick is one given or one accepted line, as the list of its atoms.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import combinations, islice, product

import numpy as np

from geometry_core.geometry.deduction.checking.checker import judge
from geometry_core.geometry.deduction.checking.justification import simplest_first
from geometry_core.geometry.deduction.hints.goals import goals_if_settled
from geometry_core.geometry.deduction.state import ProofState
from geometry_core.geometry.kernel.consequence import pivots, simplify, substitute
from geometry_core.geometry.kernel.knowledge import Knowledge, Known
from geometry_core.geometry.kernel.polynomials import Polynomial, TooLarge, unknowns
from geometry_core.geometry.kernel.step import MAX_COMBINED, Accepted, by_restating, by_rule
from geometry_core.geometry.matching.rule_matcher import RuleMatcher
from geometry_core.geometry.prover.fact_encoding import TRUE, FactEncoding
from geometry_core.geometry.prover.form_selection import forms_for
from geometry_core.geometry.prover.network import InferenceNetwork, known_atoms
from geometry_core.geometry.prover.school_equations import equation_from_polynomial
from geometry_core.geometry.prover.search_task import SearchTask
from geometry_core.geometry.reading.printer import write
from geometry_core.geometry.rules.basics import ALGEBRA, REFLEXIVE
from geometry_core.geometry.rules.table import build_knowledge
from geometry_core.geometry.terms.kinds import POSITION_KINDS
from geometry_core.geometry.terms.parts import highlighted_parts
from geometry_core.geometry.terms.statements import Atom, Equation, Fact, atoms, length, points_of
from geometry_core.protocol.deadline import Deadline, OutOfTime
from geometry_core.protocol.hints import Option
from geometry_core.protocol.verdicts import Displayed

_SECONDS = 4.0
_MAX_OPTIONS = 14
_MAX_OPTIONS_PER_RULE = 5
_MAX_SHARED_SIDE_OPTIONS = 10
_MAX_STEPS_TRIED = 400
_MAX_ELIMINATIONS = 200
_MAX_PIVOTS = 4
_MAX_TERMS = 5  # in an equation that is offered


def guided_options(
    state: ProofState, given_indices: Sequence[int], line_numbers: Sequence[int]
) -> tuple[Option, ...]:
    """Accepted next lines that use all of these givens (from 0) and lines (from 1).

    Numbers that name no given or accepted line are ignored. It is empty if time runs out.
    """
    try:
        options = _options(state, given_indices, line_numbers, Deadline.after(_SECONDS))
        return tuple(islice(options, _MAX_OPTIONS))
    except (OutOfTime, TooLarge):
        return ()


def _options(
    state: ProofState, given_indices: Sequence[int], line_numbers: Sequence[int], deadline: Deadline
) -> Iterator[Option]:
    """The candidate steps that are new, use every pick and pass the checker."""
    givens, written = state.setting.problem.givens, state.knowledge.written
    cited = sorted(state.accepted.intersection(line_numbers))
    picks = [atoms(givens[index].statements) for index in given_indices if 0 <= index < len(givens)]
    picks += [[known.atom for known in written if known.lines == {number}] for number in cited]
    knowledge = _knowledge_of_picks(picks, state)
    definition_lines = {number for known in written if known.is_given for number in known.lines}
    citations = state.citation_suffix(set(cited) - definition_lines)

    offered = set()
    counts: Counter[str] = Counter()
    for step in islice(_candidate_steps(state, knowledge, len(picks), deadline), _MAX_STEPS_TRIED):
        claim, rule = step.claim, step.rule
        key = knowledge.canonicalizer.key(claim)
        limit = _MAX_SHARED_SIDE_OPTIONS if rule is REFLEXIVE else _MAX_OPTIONS_PER_RULE
        if key in offered or counts[rule.slug] >= limit:
            continue
        if not _uses_every_pick(step, picks) or not _is_worth_stating(claim, state):
            continue
        line = f"{write(claim)} by {rule.name}{citations}"
        verdict, _ = judge(state, line)
        if verdict.status == "ok":
            offered.add(key)
            counts[rule.slug] += 1
            yield Option(
                line, Displayed(write(claim), highlighted_parts([claim])), rule.name, rule.slug
            )


def _knowledge_of_picks(picks: list[list[Atom]], state: ProofState) -> Knowledge:
    """Only the picks, each with its index as its line, and which points are in a line or plane."""
    picked = [
        Known(atom, frozenset({index}), is_given=False)
        for index, pick in enumerate(picks)
        for atom in pick
    ]
    others = [k for k in state.knowledge.written if not any(k.atom in pick for pick in picks)]
    incidence = build_knowledge(state.figure, others, strict=True).canonicalizer.incidence
    lines = [Fact("collinear", tuple(sorted(line.points))) for line in incidence.lines]
    planes = [
        Fact("coplanar", tuple(sorted(path.points)))
        for path in incidence.stated
        if path.kind == "plane"
    ]
    background = [Known(fact) for fact in (*lines, *planes)]
    return build_knowledge(state.figure, [*background, *picked], state.knowledge.strict)


def _uses_every_pick(step: Accepted, picks: list[list[Atom]]) -> bool:
    """A fact of position, such as "triangle ABC", counts as used if the step names its points."""
    used = {index for known in step.used for index in known.lines}
    named = set(points_of(step.claim, *step.premises))

    def is_named_position(atom: Atom) -> bool:
        return isinstance(atom, Fact) and atom.kind in POSITION_KINDS and set(atom.points) <= named

    return all(
        index in used or any(map(is_named_position, pick)) for index, pick in enumerate(picks)
    )


def _is_worth_stating(claim: Atom, state: ProofState) -> bool:
    says_same = state.knowledge.canonicalizer.says_same
    is_written = any(says_same(claim, known.atom) for known in state.knowledge.written)
    return not is_written or state.is_open_goal(claim)


def _candidate_steps(
    state: ProofState, knowledge: Knowledge, pick_count: int, deadline: Deadline
) -> Iterator[Accepted]:
    """Steps from `knowledge`: the goal, then algebra, then shared sides, then any rule."""
    matcher = RuleMatcher(knowledge, state.setting.bars, deadline)
    for goal, rule in product(goals_if_settled(state), simplest_first(state.setting)):
        if isinstance(outcome := matcher.justify(goal, [rule]), Accepted):
            yield outcome
    if ALGEBRA in state.setting.allowed and 1 < pick_count <= MAX_COMBINED:
        for equation in _combined_equations(knowledge, pick_count):
            if isinstance(outcome := matcher.justify(equation, [ALGEBRA]), Accepted):
                yield outcome
    if pick_count == 0 and knowledge.strict:
        yield from _shared_sides(state, knowledge)
    yield from _rule_applications(state, knowledge, pick_count, deadline)


def _shared_sides(state: ProofState, knowledge: Knowledge) -> Iterator[Accepted]:
    """Lines such as AB = AB, which strict checking wants written. Undrawn segments come first."""
    pairs = combinations(state.figure.points, 2)
    for a, b in sorted(pairs, key=lambda pair: frozenset(pair) in state.drawn):
        if step := by_restating(Equation(length(a, b), length(a, b)), REFLEXIVE, knowledge):
            yield step


def _rule_applications(
    state: ProofState, knowledge: Knowledge, pick_count: int, deadline: Deadline
) -> Iterator[Accepted]:
    """One round of forward chaining, cheapest first, which favours what is drawn."""
    setting = state.setting
    wanted = state.open_goals if setting.sought is None else [setting.sought]
    task = SearchTask(setting.allowed, state.drawn, deadline).with_kinds_of(
        state.knowledge, *wanted
    )
    forms = [
        form
        for form in forms_for(task.allowed, task.kinds, setting.bars)
        if form.rule in task.allowed
    ]
    encoding = FactEncoding(knowledge.canonicalizer)
    network = InferenceNetwork(knowledge, encoding, forms, task, known_atoms(knowledge))
    is_known = np.isin(np.arange(len(network.keys)), [TRUE, *network.known])
    has_no_premises = np.asarray((network.premises == TRUE).all(0))
    can_fire = has_no_premises
    if pick_count:
        can_fire = np.asarray(is_known[network.premises].all(0))
    # The last key is the main one: rules with premises come before those without.
    order = np.lexsort([network.costs, has_no_premises])
    for inference in order[can_fire[order]].tolist():
        deadline.check()
        instance = network.instance(inference)
        if isinstance(outcome := by_rule(instance.conclusion, instance, knowledge), Accepted):
            yield outcome


def _combined_equations(knowledge: Knowledge, pick_count: int) -> Iterator[Equation]:
    """One equation from each pick, combined so that what they share drops out. Shortest first."""
    polynomial_of = knowledge.canonicalizer.polynomial
    by_pick = [
        [
            polynomial_of(equation)
            for equation, known in knowledge.equations
            if known.lines == {index}
        ]
        for index in range(pick_count)
    ]
    systems = islice(product(*by_pick), _MAX_ELIMINATIONS)
    results = (result for system in systems for result in _eliminate(list(system), knowledge))
    for polynomial in sorted(islice(results, _MAX_ELIMINATIONS), key=len):
        has_directed_angle = any(unknown.kind == "directed" for unknown in unknowns(polynomial))
        if len(polynomial) <= _MAX_TERMS and not has_directed_angle:
            yield equation_from_polynomial(polynomial)


def _eliminate(rows: list[Polynomial], knowledge: Knowledge) -> Iterator[Polynomial]:
    """Gaussian elimination down to one row, for each of the best few choices of pivot."""
    if len(rows) == 1:
        if unknowns(rows[0]):
            yield rows[0]
        return
    for _, index, unknown in sorted(pivots(rows, knowledge.positive))[:_MAX_PIVOTS]:
        others = rows[:index] + rows[index + 1 :]
        if not any(unknown in unknowns(row) for row in others):
            continue
        reduced = [substitute(row, rows[index], unknown) for row in others]
        # A row that reduces to zero was redundant, so the result would not use every pick.
        if all(reduced):
            yield from _eliminate([simplify(row, knowledge.positive) for row in reduced], knowledge)
