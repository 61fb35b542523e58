"""What stands beside algebra: its plots and pictures as SVG, its tables and its next entries."""

import json
import math
from html import escape
from typing import Any

from django.template.loader import render_to_string
from django.utils.safestring import SafeString, mark_safe

from geometry_core import Problem
from geometry_core.tutoring import Drawing, Picture, Plot

WIDTH, HEIGHT, MARGIN = 480, 320, 14
CELL = 40, 22
SHADES = 5


def for_page(drawing: Drawing) -> dict[str, Any]:
    """What a page's script is sent."""
    return dict(json.loads(as_json(drawing)))


def as_json(drawing: Drawing) -> str:
    shown = vars(drawing) if drawing.points else {"panel": panel(drawing)}
    wanted = drawing.wanted and render_to_string("attempts/panel.html#wanted", {"drawing": drawing})
    return json.dumps(shown | {"wanted": wanted or ""}, default=vars, separators=(",", ":"))


def panel(drawing: Drawing) -> SafeString:
    tables = [
        (
            table.caption,
            [
                [(c, (r, n) in table.wanted) for n, c in enumerate(row)]
                for r, row in enumerate(table.rows)
            ],
        )
        for table in drawing.tables
    ]
    figures = [(plot.caption, [_plot(plot)]) for plot in drawing.plots]
    figures += [(picture.caption, _matrices(picture)) for picture in drawing.pictures]
    return render_to_string("attempts/panel.html", {"tables": tables, "figures": figures})


def thumbnail(problem: Problem) -> SafeString:
    """The formula that a problem is about."""
    math = next((part.math for part in (problem.goal, *problem.givens) if part.math), "")
    return mark_safe(f'<span class="still formula" aria-hidden="true"><span>{math}</span></span>')


def _ticks(low: float, high: float) -> list[float]:
    unit = 10 ** math.floor(math.log10((high - low) / 7))
    step = next(n * unit for n in (1, 2, 5, 10) if (high - low) / (n * unit) <= 7.5)
    return [n * step for n in range(math.ceil(low / step), math.floor(high / step) + 1)]


def _number(value: float) -> str:
    return f"{value:.8g}".replace("-", "−")


def _plot(plot: Plot) -> SafeString:
    (left, low), (right, high) = plot.corners
    across, up = (WIDTH - 2 * MARGIN) / (right - left), (HEIGHT - 2 * MARGIN) / (high - low)
    if plot.is_to_scale:
        across = up = min(across, up)
    middle = (left + right) / 2, (low + high) / 2

    def at(x: float, y: float) -> tuple[float, float]:
        return round(WIDTH / 2 + (x - middle[0]) * across, 1), round(
            HEIGHT / 2 - (y - middle[1]) * up, 1
        )

    # An axis that is out of view leaves its numbers at the edge.
    (x0, y0), key = at(0, 0), []
    column, row = min(max(x0, 44), WIDTH - 4), min(max(y0, 4), HEIGHT - 18)
    parts = [f'<path class="axis" d="M0 {y0}H{WIDTH}M{x0} 0V{HEIGHT}"/>'] * plot.has_axes
    xs = _ticks(*(middle[0] + s * (WIDTH / 2 - MARGIN) / across for s in (-1, 1)))
    ys = _ticks(*(middle[1] + s * (HEIGHT / 2 - MARGIN) / up for s in (-1, 1)))
    for x in filter(None, xs * plot.has_axes):
        parts.append(f'<path class="rule" d="M{at(x, 0)[0]} 0v{HEIGHT}"/>')
        parts.append(
            f'<text x="{at(x, 0)[0]}" y="{row + 14}" text-anchor="middle">{_number(x)}</text>'
        )
    for y in filter(None, ys * plot.has_axes):
        parts.append(f'<path class="rule" d="M0 {at(0, y)[1]}h{WIDTH}"/>')
        parts.append(
            f'<text x="{column - 5}" y="{at(0, y)[1] + 4}" text-anchor="end">{_number(y)}</text>'
        )
    for number, (label, boxes) in enumerate(plot.regions):
        outline = "".join("M{0} {1}H{2}V{3}H{0}z".format(*at(*a), *at(*b)) for a, b in boxes)
        parts.append(f'<path class="region shade-{number % SHADES}" d="{outline}"/>')
        key.append(f'<li><span class="shade-{number % SHADES}"></span>{escape(label)}</li>')
    for style, spots in plot.curves:
        corners = " ".join("{},{}".format(*at(*spot)) for spot in spots)
        parts.append(f'<polyline class="{style}" points="{corners}"/>')
    for label, spot in plot.dots:
        x, y = at(*spot)
        parts.append(f'<circle cx="{x}" cy="{y}" r="4"/>')
        parts.append(f'<text class="label" x="{x + 7}" y="{y - 8}">{escape(label)}</text>')
    legend = f'<ul class="key">{"".join(key)}</ul>' * bool(key)
    return mark_safe(_svg("plot", WIDTH, HEIGHT, parts) + legend)


def _matrices(picture: Picture) -> list[SafeString]:
    """All on one scale, so that a small remainder looks pale."""
    most = max(abs(cell) for _, rows in picture.matrices for row in rows for cell in row) or 1
    found = []
    for name, rows in picture.matrices:
        width, height = CELL[0] * len(rows[0]), CELL[1] * (len(rows) + 1)
        parts = [f'<text class="label" x="{width / 2}" y="14">{escape(name)}</text>']
        for r, c, cell in (
            (r, c, cell) for r, row in enumerate(rows, 1) for c, cell in enumerate(row)
        ):
            x, y, sign = c * CELL[0], r * CELL[1], "below" if cell < 0 else "above"
            shade = f'class="{sign}" fill-opacity="{0.55 * abs(cell) / most:.2f}"'
            parts.append(
                f'<rect x="{x}" y="{y}" width="{CELL[0] - 1}" height="{CELL[1] - 1}" {shade}/>'
            )
            parts.append(f'<text x="{x + CELL[0] / 2}" y="{y + 15}">{_number(cell + 0)}</text>')
        found.append(_svg("matrix", width, height, parts))
    return found


def _svg(style: str, width: int, height: int, parts: list[str]) -> SafeString:
    opening = f'<svg class="{style}" viewBox="0 0 {width} {height}" aria-hidden="true">'
    return mark_safe(f"{opening}{''.join(parts)}</svg>")
