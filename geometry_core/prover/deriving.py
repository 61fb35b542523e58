"""Proves goals within one figure.

Showing points to be in line renames angles, so the closure is made again after each round of
such discoveries. Only those that the goal needs are written.
"""

from collections.abc import Sequence
from functools import partial

from geometry_core.kernel.knowledge import Knowledge, Known, pare
from geometry_core.language.statements import Atom, Fact
from geometry_core.prover.closure import Closure
from geometry_core.prover.explaining import Explainer, Move
from geometry_core.prover.network import Task

_MOST_ROUNDS = 6


def _assuming(knowledge: Knowledge, facts: Sequence[Atom]) -> Knowledge:
    return knowledge.extended([Known(fact) for fact in facts]) if facts else knowledge


def _targets(goals: Sequence[Atom]) -> list[Atom]:
    """Longer lists of points on a line or a circle, as the shortest facts that make them up."""
    found: list[Atom] = []
    for goal in goals:
        match goal:
            case Fact("collinear" | "concyclic" | "radii" as kind, points) if len(points) > 2:
                base = 3 if kind == "concyclic" else 2
                found += [Fact(kind, (*points[:base], x)) for x in points[base:]]
            case Fact("meet", (x, a, b, c, d)):
                found += [Fact("collinear", (a, b, x)), Fact("collinear", (c, d, x))]
            case _:
                found.append(goal)
    return found


def rounds_to(
    knowledge: Knowledge, goals: Sequence[Atom], task: Task
) -> tuple[list[list[Atom]], Closure] | None:
    """The discoveries of each round before the goals were reached, and the last closure."""
    rounds: list[list[Atom]] = []
    for _ in range(_MOST_ROUNDS):
        closure = Closure(knowledge, _targets(goals), task)
        if closure.reached:
            return rounds, closure
        fresh = []
        for fact in closure.new_incidences():
            if not knowledge.incidence.covers(fact):
                fresh.append(fact)
                knowledge = _assuming(knowledge, [fact])
        if not fresh:
            return None
        rounds.append(fresh)
    return None


def derive(knowledge: Knowledge, goals: Sequence[Atom], task: Task) -> list[Move] | None:
    if (found := rounds_to(knowledge, goals, task)) is None:
        return None
    rounds, closure = found
    stages = _needed(knowledge, goals, rounds, task)
    moves: list[Move] = []
    for stage in filter(None, stages):
        if rounds:
            closure = Closure(knowledge, _targets(stage), task)
        explainer = Explainer(closure)
        if not closure.reached:
            return None
        _explain(explainer, stage)
        moves += explainer.moves
        knowledge = explainer.knowledge
    return moves


def _needed(
    knowledge: Knowledge, goals: Sequence[Atom], rounds: list[list[Atom]], task: Task
) -> list[list[Atom]]:
    """Each round cut down to what the later ones need, and then the goals."""
    stages = [*rounds, list(goals)]

    def goes_through(place: int, facts: list[Atom]) -> bool:
        known = _assuming(knowledge, [fact for stage in (*stages[:place], facts) for fact in stage])
        for stage in filter(None, stages[place + 1 :]):
            if not Closure(known, _targets(stage), task).reached:
                return False
            known = _assuming(known, stage)
        return True

    for place in reversed(range(len(rounds))):
        kept = pare(stages[place], partial(goes_through, place))
        stages[place] = stages[place] if kept is None else kept
    return stages


def _explain(explainer: Explainer, goals: Sequence[Atom]) -> None:
    network = explainer.network
    for goal in goals:
        pieces = _targets([goal])
        for piece in pieces:
            fact = int(network.number(network.key(piece)))
            if pieces == [goal]:
                explainer.state(goal, fact)
            else:
                explainer.establish(piece, fact)
        if pieces != [goal]:
            explainer.moves.append(Move(goal, None))
