"""Adds auxiliary points to a figure, and their definitions to what is known."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import chain, count
from string import ascii_uppercase
from typing import NamedTuple

from geometry_core.geometry.kernel.knowledge import Knowledge, Known
from geometry_core.geometry.layout.extension import add_point
from geometry_core.geometry.layout.new_points import NoPoint, TwoPoints
from geometry_core.geometry.prover.plans import AuxiliaryPoint, AuxiliaryPoints
from geometry_core.geometry.prover.search_task import SearchTask
from geometry_core.geometry.semantics.figure import Figure
from geometry_core.geometry.terms.parts import drawn_by
from geometry_core.geometry.terms.statements import Atom, Fact, points_of, rename
from geometry_core.protocol.limits import MAX_POINTS

NEW = "?"  # stands for the new point in a candidate's definition
_NOT_MADE = ""  # no point has this name, so any point that is defined by it fails too
_USUAL_NAMES = {"midpoint": "MN", "foot": "HK", "circumcentre": "O"}
_OTHER_NAMES = "DEFGPQRSTXYZ"


class ExtendedProblem(NamedTuple):
    knowledge: Knowledge
    task: SearchTask  # with the segments of the new points drawn
    points: AuxiliaryPoints  # those that were added, under their real names


def add_points(knowledge: Knowledge, task: SearchTask, points: AuxiliaryPoints) -> ExtendedProblem:
    """Give each point a name in place of its placeholder, and add it.

    A point that cannot be constructed is left out. So is one whose definition an existing point is
    known to meet, and that point takes its place in the later definitions.
    """
    names: dict[str, str] = {}  # for each placeholder
    added: list[AuxiliaryPoint] = []
    drawn = set(task.drawn)
    for placeholder, template in points:
        name = fresh_name(knowledge.figure.points, placeholder, template)
        names[placeholder] = name
        definition = tuple(rename(atom, names) for atom in template)
        figure = _construct(knowledge.figure, name, definition)
        if figure is None:
            names[placeholder] = _NOT_MADE
        elif existing := _existing_point(knowledge, figure, name, definition):
            names[placeholder] = existing
        else:
            knowledge = knowledge.extended([Known(atom) for atom in definition], figure)
            drawn |= drawn_by(definition)
            added.append((name, definition))
    return ExtendedProblem(knowledge, replace(task, drawn=frozenset(drawn)), tuple(added))


def _construct(figure: Figure, name: str, definition: tuple[Atom, ...]) -> Figure | None:
    if len(figure.points) >= MAX_POINTS or set(points_of(*definition)) - {name, *figure.points}:
        return None
    try:
        return add_point(figure, name, definition)
    except (NoPoint, TwoPoints):
        return None


def _existing_point(
    knowledge: Knowledge, extended: Figure, name: str, definition: Sequence[Atom]
) -> str | None:
    """An old point at the new one's position that is known to meet its definition."""
    for old in knowledge.figure.points:
        if not extended.apart(old, name):
            claims = (rename(atom, {name: old}) for atom in definition)
            if knowledge.support_all(claims) is not None:
                return old
    return None


def fresh_name(taken: Sequence[str], placeholder: str, definition: Sequence[Atom]) -> str:
    """An unused name for the point, and a usual one where possible, such as M for a midpoint."""
    first = definition[0]
    usual = ""
    if isinstance(first, Fact) and first.points[0] == placeholder:
        usual = _USUAL_NAMES.get(first.kind, "")
    names = chain(usual, _OTHER_NAMES, ascii_uppercase, (f"P{number}" for number in count(1)))
    used = {name.upper() for name in taken}
    return next(name for name in names if name not in used)
