"""The figure as the page shows it: strokes, marks for known facts, and a description."""

from collections.abc import Callable, Hashable, Iterable
from itertools import combinations
from typing import TypeVar

from geometry_core.figure.figure import Figure
from geometry_core.figure.recording import record
from geometry_core.kernel.knowledge import Knowledge
from geometry_core.language.kinds import pick
from geometry_core.language.parts import circles
from geometry_core.language.statements import (
    Atom,
    Equation,
    Fact,
    Points,
    Quantity,
    angle,
    length,
    quantities,
)
from geometry_core.language.writing import listed, write
from geometry_core.methods.deduction.refuting import coordinates
from geometry_core.methods.deduction.setting import Drawn
from geometry_core.methods.interface import Drawing, Mark, Part, Program

T = TypeVar("T")
_MOST_REPEATS = 4
_REGIONS = (
    ("bottom left", "bottom", "bottom right"),
    ("left", "middle", "right"),
    ("top left", "top", "top right"),
)


def draw(start: Knowledge, start_drawn: Drawn, knowledge: Knowledge, drawn: Drawn) -> Drawing:
    """`start` is what the problem itself gives; the rest was added by the student."""
    figure = knowledge.figure
    own = _strokes(start, start_drawn)
    added = [part for part in _strokes(knowledge, drawn) if not _repeats(part, own, knowledge)]
    spots = coordinates(figure)
    recording = record(figure, {frozenset(p[1:]) for p in own + added if p[0] == "segment"})
    return Drawing(
        points={name: spots[name] for name in figure.points},
        letters={name: spot[0] for name, spot in spots.items() if name not in figure.index},
        strokes=tuple(own),
        added_strokes=tuple(added),
        added_points=figure.points[len(start.figure.points) :],
        marks=tuple(_marks(knowledge)),
        description=_description(figure, own + added),
        program=Program(**vars(recording)),
    )


def _strokes(knowledge: Knowledge, drawn: Drawn) -> list[Part]:
    """Each line once, from end to end of what is drawn of it, then each circle once."""
    figure, naming = knowledge.figure, knowledge.naming
    lines: dict[Points, set[str]] = {}
    for pair in sorted(map(sorted, drawn)):
        if len(pair) == 2 and figure.apart(*pair):
            lines.setdefault(naming.line(*pair), set()).update(pair)
    found: list[Part] = [("segment", *_ends(figure, points)) for points in lines.values()]
    for item in knowledge.written:
        found += [c for c in circles(item.atom) if not _repeats(c, found, knowledge)]
    return found


def _ends(figure: Figure, points: Iterable[str]) -> Points:
    spots = figure.coordinates[0]
    pairs = combinations(sorted(points), 2)
    return max(pairs, key=lambda p: abs(spots[figure.index[p[0]]] - spots[figure.index[p[1]]]))


def _repeats(part: Part, parts: list[Part], knowledge: Knowledge) -> bool:
    if part[0] == "segment":
        return part in parts
    on_it = {
        "circle": lambda c, x: Fact("radii", (*c, x)),
        "circle3": lambda c, x: Fact("concyclic", (*c, x)),
    }
    for kind, *points in parts:
        if kind == "circle" and part[0] == "circle":
            if points[0] == part[1] and knowledge.figure.holds(on_it[kind](points, part[2])):
                return True
        elif kind != "segment" and part[0] == "circle3":
            if all(
                x in points[kind == "circle" :] or knowledge.figure.holds(on_it[kind](points, x))
                for x in part[1:]
            ):
                return True
    return False


def _marks(knowledge: Knowledge) -> list[Mark]:
    naming = knowledge.naming
    equal: list[list[Quantity]] = []
    parallel: list[list[Points]] = []
    marks: dict[Hashable, Mark] = {}
    for atom in _markable(knowledge):
        match atom:
            case Fact("parallel", points):
                parallel.append([points[:2], points[2:]])
            case Fact("perpendicular", points):
                if corner := _right_angle(knowledge, points):
                    lines = frozenset(naming.line(corner[1], end) for end in corner[::2])
                    marks.setdefault(lines, Mark("right", ("angle", *corner)))
            case Equation(Quantity("length" | "angle") as a, Quantity("length" | "angle") as b):
                equal += [[a, b]] * (naming.unknown(a) != naming.unknown(b))
            case Equation(Quantity("length" | "angle" as kind, points) as quantity, value):
                if any(q.kind != "letter" for q in quantities(value)):
                    continue
                text, part = write(value), ("segment" if kind == "length" else "angle", *points)
                if (
                    kind == "angle"
                    and abs(knowledge.figure.value(quantity) - 90) < 1e-9
                    and not any(quantities(value))
                ):
                    lines = frozenset(naming.line(points[1], end) for end in points[::2])
                    marks.setdefault(lines, Mark("right", part))
                elif len(text) <= 14:
                    text += "°" * (kind == "angle" and text[-1].isdigit() and "°" not in text)
                    marks[naming.unknown(quantity)] = Mark("label", part, text=text)
    found = list(marks.values())
    counts = {"ticks": 0, "arcs": 0, "arrows": 0}
    for group in _classes(equal, naming.unknown):
        kind = "ticks" if group[0].kind == "length" else "arcs"
        is_right = kind == "arcs" and abs(knowledge.figure.value(group[0]) - 90) < 1e-9
        if all(naming.unknown(q) in marks for q in group) or (is_right and marks):
            continue
        counts[kind] += 1
        name = "segment" if kind == "ticks" else "angle"
        found += [Mark(kind, (name, *q.points), counts[kind]) for q in group]
    for count, group in enumerate(_classes(parallel, lambda pair: naming.line(*pair)), 1):
        found += [
            Mark("arrows", ("segment", *_along(knowledge.figure, p, group[0])), count)
            for p in group
        ]
    return [mark for mark in found if mark.count <= _MOST_REPEATS]


def _markable(knowledge: Knowledge) -> Iterable[Atom]:
    """What is written, with the few meanings that a textbook would mark."""
    for item in knowledge.written:
        atom = item.atom
        if isinstance(atom, Equation):
            yield (
                atom
                if isinstance(atom.left, Quantity) and atom.left.kind != "letter"
                else (Equation(atom.right, atom.left))
            )
        elif isinstance(atom, Fact):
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


def _description(figure: Figure, strokes: list[Part]) -> str:
    spots = figure.coordinates[0, : len(figure.points)]
    middle = complex(spots.real.max() + spots.real.min(), spots.imag.max() + spots.imag.min()) / 2
    width, height = (max(float(v.max() - v.min()), 1e-9) for v in (spots.real, spots.imag))

    def region(spot: complex) -> str:
        across, up = (spot - middle).real / width, (spot - middle).imag / height
        return _REGIONS[(up > -0.2) + 0 + (up > 0.2)][(across > -0.2) + 0 + (across > 0.2)]

    where = listed(f"{n} ({region(complex(z))})" for n, z in zip(figure.points, spots, strict=True))
    text = f"A figure with the points {where}."
    if lines := ["".join(part[1:]) for part in strokes if part[0] == "segment"]:
        text += f" Straight lines: {listed(lines)}."
    for kind, *points in strokes:
        if kind == "circle":
            text += f" A circle with centre {points[0]} passes through {points[1]}."
        elif kind == "circle3":
            text += f" A circle passes through {listed(points)}."
    return text
