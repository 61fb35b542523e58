"""For each construction of the library, a way that its hints do not take."""


def circle(centre, through):
    return f"the circle with centre {centre} through {through}"


def radius(centre, size):
    return f"the circle with centre {centre} and radius {size}"


def across(point, line):
    return f"the line through {point} perpendicular to {line}"


def meet(name, first, second, which=""):
    line = f"Let {name} be the point where {first} meets {second}"
    return f"{line}, {which}" if which else line


def apexes(first, second, a, b):
    return f"Let {first} and {second} be the points where {circle(a, b)} and {circle(b, a)} meet"


def beyond(name, a, b):
    return meet(name, f"line {a}{b}", circle(b, a), f"other than {a}")


GIVEN_CIRCLE = circle("O", "A")
WIDE = [
    beyond("E", "A", "B"),
    f"Let F and G be the points where {radius('A', 'AE')} meets {radius('B', 'AE')}",
]
RIGHT_ANGLE = [
    "Let E be a point, near (0.3, 1.1)",
    meet("F", "line AB", circle("E", "{0}"), "other than {0}"),
    beyond("G", "F", "E"),
]

OTHER_WAYS = {
    "an-equilateral-triangle-on-a-segment": [
        beyond("D", "B", "A"),
        meet("E", circle("D", "A"), circle("A", "B")),
        meet("C", circle("E", "A"), circle("A", "B"), "other than D"),
    ],
    "constructing-a-perpendicular-bisector": WIDE,
    "constructing-a-midpoint": [*WIDE, "Let M be the point where FG and AB meet"],
    "constructing-an-angle-bisector": [
        "Let E be a point on segment BA",
        meet("F", "ray BC", circle("B", "E")),
        meet("D", circle("E", "B"), circle("F", "B"), "other than B"),
    ],
    "raising-a-perpendicular": [line.format("P") for line in RIGHT_ANGLE],
    "dropping-a-perpendicular": [
        meet("C", "line AB", circle("P", "A"), "other than A"),
        apexes("D", "E", "A", "C"),
        "Let H be the point where DE and AB meet",
    ],
    "a-parallel-through-a-point": [
        beyond("C", "P", "A"),
        beyond("Q", "C", "B"),
    ],
    "a-square-on-a-segment": [
        *(line.format("A") for line in RIGHT_ANGLE),
        meet("D", "ray AG", circle("A", "B")),
        meet("C", circle("D", "A"), circle("B", "A"), "other than A"),
    ],
    "constructing-30-degrees": [
        beyond("D", "A", "B"),
        meet("C", circle("B", "A"), circle("D", "B")),
    ],
    "constructing-75-degrees": [
        meet("D", circle("A", "B"), circle("B", "A"), "on the left of AB"),
        meet("E", across("B", "AB"), circle("B", "A"), "on the left of AB"),
        meet("F", circle("D", "B"), circle("B", "A"), "other than A"),
        meet("G", across("A", "AB"), circle("A", "B"), "on the left of AB"),
        meet("C", circle("G", "A"), circle("D", "A"), "other than A"),
    ],
    "a-triangle-from-its-three-sides": [
        meet("C", radius("B", "RS"), radius("A", "PQ"), "on the right of AB")
    ],
    "copying-an-angle": [
        meet("D", "ray PQ", radius("P", "AB")),
        meet("R", radius("P", "AC"), radius("D", "BC")),
    ],
    "carrying-a-length-with-a-collapsing-compass": [
        meet("D", circle("A", "P"), circle("P", "A")),
        meet("G", "DP extended", circle("P", "Q")),
        meet("L", "ray DA", circle("D", "G")),
        meet("X", "ray AB", circle("A", "L")),
    ],
    "cutting-off-a-third": [
        "Let C be a point, near (-1, 2)",
        beyond("D", "C", "A"),
        meet("E", "the line through A parallel to DB", "line CB"),
        meet("F", "line DE", "line AB"),
    ],
    "doubling-with-a-compass-alone": [
        apexes("D", "E", "A", "B"),
        meet("C", circle("D", "E"), circle("E", "D"), "nearer to B"),
    ],
    "constructing-a-geometric-mean": [
        meet("D", "segment AB", circle("B", "C")),
        "Let M be the midpoint of AB",
        meet("X", across("D", "AB"), circle("M", "A")),
    ],
    "constructing-the-circumcentre": [
        apexes("D", "E", "B", "C"),
        apexes("F", "G", "A", "C"),
        "Let O be the point where DE and FG meet",
    ],
    "constructing-the-incentre": [
        meet("D", "the bisector of ∠BAC", "line BC"),
        meet("I", "the bisector of ∠ABD", "line AD"),
    ],
    "a-tangent-from-outside": [
        meet("B", "ray OP", GIVEN_CIRCLE),
        beyond("C", "O", "B"),
        meet("D", circle("O", "C"), circle("P", "O")),
        "Let T be the midpoint of OD",
    ],
    "a-square-in-a-circle": [
        beyond("C", "A", "O"),
        f"Let E and F be the points where {circle('A', 'O')} meets {GIVEN_CIRCLE}",
        meet("G", circle("A", "C"), circle("C", "A")),
        meet("H", "segment OG", GIVEN_CIRCLE),
        beyond("K", "H", "O"),
    ],
    "a-regular-hexagon-in-a-circle": [
        meet(new, circle(old, "O"), GIVEN_CIRCLE) for old, new in zip("ABCDE", "BCDEF", strict=True)
    ],
    "a-regular-pentagon-in-a-circle": [
        beyond("N", "A", "O"),
        meet("F", across("O", "OA"), GIVEN_CIRCLE),
        "Let M be the midpoint of ON",
        f"Let G and H be the points where line OA meets {circle('M', 'F')}",
        "Let J be the midpoint of OG",
        "Let K be the midpoint of OH",
        f"Let P and Q be the points where {across('J', 'OA')} meets {GIVEN_CIRCLE}",
        f"Let R and S be the points where {across('K', 'OA')} meets {GIVEN_CIRCLE}",
    ],
    "sides-of-four-five-and-six": [
        meet("D", "ray AB", radius("A", "27/8")),
        meet("C", radius("D", "15√7/8"), radius("A", 6)),
    ],
    "a-chain-of-angles-round-a-hexagon": [
        meet("X", across("C", "BC"), radius("C", 2)),
        meet("E", "CX extended", radius("X", "√8")),
        meet("D", radius("X", 2), radius("E", 2), "farther from B"),
        meet("A", across("B", "BC"), "the line through E parallel to BC"),
    ],
    "a-quadrilateral-from-its-diagonals": [
        "Let M be the midpoint of AC",
        meet("E", "segment AM", radius("M", 3)),
        f"Let B and D be the points where {across('E', 'AC')} meets {circle('M', 'A')}",
    ],
    "a-triangle-from-a-side-a-median-and-an-angle": [
        "Let O be the midpoint of AB",
        beyond("E", "B", "A"),
        meet("C", circle("O", "A"), radius("E", "√208")),
        "Let M be the midpoint of BC",
    ],
    "turning-a-rigid-piece-into-place": [
        meet("S", radius("P", 5), radius("Q", "√61")),
        meet("R", radius("P", 3), radius("S", 4)),
    ],
    "a-circle-through-a-point-that-touches-two-circles": [
        meet("W", "QO extended", radius("O", 5)),
        meet("G", "circle UVA", circle("O", "U"), "other than U"),
        "Let H be the point where AW and UG meet",
        "Let M be the midpoint of HO",
        meet("T", circle("M", "O"), circle("O", "U"), "nearer to U"),
        meet("X", "line OT", "the perpendicular bisector of AT"),
        meet("S", "segment QX", circle("Q", "V")),
    ],
}
