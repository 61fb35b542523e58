"""A figure in words, for those who use a screen reader."""

from geometry_core.geometry.semantics.figure import Figure
from geometry_core.protocol.phrasing import listed
from geometry_core.protocol.verdicts import Part

_REGIONS = (
    ("bottom left", "bottom", "bottom right"),
    ("left", "middle", "right"),
    ("top left", "top", "top right"),
)
_MIDDLE_BAND = 0.2  # to either side of the centre, as a share of the figure's extent
_MIN_EXTENT = 1e-9


def describe_figure(figure: Figure, strokes: list[Part]) -> str:
    """Say roughly where each point is, and then which lines and circles are drawn."""
    positions = figure.coordinates[0, : len(figure.points)]
    columns = _bands(positions.real.tolist())
    rows = _bands(positions.imag.tolist())
    points = listed(
        f"{name} ({_REGIONS[row][column]})"
        for name, row, column in zip(figure.points, rows, columns, strict=True)
    )
    subject = "A figure in space" if figure.is_solid else "A figure"
    sentences = [f"{subject} with the points {points}."]
    if lines := ["".join(names) for kind, *names in strokes if kind == "segment"]:
        sentences.append(f"Straight lines: {listed(lines)}.")
    for kind, *names in strokes:
        if kind == "circle":
            sentences.append(f"A circle with centre {names[0]} passes through {names[1]}.")
        elif kind == "circle3":
            sentences.append(f"A circle passes through {listed(names)}.")
    return " ".join(sentences)


def _bands(values: list[float]) -> list[int]:
    """For each value: 0 if it is low in their range, 1 if in the middle, and 2 if high."""
    centre = (max(values) + min(values)) / 2
    extent = max(max(values) - min(values), _MIN_EXTENT)
    return [_band((value - centre) / extent) for value in values]


def _band(offset: float) -> int:
    if offset > _MIDDLE_BAND:
        return 2
    return 1 if offset > -_MIDDLE_BAND else 0
