"""The phrases that name points, segments, triangles, angles and circles.

`phrases` explains the patterns, the categories and the actions.
"""

from geometry_core.geometry.reading import circles
from geometry_core.geometry.reading.circles import NamedCircle
from geometry_core.geometry.reading.vocabulary.phrases import PhraseList, itself

PHRASES = PhraseList()
add = PHRASES.add

add("seg", "[line|segment|line segment|side|ray|diagonal|chord|base|hypotenuse] {2}", itself)
add("tri", "[△] {3}", itself)
add("pt", "[point|vertex] {1}", itself)
add("corner", "[m] (∠|<) {3}", itself)
add("corner", "[m] (∠|<) {1}", lambda scope, vertex: scope.only_angle_at(vertex, None))
add("corners", "{corner} and {corner}", lambda _, *both: both)
add("corners", "∠ {3} and {3}", lambda _, *both: both)
add("segs", "{seg}", lambda _, one: [one])
add("segs", "{seg} (,|and|, and) {segs}", lambda _, first, rest: [first, *rest])

_CIRCLE = "(circle|semicircle)"
_CENTRE = "[,] [with|of|whose] centre [is|at] {1}"
add("circle", f"[same] {_CIRCLE} ({_CENTRE}|{{1}}|\\( {{1}} \\))", circles.by_centre)
add(
    "circle",
    f"a {_CIRCLE} {_CENTRE}",
    lambda scope, centre: circles.by_centre(scope, centre, indefinite=True),
)
add("circle", f"(another|a second) circle {_CENTRE}", lambda _, centre: NamedCircle(centre))
add(
    "circle",
    f"[a] circle {_CENTRE} [,] [that|and] [passing] through {{1}}",
    lambda _, centre, point: NamedCircle(centre, (point,)),
)
add("circle", f"[a] circle {_CENTRE} [,] [and|with] radius {{expression}}", circles.by_radius)
add(
    "circle",
    [f"[a] {_CIRCLE} (with|on) diameter {{2}}", f"[a] {_CIRCLE} (with|on) {{2}} as [a] diameter"],
    lambda _, ends: NamedCircle(diameter=ends),
)
add(
    "circle",
    f"[a] {_CIRCLE} {_CENTRE} and diameter {{2}}",
    lambda _, centre, ends: NamedCircle(centre, diameter=ends),
)
add(
    "circle",
    ["(circle|circumcircle) [of] {tri}", "circle [passing] through ({list}|{3})"],
    circles.by_points,
)
# A given that only introduces a circle. Its value is the centre.
add("declaration", f"[in] [a] circle ({_CENTRE}|{{1}}|\\( {{1}} \\))", itself)
add("circle", "circumference of {circle}", itself)
add("circle", "[same|this|that] (circle|circumcircle|circumference)", circles.only_circle)
