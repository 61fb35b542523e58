"""Guided mode: the lines that follow in one step from the facts that a student has picked."""

from collections.abc import Iterator, Sequence
from itertools import combinations, islice, product

import numpy as np

from geometry_core.geometry.deduction.checker import judge, simplest_first
from geometry_core.geometry.deduction.goals import NoSolution, goals_of
from geometry_core.geometry.deduction.state import ProofState
from geometry_core.geometry.kernel import step
from geometry_core.geometry.kernel.consequence import pivots, simplified, substituted
from geometry_core.geometry.kernel.knowledge import Knowledge, Known, know
from geometry_core.geometry.kernel.polynomials import Polynomial, unknowns
from geometry_core.geometry.kernel.step import MOST_COMBINED, Accepted
from geometry_core.geometry.matching.rule_matcher import RuleMatcher
from geometry_core.geometry.prover.fact_encoding import FactEncoding
from geometry_core.geometry.prover.instances import forms_for
from geometry_core.geometry.prover.network import TRUE, Network, SearchTask, known_atoms
from geometry_core.geometry.prover.school_equations import equation_from
from geometry_core.geometry.reading.printer import write
from geometry_core.geometry.rules.basics import ALGEBRA, REFLEXIVE
from geometry_core.geometry.semantics.evaluation import Value
from geometry_core.geometry.terms.kinds import POSITION_KINDS
from geometry_core.geometry.terms.parts import lit_parts
from geometry_core.geometry.terms.statements import Atom, Equation, Fact, atoms, length, points_of
from geometry_core.protocol.deadline import Deadline
from geometry_core.protocol.hints import Option
from geometry_core.protocol.verdicts import Displayed

_MOST_OPTIONS = 14
_MOST_OF_A_RULE = 5
_MOST_TRIED = 400


def options(
    state: ProofState, givens: Sequence[int], numbers: Sequence[int], deadline: Deadline
) -> list[Option]:
    stated = state.setting.problem.givens
    picks = [atoms(stated[place].statements) for place in givens if 0 <= place < len(stated)]
    cited = sorted(state.accepted.intersection(numbers))
    picks += [[k.atom for k in state.knowledge.written if k.lines == {number}] for number in cited]
    knowledge = _only(picks, state)
    free = {line for item in state.knowledge.written if item.is_given for line in item.lines}
    suffix = state.citing(set(cited) - free)

    found: list[Option] = []
    seen = set()
    for accepted in islice(_steps(state, knowledge, len(picks), deadline), _MOST_TRIED):
        claim, rule = accepted.claim, accepted.rule
        key = knowledge.naming.key(claim)
        is_plenty = sum(option.rule == rule.slug for option in found) >= _MOST_OF_A_RULE * (
            1 + (rule is REFLEXIVE)
        )
        if key in seen or is_plenty or not _uses_all(accepted, picks) or not _is_news(claim, state):
            continue
        line = f"{write(claim)} by {rule.name}{suffix}"
        if judge(state, line)[0].status == "ok":
            seen.add(key)
            found.append(
                Option(line, Displayed(write(claim), lit_parts([claim])), rule.name, rule.slug)
            )
        if len(found) == _MOST_OPTIONS:
            break
    return found


def _only(picks: list[list[Atom]], state: ProofState) -> Knowledge:
    """The picks, each under a number of its own, and which other points are in a line or plane."""
    picked = [Known(atom, frozenset({n}), False) for n, pick in enumerate(picks) for atom in pick]
    rest = [k for k in state.knowledge.written if not any(k.atom in pick for pick in picks)]
    incidence = know(state.figure, rest, strict=True).naming.incidence
    background = [Known(Fact("collinear", tuple(sorted(line.points)))) for line in incidence.lines]
    planes = (path.points for path in incidence.stated if path.kind == "plane")
    background += [Known(Fact("coplanar", tuple(sorted(points)))) for points in planes]
    return know(state.figure, [*background, *picked], state.knowledge.strict)


def _uses_all(accepted: Accepted, picks: list[list[Atom]]) -> bool:
    used = {line for item in accepted.used for line in item.lines}
    named = set(points_of(accepted.claim, *accepted.premises))
    return all(
        number in used
        or any(
            isinstance(a, Fact) and a.kind in POSITION_KINDS and set(a.points) <= named
            for a in pick
        )
        for number, pick in enumerate(picks)
    )


def _is_news(claim: Atom, state: ProofState) -> bool:
    says_same = state.knowledge.naming.says_same
    is_written = any(says_same(claim, item.atom) for item in state.knowledge.written)
    return not is_written or any(state.is_same(claim, goal) for goal in state.unstated)


def _steps(
    state: ProofState, knowledge: Knowledge, picked: int, deadline: Deadline
) -> Iterator[Accepted]:
    allowed = state.setting.allowed
    finder = RuleMatcher(knowledge, deadline)
    try:
        goals = goals_of(state)
    except NoSolution:
        goals = []
    for goal, rule in product(goals, simplest_first(state.setting)):
        if isinstance(outcome := finder.justify(goal, [rule]), Accepted):
            yield outcome
    if ALGEBRA in allowed and 1 < picked <= MOST_COMBINED:
        for claim in _eliminants(knowledge, picked):
            if isinstance(outcome := finder.justify(claim, [ALGEBRA]), Accepted):
                yield outcome
    if not picked and knowledge.strict:
        pairs = sorted(
            combinations(state.figure.points, 2), key=lambda p: frozenset(p) in state.drawn
        )
        sides = (length(*pair) for pair in pairs)
        yield from filter(
            None, (step.by_restating(Equation(s, s), REFLEXIVE, knowledge) for s in sides)
        )
    yield from _by_rules(state, knowledge, picked, deadline)


def _by_rules(
    state: ProofState, knowledge: Knowledge, picked: int, deadline: Deadline
) -> Iterator[Accepted]:
    """Cheapest first, which puts what is drawn before what is not."""
    wanted = [state.setting.sought] if state.setting.sought else state.unstated
    task = SearchTask(state.setting.allowed, state.drawn, deadline).about(state.knowledge, *wanted)
    forms = [form for form in forms_for(task.allowed, task.kinds) if form.rule in task.allowed]
    network = Network(
        knowledge, FactEncoding(knowledge.naming), forms, task, known_atoms(knowledge)
    )
    is_known = np.isin(np.arange(len(network.keys)), [TRUE, *network.known])
    ready: Value = is_known[network.premises].all(0)
    needs_nothing = (network.premises == TRUE).all(0)
    if not picked:
        ready &= needs_nothing
    order = np.lexsort([network.costs, needs_nothing])
    for inference in order[ready[order]].tolist():
        deadline.check()
        instance = network.instance(inference)
        if isinstance(outcome := step.by_rule(instance.conclusion, instance, knowledge), Accepted):
            yield outcome


def _eliminants(knowledge: Knowledge, picked: int) -> Iterator[Equation]:
    """One equation from each pick, combined so that what they share drops out."""
    groups = [
        [knowledge.naming.polynomial(e) for e, item in knowledge.equations if item.lines == {n}]
        for n in range(picked)
    ]
    results = (
        r for chosen in islice(product(*groups), 200) for r in _eliminated(list(chosen), knowledge)
    )
    for polynomial in sorted(islice(results, 200), key=len):
        if len(polynomial) <= 5 and all(u.kind != "directed" for u in unknowns(polynomial)):
            yield equation_from(polynomial)


def _eliminated(rows: list[Polynomial], knowledge: Knowledge) -> Iterator[Polynomial]:
    if len(rows) == 1:
        yield from filter(unknowns, rows)
    for _, place, unknown in sorted(pivots(rows, knowledge.positive))[:4] if rows[1:] else ():
        others = rows[:place] + rows[place + 1 :]
        if any(unknown in unknowns(other) for other in others):
            reduced = [substituted(other, rows[place], unknown) for other in others]
            if all(reduced):
                yield from _eliminated(
                    [simplified(r, knowledge.positive) for r in reduced], knowledge
                )
