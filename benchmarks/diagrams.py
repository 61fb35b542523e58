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
from benchmarks.growth import problem_with
from geometry_core import tutoring
from geometry_core.documents.proof_file import read_document
from geometry_core.geometry.layout.spatial_order import SpatialScene
from geometry_core.geometry.reading.problems import read_plane_problem
from geometry_core.geometry.semantics.figure import draw_givens
from tests.browser import chromium

_STATIC = Path(__file__).parents[1] / "static"
_DRAG = """async (drawing) => {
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


def seconds(work: Callable[[], object]) -> float:
    """The median of three runs, each of which must succeed."""
    found = []
    for _ in range(3):
        start = time.process_time()
        if not work():
            raise SystemExit("A solver found nothing.")
        found.append(time.process_time() - start)
    return statistics.median(found)


def street(text: str) -> SpatialScene:
    text = text[text.index("seq(point(p.i),i=1..23)") : text.index("Algorithm 1 is used to obtain")]
    ties = [("on", a, b) for a, b in re.findall(r"OnObject\((\w+),(\w+)\)", text)]
    for points, whole in re.findall(r"OnObject, ?\[(.*?)\],(\w+)\)", text):
        ties += [("on", point, whole) for point in points.split(",")]
    named = re.findall(r"(Parallel|Perpendicular)Constraint\((\w+),(\w+)\)", text)
    ties += [(relation.lower(), a, b) for relation, a, b in named]
    return SpatialScene({name: "plH".index(name[0]) for _, *pair in ties for name in pair}, ties)


def drawing(givens: list[str], sketch: dict[str, complex]) -> Callable[[], object]:
    said = read_plane_problem(read_document("Given:\n" + "\n".join(givens)), needs_goal=False)
    return lambda: draw_givens(said.statements, sketch)


def packing(rows: int) -> Callable[[], object]:
    """Circles in rows in a scalene triangle, from a sketch of evenly spaced centres."""
    sketch = {"A": 4.4 + 8.2j, "B": 0j, "C": 10 + 0j}
    givens = ["triangle ABC", "BC = 10", "AB = 9.3", "AC = 9.9"]
    spots = [(row, place) for row in range(rows) for place in range(row + 1)]
    names = {spot: (f"P{n}", "defghijklmnopqrstuvwxyz"[n]) for n, spot in enumerate(spots)}
    for (row, place), (centre, radius) in names.items():
        shares = (rows - row - 0.4, row - place + 0.6, place + 0.6)
        sketch[centre] = sum(s * sketch[p] for s, p in zip(shares, "ABC", strict=True)) / sum(
            shares
        )
        for spot in ((row, place + 1), (row + 1, place), (row + 1, place + 1)):
            givens += (
                [f"{centre}{names[spot][0]} = {radius} + {names[spot][1]}"] if spot in names else []
            )
        for side, touches in (("AB", not place), ("AC", place == row), ("BC", row == rows - 1)):
            givens += [f"2·area({side}{centre}) = {radius}·{side}"] * touches
        givens.append(f"{centre} is inside △ABC")
    return drawing(givens, sketch)


def chain(count: int) -> Callable[[], object]:
    givens = ["P0P1 = 4"]
    for n in range(2, count):
        givens += [f"P{n}P{n - 1} = {4 + n % 3 / 4}", f"P{n}P{n - 2} = {4 + n % 5 / 5}"]
        givens += [f"P{n} and P{n - 3} are on opposite sides of P{n - 1}P{n - 2}"] * (n > 2)
    return drawing(givens, {})


def dragging(count: int) -> list[float]:
    shown = asdict(tutoring.draw(core.read_problem(problem_with(count, 0))))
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
        return sorted(page.evaluate(_DRAG, shown))


def main() -> None:
    if sys.argv[1:] and Path(sys.argv[1]).exists():
        text = Path(sys.argv[1]).read_text(encoding="utf-8")
        order = street(text).completed({}) or {}
        spent = seconds(lambda: street(text).completed({}))
        print(
            f"{len(order)} objects, {sum(f.freedom for f in order.values())} free parameters: "
            f"{spent:.2f} s"
        )
    print(f"21 circles packed: {seconds(packing(6)):.2f} s")
    times = {count: seconds(chain(count)) for count in (6, 15, 30, 60)}
    for (fewer, before), (count, spent) in pairwise(times.items()):
        power = math.log(spent / before) / math.log(count / fewer)
        print(
            f"a chain of {fewer} points to {count}: {before:.3f} s to {spent:.3f} s, power "
            f"{power:.2f}"
        )
    frames = dragging(25)
    print(f"a frame of dragging 25 points: median {frames[100]:.1f} ms, p95 {frames[190]:.1f} ms")


if __name__ == "__main__":
    main()
