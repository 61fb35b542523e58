"""The rules of areas of triangles and quadrilaterals.

Each rule has a name, a sentence for students, and forms written "premises => conclusions".
`WrittenRule` and `kernel.rule.Rule` explain the other fields.
"""

from geometry_core.geometry.rules.written_rule import WrittenRule

_CONVEX = "quadrilateral ABCD"
_DH_IS_HEIGHT = "A, B, H are collinear; DH ⊥ AB"
_FORMULA_ALIAS = "area formula"

RULES = (
    WrittenRule(
        "area addition",
        "When a shape is cut into pieces, their areas add up to the area of the whole.",
        steps=(
            "D is between B and C => area(ABC) = area(ABD) + area(ADC)",
            f"{_CONVEX} => area(ABCD) = area(ABC) + area(ACD)",
            "P is inside △ABC => area(ABC) = area(PAB) + area(PBC) + area(PCA)",
            "D is between A and B; E is between A and C => area(ABC) = area(ADE) + area(DBCE)",
        ),
        variants=(
            f"{_CONVEX}; E is between A and B => area(ABCD) = area(AED) + area(EBCD);"
            " area(ABCD) = area(AED) + area(EBC) + area(ECD)",
            f"{_CONVEX}; E is between A and B; F is between C and D"
            " => area(ABCD) = area(AEFD) + area(EBCF)",
            f"{_CONVEX}; P is inside ABCD"
            " => area(ABCD) = area(PAB) + area(PBC) + area(PCD) + area(PDA)",
            "D is between B and E; E is between B and C"
            " => area(ABC) = area(ABD) + area(ADE) + area(AEC)",
            "D is between B and C; E is between C and A; F is between A and B"
            " => area(ABC) = area(AFE) + area(BDF) + area(CED) + area(DEF)",
        ),
        aliases="""area addition postulate; adding areas; subtracting areas; area subtraction; sum
            of areas; additivity of area; the whole is the sum of its parts; sum of parts""",
    ),
    WrittenRule(
        "area of a triangle",
        "The area of a triangle is half its base times its height.",
        steps=(
            "triangle ABC; B, H, C are collinear; AH ⊥ BC => area(ABC) = ½BC·AH",
            "AB ⊥ BC => area(ABC) = ½AB·BC",
        ),
        aliases="triangle area; half base times height; area of a right triangle;"
        f" {_FORMULA_ALIAS}",
    ),
    WrittenRule(
        "area of an equilateral triangle",
        "An equilateral triangle has √3/4 times the area of the square on its side.",
        steps=("△ABC is equilateral => area(ABC) = √3·AB²/4",),
        aliases="equilateral triangle area",
        corollary_of=("area of a triangle", "Pythagoras"),
        cost=1.5,
    ),
    WrittenRule(
        "area of a parallelogram",
        "The area of a parallelogram or a rectangle is its base times its height.",
        steps=(
            f"ABCD is a parallelogram; {_DH_IS_HEIGHT} => area(ABCD) = AB·DH",
            "ABCD is a rectangle => area(ABCD) = AB·BC",
        ),
        variants=(
            "ABCD is a square => area(ABCD) = AB²",
            "ABCD is a parallelogram; A, B, H are collinear; C, D, K are collinear; KH ⊥ AB"
            " => area(ABCD) = AB·KH; area(ABCD) = CD·KH",
        ),
        aliases=f"""base times height; area of a rectangle; area of a square; length times width;
            {_FORMULA_ALIAS}""",
    ),
    WrittenRule(
        "area of a trapezoid",
        "The area of a trapezoid is the average of its parallel sides times its height.",
        steps=(
            f"{_CONVEX}; AB ∥ CD; {_DH_IS_HEIGHT} => area(ABCD) = ½(AB + CD)·DH",
            f"{_CONVEX}; AB ∥ CD; DA ⊥ AB => area(ABCD) = ½(AB + CD)·DA",
        ),
        aliases=_FORMULA_ALIAS,
        cost=1.5,
    ),
    WrittenRule(
        "area from perpendicular diagonals",
        "If a quadrilateral's diagonals are perpendicular, as in a rhombus or a kite, its area "
        "is half their product.",
        steps=(f"{_CONVEX}; AC ⊥ BD => area(ABCD) = ½AC·BD",),
        variants=(
            "ABCD is a rhombus => area(ABCD) = ½AC·BD",
            "ABCD is a kite with AB = AD => area(ABCD) = ½AC·BD",
        ),
        aliases="area of a rhombus; area of a kite; half the product of the diagonals;"
        f" {_FORMULA_ALIAS}",
        cost=1.5,
    ),
    WrittenRule(
        "congruent triangles have equal areas",
        "Congruent triangles have the same area.",
        steps=("△ABC ≅ △DEF => area(ABC) = area(DEF)",),
        aliases="""area congruence postulate; congruent triangles; areas of congruent triangles;
            congruent figures have equal areas; CPCTC""",
        in_space=True,
    ),
    WrittenRule(
        "same base and height",
        "Triangles on equal bases and between the same parallels have equal areas. So do "
        "parallelograms, and each is twice such a triangle.",
        steps=("AB ∥ CD => area(ABC) = area(ABD)",),
        variants=(
            "AB ∥ CD; A, B, E are collinear; A, B, F are collinear; AB = EF"
            " => area(ABC) = area(EFD)",
            "ABCD is a parallelogram; ABEF is a parallelogram; C, D, E, F are collinear"
            " => area(ABCD) = area(ABEF)",
            "ABCD is a parallelogram; C, D, E are collinear => area(ABCD) = 2area(ABE)",
        ),
        aliases="""same base and between the same parallels; triangles on the same base; equal
            bases and equal heights; same base and equal heights; between the same parallels""",
    ),
    WrittenRule(
        "converse of same base and height",
        "Triangles of equal area on the same side of the same base lie between the same parallels.",
        steps=("area(ABC) = area(ABD); C and D are on the same side of AB => AB ∥ CD",),
        aliases="triangles with the same base and equal areas lie between the same parallels",
        converse_of="same base and height",
        cost=1.5,
    ),
    WrittenRule(
        "a median bisects the area",
        "A median cuts a triangle into two triangles of equal area.",
        steps=("triangle ABC; M is the midpoint of BC => area(ABM) = area(AMC)",),
        variants=("M is the midpoint of BC => area(ABC) = 2area(ABM)",),
        aliases="""a median divides a triangle into two triangles of equal area; median; equal
            bases and equal heights; equal bases and the same height""",
    ),
    WrittenRule(
        "a diagonal bisects a parallelogram",
        "A diagonal cuts a parallelogram into two congruent triangles, of equal area.",
        steps=("ABCD is a parallelogram => area(ABC) = area(CDA); area(ABCD) = 2area(ABC)",),
        variants=("ABCD is a parallelogram => △ABC ≅ △CDA",),
        aliases="""a diagonal divides a parallelogram into two congruent triangles; a diagonal
            bisects the area of a parallelogram""",
        corollary_of=("opposite sides of a parallelogram",),
    ),
    WrittenRule(
        "triangles with the same height",
        "The areas of triangles with the same height are in the ratio of their bases.",
        steps=("triangle ABC; B, D, C are collinear => area(ABD)/area(ADC) = BD/DC",),
        variants=(
            "B, C, D, E are collinear => area(ABC)/area(ADE) = BC/DE",
            "A, P, D are collinear; B, D, C are collinear => area(ABP)/area(ACP) = BD/DC",
        ),
        aliases="""same height; equal heights; same altitude; ratio of areas; areas are
            proportional to bases; common height; co-side theorem""",
        corollary_of=("a median bisects the area",),
        cost=1.3,
    ),
    WrittenRule(
        "areas of similar triangles",
        "The areas of similar triangles are in the ratio of the squares of matching sides.",
        steps=("△ABC ~ △DEF => area(ABC)/area(DEF) = AB²/DE²",),
        aliases="""ratio of areas of similar triangles; ratio of areas; area scale factor; square of
            the scale factor; similar triangles""",
        cost=1.3,
        in_space=True,
    ),
)
