"""Chooses the marks that show known facts: ticks, arcs, arrows, right-angle squares and labels.

The web app draws them: `static/js/figure/signs.js` live, and `tutor/exercises/svg.py` in print.
"""

from collections.abc import Callable, Hashable, Iterator, Sequence
from typing import TypeVar

from geometry_core.expressions.tree import Num
from geometry_core.geometry.kernel.knowledge import Knowledge
from geometry_core.geometry.reading.printer import write
from geometry_core.geometry.semantics.figure import Figure
from geometry_core.geometry.terms.parts import is_shape
from geometry_core.geometry.terms.statements import (
    Atom,
    Equation,
    Expression,
    Fact,
    Points,
    Quantity,
    angle,
    length,
    points_of,
)
from geometry_core.protocol.drawings import Mark
from geometry_core.protocol.verdicts import Part

_Member = TypeVar("_Member")

_MAX_REPEATS = 4  # more ticks, arcs or arrows than this cannot be counted at a glance
_MAX_LABEL_LENGTH = 14
_UNMARKED_CENTRES = ("incentre", "centroid", "orthocentre")
_SHAPES_WITHOUT_ARROWS = ("rectangle", "square", "rhombus")


def marks_for(knowledge: Knowledge) -> list[Mark]:
    """The marks that a textbook would put on the figure for what is given and proved."""
    unknown_of = knowledge.canonicalizer.unknown
    equal_pairs: list[tuple[Quantity, Quantity]] = []
    parallel_pairs: list[tuple[Points, Points]] = []
    # Labels are keyed by their quantity, and right angles by their two lines.
    value_marks: dict[Hashable, Mark] = {}

    def mark_right_angle(points: Points) -> None:
        a, vertex, c = points
        lines = frozenset(knowledge.canonicalizer.line(vertex, end) for end in (a, c))
        value_marks.setdefault(lines, Mark("right", ("angle", *points)))

    for atom in _markable_atoms(knowledge):
        match atom:
            case Fact("parallel", points):
                parallel_pairs.append((points[:2], points[2:]))
            case Fact("perpendicular", points):
                if corner := _angle_between(knowledge, points[:2], points[2:]):
                    mark_right_angle(corner)
            case Equation(Quantity("length" | "angle") as a, Quantity("length" | "angle") as b):
                if unknown_of(a) != unknown_of(b):
                    equal_pairs.append((a, b))
            case Equation(Quantity() as quantity, Num()) if _is_right_angle(knowledge, quantity):
                mark_right_angle(quantity.points)
            case Equation(Quantity("length" | "angle") as quantity, value) if not points_of(value):
                text = _label_text(quantity, value)
                if len(text) <= _MAX_LABEL_LENGTH:
                    value_marks[unknown_of(quantity)] = Mark("label", _part(quantity), text=text)
    marks = [
        *value_marks.values(),
        *_ticks_and_arcs(knowledge, equal_pairs, value_marks),
        *_arrows(knowledge, parallel_pairs),
    ]
    return [mark for mark in marks if mark.count <= _MAX_REPEATS]


def _markable_atoms(knowledge: Knowledge) -> Iterator[Atom]:
    """What is written, with the measured quantity on the left, and what its facts mean."""
    for known in knowledge.written:
        atom = known.atom
        if isinstance(atom, Equation):
            starts_with_measure = isinstance(atom.left, Quantity) and atom.left.kind != "letter"
            yield atom if starts_with_measure else Equation(atom.right, atom.left)
        elif isinstance(atom, Fact):
            yield from _markable_meanings(knowledge, atom)


def _markable_meanings(knowledge: Knowledge, fact: Fact) -> Iterator[Atom]:
    """Some shapes and centres are left bare, since their marks would clutter the figure."""
    is_face = knowledge.figure.is_solid and is_shape(fact)
    if is_face or fact.kind in _UNMARKED_CENTRES:
        return
    if fact.kind == "midpoint":
        middle, a, b = fact.points
        yield Equation(length(a, middle), length(middle, b))
    elif fact.kind == "bisects":
        inner, a, vertex, c = fact.points
        yield Equation(angle(a, vertex, inner), angle(inner, vertex, c))
    else:
        yield fact
        for meaning, _ in knowledge.meanings(fact):
            is_parallel = isinstance(meaning, Fact) and meaning.kind == "parallel"
            if not (is_parallel and fact.kind in _SHAPES_WITHOUT_ARROWS):
                yield meaning


def _part(quantity: Quantity) -> Part:
    return ("segment" if quantity.kind == "length" else "angle", *quantity.points)


def _label_text(quantity: Quantity, value: Expression) -> str:
    text = write(value)
    if quantity.kind == "angle" and text[-1].isdigit() and "°" not in text:
        return f"{text}°"
    return text


def _is_right_angle(knowledge: Knowledge, quantity: Quantity) -> bool:
    return quantity.kind == "angle" and abs(knowledge.figure.value(quantity) - 90) < 1e-9


def _angle_between(knowledge: Knowledge, first: Points, second: Points) -> Points | None:
    """An angle at the point where two lines are known to meet, if there is such a point."""
    line_of = knowledge.canonicalizer.line
    vertex = next(iter(set(line_of(*first)) & set(line_of(*second))), None)
    if vertex is None:
        return None
    a = next(point for point in first if knowledge.figure.apart(point, vertex))
    c = next(point for point in second if knowledge.figure.apart(point, vertex))
    return a, vertex, c


def _ticks_and_arcs(
    knowledge: Knowledge,
    equal_pairs: list[tuple[Quantity, Quantity]],
    value_marks: dict[Hashable, Mark],
) -> Iterator[Mark]:
    """Each class of equal lengths or angles gets its own count, unless its value is shown."""
    unknown_of = knowledge.canonicalizer.unknown
    counts = {"length": 0, "angle": 0}
    for members in _equivalence_classes(equal_pairs, unknown_of):
        is_labelled = all(unknown_of(quantity) in value_marks for quantity in members)
        if is_labelled or (value_marks and _is_right_angle(knowledge, members[0])):
            continue
        kind = members[0].kind
        counts[kind] += 1
        for quantity in members:
            yield Mark("ticks" if kind == "length" else "arcs", _part(quantity), counts[kind])


def _arrows(knowledge: Knowledge, parallel_pairs: list[tuple[Points, Points]]) -> Iterator[Mark]:
    classes = _equivalence_classes(parallel_pairs, lambda ends: knowledge.canonicalizer.line(*ends))
    for count, segments in enumerate(classes, 1):
        for segment in segments:
            ends = _orient_like(segments[0], segment, knowledge.figure)
            yield Mark("arrows", ("segment", *ends), count)


def _orient_like(reference: Points, segment: Points, figure: Figure) -> Points:
    """The segment's ends, in the order in which it points the same way as the reference."""
    a, b, c, d = (figure.coordinates[0, figure.index[name]] for name in (*segment, *reference))
    dot_product = ((b - a) * (d - c).conjugate()).real
    return segment if dot_product > 0 else segment[::-1]


def _equivalence_classes(
    pairs: Sequence[tuple[_Member, _Member]], key: Callable[[_Member], Hashable]
) -> list[list[_Member]]:
    """The connected components of the pairs, in order of first mention, with one member per key."""
    classes: list[dict[Hashable, _Member]] = []
    for pair in pairs:
        members = {key(member): member for member in pair}
        touched = [existing for existing in classes if existing.keys() & members.keys()]
        if not touched:
            classes.append(members)
            continue
        kept, *absorbed = touched
        for other in absorbed:
            members |= other
            classes.remove(other)
        for member_key, member in members.items():
            kept.setdefault(member_key, member)
    return [list(members.values()) for members in classes]
