"""Adds auxiliary points to what is known."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import chain, count
from string import ascii_uppercase

from geometry_core.geometry.kernel.knowledge import Knowledge, Known
from geometry_core.geometry.layout.new_points import NoPoint, TwoPoints
from geometry_core.geometry.prover.network import SearchTask
from geometry_core.geometry.terms.parts import drawn_by
from geometry_core.geometry.terms.statements import Atom, Fact, points_of, rename
from geometry_core.protocol.limits import MAX_POINTS

Addition = tuple[str, tuple[Atom, ...]]  # a point, and the statements that define it
AuxiliaryPoints = tuple[Addition, ...]  # its names stand in for those that the points will get


def added(
    knowledge: Knowledge, task: SearchTask, recipe: AuxiliaryPoints
) -> tuple[Knowledge, SearchTask, list[Addition]]:
    """A point that cannot be made is left out, and so is one that the student has made already."""
    names: dict[str, str] = {}
    points: list[Addition] = []
    drawn = set(task.drawn)
    for stand_in, pattern in recipe:
        figure = knowledge.figure
        names[stand_in] = name = fresh_name(figure.points, stand_in, pattern)
        definition = tuple(rename(atom, names) for atom in pattern)
        if (
            not set(points_of(*definition)) <= {name, *figure.points}
            or len(figure.points) >= MAX_POINTS
        ):
            names[stand_in] = ""
            continue
        try:
            figure = figure.with_point(name, definition)
        except (NoPoint, TwoPoints):
            names[stand_in] = ""
            continue
        twins = (old for old in figure.points[:-1] if not figure.apart(old, name))
        if twin := next((old for old in twins if _fits(knowledge, definition, name, old)), None):
            names[stand_in] = twin
            continue
        knowledge = knowledge.extended([Known(atom) for atom in definition], figure)
        drawn |= drawn_by(definition)
        points.append((name, definition))
    return knowledge, replace(task, drawn=frozenset(drawn)), points


def _fits(knowledge: Knowledge, definition: Sequence[Atom], name: str, old: str) -> bool:
    return knowledge.support_all(rename(atom, {name: old}) for atom in definition) is not None


def fresh_name(taken: Sequence[str], stand_in: str, definition: Sequence[Atom]) -> str:
    first = definition[0]
    usual = {"midpoint": "MN", "foot": "HK", "circumcentre": "O"}
    preferred = (
        usual.get(first.kind, "") if isinstance(first, Fact) and first.points[0] == stand_in else ""
    )
    letters = chain(preferred, "DEFGPQRSTXYZ", ascii_uppercase, (f"P{n}" for n in count(1)))
    used = {other.upper() for other in taken}
    return next(name for name in letters if name not in used)
