"""Renders what is shown beside algebra: plots and matrices as SVG, tables, and wanted entries."""

import json
import math
from html import escape

from django.template.loader import render_to_string
from django.utils.safestring import SafeString, mark_safe

from geometry_core import Problem
from geometry_core.tutoring import Drawing, Picture, Plot, Table

# Of a plot, in pixels.
WIDTH = 480
HEIGHT = 320
MARGIN = 14
# Of one entry of a matrix.
CELL_WIDTH = 40
CELL_HEIGHT = 22
SHADES = 5  # the colours that the stylesheet has for regions


def for_page(drawing: Drawing) -> dict[str, object]:
    """The drawing as JSON-ready data, for the page's script."""
    return dict(json.loads(as_json(drawing)))


def as_json(drawing: Drawing) -> str:
    """A figure as data, or tables and plots as markup, with any entries that are wanted next."""
    fields: dict[str, object] = dict(vars(drawing)) if drawing.points else {"panel": panel(drawing)}
    fields["wanted"] = ""
    if drawing.wanted:
        fields["wanted"] = render_to_string("attempts/panel.html#wanted", {"drawing": drawing})
    return json.dumps(fields, default=vars, separators=(",", ":"))


def panel(drawing: Drawing) -> SafeString:
    tables = [(table.caption, _flagged_cells(table)) for table in drawing.tables]
    figures = [(plot.caption, [_plot(plot)]) for plot in drawing.plots]
    figures += [(picture.caption, _matrices(picture)) for picture in drawing.pictures]
    return render_to_string("attempts/panel.html", {"tables": tables, "figures": figures})


def _flagged_cells(table: Table) -> list[list[tuple[object, bool]]]:
    """Each cell, with whether it is to be found next."""
    return [
        [(cell, (row, column) in table.wanted) for column, cell in enumerate(cells)]
        for row, cells in enumerate(table.rows)
    ]


def thumbnail(problem: Problem) -> SafeString:
    """The formula that a problem is about."""
    math = next((part.math for part in (problem.goal, *problem.givens) if part.math), "")
    return mark_safe(f'<span class="still formula" aria-hidden="true"><span>{math}</span></span>')


def _ticks(low: float, high: float) -> list[float]:
    """At most eight round numbers, evenly spaced, between the two."""
    unit = 10 ** math.floor(math.log10((high - low) / 7))
    step = next(n * unit for n in (1, 2, 5, 10) if (high - low) / (n * unit) <= 7.5)
    return [n * step for n in range(math.ceil(low / step), math.floor(high / step) + 1)]


def _number(value: float) -> str:
    return f"{value:.8g}".replace("-", "−")


class _Viewport:
    """Maps a plot's coordinates to pixels, with its centre in the middle and y upwards."""

    def __init__(self, plot: Plot) -> None:
        (left, low), (right, high) = plot.corners
        self._x_scale = (WIDTH - 2 * MARGIN) / (right - left)
        self._y_scale = (HEIGHT - 2 * MARGIN) / (high - low)
        if plot.is_to_scale:
            self._x_scale = self._y_scale = min(self._x_scale, self._y_scale)
        self._x_centre = (left + right) / 2
        self._y_centre = (low + high) / 2

    def pixel(self, x: float, y: float) -> tuple[float, float]:
        across = WIDTH / 2 + (x - self._x_centre) * self._x_scale
        down = HEIGHT / 2 - (y - self._y_centre) * self._y_scale
        return round(across, 1), round(down, 1)

    def x_ticks(self) -> list[float]:
        reach = (WIDTH / 2 - MARGIN) / self._x_scale
        return _ticks(self._x_centre - reach, self._x_centre + reach)

    def y_ticks(self) -> list[float]:
        reach = (HEIGHT / 2 - MARGIN) / self._y_scale
        return _ticks(self._y_centre - reach, self._y_centre + reach)


def _axes(view: _Viewport) -> list[str]:
    """The two axes, and a grid line with its number at each tick but the origin."""
    origin_x, origin_y = view.pixel(0, 0)
    # An axis that is out of view leaves its numbers at the edge.
    label_x = min(max(origin_x, 44), WIDTH - 4) - 5
    label_y = min(max(origin_y, 4), HEIGHT - 18) + 14
    parts = [f'<path class="axis" d="M0 {origin_y}H{WIDTH}M{origin_x} 0V{HEIGHT}"/>']
    for tick in filter(None, view.x_ticks()):
        x, _ = view.pixel(tick, 0)
        parts.append(f'<path class="rule" d="M{x} 0v{HEIGHT}"/>')
        parts.append(f'<text x="{x}" y="{label_y}" text-anchor="middle">{_number(tick)}</text>')
    for tick in filter(None, view.y_ticks()):
        _, y = view.pixel(0, tick)
        parts.append(f'<path class="rule" d="M0 {y}h{WIDTH}"/>')
        parts.append(f'<text x="{label_x}" y="{y + 4}" text-anchor="end">{_number(tick)}</text>')
    return parts


def _plot(plot: Plot) -> SafeString:
    """The plot as SVG, followed by the key to any shaded regions."""
    view = _Viewport(plot)
    parts = _axes(view) if plot.has_axes else []
    key = []
    for number, (label, boxes) in enumerate(plot.regions):
        shade = f"shade-{number % SHADES}"
        outline = "".join(
            "M{0} {1}H{2}V{3}H{0}z".format(*view.pixel(*corner), *view.pixel(*opposite))
            for corner, opposite in boxes
        )
        parts.append(f'<path class="region {shade}" d="{outline}"/>')
        key.append(f'<li><span class="{shade}"></span>{escape(label)}</li>')
    for style, points in plot.curves:
        corners = " ".join("{},{}".format(*view.pixel(*point)) for point in points)
        parts.append(f'<polyline class="{style}" points="{corners}"/>')
    for label, point in plot.dots:
        x, y = view.pixel(*point)
        parts.append(f'<circle cx="{x}" cy="{y}" r="4"/>')
        parts.append(f'<text class="label" x="{x + 7}" y="{y - 8}">{escape(label)}</text>')
    legend = f'<ul class="key">{"".join(key)}</ul>' if key else ""
    return mark_safe(_svg("plot", WIDTH, HEIGHT, parts) + legend)


def _matrices(picture: Picture) -> list[SafeString]:
    """Each matrix as a heat map. All are on one scale, so that a small remainder looks pale."""
    largest = max(abs(entry) for _, rows in picture.matrices for row in rows for entry in row) or 1
    images = []
    for name, rows in picture.matrices:
        width = CELL_WIDTH * len(rows[0])
        height = CELL_HEIGHT * (len(rows) + 1)
        parts = [f'<text class="label" x="{width / 2}" y="14">{escape(name)}</text>']
        for row, entries in enumerate(rows, 1):
            for column, entry in enumerate(entries):
                parts += _shaded_entry(entry, largest, column * CELL_WIDTH, row * CELL_HEIGHT)
        images.append(_svg("matrix", width, height, parts))
    return images


def _shaded_entry(entry: float, largest: float, x: int, y: int) -> list[str]:
    sign = "below" if entry < 0 else "above"
    shade = f'class="{sign}" fill-opacity="{0.55 * abs(entry) / largest:.2f}"'
    text = _number(entry + 0)  # adding zero turns −0.0 into 0.0
    return [
        f'<rect x="{x}" y="{y}" width="{CELL_WIDTH - 1}" height="{CELL_HEIGHT - 1}" {shade}/>',
        f'<text x="{x + CELL_WIDTH / 2}" y="{y + 15}">{text}</text>',
    ]


def _svg(style: str, width: int, height: int, parts: list[str]) -> SafeString:
    opening = f'<svg class="{style}" viewBox="0 0 {width} {height}" aria-hidden="true">'
    return mark_safe(f"{opening}{''.join(parts)}</svg>")
