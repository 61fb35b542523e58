"""Builds plots: graphs of functions of one real variable, and points and curves in a plane."""

from collections.abc import Sequence

from geometry_core.cas.errors import Undecided
from geometry_core.cas.numbers.float_functions import FloatFunction, float_function
from geometry_core.cas.numbers.number_system import NumberSystem
from geometry_core.expressions.tree import Node, walk
from geometry_core.protocol.drawings import Plot, Spot

# A polyline, after the name of its style: "first" is solid, "second" dashed and "guide" faint.
Curve = tuple[str, tuple[Spot, ...]]
LabelledSpot = tuple[str, Spot]

DEFAULT_X_RANGE = (-4, 4)
_SAMPLES = 160
_MAX_NODES = 200
_MAX_HEIGHT = 1e100
_MAX_LABEL_CHARACTERS = 15
_MARGIN = 0.2  # as a share of what is shown
# These two are in heights of the plot. A larger jump between two samples is taken for a pole.
_MAX_JUMP = 1.2
_MAX_OVERSHOOT = 3


def plottable_function(tree: Node, system: NumberSystem) -> FloatFunction:
    """Raises `Undecided` if the formula is too long to be evaluated at every sample in time."""
    if sum(1 for _ in walk(tree)) > _MAX_NODES:
        raise Undecided
    return float_function(tree, system)


def x_range_around(xs: Sequence[float], usual: float = 4.0) -> tuple[float, float]:
    """An interval that shows these values with room to spare, or else that from −usual to usual."""
    if not xs:
        return -usual, usual
    margin = max(0.3 * (max(xs) - min(xs)), 0.05 * max(map(abs, xs)), 1.0)
    return min(xs) - margin, max(xs) + margin


def short_label(label: str) -> str:
    """A label that would crowd the plot is left off."""
    return label if len(label) <= _MAX_LABEL_CHARACTERS else ""


def plot_graphs(
    caption: str,
    functions: Sequence[FloatFunction],
    span: tuple[float, float],
    dots: Sequence[LabelledSpot] = (),
    guides: Sequence[Sequence[Spot]] = (),
    is_close: bool = False,
) -> Plot:
    """The graphs of one or two functions over `span`. Raises `Undecided` if nothing can be drawn.

    The x-axis is kept in view, unless `is_close` asks for a close-up.
    """
    left, right = span
    xs = [left + (right - left) * n / _SAMPLES for n in range(_SAMPLES + 1)]
    traces = [[(x, function(x)) for x in xs] for function in functions]
    heights = sorted(y for trace in traces for _, y in trace if _is_drawable(y))
    if not heights:
        raise Undecided
    # The highest and lowest tenths are left out, or the steep ends of a curve would flatten it.
    in_view = heights[len(heights) // 10 : 1 + 9 * len(heights) // 10]
    in_view += [y for _, (_, y) in dots]
    if not is_close:
        in_view.append(0.0)
    margin = _MARGIN * (max(in_view) - min(in_view)) or 1.0
    low, high = min(in_view) - margin, max(in_view) + margin
    curves: list[Curve] = [("guide", tuple(guide)) for guide in guides]
    for style, trace in zip(("first", "second"), traces, strict=False):
        curves += [(style, piece) for piece in _continuous_pieces(trace, low, high)]
    return Plot(caption, ((left, low), (right, high)), tuple(curves), tuple(dots))


def plot_plane(caption: str, dots: Sequence[LabelledSpot], curves: Sequence[Curve] = ()) -> Plot:
    """Points and curves with the origin in view, and with the same scale on both axes."""
    spots = [(0.0, 0.0), *(spot for _, spot in dots), *(s for _, curve in curves for s in curve)]
    xs, ys = zip(*spots, strict=True)
    margin = _MARGIN * max(max(xs) - min(xs), max(ys) - min(ys)) or 1.0
    corners = (min(xs) - margin, min(ys) - margin), (max(xs) + margin, max(ys) + margin)
    return Plot(caption, corners, tuple(curves), tuple(dots), is_to_scale=True)


def plot_complex_roots(roots: Sequence[tuple[str, complex]]) -> Plot:
    """An Argand diagram of labelled roots."""
    labels = ", ".join(label for label, _ in roots) or "none found yet"
    dots = [(short_label(label), (z.real, z.imag)) for label, z in roots]
    return plot_plane(f"The roots in the complex plane: {labels}.", dots)


def _is_drawable(y: float) -> bool:
    """False of NaN too."""
    return abs(y) < _MAX_HEIGHT


def _continuous_pieces(trace: list[Spot], low: float, high: float) -> list[tuple[Spot, ...]]:
    """Break the trace at poles and where it has no value, and clip it far outside the view."""
    pieces: list[list[Spot]] = [[]]
    height = high - low
    floor, ceiling = low - _MAX_OVERSHOOT * height, high + _MAX_OVERSHOOT * height
    for x, y in trace:
        if not _is_drawable(y):
            pieces.append([])
            continue
        if pieces[-1]:
            _, previous_y = pieces[-1][-1]
            if abs(y - previous_y) > _MAX_JUMP * height:
                pieces.append([])
        pieces[-1].append((x, min(max(y, floor), ceiling)))
    return [tuple(piece) for piece in pieces if len(piece) > 1]
