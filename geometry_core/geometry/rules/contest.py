"""Tools beyond the school course. An exercise brings them in with `With: contest`.

Each rule has a name, a sentence for students, and forms written "premises => conclusions".
`WrittenRule` and `kernel.rule.Rule` explain the other fields.
"""

from geometry_core.geometry.rules.written_rule import WrittenRule

_ON_SIDE_LINES = "triangle ABC; B, D, C are collinear; C, E, A are collinear; A, F, B are collinear"
_ON_TWO_SIDES = "triangle ABC; D is between B and C; E is between C and A"
_RATIO_PRODUCT_IS_ONE = "(BD/DC)·(CE/EA)·(AF/FB) = 1"
_CEVIANS = "A, P, D are collinear; B, P, E are collinear"
_EQUAL_SIDE_RATIOS = "AB/AC = DE/DF"

RULES = (
    WrittenRule(
        "perpendicularity criterion",
        "Two lines AC and BD are perpendicular exactly when AB² + CD² = AD² + CB².",
        steps=(
            "AC ⊥ BD; triangle ABC; triangle ACD; triangle ABD; triangle BCD"
            " => AB² + CD² = AD² + CB²",
            "AB² + CD² = AD² + CB²; triangle ABC; triangle ACD => AC ⊥ BD",
        ),
        aliases="Carnot's lemma; perpendicularity lemma; difference of squares",
        corollary_of=("Pythagoras",),
        cost=2,
    ),
    WrittenRule(
        "law of sines",
        "Two sides of a triangle are in the ratio of the sines of the angles opposite them, and "
        "angles that are equal or add up to 180° have the same sine.",
        steps=(
            f"∠ABC = ∠DEF; ∠ACB + ∠DFE = 180° => {_EQUAL_SIDE_RATIOS}",
            f"∠ABC + ∠DEF = 180°; {_EQUAL_SIDE_RATIOS} => ∠ACB = ∠DFE",
        ),
        aliases="sine rule; sine law",
        cost=6,
    ),
    WrittenRule(
        "Menelaus' theorem",
        "A line that meets the three sides of a triangle, or their extensions, cuts them in "
        "ratios whose product is 1.",
        steps=(f"{_ON_SIDE_LINES}; D, E, F are collinear => {_RATIO_PRODUCT_IS_ONE}",),
        cost=2.5,
    ),
    WrittenRule(
        "converse of Menelaus' theorem",
        "Points on the three sides of a triangle, one or all of them on an extension, are in "
        "line if they cut the sides in ratios whose product is 1.",
        steps=(
            f"{_ON_TWO_SIDES}; B is between A and F; {_RATIO_PRODUCT_IS_ONE}"
            " => D, E, F are collinear",
            f"{_ON_SIDE_LINES}; B and C are on the same side of AD;"
            " C and A are on the same side of BE;"
            f" A and B are on the same side of CF; {_RATIO_PRODUCT_IS_ONE}"
            " => D, E, F are collinear",
        ),
        converse_of="Menelaus' theorem",
        corollary_of=("Menelaus' theorem",),
        cost=2.5,
    ),
    WrittenRule(
        "Ceva's theorem",
        "Lines from the three corners of a triangle through one point cut the opposite sides in "
        "ratios whose product is 1.",
        steps=(f"{_ON_SIDE_LINES}; {_CEVIANS}; C, P, F are collinear => {_RATIO_PRODUCT_IS_ONE}",),
        cost=2.5,
    ),
    WrittenRule(
        "converse of Ceva's theorem",
        "Lines from the three corners of a triangle meet at one point if they cut the opposite "
        "sides in ratios whose product is 1.",
        steps=(
            f"{_ON_TWO_SIDES}; F is between A and B; {_CEVIANS};"
            f" {_RATIO_PRODUCT_IS_ONE} => C, P, F are collinear",
        ),
        converse_of="Ceva's theorem",
        corollary_of=("Ceva's theorem",),
        cost=2.5,
    ),
)
