"""The figure as the page shows it: strokes, marks, a description, and a program for dragging."""

from collections.abc import Callable, Iterable, Sequence
from itertools import combinations

from geometry_core.geometry.deduction.counterexamples import coordinates
from geometry_core.geometry.deduction.marks import marks_for
from geometry_core.geometry.deduction.setting import Drawn
from geometry_core.geometry.kernel.knowledge import Knowledge
from geometry_core.geometry.layout.drag_program import record
from geometry_core.geometry.layout.solid import Solid
from geometry_core.geometry.semantics.evaluation import Places, Value
from geometry_core.geometry.semantics.figure import Figure
from geometry_core.geometry.semantics.plane_meaning import circumcentre
from geometry_core.geometry.terms.kinds import pick
from geometry_core.geometry.terms.parts import circles
from geometry_core.geometry.terms.statements import (
    Fact,
    Points,
    Statement,
    atoms,
    points_of,
    quantities,
)
from geometry_core.protocol.drawings import Body, Drawing, Program
from geometry_core.protocol.phrasing import listed
from geometry_core.protocol.verdicts import Part

_SPOKED = ("incentre", "excentre", "orthocentre", "centroid")  # joined to the triangle's corners
_REGIONS = (
    ("bottom left", "bottom", "bottom right"),
    ("left", "middle", "right"),
    ("top left", "top", "top right"),
)


def draw(
    start: Knowledge,
    start_drawn: Drawn,
    knowledge: Knowledge,
    drawn: Drawn,
    goal: Sequence[Statement] = (),
    curves: Sequence[Callable[[Value, Places], Value]] = (),
) -> Drawing:
    """`start` is what the problem itself gives; the rest was added by the student."""
    figure = knowledge.figure
    own = strokes_of(start, start_drawn)
    true = (atom for atom in atoms(goal) if not figure.is_solid and start.figure.holds(atom))
    for circle in (circle for atom in true for circle in circles(atom)):
        own += [] if _repeats(circle, own, start) else [circle]
    added = [part for part in strokes_of(knowledge, drawn) if not _repeats(part, own, knowledge)]
    spots = coordinates(figure)
    recording = record(figure, {frozenset(p[1:]) for p in own + added if p[0] == "segment"}, curves)
    return Drawing(
        points={name: spots[name] for name in figure.points},
        letters={name: spot[0] for name, spot in spots.items() if name not in figure.index},
        strokes=tuple(own),
        added_strokes=tuple(added),
        added_points=figure.points[len(start.figure.points) :],
        marks=tuple(marks_for(knowledge)),
        description=_description(figure, own + added),
        program=Program(**vars(recording)),
        body=_body(figure, knowledge, goal, own + added) if isinstance(figure, Solid) else None,
    )


def _body(
    figure: Solid, knowledge: Knowledge, goal: Sequence[Statement], strokes: list[Part]
) -> Body:
    said = [*(item.atom for item in knowledge.written), *goal]
    corners = points_of(*(s for s in said if isinstance(s, Fact) and s.kind == "solid"))
    named = (q.points for s in said for q in quantities(s) if q.kind == "volume")
    pieces = {frozenset(points): points for points in named if set(points) != set(corners)}
    hidden = (part for part in strokes if figure.hides(corners, part[1:]))
    return Body(corners, tuple(pieces.values()), tuple(hidden))


def strokes_of(knowledge: Knowledge, drawn: Drawn) -> list[Part]:
    """Each line once, from end to end of what is drawn of it, then each circle once."""
    figure, naming = knowledge.figure, knowledge.naming
    lines: dict[Points, set[str]] = {}
    facts = (item.atom for item in knowledge.written if isinstance(item.atom, Fact))
    spokes = {
        frozenset(pair) for f in facts if f.kind in _SPOKED for pair in pick(f.points, "01 02 03")
    }
    for pair in sorted(map(sorted, drawn | spokes)):
        if len(pair) == 2 and figure.apart(*pair):
            lines.setdefault(naming.line(*pair), set()).update(pair)
    found: list[Part] = [("segment", *_ends(figure, points)) for points in lines.values()]
    for item in () if figure.is_solid else knowledge.written:
        found += [c for c in circles(item.atom) if not _repeats(c, found, knowledge)]
    return found


def _ends(figure: Figure, points: Iterable[str]) -> Points:
    spots = figure.coordinates[0]
    pairs = combinations(sorted(points), 2)
    return max(pairs, key=lambda p: abs(spots[figure.index[p[0]]] - spots[figure.index[p[1]]]))


def _repeats(part: Part, parts: list[Part], knowledge: Knowledge) -> bool:
    if part[0] == "segment":
        return part in parts
    figure = knowledge.figure
    centre, radius = _circle(part, figure)
    others = (_circle(other, figure) for other in parts if other[0] != "segment")
    return any(abs(centre - c) + abs(radius - r) < 1e-9 * radius for c, r in others)


def _circle(part: Part, figure: Figure) -> tuple[complex, float]:
    spots = [figure.places[name][0] for name in part[1:]]
    centre = spots[0] if part[0] == "circle" else circumcentre(*spots)
    return centre, abs(spots[1] - centre)


def _description(figure: Figure, strokes: list[Part]) -> str:
    spots = figure.coordinates[0, : len(figure.points)]
    middle = complex(spots.real.max() + spots.real.min(), spots.imag.max() + spots.imag.min()) / 2
    width, height = (max(float(v.max() - v.min()), 1e-9) for v in (spots.real, spots.imag))

    def region(spot: complex) -> str:
        across, up = (spot - middle).real / width, (spot - middle).imag / height
        return _REGIONS[(up > -0.2) + 0 + (up > 0.2)][(across > -0.2) + 0 + (across > 0.2)]

    where = listed(f"{n} ({region(complex(z))})" for n, z in zip(figure.points, spots, strict=True))
    text = f"A figure{' in space' * figure.is_solid} with the points {where}."
    if lines := ["".join(part[1:]) for part in strokes if part[0] == "segment"]:
        text += f" Straight lines: {listed(lines)}."
    for kind, *points in strokes:
        if kind == "circle":
            text += f" A circle with centre {points[0]} passes through {points[1]}."
        elif kind == "circle3":
            text += f" A circle passes through {listed(points)}."
    return text
