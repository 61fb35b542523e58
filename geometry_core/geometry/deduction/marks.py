"""Known facts as ticks, arcs, arrows, small squares and labels on the figure."""

from collections.abc import Callable, Hashable, Iterable
from typing import TypeVar

from geometry_core.expressions.tree import Num
from geometry_core.geometry.kernel.knowledge import Knowledge
from geometry_core.geometry.reading.printer import write
from geometry_core.geometry.semantics.figure import Figure
from geometry_core.geometry.terms.kinds import pick
from geometry_core.geometry.terms.parts import is_shape
from geometry_core.geometry.terms.statements import (
    Atom,
    Equation,
    Fact,
    Points,
    Quantity,
    angle,
    length,
    points_of,
)
from geometry_core.protocol.drawings import Mark
from geometry_core.protocol.verdicts import Part

T = TypeVar("T")
_MOST_REPEATS = 4
_LONGEST_LABEL = 14


def marks_for(knowledge: Knowledge) -> list[Mark]:
    naming = knowledge.naming
    equal: list[list[Quantity]] = []
    parallel: list[list[Points]] = []
    values: dict[Hashable, Mark] = {}
    for atom in _markable(knowledge):
        match atom:
            case Fact("parallel", points):
                parallel.append([points[:2], points[2:]])
            case Fact("perpendicular", points) if corner := _right_angle(knowledge, points):
                values.setdefault(_arms(knowledge, corner), Mark("right", ("angle", *corner)))
            case Equation(Quantity("length" | "angle") as a, Quantity("length" | "angle") as b):
                equal += [[a, b]] * (naming.unknown(a) != naming.unknown(b))
            case Equation(Quantity("angle", corner) as quantity, Num()) if _is_right(
                knowledge, quantity
            ):
                values.setdefault(_arms(knowledge, corner), Mark("right", ("angle", *corner)))
            case Equation(Quantity("length" | "angle") as quantity, value) if not points_of(value):
                text = write(value)
                text += "°" * (quantity.kind == "angle" and text[-1].isdigit() and "°" not in text)
                if len(text) <= _LONGEST_LABEL:
                    values[naming.unknown(quantity)] = Mark("label", _part(quantity), text=text)
    found = [
        *values.values(),
        *_equalities(knowledge, equal, values),
        *_arrows(knowledge, parallel),
    ]
    return [mark for mark in found if mark.count <= _MOST_REPEATS]


def _part(quantity: Quantity) -> Part:
    return ("segment" if quantity.kind == "length" else "angle", *quantity.points)


def _arms(knowledge: Knowledge, corner: Points) -> Hashable:
    return frozenset(knowledge.naming.line(corner[1], end) for end in corner[::2])


def _is_right(knowledge: Knowledge, quantity: Quantity) -> bool:
    return quantity.kind == "angle" and abs(knowledge.figure.value(quantity) - 90) < 1e-9


def _equalities(
    knowledge: Knowledge, equal: list[list[Quantity]], values: dict[Hashable, Mark]
) -> Iterable[Mark]:
    """What already shows its value needs no ticks or arcs."""
    counts = {"length": 0, "angle": 0}
    for group in _classes(equal, knowledge.naming.unknown):
        is_labelled = all(knowledge.naming.unknown(quantity) in values for quantity in group)
        if not is_labelled and not (values and _is_right(knowledge, group[0])):
            kind = group[0].kind
            counts[kind] += 1
            yield from (
                Mark("ticks" if kind == "length" else "arcs", _part(q), counts[kind]) for q in group
            )


def _arrows(knowledge: Knowledge, parallel: list[list[Points]]) -> Iterable[Mark]:
    for count, group in enumerate(_classes(parallel, lambda pair: knowledge.naming.line(*pair)), 1):
        for pair in group:
            yield Mark("arrows", ("segment", *_along(knowledge.figure, pair, group[0])), count)


def _markable(knowledge: Knowledge) -> Iterable[Atom]:
    """What is written, with the few meanings that a textbook would mark. Faces are left bare."""
    for item in knowledge.written:
        atom = item.atom
        if isinstance(atom, Equation):
            yield (
                atom
                if isinstance(atom.left, Quantity) and atom.left.kind != "letter"
                else (Equation(atom.right, atom.left))
            )
        elif isinstance(atom, Fact) and not (knowledge.figure.is_solid and is_shape(atom)):
            kind, points = atom
            if kind == "midpoint":
                yield Equation(*(length(*pair) for pair in pick(points, "10 02")))
            elif kind == "bisects":
                yield Equation(*(angle(*corner) for corner in pick(points, "120 023")))
            elif kind not in ("incentre", "centroid", "orthocentre"):
                meant = [meaning for meaning, _ in knowledge.meanings(atom)]
                is_boxy = kind in ("rectangle", "square", "rhombus")
                yield atom
                yield from (
                    m
                    for m in meant
                    if not (is_boxy and isinstance(m, Fact) and m.kind == "parallel")
                )


def _right_angle(knowledge: Knowledge, points: Points) -> Points:
    """A corner at the point where two perpendicular lines are known to meet, if there is one."""
    first, second = (knowledge.naming.line(*pair) for pair in (points[:2], points[2:]))
    for vertex in set(first) & set(second):
        a, c = (
            next(p for p in pair if knowledge.figure.apart(p, vertex))
            for pair in (points[:2], points[2:])
        )
        return a, vertex, c
    return ()


def _along(figure: Figure, pair: Points, model: Points) -> Points:
    """The segment named so that it points the same way as the model."""
    a, b, c, d = (figure.coordinates[0, figure.index[name]] for name in (*pair, *model))
    return pair if ((b - a) * (d - c).conjugate()).real > 0 else pair[::-1]


def _classes(pairs: list[list[T]], key: Callable[[T], Hashable]) -> list[list[T]]:
    classes: list[dict[Hashable, T]] = []
    for pair in pairs:
        new = {key(member): member for member in pair}
        touching = [group for group in classes if group.keys() & new.keys()]
        if not touching:
            classes.append(new)
        for group in touching[1:]:
            new |= group
            classes.remove(group)
        for name, member in new.items() if touching else ():
            touching[0].setdefault(name, member)
    return [list(group.values()) for group in classes]
