"""What each of AlphaGeometry's constructions and goals says, in Porism's own language."""

from typing import NamedTuple


class Template(NamedTuple):
    """In the texts, each capital stands for the argument with that letter in `parameters`.

    So with the parameters "Xab", "midpoint m p q" turns "X is the midpoint of AB" into "M is the
    midpoint of PQ". Statements are separated by semicolons.
    """

    # A letter for each argument: a capital for a new point, "y" for a number, and otherwise a
    # small letter for a point that exists.
    parameters: str
    statements: str
    placing: str = ""  # what is needed only to draw the figure in the intended position


def _on_circle(circle: str, points: str) -> str:
    """`circle` is its centre and a point on it."""
    return "; ".join(
        f"{p} lies on the circle with centre {circle[0]} through {circle[1]}" for p in points
    )


def _foot(point: str, start: str, line: str) -> str:
    return f"{point} is the foot of the perpendicular from {start} to {line}"


def _common_tangent(first: str, second: str) -> str:
    """The line through these points touches circle OA at the first and circle WB at the second."""
    chord = first + second
    on_circles = f"{_on_circle('OA', first)}; {_on_circle('WB', second)}"
    return f"{on_circles}; {first}O ⊥ {chord}; {second}W ⊥ {chord}"


_FEET = (
    f"{_foot('X', 'I', 'BC')}; {_foot('Y', 'I', 'CA')}; {_foot('Z', 'I', 'AB')}; "
    f"{_on_circle('IX', 'YZ')}"
)
_MIDPOINTS = "X is the midpoint of BC; Y is the midpoint of CA; Z is the midpoint of AB"

CONSTRUCTIONS = {
    "angle_bisector": Template("Xabc", "BX bisects ∠ABC"),
    "angle_mirror": Template("Xabc", "∡ABC = ∡CBX"),
    "circle": Template("Xabc", "X is the circumcentre of △ABC"),
    "circumcenter": Template("Xabc", "X is the circumcentre of △ABC"),
    "eq_quadrangle": Template("ABCD", "DA = BC", placing="quadrilateral ABCD"),
    "eq_trapezoid": Template("ABCD", "DC ∥ AB; DA = BC", placing="AC = BD; quadrilateral ABCD"),
    "eq_triangle": Template("Xbc", "△XBC is equilateral"),
    "eqangle2": Template("Xabc", "∡BAX = ∡XCB"),
    "eqdia_quadrangle": Template("ABCD", "DB = AC", placing="quadrilateral ABCD"),
    "eqdistance": Template("Xabc", "XA = BC"),
    "foot": Template("Xabc", _foot("X", "A", "BC")),
    "free": Template("A", ""),
    "incenter": Template("Xabc", "X is the incentre of △ABC"),
    "incenter2": Template("XYZIabc", f"I is the incentre of △ABC; {_FEET}"),
    "excenter": Template("Xabc", "X is the excentre of △ABC opposite A"),
    "excenter2": Template("XYZIabc", f"I is the excentre of △ABC opposite A; {_FEET}"),
    "centroid": Template(
        "XYZIabc",
        f"{_MIDPOINTS}; AX and BY meet at I; C, Z, I are collinear",
    ),
    "ninepoints": Template("XYZIabc", f"{_MIDPOINTS}; I is the circumcentre of △XYZ"),
    "intersection_cc": Template("Xowa", f"{_on_circle('OA', 'X')}; {_on_circle('WA', 'X')}"),
    "intersection_lc": Template("Xaob", f"X lies on line AB; {_on_circle('OB', 'X')}"),
    "intersection_ll": Template("Xabcd", "AB and CD meet at X"),
    "intersection_lp": Template("Xabcmn", "X lies on line AB; CX ∥ MN"),
    "intersection_lt": Template("Xabcde", "X lies on line AB; XC ⊥ DE"),
    "intersection_pp": Template("Xabcdef", "XA ∥ BC; XD ∥ EF"),
    "intersection_tt": Template("Xabcdef", "XA ⊥ BC; XD ⊥ EF"),
    "iso_triangle": Template("ABC", "triangle ABC; AB = AC"),
    "lc_tangent": Template("Xao", "AX is tangent to the circle with centre O through A at A"),
    "midpoint": Template("Xab", "X is the midpoint of AB"),
    "mirror": Template("Xab", "B is the midpoint of AX"),
    "nsquare": Template("Xab", "XA = AB; XA ⊥ AB"),
    "psquare": Template("Xab", "XA = AB; XA ⊥ AB"),
    "on_aline": Template("Xabcde", "∡XAB = ∡CDE"),
    "on_aline2": Template("Xabcde", "∡AXB = ∡CDE"),
    "on_bline": Template("Xab", "XA = XB"),
    "on_circle": Template("Xoa", _on_circle("OA", "X")),
    "on_line": Template("Xab", "X lies on line AB"),
    "on_pline": Template("Xabc", "XA ∥ BC"),
    "on_tline": Template("Xabc", "XA ⊥ BC"),
    "orthocenter": Template("Xabc", "X is the orthocentre of △ABC"),
    "parallelogram": Template("abcX", "ABCX is a parallelogram"),
    "pentagon": Template("ABCDE", "", placing="pentagon ABCDE"),
    "quadrangle": Template("ABCD", "", placing="quadrilateral ABCD"),
    "r_trapezoid": Template("ABCD", "AB ∥ CD; AB ⊥ AD", placing="quadrilateral ABCD"),
    "r_triangle": Template("ABC", "triangle ABC; AB ⊥ AC"),
    "rectangle": Template("ABCD", "ABCD is a rectangle"),
    "reflect": Template("Xabc", "X is the reflection of A in BC"),
    "risos": Template("ABC", "triangle ABC; AB ⊥ AC; AB = AC"),
    "s_angle": Template("abXy", "∡ABX = Y°"),
    "segment": Template("AB", ""),
    "shift": Template("Xbcd", "XB = CD; XC = BD", placing="XB ∥ CD; XC ∥ BD"),
    "square": Template("abXY", "ABXY is a square"),
    "isquare": Template("ABCD", "ABCD is a square"),
    "trapezoid": Template("ABCD", "AB ∥ CD", placing="quadrilateral ABCD"),
    "triangle": Template("ABC", "triangle ABC"),
    "triangle12": Template("ABC", "triangle ABC; AC = 2AB"),
    "2l1c": Template(
        "XYZIabco",
        f"{_foot('X', 'I', 'AC')}; {_foot('Y', 'I', 'BC')}; {_on_circle('OA', 'Z')}; "
        f"I, O, Z are collinear; {_on_circle('IX', 'YZ')}",
        placing="CI bisects ∠ACB; I is between O and Z; I is inside ∠ACB",
    ),
    "e5128": Template(
        "XYabcd",
        f"{_on_circle('CB', 'X')}; Y lies on line AB; X, Y, D are collinear; ∡BAD = ∡AXY",
    ),
    "3peq": Template(
        "XYZabc",
        "Z lies on line BC; X lies on line AB; Y lies on line AC; Z is the midpoint of XY",
    ),
    "trisect": Template(
        "XYabc",
        "X lies on line AC; Y lies on line AC; ∡ABX = ∡XBY; ∡XBY = ∡YBC",
        placing="X is between A and Y; Y is between X and C",
    ),
    "trisegment": Template("XYab", "X is the midpoint of AY; Y is the midpoint of XB"),
    "on_dia": Template("Xab", "XA ⊥ XB"),
    "ieq_triangle": Template("ABC", "△ABC is equilateral"),
    "on_opline": Template("Xab", "X lies on line AB", placing="A is between X and B"),
    "cc_tangent0": Template(
        "XYoawb", f"{_common_tangent('X', 'Y')}", placing="O and W are on the same side of XY"
    ),
    "cc_tangent": Template(
        "XYZIoawb",
        f"{_common_tangent('X', 'Y')}; {_common_tangent('Z', 'I')}",
        placing="O and W are on the same side of XY; O and W are on the same side of ZI",
    ),
    "eqangle3": Template("Xabdef", "∡AXB = ∡EDF"),
    "tangent": Template(
        "XYaob",
        "AX is tangent to the circle with centre O through B at X; "
        "AY is tangent to the circle with centre O through B at Y",
    ),
    "on_circum": Template("Xabc", "A, B, C, X are concyclic"),
}
_TRIANGLES = "△ABC {} △DEF"
GOALS = {
    "cong": Template("abcd", "AB = CD"),
    "para": Template("abcd", "AB ∥ CD"),
    "perp": Template("abcd", "AB ⊥ CD"),
    "midp": Template("abc", "A is the midpoint of BC"),
    "circle": Template("abcd", "A is the circumcentre of △BCD"),
    "aconst": Template("abcdy", "∡(AB, CD) = Y°"),
    "rconst": Template("abcdy", "AB/CD = Y"),
    **dict.fromkeys(("eqangle", "eqangle6"), Template("abcdefgh", "∡(AB, CD) = ∡(EF, GH)")),
    **dict.fromkeys(("eqratio", "eqratio6"), Template("abcdefgh", "AB/CD = EF/GH")),
    **dict.fromkeys(
        ("simtri", "simtri2", "simtri*", "simtrir"), Template("abcdef", _TRIANGLES.format("~"))
    ),
    **dict.fromkeys(
        ("contri", "contri2", "contri*", "contrir"), Template("abcdef", _TRIANGLES.format("≅"))
    ),
}
# The goals that take any number of points: our word for each, and the fewest points that it needs.
LIST_GOALS = {"coll": ("collinear", 3), "cyclic": ("concyclic", 4)}
