"""The rules of directed angles: angles between lines, counted modulo 180°.

Other chapters' rules accept them in place of ordinary angles.

Each rule has a name, a sentence for students, and forms written "premises => conclusions".
`WrittenRule` and `kernel.rule.Rule` explain the other fields.
"""

from geometry_core.geometry.rules.written_rule import WrittenRule

RULES = (
    WrittenRule(
        "adding directed angles",
        "Turning from one line to a second, and then on to a third, is turning from the first to "
        "the third.",
        variants=(
            "triangle OAB; triangle OBC => ∡AOB + ∡BOC = ∡AOC",
            "=> ∡(AB, CD) + ∡(CD, EF) = ∡(AB, EF)",
            "=> ∡(AB, CD) + ∡(CD, EF) + ∡(EF, GH) = ∡(AB, GH)",
            "=> ∡(AB, CD) + ∡(CD, EF) + ∡(EF, GH) + ∡(GH, IJ) = ∡(AB, IJ)",
        ),
        aliases="""directed angle addition; addition of directed angles; angle addition; adding
            angles; Chasles' relation; full angles; directed angles""",
        corollary_of=("angle addition",),
    ),
    WrittenRule(
        "directed angle of parallels",
        "Lines are parallel, or the same, exactly when the directed angle between them is 0°.",
        variants=("∡(AB, EF) = ∡(AC, EF) => A, B, C are collinear",),
        directed=(
            "AB ∥ CD => ∡(AB, CD) = 0°",
            "∡(AB, CD) = 0° => AB ∥ CD",
            "∡ABC = 0° => A, B, C are collinear",
        ),
        aliases="""parallel lines; parallel; definition of parallel; collinear points;
            directed angles""",
        corollary_of=("alternate angles", "corresponding angles"),
    ),
)
