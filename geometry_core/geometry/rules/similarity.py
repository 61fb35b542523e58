"""The rules of similar triangles, midsegments and intercepts.

Each rule has a name, a sentence for students, and forms written "premises => conclusions".
`WrittenRule` and `kernel.rule.Rule` explain the other fields.
"""

from geometry_core.geometry.rules.written_rule import WrittenRule

_SIMILAR = "△ABC ~ △DEF"
_MIDPOINTS = "triangle ABC; M is the midpoint of AB; N is the midpoint of AC"
_PARALLEL_TO_SIDE = "triangle ABC; A, D, B are collinear; A, E, C are collinear; DE ∥ BC"
_ON_TWO_SIDES = "triangle ABC; D is between A and B; E is between A and C"
_THREE_PARALLELS = "AD ∥ BE; BE ∥ CF; D, E, F are collinear; triangle ABE"
_SIMILARITY_ALIASES = (
    "similar triangles; similarity; definition of similar triangles; corresponding parts"
)

RULES = (
    WrittenRule(
        "AA",
        "Triangles with two pairs of equal angles are similar.",
        steps=(f"∠ABC = ∠DEF; ∠BCA = ∠EFD => {_SIMILAR}",),
        aliases="""AA similarity; angle-angle; angle-angle similarity; AAA; AAA similarity;
            angle-angle-angle; equiangular; equiangular triangles; two equal angles""",
        in_space=True,
    ),
    WrittenRule(
        "SAS similarity",
        "Triangles are similar if two pairs of sides are in the same ratio and the angles "
        "between them are equal.",
        steps=(f"AB/DE = BC/EF; ∠ABC = ∠DEF => {_SIMILAR}",),
        aliases="""SAS; side-angle-side; side-angle-side similarity; ratio of two sides and the
            included angle; two sides in proportion and the included angle""",
        cost=1.3,
        in_space=True,
    ),
    WrittenRule(
        "SSS similarity",
        "Triangles whose three pairs of sides are in the same ratio are similar.",
        steps=(f"triangle ABC; AB/DE = BC/EF; BC/EF = CA/FD => {_SIMILAR}",),
        aliases="SSS; side-side-side; side-side-side similarity; three sides in proportion",
        cost=1.3,
        in_space=True,
    ),
    WrittenRule(
        "HL similarity",
        "Right-angled triangles are similar if the hypotenuses and one other pair of sides are "
        "in the same ratio.",
        steps=(f"AB ⊥ BC; DE ⊥ EF; AC/DF = AB/DE => {_SIMILAR}",),
        aliases="RHS similarity; hypotenuse-leg similarity",
        cost=2,
        in_space=True,
    ),
    WrittenRule(
        "corresponding sides of similar triangles",
        "In similar triangles, matching sides are all in the same ratio.",
        steps=(f"{_SIMILAR} => AB/DE = BC/EF",),
        aliases=f"""CSSTP; corresponding sides; corresponding sides are proportional; sides in
            proportion; proportional sides; ratio of corresponding sides; matching sides; matching
            sides of similar triangles; corresponding parts of similar triangles; CPST; scale
            factor; {_SIMILARITY_ALIASES}""",
        in_space=True,
    ),
    WrittenRule(
        "corresponding angles of similar triangles",
        "In similar triangles, matching angles are equal.",
        steps=(f"{_SIMILAR} => ∠ABC = ∠DEF",),
        aliases=f"""CASTC; matching angles; matching angles of similar triangles; corresponding
            parts of similar triangles; CPST; {_SIMILARITY_ALIASES}""",
        in_space=True,
    ),
    WrittenRule(
        "similar to the same triangle",
        "Two triangles that are similar to a third are similar to each other.",
        variants=(f"△ABC ~ △PQR; △PQR ~ △DEF => {_SIMILAR}", f"△ABC ≅ △DEF => {_SIMILAR}"),
        aliases="transitivity; transitive; transitive property of similarity",
        in_space=True,
    ),
    WrittenRule(
        "midsegment theorem",
        "The segment joining the midpoints of two sides of a triangle is parallel to the third "
        "side, and half as long.",
        steps=(f"{_MIDPOINTS} => MN ∥ BC; BC = 2MN",),
        aliases="""midsegment; triangle midsegment; midpoint theorem; midline; midline theorem;
            midpoint connector; line joining the midpoints of two sides""",
    ),
    WrittenRule(
        "converse of midsegment theorem",
        "A line through the midpoint of one side of a triangle, parallel to a second side, "
        "bisects the third.",
        steps=(
            "triangle ABC; M is the midpoint of AB; N is between A and C; MN ∥ BC"
            " => N is the midpoint of AC",
        ),
        aliases="intercept theorem; line through a midpoint parallel to a side",
        converse_of="midsegment theorem",
    ),
    WrittenRule(
        "midsegment of a trapezoid",
        "The segment joining the midpoints of a trapezoid's legs is parallel to the bases, and "
        "its length is their average.",
        steps=(
            "quadrilateral ABCD; AB ∥ CD; M is the midpoint of AD; N is the midpoint of BC"
            " => 2MN = AB + CD",
            "AB ∥ CD; triangle ABC; M is the midpoint of AD; N is the midpoint of BC => MN ∥ AB",
        ),
        aliases="trapezoid midsegment; median of a trapezoid; midline of a trapezoid",
        corollary_of=("midsegment theorem",),
        cost=2,
    ),
    WrittenRule(
        "intercept theorem",
        "Parallel lines cut the lines that cross them into pieces in the same ratio.",
        steps=(
            f"{_ON_TWO_SIDES}; DE ∥ BC => AD/DB = AE/EC",
            f"{_PARALLEL_TO_SIDE} => AD/AB = AE/AC; DB/AB = EC/AC; AD/AB = DE/BC",
            f"{_THREE_PARALLELS}; A, B, C are collinear => AB/BC = DE/EF",
            f"{_THREE_PARALLELS}; B is the midpoint of AC => E is the midpoint of DF",
        ),
        variants=(
            f"{_PARALLEL_TO_SIDE} => △ADE ~ △ABC",
            "triangle ABC; D is the midpoint of AB; E is between A and C; DE ∥ BC"
            " => E is the midpoint of AC",
        ),
        aliases="""triangle proportionality; side-splitter; basic proportionality; BPT; Thales;
            Thales' theorem; Thales' intercept theorem;
            proportional segments; parallel lines cut transversals
            proportionally; three parallel lines; equal intercepts; line parallel to one side of a
            triangle""",
        cost=1.6,
    ),
    WrittenRule(
        "converse of intercept theorem",
        "A line that cuts two sides of a triangle in the same ratio is parallel to the third.",
        steps=(
            f"{_ON_TWO_SIDES}; AD/DB = AE/EC => DE ∥ BC",
            f"{_ON_TWO_SIDES}; AD/AB = AE/AC => DE ∥ BC",
            "triangle ABC; A is between D and B; A is between E and C; AD/AB = AE/AC => DE ∥ BC",
        ),
        variants=(f"{_ON_TWO_SIDES}; DB/AB = EC/AC => DE ∥ BC",),
        converse_of="intercept theorem",
        cost=1.6,
    ),
)
