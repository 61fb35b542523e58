"""The rules of angles, distances and volumes in space.

Each rule has a name, a sentence for students, and forms written "premises => conclusions".
`WrittenRule` and `kernel.rule.Rule` explain the other fields.
"""

from geometry_core.geometry.rules.planes import PRISM, SpaceRule

_ACROSS_THE_EDGE = "OP ⊥ OA; OQ ⊥ OA"
_BOX = (
    "ABCD is a parallelogram; ABFE is a parallelogram; BCGF is a parallelogram; "
    "CDHG is a parallelogram; A, B, C, E are not coplanar"
)

RULES = (
    SpaceRule(
        "angle between two lines",
        "Lines that meet make two angles, and the smaller is the angle between them. For lines "
        "that do not meet, replace one by a parallel.",
        steps=(
            "∠BAC looks acute => ∠(AB, AC) = ∠BAC",
            "∠BAC looks obtuse => ∠(AB, AC) + ∠BAC = 180°",
            "PQ ∥ AB => ∠(PQ, CD) = ∠(AB, CD)",
            "AB ⊥ CD => ∠(AB, CD) = 90°",
        ),
        variants=(
            "PQ ∥ AB; ∠BAC looks acute => ∠(PQ, AC) = ∠BAC",
            "∠(AB, CD) = 90° => AB ⊥ CD",
        ),
        aliases="angle between skew lines; definition of the angle between lines",
    ),
    SpaceRule(
        "angle between a line and a plane",
        "The angle between a line and a plane is the angle between the line and its shadow, cast "
        "straight down on the plane.",
        steps=("PH ⊥ plane HAB => ∠(PA, plane HAB) = ∠PAH",),
        variants=("PQ ⊥ plane ABC => ∠(PQ, plane ABC) = 90°",),
        aliases="angle of inclination; angle between a line and its projection",
    ),
    SpaceRule(
        "dihedral angle",
        "To measure the angle between two faces, draw a perpendicular to their edge in each, from "
        "one point of it. The angle between two whole planes is the smaller that they make.",
        steps=(
            f"{_ACROSS_THE_EDGE}; ∠POQ looks acute => ∠(plane OAP, plane OAQ) = ∠POQ",
            f"{_ACROSS_THE_EDGE}; ∠POQ looks obtuse => ∠(plane OAP, plane OAQ) + ∠POQ = 180°",
            f"{_ACROSS_THE_EDGE}; P and X are on the same side of OA; "
            "Q and Y are on the same side of OA => dihedral(X, OA, Y) = ∠POQ",
        ),
        variants=("plane ABC ⊥ plane DEF => ∠(plane ABC, plane DEF) = 90°",),
        aliases="angle between two planes; plane angle of a dihedral angle; linear angle",
    ),
    SpaceRule(
        "distance along a perpendicular",
        "The distance from a point to a plane or a line is the length of the perpendicular. "
        "Between skew lines, it is the length of the segment that is perpendicular to both.",
        steps=(
            "PH ⊥ plane HAB => d(P, plane HAB) = PH",
            "PH ⊥ HA => d(P, HA) = PH",
            "PQ ⊥ PA; PQ ⊥ QB; PA is not parallel to QB => d(PA, QB) = PQ",
        ),
        aliases="""definition of distance; distance from a point to a plane; distance from a point
            to a line; common perpendicular; distance between skew lines""",
    ),
    SpaceRule(
        "a parallel keeps its distance",
        "All points of a line that is parallel to a plane are equally far from it.",
        steps=("PQ ∥ plane ABC => d(P, plane ABC) = d(Q, plane ABC)",),
        variants=("PQ ∥ plane ABC; PQ is not parallel to AB => d(PQ, AB) = d(P, plane ABC)",),
        aliases="distance from a parallel line to a plane",
    ),
    SpaceRule(
        "diagonal of a box",
        "The square of the diagonal of a box is the sum of the squares of its three edges.",
        steps=("AB ⊥ BC; CD ⊥ AB; CD ⊥ BC => AD² = AB² + BC² + CD²",),
        variants=(f"{_BOX}; AB ⊥ AD; AB ⊥ AE; AD ⊥ AE => AG² = AB² + AD² + AE²",),
        aliases="Pythagoras in space; Pythagoras in three dimensions; diagonal of a cuboid",
        corollary_of=("Pythagoras",),
        cost=1.5,
    ),
    SpaceRule(
        "volume of a pyramid",
        "The volume of a pyramid is a third of the area of its base times its height.",
        steps=(
            "PH ⊥ plane ABC; A, B, C, H are coplanar => volume(PABC) = area(ABC)·PH/3",
            "A, B, C, P are not coplanar => volume(PABC) = area(ABC)·d(P, plane ABC)/3",
            "quadrilateral ABCD; PH ⊥ plane ABC; A, B, C, H are coplanar"
            " => volume(PABCD) = area(ABCD)·PH/3",
        ),
        variants=(
            "quadrilateral ABCD; A, B, C, P are not coplanar"
            " => volume(PABCD) = area(ABCD)·d(P, plane ABC)/3",
        ),
        aliases="volume of a tetrahedron; one third base times height",
        cost=1.2,
    ),
    SpaceRule(
        "volume of a prism",
        "The volume of a prism is the area of its base times its height.",
        steps=(
            f"{PRISM}; AD ⊥ plane ABC => volume(ABCDEF) = area(ABC)·AD",
            f"{_BOX}; AE ⊥ plane ABC => volume(ABCDEFGH) = area(ABCD)·AE",
        ),
        variants=(
            f"{PRISM} => volume(ABCDEF) = area(ABC)·d(D, plane ABC)",
            f"{_BOX} => volume(ABCDEFGH) = area(ABCD)·d(E, plane ABC)",
            f"{_BOX}; AB ⊥ AD; AB ⊥ AE; AD ⊥ AE => volume(ABCDEFGH) = AB·AD·AE",
            f"{_BOX}; AB ⊥ AD; AB ⊥ AE; AD ⊥ AE; AB = AD; AB = AE => volume(ABCDEFGH) = AB³",
        ),
        aliases="volume of a cuboid; volume of a box; volume of a cube; volume of a parallelepiped",
        cost=1.2,
    ),
    SpaceRule(
        "volume addition",
        "If a solid is cut into pieces, their volumes add up to its own.",
        steps=(
            f"{PRISM} => volume(ABCDEF) = volume(ABCF) + volume(ABEF) + volume(ADEF)",
            "quadrilateral ABCD; A, B, C, P are not coplanar"
            " => volume(PABCD) = volume(PABC) + volume(PACD)",
            "X is between A and B; A, B, C, D are not coplanar"
            " => volume(ABCD) = volume(AXCD) + volume(XBCD)",
        ),
        variants=(
            f"{PRISM} => volume(ABCDEF) = volume(ABCF) + volume(FABED)",
            f"{_BOX} => volume(ABCDEFGH) = volume(ABCEFG) + volume(ACDEGH)",
        ),
        aliases="adding volumes; dissection of a solid",
    ),
    SpaceRule(
        "pyramids with the same height",
        "Pyramids with one apex and their bases in one plane have volumes in the ratio of those "
        "bases. Sliding the apex parallel to the base changes nothing.",
        steps=(
            "ABCD is a parallelogram; A, B, C, P are not coplanar => volume(PABC) = volume(PACD)",
            "X is between A and B; A, B, C, D are not coplanar"
            " => volume(AXCD)/volume(ABCD) = AX/AB",
            "PQ ∥ plane ABC => volume(PABC) = volume(QABC)",
        ),
        variants=(
            "A, B, C, D, E, F are coplanar; A, B, C, P are not coplanar"
            " => volume(PABC)/volume(PDEF) = area(ABC)/area(DEF)",
        ),
        aliases="equal bases and equal heights; Cavalieri's principle",
        corollary_of=("volume of a pyramid",),
    ),
)
