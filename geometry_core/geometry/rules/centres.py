"""The rules of bisectors, and of the four centres of a triangle.

Each rule has a name, a sentence for students, and forms written "premises => conclusions".
`WrittenRule` and `kernel.rule.Rule` explain the other fields.
"""

from geometry_core.geometry.rules.written_rule import WrittenRule

_FEET_ON_ARMS = "PA ⊥ AV; PB ⊥ BV"
_MEDIANS = (
    "triangle ABC; D is the midpoint of BC; E is the midpoint of CA;"
    " G is between A and D; G is between B and E"
)
_CENTROID = "G is the centroid of △ABC"
_EXTERNAL_BISECTOR = "A is between B and E; AD bisects ∠CAE; B, C, D are collinear"
_TWO_BISECTORS = "triangle ABC; AI bisects ∠BAC; BI bisects ∠ABC"
_TWO_ALTITUDES = "triangle ABC; AH ⊥ BC; BH ⊥ CA"
_TWO_PERPENDICULAR_BISECTORS = (
    "triangle ABC; D is the midpoint of BC; E is the midpoint of CA; OD ⊥ BC; OE ⊥ CA"
)

RULES = (
    WrittenRule(
        "perpendicular bisector theorem",
        "A point on the perpendicular bisector of a segment is equally far from its ends.",
        steps=(
            "M is the midpoint of AB; PM ⊥ AB => PA = PB",
            "PQ is the perpendicular bisector of AB => PA = PB",
            "P lies on the perpendicular bisector of AB => PA = PB",
        ),
        aliases="""perpendicular bisector; points on a perpendicular bisector are equidistant from
            the endpoints; property of the perpendicular bisector""",
        cost=1.2,
    ),
    WrittenRule(
        "converse of perpendicular bisector theorem",
        "A point that is equally far from the ends of a segment is on its perpendicular bisector.",
        steps=(
            "triangle PAB; PA = PB; M is the midpoint of AB => PM ⊥ AB",
            "PA = PB; QA = QB; A is other than B => PQ is the perpendicular bisector of AB",
            "PA = PB; A is other than B => P lies on the perpendicular bisector of AB",
        ),
        variants=(
            "PA = PB; M is between A and B; PM ⊥ AB => M is the midpoint of AB",
            "PA = PB; QA = QB; M is between A and B; P, Q, M are collinear; P is other than Q"
            " => M is the midpoint of AB",
            "PA = PB; QA = QB => PQ ⊥ AB",
            "PA = PB; M is the midpoint of AB; QM ⊥ AB => P, Q, M are collinear",
            "PA = PB; QR is the perpendicular bisector of AB => P, Q, R are collinear",
            "PA = PB; QA = QB; RA = RB; A is other than B => P, Q, R are collinear",
        ),
        aliases="equidistant from the endpoints; two equidistant points; equidistant",
        converse_of="perpendicular bisector theorem",
        corollary_of=("base angles",),
        cost=1.9,
    ),
    WrittenRule(
        "distance from an angle bisector",
        "A point on the bisector of an angle is equally far from its two arms.",
        steps=(f"VP bisects ∠AVB; {_FEET_ON_ARMS} => PA = PB",),
        aliases="""points on an angle bisector are equidistant from its sides; angle bisector
            theorem; angle bisector equidistance; property of the angle bisector""",
        cost=1.5,
    ),
    WrittenRule(
        "converse of distance from an angle bisector",
        "A point inside an angle that is equally far from its two arms is on its bisector.",
        steps=(f"P is inside ∠AVB; {_FEET_ON_ARMS}; PA = PB => VP bisects ∠AVB",),
        aliases="equidistant from the sides of the angle; equidistant from the arms; equidistant",
        converse_of="distance from an angle bisector",
        corollary_of=("distance from an angle bisector",),
        cost=1.5,
    ),
    WrittenRule(
        "angle bisector theorem",
        "The bisector of an angle of a triangle cuts the opposite side in the ratio of the other "
        "two sides.",
        steps=(
            "triangle ABC; AD bisects ∠BAC; D is between B and C => BD/DC = AB/AC",
            "triangle ABC; C is between B and D; ∠BAD + ∠CAD = 180° => BD/DC = AB/AC",
        ),
        variants=(f"triangle ABC; {_EXTERNAL_BISECTOR} => BD/DC = AB/AC",),
        aliases="""triangle angle bisector theorem; internal bisector theorem; external angle
            bisector theorem; angle bisector proportionality; property of the angle bisector""",
        cost=1.6,
    ),
    WrittenRule(
        "converse of angle bisector theorem",
        "A line from a corner that cuts the opposite side in the ratio of the other two sides "
        "bisects the angle there.",
        steps=(
            "triangle ABC; D is between B and C; BD/DC = AB/AC => AD bisects ∠BAC",
            "triangle ABC; C is between B and D; BD/DC = AB/AC => ∠BAD + ∠CAD = 180°",
        ),
        converse_of="angle bisector theorem",
        corollary_of=("angle bisector theorem",),
        cost=1.8,
    ),
    WrittenRule(
        "definition of circumcentre",
        "The circumcentre of a triangle is the centre of the circle through its corners.",
        steps=(
            "triangle ABC; A, B, C lie on a circle with centre O => O is the circumcentre of △ABC",
        ),
        variants=(
            "O is the circumcentre of △ABC => OA = OB; A, B, C lie on a circle with centre O",
        ),
        aliases="circumcentre; circumradius; the circumcentre is equidistant from the vertices",
        is_definition=True,
    ),
    WrittenRule(
        "concurrency of perpendicular bisectors",
        "The perpendicular bisectors of a triangle's sides meet at one point, the circumcentre.",
        steps=(
            f"{_TWO_PERPENDICULAR_BISECTORS}; F is the midpoint of AB => OF ⊥ AB",
            f"{_TWO_PERPENDICULAR_BISECTORS} => O is the circumcentre of △ABC",
            "O is the circumcentre of △ABC; D is the midpoint of BC => OD ⊥ BC",
        ),
        aliases="""perpendicular bisectors are concurrent; perpendicular bisectors meet at a point;
            circumcentre; circumcentre theorem; definition of circumcentre""",
        corollary_of=("perpendicular bisector theorem",),
        cost=2,
    ),
    WrittenRule(
        "definition of incentre",
        "The incentre of a triangle lies on the bisector of each of its angles.",
        means=("I is the incentre of △ABC => AI bisects ∠BAC",),
        aliases="incentre",
        is_definition=True,
    ),
    WrittenRule(
        "definition of excentre",
        "An excentre of a triangle lies on the bisector of one angle, and on the bisectors of "
        "the exterior angles at the other two corners.",
        means=("J is the excentre of △ABC opposite A => AJ bisects ∠BAC; ∠ABJ + ∠CBJ = 180°",),
        aliases="excentre",
        is_definition=True,
    ),
    WrittenRule(
        "concurrency of angle bisectors",
        "The bisectors of a triangle's angles meet at one point, the incentre.",
        steps=(
            f"{_TWO_BISECTORS} => CI bisects ∠ACB; I is the incentre of △ABC",
            "triangle ABC; B is between A and D; C is between A and E; BJ bisects ∠CBD;"
            " CJ bisects ∠BCE => AJ bisects ∠BAC",
        ),
        variants=(
            "I is the incentre of △ABC; B, C, D are collinear; C, A, E are collinear; ID ⊥ BC;"
            " IE ⊥ CA => ID = IE",
        ),
        aliases="""angle bisectors are concurrent; angle bisectors meet at a point; incentre;
            incentre theorem; definition of incentre; excentre; inradius""",
        corollary_of=("distance from an angle bisector",),
        cost=2,
    ),
    WrittenRule(
        "definition of orthocentre",
        "The orthocentre of a triangle lies on each of its altitudes.",
        means=("H is the orthocentre of △ABC => AH ⊥ BC",),
        aliases="orthocentre",
        is_definition=True,
    ),
    WrittenRule(
        "concurrency of altitudes",
        "The altitudes of a triangle meet at one point, the orthocentre.",
        steps=(f"{_TWO_ALTITUDES} => CH ⊥ AB; H is the orthocentre of △ABC",),
        variants=(f"{_TWO_ALTITUDES}; CF ⊥ AB => C, H, F are collinear",),
        aliases="""altitudes are concurrent; altitudes meet at a point; orthocentre; orthocentre
            theorem; definition of orthocentre; third altitude""",
        cost=2,
    ),
    WrittenRule(
        "definition of centroid",
        "The centroid of a triangle lies on each of its medians.",
        means=(f"{_CENTROID} => AG bisects BC",),
        steps=(f"{_CENTROID}; D is the midpoint of BC => G is between A and D",),
        aliases="centroid",
        is_definition=True,
    ),
    WrittenRule(
        "concurrency of medians",
        "The medians of a triangle meet at one point, the centroid.",
        steps=(
            f"{_MEDIANS}; F is the midpoint of AB => G is between C and F",
            f"{_MEDIANS}; F is between A and B; G is between C and F => F is the midpoint of AB",
            f"{_MEDIANS} => {_CENTROID}",
        ),
        aliases="""medians are concurrent; medians meet at a point; centroid; centroid theorem;
            definition of centroid; third median""",
        corollary_of=("centroid theorem",),
        cost=2,
    ),
    WrittenRule(
        "centroid theorem",
        "The centroid is two thirds of the way along each median, from the corner.",
        steps=(
            f"{_MEDIANS} => AG = 2GD",
            f"{_CENTROID}; D is the midpoint of BC => AG = 2GD",
        ),
        variants=(
            f"{_MEDIANS} => 3AG = 2AD; AD = 3GD",
            f"{_CENTROID}; D is the midpoint of BC => 3AG = 2AD; AD = 3GD",
        ),
        aliases="""centroid; the centroid divides each median in the ratio 2:1; centroid ratio;
            medians trisect each other; concurrency of medians""",
        cost=2,
    ),
)
