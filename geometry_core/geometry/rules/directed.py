"""The rules of directed angles: angles between lines, counted modulo 180°.

Other chapters' rules accept them in place of ordinary angles.

Each rule has a name, a sentence for students, and forms written "premises => conclusions".
`WrittenRule` and `kernel.rule.Rule` explain the other fields.
"""

from geometry_core.geometry.rules.written_rule import WrittenRule

# An angle between whole lines is the same on either side of their crossing. So to pass between
# directed and ordinary angles is to use these rules.
BUILT_IN = ("angles on a straight line", "vertical angles")
# For the same reason, the rules of each row say one and the same thing in directed angles.
EQUIVALENT = (
    ("angle addition", "angles at a point"),
    (
        "converse of angles on a straight line",
        "converse of vertical angles",
        "one ray at a given angle",
    ),
    (
        "alternate angles",
        "corresponding angles",
        "alternate exterior angles",
        "co-interior angles",
        "consecutive angles of a parallelogram",
    ),
    (
        "converse of alternate angles",
        "converse of corresponding angles",
        "converse of alternate exterior angles",
        "converse of co-interior angles",
    ),
    ("angle sum of a triangle", "exterior angle of a triangle"),
    (
        "angles in the same segment",
        "opposite angles of a cyclic quadrilateral",
        "exterior angle of a cyclic quadrilateral",
    ),
    (
        "converse of angles in the same segment",
        "converse of opposite angles of a cyclic quadrilateral",
    ),
)

# Lines that need not pass through one point make a polygon, and their angles add up to its sum.
_THREE_LINES = "angle sum of a triangle; angle addition"
_FOUR_LINES = f"{_THREE_LINES}; angle sum of a quadrilateral"
_FIVE_LINES = f"{_FOUR_LINES}; angle sum of a polygon"

RULES = (
    WrittenRule(
        "adding directed angles",
        "Turning from one line to a second, and then on to a third, is turning from the first to "
        "the third.",
        variants=(
            "triangle OAB; triangle OBC => ∡AOB + ∡BOC = ∡AOC [angle addition]",
            f"=> ∡(AB, CD) + ∡(CD, EF) = ∡(AB, EF) [{_THREE_LINES}]",
            f"=> ∡(AB, CD) + ∡(CD, EF) + ∡(EF, GH) = ∡(AB, GH) [{_FOUR_LINES}]",
            f"=> ∡(AB, CD) + ∡(CD, EF) + ∡(EF, GH) + ∡(GH, IJ) = ∡(AB, IJ) [{_FIVE_LINES}]",
        ),
        aliases="""directed angle addition; addition of directed angles; angle addition; adding
            angles; Chasles' relation; full angles; directed angles""",
        corollary_of=("angle addition",),
    ),
    WrittenRule(
        "directed angle of parallels",
        "Lines are parallel, or the same, exactly when the directed angle between them is 0°.",
        variants=("∡(AB, EF) = ∡(AC, EF) => A, B, C are collinear [one ray at a given angle]",),
        directed=(
            "AB ∥ CD => ∡(AB, CD) = 0° [alternate angles]",
            "∡(AB, CD) = 0° => AB ∥ CD [converse of alternate angles]",
            "∡ABC = 0° => A, B, C are collinear [converse of angles on a straight line]",
        ),
        aliases="""parallel lines; parallel; definition of parallel; collinear points;
            directed angles""",
        corollary_of=("alternate angles", "corresponding angles"),
    ),
)
