"""The phrases of plane geometry, and the statements that each one makes.

"the" is dropped before matching, plurals match singulars, and "is" also matches "are" and "be".
"""

from collections.abc import Callable
from itertools import pairwise

from geometry_core.language import circles
from geometry_core.language.circles import NamedCircle
from geometry_core.language.errors import ReadError
from geometry_core.language.kinds import OPEN_KINDS, corners, sides
from geometry_core.language.open_shapes import settle
from geometry_core.language.phrases import Action, Grammar
from geometry_core.language.scope import Scope
from geometry_core.language.statements import (
    Chain,
    Equation,
    Expression,
    Fact,
    Inequality,
    Points,
    Product,
    Quantity,
    Statement,
    angle,
    degrees,
    length,
    points_of,
    total,
)

Said = list[Statement]
# What a phrase such as "the midpoint of BC" or "on ray AB" says of the point that it describes.
Describe = Callable[[str], Said]

GRAMMAR = Grammar()
_add = GRAMMAR.add


def _flat(*groups: str | Points) -> Points:
    return tuple(p for group in groups for p in ((group,) if isinstance(group, str) else group))


def _same(scope: Scope, value: object) -> object:
    return value


def _fact(kind: str, order: str = "") -> Action:
    def say(scope: Scope, *groups: str | Points) -> Said:
        points = _flat(*groups)
        return [Fact(kind, tuple(points[int(i)] for i in order) if order else points)]

    return say


def _role(kind: str, order: str = "") -> Action:
    """Like `_fact`, with the described point still to come, as the first."""
    return lambda scope, *groups: lambda x: _fact(kind, order)(scope, x, *groups)


def _both(scope: Scope, *describers: Describe) -> Describe:
    return lambda x: [statement for describe in describers for statement in describe(x)]


# Things.
_add("seg", "[line|segment|line segment|side|ray|diagonal|chord|base|hypotenuse] {2}", _same)
_add("tri", "[△] {3}", _same)
_add("pt", "[point|vertex] {1}", _same)
_add("corner", "[m] (∠|<) {3}", _same)
_add("corner", "[m] (∠|<) {1}", lambda scope, vertex: scope.only_angle_at(vertex, None))
_add("corners", "{corner} and {corner}", lambda _, *both: both)
_add("corners", "∠ {3} and {3}", lambda _, *both: both)
_add("segs", "{seg}", lambda _, one: [one])
_add("segs", "{seg} (,|and|, and) {segs}", lambda _, first, rest: [first, *rest])

_CIRCLE = "(circle|semicircle)"
_CENTRE = "[,] [with|of|whose] centre [is|at] {1}"
_add("circle", f"[same] {_CIRCLE} ({_CENTRE}|{{1}}|\\( {{1}} \\))", circles.by_centre)
_add("circle", f"a {_CIRCLE} {_CENTRE}", lambda s, o: circles.by_centre(s, o, indefinite=True))
_add("circle", f"(another|a second) circle {_CENTRE}", lambda _, o: NamedCircle(o))
_add(
    "circle",
    f"[a] circle {_CENTRE} [,] [that|and] [passing] through {{1}}",
    lambda _, centre, point: NamedCircle(centre, (point,)),
)
_add("circle", f"[a] circle {_CENTRE} [,] [and|with] radius {{expression}}", circles.by_radius)
_add(
    "circle",
    [f"[a] {_CIRCLE} (with|on) diameter {{2}}", f"[a] {_CIRCLE} (with|on) {{2}} as [a] diameter"],
    lambda _, ends: NamedCircle(diameter=ends),
)
_add(
    "circle",
    f"[a] {_CIRCLE} {_CENTRE} and diameter {{2}}",
    lambda _, centre, ends: NamedCircle(centre, diameter=ends),
)
_add(
    "circle",
    ["(circle|circumcircle) [of] {tri}", "circle [passing] through ({list}|{3})"],
    circles.by_points,
)
_add("circle", "circumference of {circle}", _same)
_add("circle", "[same|this|that] (circle|circumcircle|circumference)", circles.the_only)


# Paths on which a point can lie.
def _beyond(scope: Scope, line: Points, end: str | None = None) -> Describe:
    if end not in (None, *line):
        raise ReadError(f"{''.join(line)} can be extended beyond {line[0]} or {line[1]} only.")
    first, last = line[::-1] if end == line[0] else line
    return lambda x: [Fact("between", (first, last, x))]


def _on_tangent(scope: Scope, *slots: str | NamedCircle) -> Describe:
    contact = next(slot for slot in slots if isinstance(slot, str))
    named = [slot for slot in slots if isinstance(slot, NamedCircle)]
    circle = named[0] if named else circles.the_only(scope)
    return lambda x: circles.tangent(circle, (x, contact), contact)


def _on_arc(major: bool) -> Action:
    def describe(scope: Scope, ends: Points, circle: NamedCircle | None = None) -> Describe:
        named = circle or circles.the_only(scope)
        if not named.centre:
            raise ReadError("Say which arc by a point: “on the same side of AB as C”.")
        side = "same_side" if major else "opposite_sides"
        centre = named.centre
        return lambda x: [*circles.on_circle(named, (*ends, x)), Fact(side, (x, centre, *ends))]

    return describe


_add(
    "path",
    "(segment|line segment|side|chord|diagonal|base|hypotenuse) {2}",
    _role("between", "102"),
)
_add("path", "[straight] line {2}", _role("collinear", "120"))
_add("path", "ray {2}", _role("on_ray"))
_add(
    "path",
    ["{seg} extended [(beyond|past|through) {1}]", "extension of {seg} [(beyond|past) {1}]"],
    _beyond,
)
for _sign, _kind in (("∥", "parallel"), ("⊥", "perpendicular")):
    _add(
        "path",
        [
            f"[a] line (through|from|at) {{1}} [that is|and] {_sign} [to] {{seg}}",
            f"[a] {_sign} [line] (through|from|at) {{1}} to {{seg}}",
        ],
        _role(_kind, "1023"),
    )
    _add("path", f"[a] [line] {_sign} to {{seg}} (through|from|at) {{1}}", _role(_kind, "3012"))
_add("path", "[internal|interior] [∠] bisector of {corner}", _role("bisects"))
_add("path", "⊥ bisector of {seg}", _role("on_bisector"))
_add("path", ["tangent [to {circle}] at {1}", "tangent at {1} to {circle}"], _on_tangent)
_add("path", "minor arc {2} [of {circle}]", _on_arc(major=False))
_add("path", "major arc {2} [of {circle}]", _on_arc(major=True))
_add("path", "{circle}", lambda _, circle: lambda x: circles.on_circle(circle, (x,)))
# On its own, "on BC" is the segment and "BC meets" is the line, as in textbooks.
_add("track", "{path}", _same)
_add("track", "{2}", _role("on?", "102"))
_add("curve", "{seg}", _role("collinear", "120"))
_add("curve", "{path}", _same)


def _crossing(scope: Scope, first: Describe, second: Describe, again: bool = False) -> Describe:
    def describe(x: str) -> Said:
        one, other = first(x), second(x)
        match one, other:
            case [Fact("collinear", (a, b, _))], [Fact("collinear", (c, d, _))]:
                return [Fact("meet", (x, a, b, c, d))]
        if not again:
            return one + other
        shared = _points_on(scope, one, x) & _points_on(scope, other, x)
        if len(shared) != 1:
            raise ReadError("Say which meeting point you mean, with “other than A”.")
        return [*one, *other, Fact("distinct", (x, *shared))]

    return describe


def _points_on(scope: Scope, path: Said, x: str) -> set[str]:
    """The points that its name shows to lie on a path."""
    match path[0]:
        case Fact("radii" | "concyclic" as kind, points):
            own = set(points[1:] if kind == "radii" else points) - {x}
            centre = points[0] if kind == "radii" else None
            for circle in scope.circles:
                if own <= set(circle.points) and centre in (None, circle.centre):
                    own |= set(circle.points)
            return own - {x}
        case Fact("parallel" | "perpendicular", (start, *_)) | Fact("bisects", (_, _, start, _)):
            return {start}
        case Fact("on_bisector", _):
            return set()
        case Fact(_, points):
            return set(points) - {x}
    return set()


def _crossing_again(scope: Scope, first: Describe, second: Describe) -> Describe:
    return _crossing(scope, first, second, again=True)


_MEETING = "[point of] (intersection|intersection point|meeting point|crossing point) of"
_add("crossing", ["{curve} and {curve} meet", "{curve} meet {curve}"], _crossing)
_add("crossing", ["{curve} and {curve} meet again", "{curve} meet {curve} again"], _crossing_again)


# What a point can be.
def _nearer(sign: int) -> Action:
    def describe(scope: Scope, point: str, other: str | None = None) -> Describe:
        if other is None:
            return lambda x: [Fact("nearer" if sign > 0 else "farther", (x, point))]
        return lambda x: [Inequality(*(length(x, point), length(x, other))[::sign])]

    return describe


def _in_circle(sign: int) -> Action:
    def describe(scope: Scope, circle: NamedCircle) -> Describe:
        centre = circle.centre
        if not centre or not circle.through:
            raise ReadError("Name this circle by its centre, and put a point on it.")
        radius = length(centre, circle.through[0])
        return lambda x: [Inequality(*(length(centre, x), radius)[::sign])]

    return describe


def _inside(scope: Scope, shape: Points) -> Describe:
    if len(shape) == 3:
        return lambda x: [Fact("inside", (x, *shape))]
    return lambda x: [Fact("same_side", (x, a, b, c)) for a, b, c in corners(shape)]


def _centre_of(scope: Scope, circle: NamedCircle) -> Describe:
    if circle.diameter:
        return lambda x: [Fact("midpoint", (x, *circle.diameter))]
    if len(circle.through) == 3 and len(circle.known) == 3:
        return lambda x: [Fact("circumcentre", (x, *circle.through))]
    if not scope.stating_givens and len(circle.known) > 3 and not circle.centre:
        return lambda x: [Fact("circumcentre", (x, *circle.known[:3]))]
    return lambda x: [Fact("radii", (x, *(circle.known or circle.through)))]


def _opposite(scope: Scope, point: str, circle: NamedCircle | None = None) -> Describe:
    named = circle or circles.the_only(scope)
    if not named.centre:
        raise ReadError("Give the centre of the circle a name first.")
    return lambda x: circles.diameter(named, (point, x))


_add("place", "[located] (on|along) {track}", _same)
_add("place", "between {1} and {1}", _role("between", "102"))
_add("place", "(other than|different from|distinct from|not|≠) {1}", _role("distinct"))
_add("place", "on same side of {seg} as {1}", _role("same_side", "0312"))
_add("place", "on (opposite|other) side of {seg} (from|to|as) {1}", _role("opposite_sides", "0312"))
_add("place", "not on {seg}", _role("noncollinear"))
_add(
    "place",
    "(inside|within|in|in interior of) [△|quadrilateral|{shape}] {n}",
    lambda s, *a: _inside(s, a[-1]),
)
_add("place", "(inside|within|in interior of) {corner}", _role("inside_angle"))
_add("place", "outside {tri}", _role("outside"))
_add("place", "(inside|within) {circle}", _in_circle(1))
_add("place", "outside {circle}", _in_circle(-1))
_add("place", "nearer [to] {1} [than [to] {1}]", _nearer(1))
_add("place", "farther from {1} [than [from] {1}]", _nearer(-1))
_add(
    "place",
    "equidistant from {list}",
    lambda _, ends: lambda x: [Equation(length(x, a), length(x, b)) for a, b in pairwise(ends)],
)
_add("places", ["{place} [[,] [and] {places}]", "\\( {places} \\)"], _both)

_add("role", "(midpoint|middle) [point] of {seg}", _role("midpoint"))
_add("role", "foot of [⊥|altitude] [drawn|dropped] [from] {1} (to|on|onto) {seg}", _role("foot"))
_add("role", "[mirror] (reflection|image) of {1} (in|over|across|about) {seg}", _role("reflection"))
_add(
    "role",
    "[mirror] (reflection|image) of {1} (in|over|across|about|through) {pt}",
    _role("midpoint", "210"),
)
for _kind in ("circumcentre", "incentre", "orthocentre", "centroid"):
    _add("role", f"{_kind} of {{tri}}", _role(_kind))
_add(
    "role",
    "excentre of {tri} opposite [to] {1}",
    lambda scope, triangle, vertex: _role("excentre")(scope, _turned(vertex, triangle, 0)),
)
_add("role", "centre of incircle of {tri}", _role("incentre"))
_add("role", "centre of {circle}", _centre_of)
_add("role", "[point] diametrically opposite [to] {1} [on {circle}]", _opposite)
_add("role", f"[a] {_MEETING} {{curve}} (and|with) {{curve}}", _crossing)
_add("role", f"(second|other) {_MEETING} {{curve}} (and|with) {{curve}}", _crossing_again)
_add("role", "[[a] point] (where|at which|in which) {crossing}", _same)
_add(
    "role",
    "(second|other) point (where|at which) {curve} [and] [meet] {curve} [meet]",
    _crossing_again,
)
_add("description", ["{role} [[,] {places}]", "[[a|any|some|another] point] {places}"], _both)
_add("description", "[a|any] point", _both)


# Shapes.
def _shape(kind: str, points: Points) -> Said:
    corners_wanted = {"pentagon": 5, "hexagon": 6, "octagon": 8, "polygon": len(points)}
    is_triangle = kind.rstrip("?").endswith(("triangle", "isosceles", "equilateral"))
    wanted = corners_wanted.get(kind.removeprefix("regular "), 3 if is_triangle else 4)
    if len(points) != wanted:
        name = "triangle" if is_triangle else kind.rstrip("?").replace("_", " ")
        raise ReadError(f"A {name} has {wanted} corners, but {''.join(points)} has {len(points)}.")
    if kind == "cyclic quadrilateral":
        return [Fact("quadrilateral", points), Fact("concyclic", points)]
    if kind == "acute triangle":
        acute = [Inequality(angle(*corner), degrees(90)) for corner in corners(points)]
        return [Fact("triangle", points), *acute]
    if kind.startswith("regular"):
        return [
            Fact("polygon", points),
            Chain(tuple(length(*side) for side in sides(points))),
            Chain(tuple(angle(*corner) for corner in corners(points))),
        ]
    return [Fact("polygon" if kind in corners_wanted else kind, points)]


def _constant(value: object) -> Action:
    return lambda scope: value


for _words, _kind in {
    "[scalene] △": "triangle",
    "acute [-] [angled] [△]": "acute triangle",
    "isosceles [△]": "isosceles?",
    "equilateral [△]": "equilateral",
    "right [-] (angled [△]|[∠] △)": "right_triangle?",
    "[convex] quadrilateral": "quadrilateral",
    "cyclic [quadrilateral]": "cyclic quadrilateral",
    "(parallelogram|∥ gm)": "parallelogram",
    "trapezoid": "trapezoid?",
    "isosceles trapezoid": "isosceles_trapezoid?",
    "kite": "kite?",
    **{name: name for name in ("rectangle", "rhombus", "square")},
    **{f"[convex] {name}": name for name in ("pentagon", "hexagon", "octagon", "polygon")},
    **{f"regular {name}": f"regular {name}" for name in ("pentagon", "hexagon", "octagon")},
}.items():
    _add("shape", _words, _constant(_kind))
_add("figure", "[a] {shape} {n}", lambda _, kind, points: _shape(kind, points))
_add("figure", "[△|quadrilateral] {n} is [a] {shape}", lambda _, points, k: _shape(k, points))
_add("figure", "{list} (form|is vertices of) [a] {shape}", lambda _, points, k: _shape(k, points))


def _turned(vertex: str, triangle: Points, place: int) -> Points:
    if vertex not in triangle:
        raise ReadError(f"{vertex} is not a corner of △{''.join(triangle)}.")
    others = [point for point in triangle if point != vertex]
    return (*others[:place], vertex, *others[place:])


def _right_angled(scope: Scope, triangle: Points, vertex: str | Points) -> Said:
    corner = vertex if isinstance(vertex, str) else vertex[1]
    return [Fact("right_triangle", _turned(corner, triangle, 1))]


_RIGHT = "right [-] (angled|∠)"
_add(
    "clause",
    [
        f"{{tri}} is [a] {_RIGHT} [△] at {{1}}",
        f"{{tri}} (has|is a right [-] [angled] △ [,] [with]) [a|its] {_RIGHT} (at {{1}}|{{corner}})",
        f"[right [-] [angled]] {{tri}} [,] [with] [a] {_RIGHT} at {{1}}",
    ],
    _right_angled,
)
_add(
    "clause",
    [
        "{tri} is [a] isosceles [△] (with (apex|vertex)|at) {1}",
        "isosceles {tri} with (apex|vertex) {1}",
    ],
    lambda _, triangle, apex: [Fact("isosceles", _turned(apex, triangle, 0))],
)
_add(
    "clause",
    ["{tri} is [a] isosceles [△] with base {2}", "isosceles {tri} with base {2}"],
    lambda _, triangle, base: [
        Fact("isosceles", _turned(min(set(triangle) - set(base), default=base[0]), triangle, 0))
    ],
)
_add("clause", "{figure}", _same)
_add(
    "clause",
    ["{figure} [is] inscribed in {circle}"],
    lambda _, said, circle: said + circles.on_circle(circle, said[0].points),
)
_add(
    "clause",
    ["{figure} [is] inscribed in a circle"],
    lambda _, said: [*said, Fact("concyclic", said[0].points)],
)
_add(
    "clause",
    "{n} is inscribed in {circle}",
    lambda _, p, c: [Fact("polygon", p), *circles.on_circle(c, p)],
)

# Points. Those that are put on a circle together are on one circle, so that phrase comes first.
_add(
    "clause",
    "[point] {list} (lie|is) [point] on {circle}",
    lambda _, ps, c: circles.on_circle(c, ps),
)
_add(
    "clause",
    "[point] {list} (is|lie|is located) {description}",
    lambda _, xs, say: [s for x in xs for s in say(x)],
)
_add("clause", "[point] {1} {places}", lambda _, x, say: say(x))
_add(
    "clause", "{crossing} (at|in) {pt} [[,] {places}]", lambda s, d, x, *more: _both(s, d, *more)(x)
)
_add("clause", "{2} ∩ {2} = {1}", _fact("meet", "40123"))
_add("clause", "{1} = {2} ∩ {2}", _fact("meet"))
_add("clause", "{seg} [pass] through {pt}", _fact("collinear"))
_add(
    "clause",
    "{segs} (meet|is concurrent|concur) at {pt}",
    lambda _, lines, x: [Fact("collinear", (*line, x)) for line in lines],
)


def _respectively(scope: Scope, points: Points, lines: list[Points], kind: str, order: str) -> Said:
    if len(points) != len(lines):
        raise ReadError("Give one segment for each point.")
    pairs = zip(points, lines, strict=True)
    return [fact for point, line in pairs for fact in _fact(kind, order)(scope, point, line)]


_add(
    "clause",
    "[point] {list} is midpoint of {segs} [[,] respectively]",
    lambda scope, points, lines: _respectively(scope, points, lines, "midpoint", ""),
)
_add(
    "clause",
    "[point] {list} (is|lie) [point] on {segs} [,] respectively",
    lambda scope, points, lines: _respectively(scope, points, lines, "between", "102"),
)
_STRAIGHT = "(is collinear|(lie|is) (on|in) [a|one|same] [straight] line)"
_add(
    "clause",
    [f"[point] {{list}} {_STRAIGHT}", "{n} is (collinear|a [straight] line)"],
    _fact("collinear"),
)
_add(
    "clause",
    f"[point] {{list}} {_STRAIGHT} [,] in (that|this) order",
    lambda _, ps: [Fact("between", ps[i : i + 3]) for i in range(max(1, len(ps) - 2))],
)
_add("clause", "{1} - {1} - {1}", _fact("between"))
_add(
    "clause",
    "[point] {list} is (not collinear|noncollinear|non - collinear)",
    _fact("noncollinear"),
)
_add(
    "clause",
    [
        "[point] ({list}|{n}) is (concyclic|cyclic)",
        "[point] {list} (lie|is) on (a|one|a common) circle",
    ],
    _fact("concyclic"),
)
_add("clause", "{circle} pass through {list}", lambda _, c, ps: circles.on_circle(c, ps))
_add(
    "clause",
    "{1} is centre of a circle [passing] through {list}",
    _fact("radii"),
)
_add("clause", "{1} and {1} (is|lie) on same side of {seg}", _fact("same_side"))
_add(
    "clause", "{1} and {1} (is|lie) on (opposite|different) side of {seg}", _fact("opposite_sides")
)
_add(
    "clause",
    ["{1} (coincide with|is same point as) {1}", "{1} and {1} (coincide|is same point)"],
    _fact("coincide"),
)


def _equal_points(scope: Scope, first: str, second: str) -> Said:
    named = {name.upper(): name for name in scope.letters}
    if first in named and second in named:
        return [Equation(*(Quantity("letter", (named[name],)) for name in (first, second)))]
    return [Fact("coincide", (first, second))]


_add("clause", "{1} (=|≅) {1}", _equal_points)

# Lines.
_add("clause", "{seg} is not ∥ [to] {seg}", _fact("nonparallel"))
for _sign, _kind in (("∥", "parallel"), ("⊥", "perpendicular")):
    _add(
        "clause",
        [f"{{seg}} [is] {_sign} [to] {{seg}}", f"{{seg}} and {{seg}} is {_sign}"],
        _fact(_kind),
    )
_add(
    "clause",
    "{2} ∥ {2} ∥ {2}",
    lambda _, a, b, c: [Fact("parallel", a + b), Fact("parallel", b + c)],
)
_add(
    "clause",
    "{seg} [is] ⊥ [to] {seg} at {1}",
    lambda _, a, b, x: [
        Fact("perpendicular", a + b),
        *(Fact("collinear", (*line, x)) for line in (a, b) if x not in line),
    ],
)
_add(
    "clause",
    "{seg} and {seg} is (=|≅)",
    lambda _, a, b: [Equation(length(*a), length(*b))],
)
_add(
    "clause",
    ["{seg} and {seg} is (= and ∥|∥ and =)", "{seg} is (= and ∥|∥ and =) to {seg}"],
    lambda _, a, b: [Equation(length(*a), length(*b)), Fact("parallel", a + b)],
)


def _bisects(scope: Scope, line: Points, corner: Points) -> Said:
    if corner[1] not in line:
        ray = f"{corner[1]}{line[1]}"
        raise ReadError(f"A bisector of ∠{''.join(corner)} starts at {corner[1]}, like {ray}.")
    return [Fact("bisects", (line[line[0] == corner[1]], *corner))]


def _halved_at(scope: Scope, line: Points, segment: Points, point: str) -> Said:
    through = [] if point in line else [Fact("collinear", (*line, point))]
    return [Fact("midpoint", (point, *segment)), *through]


def _cevian(kind: str) -> Action:
    def say(scope: Scope, line: Points, base: Points) -> Said:
        apex, foot = line[::-1] if len(base) == 3 and line[1] in base else line
        side = tuple(point for point in base if point != apex)
        if len(side) != 2:
            raise ReadError(f"{''.join(line)} must start at a corner of the triangle.")
        return [Fact(kind, (foot, apex, *side) if kind == "foot" else (foot, *side))]

    return say


_add("clause", "{seg} (bisect|is [a] [internal] [∠] bisector of) {corner}", _bisects)
_add("clause", "{corner} is bisected by {seg}", lambda s, corner, line: _bisects(s, line, corner))
_add("clause", "{seg} bisect {seg}", _fact("halves"))
_add("clause", "{1} bisect {seg}", _fact("midpoint"))
_add("clause", "{seg} bisect {seg} at {1}", _halved_at)
_add(
    "clause",
    "{seg} and {seg} bisect (each other|one another)",
    lambda _, a, b: [Fact("halves", a + b), Fact("halves", b + a)],
)
_add(
    "clause",
    "{seg} and {seg} bisect (each other|one another) at {1}",
    lambda _, a, b, x: [Fact("midpoint", (x, *a)), Fact("midpoint", (x, *b))],
)
_add("clause", "{seg} is [a] ⊥ bisector of {seg}", _fact("perpendicular_bisector"))
_add("clause", "{seg} is [a] median ((of|in) {tri}|to {seg})", _cevian("midpoint"))
_add("clause", "{seg} is [a] altitude ((of|in) {tri}|(to|on) {seg})", _cevian("foot"))


# Angles and triangles.
def _adding_to(value: int) -> Action:
    return lambda _, *both: [
        Equation(total(angle(*c) for c in (both if len(both) == 2 else both[0])), degrees(value))
    ]


for _word, _value in (("supplementary", 180), ("complementary", 90)):
    _add(
        "clause",
        [f"{{corners}} is {_word} [∠]", f"{{corner}} is {_word} to {{corner}}"],
        _adding_to(_value),
    )
_add("clause", "{corners} (form|is) a linear pair", _adding_to(180))
_add(
    "clause",
    "{corners} is (=|≅|vertical ∠|vertically opposite [∠])",
    lambda _, cs: [Equation(*(angle(*c) for c in cs))],
)
_add("clause", "{corner} is [a] right [∠]", lambda _, c: [Equation(angle(*c), degrees(90))])
_add("clause", "{corner} is [a] straight [∠]", lambda _, c: [Equation(angle(*c), degrees(180))])
_add(
    "clause",
    "{corners} is [both] right ∠",
    lambda _, cs: [Equation(angle(*c), degrees(90)) for c in cs],
)
_add("clause", "{corner} is [a] acute [∠]", lambda _, c: [Inequality(angle(*c), degrees(90))])
_add("clause", "{corner} is [a] obtuse [∠]", lambda _, c: [Inequality(degrees(90), angle(*c))])
for _sign, _kind in (("≅", "congruent"), ("~", "similar")):
    _add(
        "clause",
        [f"{{tri}} [is] {_sign} [to|with] {{tri}}", f"{{tri}} and {{tri}} is {_sign} [△]"],
        _fact(_kind),
    )
_add(
    "clause", "{seg} is [a] (common|shared) [side]", lambda _, s: [Equation(length(*s), length(*s))]
)
_add("clause", "{corner} is [a] (common|shared) [∠]", lambda _, c: [Equation(angle(*c), angle(*c))])


# Circles.
def _of_circle(say: Callable[[NamedCircle, Points], Said]) -> Action:
    def action(scope: Scope, lines: list[Points], circle: NamedCircle | None = None) -> Said:
        named = circle or circles.the_only(scope)
        return [statement for line in lines for statement in say(named, line)]

    return action


def _tangents(scope: Scope, lines: list[Points], *slots: NamedCircle | Points) -> Said:
    named = [slot for slot in slots if isinstance(slot, NamedCircle)]
    given = [slot for slot in slots if not isinstance(slot, NamedCircle)]
    circle = named[0] if named else circles.the_only(scope)
    if given and len(given[0]) != len(lines):
        raise ReadError("Give one point of contact for each tangent.")
    if not circle.through and not circle.diameter:
        circle = circle._replace(through=given[0][:1] if given else lines[0][1:])
    contacts = given[0] if given else [None] * len(lines)
    pairs = zip(lines, contacts, strict=True)
    return [said for line, contact in pairs for said in circles.tangent(circle, line, contact)]


def _radius(circle: NamedCircle, line: Points) -> Said:
    if circle.centre not in line:
        raise ReadError("A radius starts at the centre of its circle.")
    return circles.on_circle(circle, (line[line[0] == circle.centre],))


_add("clause", "{segs} is [a] diameter [(of|in) {circle}]", _of_circle(circles.diameter))
_add("clause", "{segs} is [a] chord [(of|in) {circle}]", _of_circle(circles.on_circle))
_add("clause", "{segs} is [a] radius [(of|in) {circle}]", _of_circle(_radius))
_add(
    "clause",
    [
        "{segs} (is [a] tangent [to {circle}]|touch {circle}) [at {list} [respectively]]",
        "{segs} is [a] tangent at {list} to {circle}",
    ],
    _tangents,
)


# Phrases that lean on the triangle or the circle of the problem.
def _base_of(scope: Scope, line: Points) -> Points:
    triangles = [triangle for triangle in scope.triangles if len(set(line) & set(triangle)) == 1]
    if len(triangles) != 1:
        raise ReadError(f"Say of which triangle: “{''.join(line)} is an altitude of △ABC”.")
    return triangles[0]


def _cevians(scope: Scope, lines: list[Points], kind: str, *meeting: str) -> Said:
    said = [fact for line in lines for fact in _cevian(kind)(scope, line, _base_of(scope, line))]
    return said + [Fact("collinear", (*line, point)) for point in meeting for line in lines]


def _in_ratio(scope: Scope, x: str, ends: Points, ratio: Expression) -> Said:
    pieces = Product(((1, length(ends[0], x)), (-1, length(x, ends[1]))))
    return [Fact("between", (ends[0], x, ends[1])), Equation(pieces, ratio)]


def _on_hypotenuse(scope: Scope, triangle: Points, side: Points) -> Said:
    return _right_angled(scope, triangle, min(set(triangle) - set(side), default=side[0]))


def _with_side(scope: Scope, said: Said, side: Expression) -> Said:
    return [*said, Equation(length(*points_of(*said)[:2]), side)]


_add("cevian", "median", _constant("midpoint"))
_add("cevian", "altitude", _constant("foot"))
_add("clause", "{segs} is [a] {cevian}", _cevians)
_add(
    "clause", "{cevian} {segs} meet at {pt}", lambda s, kind, lines, x: _cevians(s, lines, kind, x)
)
_add(
    "clause",
    "[internal] [∠] bisector of {corners} meet at {pt}",
    lambda _, both, x: [Fact("bisects", (x, *corner)) for corner in both],
)
_add(
    "clause",
    "tangent [to {circle}] at {1} and {1} meet at {pt}",
    lambda s, *slots: [f for t in slots[-3:-1] for f in _on_tangent(s, t, *slots[:-3])(slots[-1])],
)
_add(
    "clause",
    "{3} is [a] tangent [to {circle}] [at {1}]",
    lambda s, line, *slots: [
        Fact("between", line),
        *_on_tangent(s, line[1], *(c for c in slots if isinstance(c, NamedCircle)))(line[0]),
    ],
)
_add(
    "clause",
    "{seg} and {seg} is = chord [(of|in) {circle}]",
    lambda s, a, b, *circle: [
        *_of_circle(circles.on_circle)(s, [tuple(dict.fromkeys(a + b))], *circle),
        Equation(length(*a), length(*b)),
    ],
)
_add(
    "clause",
    "[two] circle with centre {1} and {1} meet at {1} and {1}",
    lambda _, o, p, a, b: [Fact("radii", (o, a, b)), Fact("radii", (p, a, b))],
)
_add("clause", "{1} divide {seg} [internally] in ratio {expression}", _in_ratio)
_add(
    "clause",
    "{1} and {1} trisect {seg}",
    lambda _, x, y, ends: [Fact("midpoint", (x, ends[0], y)), Fact("midpoint", (y, x, ends[1]))],
)
_add(
    "clause",
    [
        "{tri} is [a] right [-] [angled] △ with hypotenuse {2}",
        "right [-] [angled] {tri} with hypotenuse {2}",
    ],
    _on_hypotenuse,
)
_add("clause", "{figure} (of|with) side [length] {expression}", _with_side)
_add(
    "clause",
    "{figure} with base {2} and {2}",
    lambda _, said, a, b: _settled([*said, Fact("parallel", a + b)]),
)
_add("clause", "in {figure}", _same)
_add("clause", "{relations}", _same)


def _settled(said: Said) -> Said:
    """Let "isosceles, with AB = AC" be the one definite fact that it means."""
    match said:
        case [Fact(kind, _) as shape, detail] if kind in OPEN_KINDS and kind != "on?":
            if chosen := settle(shape, [detail]):
                return [chosen]
    return said


_add(
    "statement",
    "{clause} [(,|;|[,] and|[,] with|[,] where|[,] such that|[,] so that|[,] in which|[,] so|:) {statement}]",
    lambda _, first, rest=(): _settled([*first, *rest]),
)


# Constructions.
def _extension(scope: Scope, line: Points, *names: str) -> Said:
    return _beyond(scope, line, *names[:-1])(names[-1])


def _drawn_perpendicular(scope: Scope, line: Points, base: Points) -> Said:
    start, end = line if line[1] not in scope.points else line[::-1]
    if start in base or end in scope.points:
        return [Fact("perpendicular", line + base)]
    return [Fact("foot", (end, start, *base))]


_DRAW = "(draw|construct|drop|take|mark|choose)"
_WITH = "[,] (so that|such that|with|making|where|and)"
_add("building", "(extend|extended) {seg} [(beyond|past|through) {1}] to [a] {pt}", _extension)
_add("building", "{seg} is extended [(beyond|past|through) {1}] to [a] {pt}", _extension)
_add("clause", "{seg} is extended [(beyond|past|through) {1}] to [a] {pt}", _extension)
_add("building", "extend {curve} to meet {curve} at {pt}", lambda s, a, b, x: _crossing(s, a, b)(x))
_add(
    "building",
    "extend {curve} and {curve} to meet at {pt}",
    lambda s, a, b, x: _crossing(s, a, b)(x),
)
_add(
    "building",
    "extend {curve} to meet {curve} again at {pt}",
    lambda s, a, b, x: _crossing_again(s, a, b)(x),
)
_add(
    "building",
    f"{_DRAW} {{path}} [,] [to] meet {{curve}} at {{pt}}",
    lambda s, a, b, x: _crossing(s, a, b)(x),
)
_add(
    "building",
    [f"{_DRAW} {{2}} ⊥ [to] {{seg}}", f"{_DRAW} [a] ⊥ {{2}} (to|on|onto) {{seg}}"],
    _drawn_perpendicular,
)
_add("building", f"{_DRAW} [a] {{pt}} [,] [as] {{description}}", lambda _, x, say: say(x))
_add(
    "building",
    f"{_DRAW} {{clause}} [,] [to] meet {{curve}} at {{pt}}",
    lambda _, said, curve, x: said + curve(x),
)
_add("building", f"{_DRAW} diameter {{segs}} [of {{circle}}]", _of_circle(circles.diameter))
_add(
    "building",
    "(join|draw|connect|construct) [radius] {segs}",
    lambda _, ls: [Fact("segment", s) for s in ls],
)
_add("building", "(join|connect) {1} (to|and|with) {1}", _fact("segment"))
_add("construction", f"{{building}} [{_WITH} {{statement}}]", lambda _, a, b=(): [*a, *b])
_add("construction", f"(let|{_DRAW[1:-1]}) {{statement}}", _same)
_add(
    "construction",
    "let {1} is {description} (such that|so that|with) {statement} , {places}",
    lambda _, x, describe, said, place: [*describe(x), *said, *place(x)],
)
_add("construction", "let {1} is such that {statement}", lambda _, x, said: said)
