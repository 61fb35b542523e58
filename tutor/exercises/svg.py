"""Still figures as SVG, for thumbnails and the rule book. The stylesheet colours them."""

import cmath
import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from html import escape
from itertools import pairwise

import numpy as np
from django.utils.safestring import SafeString, mark_safe

from geometry_core.tutoring import Drawing

# Points of the plane are complex numbers throughout.
Points = dict[str, complex]
Path = list[complex]

# Width and height, in pixels.
THUMBNAIL_FRAME = 180 + 120j
LABELLED_FRAME = 260 + 190j
# The outline of each mark on a segment that runs along the real axis.
SHAPES: dict[str, Path] = {"ticks": [5j, -5j], "arrows": [-3 + 4j, 3, -3 - 4j]}


@dataclass
class Canvas:
    """A figure scaled to its frame, and the ink on it so far, which labels keep away from."""

    points: Points
    elements: list[str] = field(default_factory=list)
    ink: list[complex] = field(default_factory=list)

    def line(self, path: Path, style: str) -> None:
        corners = " ".join(f"{z.real:.1f},{z.imag:.1f}" for z in path)
        self.elements.append(f'<polyline class="{style}" points="{corners}"/>')
        for start, end in pairwise(path):
            pieces = int(abs(end - start) / 3) + 1
            self.ink += [start + (end - start) * step / pieces for step in range(pieces + 1)]

    def circle(self, centre: complex, radius: float, style: str) -> None:
        self.elements.append(
            f'<circle class="{style}" cx="{centre.real:.1f}" cy="{centre.imag:.1f}" '
            f'r="{radius:.1f}"/>'
        )
        self.ink += [centre + cmath.rect(radius, turn / 24) for turn in range(151)]

    def text(self, words: str, places: Sequence[complex], style: str) -> None:
        """Write at the first place that is clear of ink, or else at the clearest."""
        spread = [7 * (index - (len(words) - 1) / 2) for index in range(len(words))]
        ink = np.array(self.ink, complex)
        near = ink[abs(ink - places[0]) < 70]
        gaps = abs(np.subtract.outer(np.add.outer(np.array(places), spread), near))
        place = places[gaps.min(axis=(1, 2), initial=10).argmax()]
        self.elements.append(
            f'<text class="{style}" x="{place.real:.1f}" y="{place.imag:.1f}">'
            f"{escape(words)}</text>"
        )
        self.ink += [place + shift + edge for shift in spread for edge in (4, -4, 5j, -5j)]


def thumbnail(drawing: Drawing) -> SafeString:
    """A small figure, without names or values."""
    canvas = _fitted_canvas(drawing, THUMBNAIL_FRAME, margin=9)
    _draw_marks(canvas, drawing, small=True)
    for point in canvas.points.values():
        canvas.circle(point, 1.7, "dot")
    return _svg_element(canvas, THUMBNAIL_FRAME, 'aria-hidden="true"')


def labelled(drawing: Drawing) -> SafeString:
    """The figure with the names of its points and its known values, or nothing if there is none."""
    if not drawing.points:
        return mark_safe("")
    canvas = _fitted_canvas(drawing, LABELLED_FRAME, margin=28)
    _draw_marks(canvas, drawing, small=False)
    for point in canvas.points.values():
        canvas.circle(point, 2.2, "dot")
    for name, point in canvas.points.items():
        outwards = _unit(point - LABELLED_FRAME / 2)
        turns = sorted(range(-11, 13), key=abs)
        around = [outwards * cmath.rect(1, turn * math.tau / 24) for turn in turns]
        canvas.text(
            name,
            [point + distance * direction for distance in (13, 17) for direction in around],
            "name",
        )
    for mark in drawing.marks:
        if mark.kind == "label":
            canvas.text(
                mark.text, _label_places([canvas.points[name] for name in mark.part[1:]]), "value"
            )
    return _svg_element(
        canvas, LABELLED_FRAME, f'role="img" aria-label="{escape(drawing.description)}"'
    )


def _svg_element(canvas: Canvas, frame: complex, attributes: str) -> SafeString:
    return mark_safe(
        f'<svg class="still" viewBox="0 0 {frame.real:g} {frame.imag:g}" {attributes}>'
        f"{''.join(canvas.elements)}</svg>"
    )


def _fitted_canvas(drawing: Drawing, frame: complex, margin: float) -> Canvas:
    """Fit the points and circles into the frame, and draw the strokes."""
    points = {name: complex(x, -y) for name, (x, y) in drawing.points.items()}
    strokes = (*drawing.strokes, *drawing.added_strokes)
    extent = list(points.values()) or [0j]
    for kind, *names in strokes:
        if circle := _circle(kind, [points[name] for name in names]):
            extent += [circle[0] + circle[1] * corner for corner in (1 + 1j, -1 - 1j)]
    low = complex(min(z.real for z in extent), min(z.imag for z in extent))
    size = complex(max(z.real for z in extent), max(z.imag for z in extent)) - low
    shrink = max(size.real / (frame.real - 2 * margin), size.imag / (frame.imag - 2 * margin)) or 1
    canvas = Canvas({name: (z - low - size / 2) / shrink + frame / 2 for name, z in points.items()})
    for kind, *names in strokes:
        corners = [canvas.points[name] for name in names]
        if circle := _circle(kind, corners):
            canvas.circle(*circle, "stroke")
        else:
            is_hidden = drawing.body and (kind, *names) in drawing.body.hidden
            path = corners + corners[:1] if kind == "polygon" else corners
            canvas.line(path, "hidden" if is_hidden else "stroke")
    return canvas


def _circle(kind: str, points: Path) -> tuple[complex, float] | None:
    """The centre and radius of a stroke, if it is a circle. See `Part` in the core."""
    if kind == "circle":
        return points[0], abs(points[1] - points[0])
    if kind == "circle3":
        a, b, c = points
        u, v = b - a, c - a
        if cross := (u.conjugate() * v).imag:
            offset = 1j * (u * abs(v) ** 2 - v * abs(u) ** 2) / (2 * cross)
            return a + offset, abs(offset)
    return None


def _draw_marks(canvas: Canvas, drawing: Drawing, small: bool) -> None:
    """Ticks, arrows, arcs and right-angle marks. A small figure omits those that need room."""
    scale = 0.7 if small else 1
    ticked = {frozenset(mark.part) for mark in drawing.marks if mark.kind == "ticks"}
    rings: Counter[str] = Counter()  # arcs at one vertex take turns between two radii
    for mark in drawing.marks:
        corners = [canvas.points[name] for name in mark.part[1:]]
        if mark.kind == "right":
            a, vertex, b = corners
            u, v = _unit(a - vertex), _unit(b - vertex)
            canvas.line([vertex + 9 * scale * direction for direction in (u, u + v, v)], "sign")
        elif mark.part[0] == "angle" and not (small and mark.kind == "label"):
            for ring in range(mark.count):
                extra_radius = 5 * (rings[mark.part[2]] % 2) + 3.2 * ring
                canvas.line(
                    _arc(corners, extra_radius, scale), "sign" if mark.kind == "arcs" else "gauge"
                )
            rings[mark.part[2]] += 1
        elif mark.kind in SHAPES:
            start, end = corners
            crowded = mark.kind == "arrows" and frozenset(mark.part) in ticked
            middle, direction = (
                start + (end - start) * (0.28 if crowded else 0.5),
                _unit(end - start),
            )
            if mark.kind == "ticks" and _is_divided(canvas, start, end):
                if small:
                    continue
                middle = _brace(canvas, start, end)
            for index in range(mark.count):
                shift = 4.5 * (index - (mark.count - 1) / 2)
                canvas.line(
                    [middle + scale * direction * (shift + z) for z in SHAPES[mark.kind]], "sign"
                )


def _arc(corners: Path, extra_radius: float, scale: float) -> Path:
    """The arc that marks an angle. A narrow angle gets a larger radius."""
    a, vertex, b = corners
    first = _unit(a - vertex)
    sweep = cmath.phase(_unit(b - vertex) / first)
    radius = scale * (min(12 + 4 / max(abs(sweep), 0.1), 24) + extra_radius)
    return [vertex + first * cmath.rect(radius, sweep * step / 10) for step in range(11)]


def _is_divided(canvas: Canvas, start: complex, end: complex) -> bool:
    """Whether a point lies in between, so that a tick would seem to belong to one piece."""
    shares = ((point - start) / ((end - start) or 1) for point in canvas.points.values())
    return any(abs(share.imag) < 1e-6 and 0.01 < share.real < 0.99 for share in shares)


def _brace(canvas: Canvas, start: complex, end: complex) -> complex:
    """Span the segment with a bow on its emptier side, and return the bow's middle."""
    middle, rise = (start + end) / 2, 22j * _unit(end - start)
    if sum(((z - middle) / rise).real for z in canvas.ink) > 0:
        rise = -rise
    bow = [start + (end - start) * t / 20 + rise * math.sin(math.pi * t / 20) for t in range(21)]
    canvas.line(bow, "brace")
    return middle + rise


def _label_places(corners: Path) -> Path:
    """Places for the value of an angle or a segment, best first."""
    if len(corners) == 3:
        a, vertex, b = corners
        first = _unit(a - vertex)
        bisector = first * cmath.sqrt(_unit(b - vertex) / first)
        return [vertex + bisector * distance for distance in (32, 38, 46, 56)]
    middle, normal = sum(corners) / len(corners), 1j * _unit(corners[-1] - corners[0])
    return [middle + normal * distance for distance in (12, -12, 18, -18)]


def _unit(z: complex) -> complex:
    return z / abs(z) if abs(z) > 1e-9 else -1j
