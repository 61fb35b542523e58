"""The words by which a hint names a locus, such as "the parallel to AB through C"."""

from geometry_core.geometry.construction.hints.named_loci import recognise_locus
from geometry_core.geometry.construction.hints.student_names import StudentNames
from geometry_core.geometry.layout.guides import (
    AngleStep,
    ArcGuide,
    BisectorGuide,
    CircleGuide,
    ConstraintGuide,
    Guide,
    LineGuide,
    ScaledGuide,
    TranslatedGuide,
)
from geometry_core.geometry.reading.printer import write
from geometry_core.protocol.phrasing import listed

_HOMOTHETY_BY_FACTOR = {0.5: "halved towards", 2.0: "doubled away from", -1.0: "reflected in"}


def describe_locus(guide: Guide, names: StudentNames) -> str:
    """A noun phrase for the locus. It is empty for a kind that cannot be constructed."""
    match guide:
        case LineGuide():
            return _describe_line(guide, names)
        case CircleGuide(centre, radius):
            radius_text = write(names.expression(radius))
            return f"the circle with centre {names.point(centre)} and radius {radius_text}"
        case BisectorGuide(ends):
            return f"the perpendicular bisector of {''.join(names.points(ends))}"
        case ArcGuide(ends, turns):
            chord = "".join(names.points(ends))
            angles = _angle_texts(turns, names)
            if angles == ["90°"]:
                return f"the circle with diameter {chord}"
            return f"a circle from which {chord} is seen at {listed(angles)}"
        case ScaledGuide(point, original, centre, factor):
            if text := describe_locus(original, names):
                homothety = f"{_HOMOTHETY_BY_FACTOR[factor]} {names.point(centre)}"
                return f"the locus of {point} ({text}) {homothety}"
        case TranslatedGuide(point, original, _, distance):
            if text := describe_locus(original, names):
                distance_text = write(names.expression(distance))
                return f"the locus of {point} ({text}) shifted by {distance_text}"
        case ConstraintGuide():
            if locus := recognise_locus(guide, names):
                return locus.description
    return ""


def _describe_line(guide: LineGuide, names: StudentNames) -> str:
    start = names.point(guide.through)
    base = "".join(names.points(guide.base))
    angles = _angle_texts(guide.turns, names)
    if not angles and guide.through in guide.base:
        return f"the line {base}"
    if not angles:
        return f"the parallel to {base} through {start}"
    if angles == ["90°"]:
        return f"the perpendicular to {base} through {start}"
    if len(angles) == 1:
        return f"a line through {start} that makes {angles[0]} with {base}"
    return f"a line through {start} whose direction comes from {base} by turns of {listed(angles)}"


def _angle_texts(turns: tuple[AngleStep, ...], names: StudentNames) -> list[str]:
    return [write(names.expression(turn.size)) for turn in turns]
