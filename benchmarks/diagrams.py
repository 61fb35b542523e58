"""How long the diagram solvers take: an order in space, a packing, long chains, and dragging.

The street scene is read from the text of the ADG '98 proceedings, whose path is the argument.
"""

import math
import re
import statistics
import sys
import time
from collections.abc import Callable
from dataclasses import asdict
from itertools import pairwise
from pathlib import Path

from playwright.sync_api import sync_playwright

import geometry_core as core
from benchmarks.growth import random_problem
from geometry_core import tutoring
from geometry_core.documents.proof_file import read_document
from geometry_core.geometry.layout.plane_figure import draw_plane_figure
from geometry_core.geometry.layout.spatial_order import LINE, PLANE, POINT, SpatialScene
from geometry_core.geometry.reading.problems import read_geometry_problem
from geometry_core.geometry.reading.seeds import seed_of
from tests.browser import chromium

_STATIC = Path(__file__).parents[1] / "static"
_DRAG_SCRIPT = """async (drawing) => {
    const { Linkage } = await import("/js/figure/linkage.js");
    const linkage = new Linkage(drawing);
    const name = linkage.names.find((each) => linkage.freedom(each) === 2);
    const [x, y] = linkage.points[name];
    return Array.from({ length: 200 }, (_, frame) => {
        const [start, reach] = [performance.now(), 0.08 * linkage.size];
        linkage.drag(name, [x + reach * Math.sin(frame / 12), y + reach * Math.sin(frame / 19)]);
        return performance.now() - start;
    });
}"""


def median_seconds(work: Callable[[], object]) -> float:
    """The median of three runs, each of which must succeed."""
    durations = []
    for _ in range(3):
        start = time.process_time()
        if not work():
            raise SystemExit("A solver found nothing.")
        durations.append(time.process_time() - start)
    return statistics.median(durations)


def street_scene(text: str) -> SpatialScene:
    """The scene of the paper on constructive orders, from its listing of constraints."""
    text = text[text.index("seq(point(p.i),i=1..23)") : text.index("Algorithm 1 is used to obtain")]
    ties = [("on", a, b) for a, b in re.findall(r"OnObject\((\w+),(\w+)\)", text)]
    for points, whole in re.findall(r"OnObject, ?\[(.*?)\],(\w+)\)", text):
        ties += [("on", point, whole) for point in points.split(",")]
    named = re.findall(r"(Parallel|Perpendicular)Constraint\((\w+),(\w+)\)", text)
    ties += [(relation.lower(), a, b) for relation, a, b in named]
    kinds = {"p": POINT, "l": LINE, "H": PLANE}  # by the first letter of an object's name
    return SpatialScene({name: kinds[name[0]] for _, *pair in ties for name in pair}, ties)


def drawing_task(givens: list[str], sketch: dict[str, complex]) -> Callable[[], object]:
    """What is timed: drawing the givens, once they have been read."""
    document = read_document("Given:\n" + "\n".join(givens))
    statements = read_geometry_problem(document, needs_goal=False).statements
    return lambda: draw_plane_figure(statements, seed_of(statements), sketch)


def packing(rows: int) -> Callable[[], object]:
    """Circles in rows in a scalene triangle, from a sketch of evenly spaced centres."""
    sketch = {"A": 4.4 + 8.2j, "B": 0j, "C": 10 + 0j}
    givens = ["triangle ABC", "BC = 10", "AB = 9.3", "AC = 9.9"]
    cells = [(row, column) for row in range(rows) for column in range(row + 1)]
    circles = {cell: (f"P{n}", "defghijklmnopqrstuvwxyz"[n]) for n, cell in enumerate(cells)}
    for (row, column), (centre, radius) in circles.items():
        weights = {"A": rows - row - 0.4, "B": row - column + 0.6, "C": column + 0.6}
        weighted = sum(weight * sketch[corner] for corner, weight in weights.items())
        sketch[centre] = weighted / sum(weights.values())
        for neighbour in ((row, column + 1), (row + 1, column), (row + 1, column + 1)):
            if neighbour in circles:
                other_centre, other_radius = circles[neighbour]
                givens.append(f"{centre}{other_centre} = {radius} + {other_radius}")
        for side, touches in (("AB", column == 0), ("AC", column == row), ("BC", row == rows - 1)):
            if touches:
                givens.append(f"2·area({side}{centre}) = {radius}·{side}")
        givens.append(f"{centre} is inside △ABC")
    return drawing_task(givens, sketch)


def chain(count: int) -> Callable[[], object]:
    """A strip of triangles with given sides, on so many points."""
    givens = ["P0P1 = 4"]
    for n in range(2, count):
        givens += [f"P{n}P{n - 1} = {4 + n % 3 / 4}", f"P{n}P{n - 2} = {4 + n % 5 / 5}"]
        if n > 2:
            givens.append(f"P{n} and P{n - 3} are on opposite sides of P{n - 1}P{n - 2}")
    return drawing_task(givens, {})


def drag_frame_times(count: int) -> list[float]:
    """The milliseconds of each of 200 frames of dragging so many points in Chromium, sorted."""
    shown = asdict(tutoring.draw(core.read_problem(random_problem(count, 0))))
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=chromium.find()).new_page()
        page.route(
            "**/*.js",
            lambda route: route.fulfill(path=_STATIC / route.request.url.split("/", 3)[3]),
        )
        page.route(
            "http://127.0.0.1/",
            lambda route: route.fulfill(body="<!doctype html>", content_type="text/html"),
        )
        page.goto("http://127.0.0.1/")
        return sorted(page.evaluate(_DRAG_SCRIPT, shown))


def main() -> None:
    """Run each benchmark, and print a line for it."""
    if sys.argv[1:] and Path(sys.argv[1]).exists():
        text = Path(sys.argv[1]).read_text(encoding="utf-8")
        order = street_scene(text).complete({}) or {}
        spent = median_seconds(lambda: street_scene(text).complete({}))
        print(
            f"{len(order)} objects, {sum(f.freedom for f in order.values())} free parameters: "
            f"{spent:.2f} s"
        )
    print(f"21 circles packed: {median_seconds(packing(6)):.2f} s")
    times = {count: median_seconds(chain(count)) for count in (6, 15, 30, 60)}
    for (fewer, before), (count, spent) in pairwise(times.items()):
        power = math.log(spent / before) / math.log(count / fewer)
        print(
            f"a chain of {fewer} points to {count}: {before:.3f} s to {spent:.3f} s, power "
            f"{power:.2f}"
        )
    frames = drag_frame_times(25)
    median, p95 = (frames[len(frames) * percent // 100] for percent in (50, 95))
    print(f"a frame of dragging 25 points: median {median:.1f} ms, p95 {p95:.1f} ms")


if __name__ == "__main__":
    main()
