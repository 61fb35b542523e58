"""The rules that say which of two sides or angles is the larger.

Each rule has a name, a sentence for students, and forms written "premises => conclusions".
`WrittenRule` and `kernel.rule.Rule` explain the other fields.
"""

from geometry_core.geometry.rules.written_rule import WrittenRule

_TWO_SIDES_EQUAL = "triangle ABC; triangle DEF; AB = DE; AC = DF"

RULES = (
    WrittenRule(
        "the whole is greater than the part",
        "A piece of a segment is shorter than the segment, and a piece of an angle is smaller than "
        "the angle.",
        steps=("B is between A and C => AB < AC", "D is inside ∠ABC => ∠ABD < ∠ABC"),
        aliases="whole is greater than its part; comparison property of inequality; parts theorem",
    ),
    WrittenRule(
        "triangle inequality",
        "Each side of a triangle is shorter than the other two together.",
        steps=("triangle ABC => AC < AB + BC",),
        aliases="""triangle inequality theorem; the sum of two sides is greater than the third side;
            a straight line is the shortest way""",
    ),
    WrittenRule(
        "exterior angle inequality",
        "An exterior angle of a triangle is larger than each of the two angles opposite it.",
        steps=("triangle ABC; C is between B and D => ∠BAC < ∠ACD; ∠ABC < ∠ACD",),
        aliases="exterior angle inequality theorem; greater than a remote angle",
    ),
    WrittenRule(
        "larger angle opposite the longer side",
        "If one side of a triangle is longer than another, the angle opposite it is the larger.",
        steps=("triangle ABC; AB < AC => ∠ACB < ∠ABC",),
        aliases="triangle longer side theorem; unequal sides theorem; scalene inequality",
    ),
    WrittenRule(
        "longer side opposite the larger angle",
        "If one angle of a triangle is larger than another, the side opposite it is the longer.",
        steps=("triangle ABC; ∠ACB < ∠ABC => AB < AC",),
        aliases="triangle larger angle theorem; unequal angles theorem",
        converse_of="larger angle opposite the longer side",
    ),
    WrittenRule(
        "the hypotenuse is the longest side",
        "In a right-angled triangle the hypotenuse is longer than each other side. So the "
        "perpendicular is the shortest way from a point to a line.",
        steps=("AC ⊥ CB => AC < AB",),
        aliases="the perpendicular is the shortest distance; shortest distance",
        corollary_of=("longer side opposite the larger angle",),
    ),
    WrittenRule(
        "hinge theorem",
        "If two triangles have two pairs of equal sides, the one with the larger angle between "
        "them has the longer third side.",
        steps=(f"{_TWO_SIDES_EQUAL}; ∠BAC < ∠EDF => BC < EF",),
        aliases="SAS inequality; open mouth theorem",
        cost=1.5,
        in_space=True,
    ),
    WrittenRule(
        "converse of hinge theorem",
        "If two triangles have two pairs of equal sides, the one with the longer third side has "
        "the larger angle opposite it.",
        steps=(f"{_TWO_SIDES_EQUAL}; BC < EF => ∠BAC < ∠EDF",),
        aliases="SSS inequality",
        converse_of="hinge theorem",
        cost=1.5,
        in_space=True,
    ),
)
