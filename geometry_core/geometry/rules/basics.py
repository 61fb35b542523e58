"""The rules that bring in no geometry: five that the kernel checks by itself, and definitions.

Each rule has a name, a sentence for students, and forms written "premises => conclusions".
`WrittenRule` and `kernel.rule.Rule` explain the other fields.
"""

from geometry_core.geometry.kernel.rule import Rule
from geometry_core.geometry.rules.written_rule import WrittenRule

GIVEN = Rule(
    "given",
    "Whatever the problem states, or a Let line says about its new point, may be written down.",
    aliases="""hypothesis; data; assumption; construction; constructed; premise; stated;
        given information; given in the question""",
)
EARLIER = Rule(
    "shown above",
    "What has been shown may be said again. Points are on one line if they are on lines that "
    "share two points, and on one circle if they are on circles that share three.",
    aliases="""already proved; proved above; proved; above; proved earlier; previous line; same
        line; same circle; three points determine a circle""",
)
REFLEXIVE = Rule(
    "reflexive property",
    "A side or an angle that two figures share is equal to itself.",
    aliases="""reflexive; reflexivity; common side; common angle; common; shared side; shared;
        shared angle; same side; same angle; same segment; identity; common to both triangles;
        reflexive property of congruence; reflexive property of equality; common hypotenuse;
        common base""",
)
ALGEBRA = Rule(
    "algebra",
    "Up to four known equations may be combined: substitute, add, subtract, multiply, divide, "
    "square, or take a square root.",
    aliases="""substitution; substituting; substitution property of equality; transitivity;
        transitive; transitive property of equality; transitive property of congruence;
        symmetric property; symmetry; addition; adding; subtraction; subtracting; multiplication;
        multiplying; division; dividing; addition property of equality; subtraction property of
        equality; multiplication property of equality; division property of equality;
        distributive property; simplifying; simplification; arithmetic; calculation; solving;
        solving the equation; rearranging; cross multiplication; cross multiplying; cross
        products; means-extremes property; combining like terms; collecting terms; combining;
        square root; taking square roots; squaring; cancelling; factorising; factoring; expanding;
        halving; doubling; halves of equals; doubles of equals; equals added to equals; equals
        subtracted from equals; things equal to the same thing; both equal; common notion;
        properties of equality; properties of proportions; comparing; equating; adding equations;
        subtracting equations; definition of congruent segments; definition of congruent angles;
        definition of congruence; definition of supplementary angles; definition of complementary
        angles; congruent supplements; congruent complements; supplements of equal angles;
        complements of equal angles; supplements of the same angle; complements of the same angle;
        adding to both sides; subtracting from both sides; multiplying both sides; dividing both
        sides; squaring both sides; taking reciprocals; inverting; componendo; dividendo;
        invertendo; alternendo; Euclid's axiom; APOE; SPOE; MPOE; DPOE;
        both right angles; both 90; each 90; all right angles are equal; definition of perimeter""",
)
FIGURE = Rule(
    "the figure",
    "The figure shows the order of points that are known to be on a line, and on which side of "
    "a line a point is. It never shows that things are equal, parallel or in line.",
    aliases="""diagram; picture; drawing; sketch; inspection; looks like it; it looks equal;
        obvious; clearly; measurement; measuring; eye; as shown; two points determine
        a line""",
)

RULES = (
    GIVEN,
    EARLIER,
    REFLEXIVE,
    ALGEBRA,
    FIGURE,
    WrittenRule(
        "definition of midpoint",
        "The midpoint of a segment lies on it and cuts it into two equal halves.",
        means=("M is the midpoint of AB => AM = MB; AB = 2AM",),
        unfolds=("M is between A and B; AM = MB => M is the midpoint of AB",),
        steps=("M is between A and B; AB = 2AM => M is the midpoint of AB",),
        variants=("M is the midpoint of AB => M is between A and B",),
        aliases="""midpoint; midpoint theorem; definition of median; median; definition of
            reflection; reflection""",
        is_definition=True,
    ),
    WrittenRule(
        "definition of segment bisector",
        "A line bisects a segment when it passes through its midpoint.",
        means=("MC bisects AB; M is between A and B => M is the midpoint of AB",),
        unfolds=("M is the midpoint of AB; C, A, B are not collinear => MC bisects AB",),
        aliases="""definition of bisector; bisector; bisect; definition of midpoint;
            bisect each other""",
        is_definition=True,
    ),
    WrittenRule(
        "definition of angle bisector",
        "The bisector of an angle cuts it into two equal angles.",
        means=("BD bisects ∠ABC => ∠ABD = ∠DBC; ∠ABC = 2∠ABD",),
        unfolds=("∠ABD = ∠DBC; D is inside ∠ABC => BD bisects ∠ABC",),
        steps=("∠ABC = 2∠ABD; D is inside ∠ABC => BD bisects ∠ABC",),
        aliases="""angle bisector; angle bisector theorem; definition of bisector; bisector; bisect;
            bisected angle""",
        is_definition=True,
    ),
    WrittenRule(
        "definition of perpendicular",
        "Perpendicular lines are lines that meet at a right angle, 90°.",
        means=(
            "AB ⊥ BC => ∠ABC = 90°",
            "D is the foot of the perpendicular from A to BC => AD ⊥ BC",
        ),
        unfolds=("∠ABC = 90° => AB ⊥ BC",),
        steps=(
            "A, B, C are collinear; AD ⊥ BC => A is the foot of the perpendicular from D to BC",
        ),
        variants=(
            "AB ⊥ BC; DE ⊥ EF => ∠ABC = ∠DEF [all right angles are equal]",
            "AB ⊥ AC => A is the foot of the perpendicular from B to AC",
        ),
        directed=("AB ⊥ CD => ∡(AB, CD) = 90°", "∡(AB, CD) = 90° => AB ⊥ CD"),
        aliases="""perpendicular; perpendicular lines; definition of perpendicular lines;
            definition of right angle; right angle; perpendicular lines form right angles;
            definition of altitude; altitude; definition of foot; foot of the perpendicular""",
        is_definition=True,
        in_space=True,
    ),
    WrittenRule(
        "definition of perpendicular bisector",
        "The perpendicular bisector of a segment crosses it at its midpoint, at a right angle.",
        means=("PQ is the perpendicular bisector of AB => PQ ⊥ AB; PQ bisects AB",),
        steps=(
            "M is the midpoint of AB; PM ⊥ AB => PM is the perpendicular bisector of AB",
            "P lies on the perpendicular bisector of AB; M is the midpoint of AB => PM ⊥ AB",
            "P lies on the perpendicular bisector of AB; P is between A and B "
            "=> P is the midpoint of AB",
            "P lies on the perpendicular bisector of AB; Q lies on the perpendicular bisector of AB"
            " => PQ is the perpendicular bisector of AB",
        ),
        variants=(
            "PQ ⊥ AB; PQ bisects AB => PQ is the perpendicular bisector of AB",
            "M is the midpoint of AB; PM ⊥ AB => P lies on the perpendicular bisector of AB",
        ),
        aliases="""perpendicular bisector; two points determine a line; through any two points there
            is exactly one line""",
        is_definition=True,
    ),
    WrittenRule(
        "definition of reflection",
        "The mirror line is the perpendicular bisector of the segment from a point to its image.",
        means=("X is the reflection of A in PQ => PQ is the perpendicular bisector of AX",),
        steps=("PQ is the perpendicular bisector of AX => X is the reflection of A in PQ",),
        variants=(
            "X is the reflection of A in PQ => PA = PX [perpendicular bisector theorem]",
            "X is the reflection of A in PQ => ∠APQ = ∠XPQ"
            " [perpendicular bisector theorem; axis of an isosceles triangle]",
        ),
        aliases="reflection; mirror image; properties of reflection",
        is_definition=True,
    ),
)
