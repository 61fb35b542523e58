"""The rules that say when lines and planes in space are parallel, and when perpendicular.

Each rule has a name, a sentence for students, and forms written "premises => conclusions".
`WrittenRule` and `kernel.rule.Rule` explain the other fields.
"""

from functools import partial

from geometry_core.geometry.rules.written_rule import WrittenRule

# A rule that holds without its points being in one plane.
SpaceRule = partial(WrittenRule, in_space=True)
PRISM = "ABED is a parallelogram; BCFE is a parallelogram; A, B, C, D are not coplanar"

RULES = (
    SpaceRule(
        "two planes meet in a line",
        "The points that two different planes share all lie on one line.",
        steps=(
            "A, B, C, X are coplanar; A, B, D, X are coplanar; A, B, C, D are not coplanar"
            " => A, B, X are collinear",
        ),
        aliases="intersection of two planes; common line of two planes",
    ),
    SpaceRule(
        "edges of a prism",
        "In a prism or a box, the edges that join the two ends are parallel and equal, and so are "
        "matching lines of the ends. In a right prism they are perpendicular to the ends.",
        steps=(f"{PRISM} => ACFD is a parallelogram",),
        variants=(
            f"{PRISM} => AD ∥ CF; AD = CF; AC ∥ DF; AC = DF; plane ABC ∥ plane DEF",
            "ABED is a rectangle; BCFE is a rectangle; A, B, C, D are not coplanar"
            " => BE ⊥ plane ABC; BE ⊥ AC; AD ⊥ BC; plane ABE ⊥ plane ABC",
            "ABED is a square; BCFE is a square => AB = BC; AB = EF; AB = CF",
            "ABCD is a parallelogram => AB ∥ CD; AB = CD",
            "ABCD is a rectangle => AB ⊥ BC",
        ),
        aliases="""definition of cube; definition of cuboid; definition of prism; definition of box;
            edges of a cube; edges of a cuboid; edges of a box; property of a cube; property of a
            cuboid; property of a prism""",
        cost=1.2,
    ),
    SpaceRule(
        "definition of foot on a plane",
        "The foot of the perpendicular from a point to a plane lies in the plane, and the line to "
        "it is perpendicular to the plane.",
        means=("H is the foot of the perpendicular from P to plane ABC => PH ⊥ plane ABC",),
        steps=(
            "PH ⊥ plane ABC; A, B, C, H are coplanar"
            " => H is the foot of the perpendicular from P to plane ABC",
        ),
        aliases="projection onto a plane; definition of foot",
        is_definition=True,
    ),
    SpaceRule(
        "line perpendicular to a plane",
        "A line that is perpendicular to a plane is perpendicular to every line in that plane, "
        "whether they meet or not.",
        steps=("PQ ⊥ plane ABC => PQ ⊥ AB",),
        aliases="""definition of a line perpendicular to a plane; perpendicular to a plane; normal
            to a plane; perpendicular to every line in the plane""",
    ),
    SpaceRule(
        "perpendicular to two crossing lines",
        "A line that is perpendicular to two lines of a plane that cross is perpendicular to the "
        "plane.",
        steps=("triangle ABC; PQ ⊥ AB; PQ ⊥ AC => PQ ⊥ plane ABC",),
        variants=(
            "triangle ABC; A, B, C, D are coplanar; AB is not parallel to CD; PQ ⊥ AB; PQ ⊥ CD"
            " => PQ ⊥ plane ABC",
        ),
        aliases="""test for a line perpendicular to a plane; perpendicular to two intersecting
            lines; line perpendicular to a plane theorem;
            criterion for a line perpendicular to a plane""",
        converse_of="line perpendicular to a plane",
    ),
    SpaceRule(
        "three perpendiculars",
        "If a line of a plane is perpendicular to the shadow that a slanting line casts straight "
        "down on the plane, it is perpendicular to the slanting line too.",
        steps=("PH ⊥ plane HAB; H, A, B, C are coplanar; HA ⊥ BC => PA ⊥ BC",),
        aliases="theorem of three perpendiculars; three perpendiculars theorem",
        corollary_of=("perpendicular to two crossing lines",),
        cost=1.3,
    ),
    SpaceRule(
        "converse of three perpendiculars",
        "If a line of a plane is perpendicular to a slanting line, it is perpendicular to the "
        "shadow of that line on the plane.",
        steps=("PH ⊥ plane HAB; H, A, B, C are coplanar; PA ⊥ BC => HA ⊥ BC",),
        converse_of="three perpendiculars",
        corollary_of=("perpendicular to two crossing lines",),
        cost=1.3,
    ),
    SpaceRule(
        "perpendicular to the same plane",
        "Two lines that are perpendicular to one plane are parallel.",
        steps=("PQ ⊥ plane ABC; RS ⊥ plane ABC; P, Q, R are not collinear => PQ ∥ RS",),
        aliases="two normals are parallel",
    ),
    SpaceRule(
        "parallel to a normal",
        "If one of two parallel lines is perpendicular to a plane, so is the other.",
        steps=("PQ ∥ RS; PQ ⊥ plane ABC => RS ⊥ plane ABC",),
        aliases="parallel to a line perpendicular to a plane",
        converse_of="perpendicular to the same plane",
    ),
    SpaceRule(
        "one plane perpendicular to a line",
        "All the perpendiculars to a line through one point lie in one plane.",
        steps=("PQ ⊥ plane ABC; PQ ⊥ AD => A, B, C, D are coplanar",),
        aliases="perpendiculars at a point are coplanar",
    ),
    SpaceRule(
        "equally far from two points",
        "The points that are equally far from both ends of a segment make a plane, and it is "
        "perpendicular to the segment.",
        steps=("PA = PB; QA = QB; A is other than B => PQ ⊥ AB",),
        variants=(
            "PA = PB; QA = QB; RA = RB; A is other than B; triangle PQR => AB ⊥ plane PQR",
            "PA = PB; QA = QB; RA = RB; SA = SB; A is other than B => P, Q, R, S are coplanar",
        ),
        aliases="perpendicular bisecting plane; bisector plane; equidistant from two points",
        cost=1.6,
    ),
    SpaceRule(
        "parallel to a line in a plane",
        "A line outside a plane is parallel to the plane if it is parallel to a line in it.",
        steps=("PQ ∥ AB; A, B, C, P are not coplanar => PQ ∥ plane ABC",),
        aliases="test for a line parallel to a plane; line parallel to a plane",
    ),
    SpaceRule(
        "plane through a parallel line",
        "If a line is parallel to a plane, any plane through the line cuts that plane in a "
        "parallel to it.",
        steps=("PQ ∥ plane ABC; P, Q, A, B are coplanar => PQ ∥ AB",),
        aliases="property of a line parallel to a plane",
        converse_of="parallel to a line in a plane",
    ),
    SpaceRule(
        "test for parallel planes",
        "Two planes are parallel if two crossing lines of one are parallel to the other.",
        steps=("triangle DEF; DE ∥ plane ABC; DF ∥ plane ABC => plane ABC ∥ plane DEF",),
        variants=("DE ∥ AB; DF ∥ AC; A, B, C, D are not coplanar => plane ABC ∥ plane DEF",),
        aliases="two crossing lines parallel to a plane; criterion for parallel planes",
    ),
    SpaceRule(
        "parallel planes",
        "Every line in one of two parallel planes is parallel to the other. A third plane cuts "
        "them in parallel lines.",
        steps=(
            "plane ABC ∥ plane DEF; A, B, D, E are coplanar => AB ∥ DE",
            "plane ABC ∥ plane DEF => DE ∥ plane ABC",
        ),
        aliases="property of parallel planes; parallel planes cut by a third plane",
        converse_of="test for parallel planes",
    ),
    SpaceRule(
        "normal to parallel planes",
        "A line that is perpendicular to one of two parallel planes is perpendicular to the other.",
        steps=("plane ABC ∥ plane DEF; PQ ⊥ plane ABC => PQ ⊥ plane DEF",),
        aliases="perpendicular to parallel planes",
    ),
    SpaceRule(
        "planes perpendicular to the same line",
        "Two different planes that are perpendicular to one line are parallel.",
        steps=(
            "PQ ⊥ plane ABC; PQ ⊥ plane DEF; A, B, C, D are not coplanar => plane ABC ∥ plane DEF",
        ),
        aliases="planes with a common normal",
        converse_of="normal to parallel planes",
    ),
    SpaceRule(
        "plane through a normal",
        "A plane that holds a perpendicular to another plane is perpendicular to that plane.",
        steps=("triangle DEF; DE ⊥ plane ABC => plane DEF ⊥ plane ABC",),
        aliases="test for perpendicular planes; criterion for perpendicular planes",
    ),
    SpaceRule(
        "perpendicular planes",
        "If two planes are perpendicular, a line in one that is perpendicular to their common line "
        "is perpendicular to the other plane.",
        steps=("plane ABD ⊥ plane ABC; A, B, D, E are coplanar; DE ⊥ AB => DE ⊥ plane ABC",),
        aliases="property of perpendicular planes",
        converse_of="plane through a normal",
    ),
)
