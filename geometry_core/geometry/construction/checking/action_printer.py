"""Writes a drawn curve or a marked point as a line that would make it again."""

import numpy as np

from geometry_core.geometry.construction.curves import Curve
from geometry_core.geometry.construction.state import MarkedPoint
from geometry_core.geometry.reading.printer import write, write_path, write_selector
from geometry_core.geometry.terms.kinds import is_position, is_preference
from geometry_core.geometry.terms.statements import Atom, Fact, Inequality, points_of

_SIGNIFICANT_DIGITS = 4  # of coordinates, relative to the size of the figure


def write_curve(curve: Curve) -> str:
    return f"Draw {curve.name}, {curve.description}" if curve.name else f"Draw {curve.description}"


def write_marked_point(point: MarkedPoint, position: complex, figure_size: float) -> str:
    """For example, "Let C be the point where c1 meets c2, other than B"."""
    name = point.name
    selectors = [text for atom in point.definition if (text := _selector_text(name, atom))]
    if point.is_by_eye:
        return _write_point_by_eye(point, selectors, position, figure_size)
    if not point.curves:
        _, *ends = points_of(point.definition[0])
        return f"Let {name} be the midpoint of {''.join(ends)}"
    incidences = [atom for atom in point.definition if not _selector_text(name, atom)]
    first, second = (
        write_path(name, atom) if _is_segment_or_ray(atom) else curve.label
        for atom, curve in zip(incidences, point.curves, strict=True)
    )
    return ", ".join([f"Let {name} be the point where {first} meets {second}", *selectors])


def _write_point_by_eye(
    point: MarkedPoint, selectors: list[str], position: complex, figure_size: float
) -> str:
    opening = f"Let {point.name} be a point"
    if segments := list(filter(_is_segment_or_ray, point.definition)):
        path = write_path(point.name, segments[0])
    else:
        path = "".join(curve.label for curve in point.curves)
    if path:
        opening += f" on {path}"
    # The coordinates already tell it from every other point.
    selectors = [text for text in selectors if not text.startswith("other than")]
    decimals = max(0, _SIGNIFICANT_DIGITS - 1 - int(np.log10(figure_size)))
    near = f"near ({position.real:.{decimals}f}, {position.imag:.{decimals}f})"
    return ", ".join([opening, *selectors, near])


def _is_segment_or_ray(atom: Atom) -> bool:
    return isinstance(atom, Fact) and atom.kind in ("between", "on_ray")


def _selector_text(point: str, atom: Atom) -> str:
    """Words such as "nearer to A" for an atom that only chooses a position, and else none."""
    if not (is_position(atom) or is_preference(atom) or isinstance(atom, Inequality)):
        return ""
    return write_selector(point, atom) or write(atom).removeprefix(f"{point} is ")
