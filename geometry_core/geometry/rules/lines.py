"""The rules of segments on a line, and angles at a point.

Each rule has a name, a sentence for students, and forms written "premises => conclusions".
`WrittenRule` and `kernel.rule.Rule` explain the other fields.
"""

from geometry_core.geometry.rules.written_rule import WrittenRule

_RAYS_IN_ORDER = "A and C are on opposite sides of OB; B and D are on opposite sides of OC"

RULES = (
    WrittenRule(
        "segment addition",
        "When B lies between A and C, the parts AB and BC add up to the whole, AC.",
        steps=("B is between A and C => AC = AB + BC",),
        variants=(
            "B is between A and C; C is between A and D => AD = AB + BC + CD",
            "B is between A and C; C is between A and D; D is between A and E"
            " => AE = AB + BC + CD + DE",
        ),
        aliases="""segment addition postulate; segment subtraction; adding segments; adding
            lengths; subtracting lengths; betweenness; definition of between; partition postulate;
            the whole is the sum of its parts; sum of parts""",
    ),
    WrittenRule(
        "converse of segment addition",
        "If AB and BC add up to AC, then B lies on the segment AC.",
        steps=("AC = AB + BC => B is between A and C",),
        cost=2,
        aliases="definition of between; betweenness",
        converse_of="segment addition",
    ),
    WrittenRule(
        "common segments",
        "Adding the same segment to two equal segments, or taking it away, leaves them equal.",
        variants=(
            "B is between A and C; C is between B and D; AB = CD => AC = BD",
            "B is between A and C; C is between B and D; AC = BD => AB = CD",
        ),
        aliases="overlapping segments",
        corollary_of=("segment addition",),
    ),
    WrittenRule(
        "angle addition",
        "A ray inside an angle splits it into two parts that add up to the whole.",
        steps=("D is inside ∠ABC => ∠ABC = ∠ABD + ∠DBC",),
        variants=(
            "D is inside ∠ABE; E is inside ∠ABC => ∠ABC = ∠ABD + ∠DBE + ∠EBC",
            "D is inside ∠ABE; E is inside ∠ABF; F is inside ∠ABC"
            " => ∠ABC = ∠ABD + ∠DBE + ∠EBF + ∠FBC",
            "B is between A and C => ∠ABC = ∠ABD + ∠DBC",
            "B is between A and C; E is inside ∠DBC => ∠ABC = ∠ABD + ∠DBE + ∠EBC",
            "B is inside △ADC => reflex ∠ABC = ∠ABD + ∠DBC",
        ),
        aliases="""angle addition postulate; angle subtraction; adding angles; subtracting angles;
            adjacent angles; partition postulate; the whole is the sum of its parts; sum of parts;
            angles in a right angle""",
    ),
    WrittenRule(
        "straight angle",
        "The angle between opposite rays is 180°.",
        variants=(
            "B is between A and C => ∠ABC = 180°",
            "∠ABC = 180° => B is between A and C",
        ),
        aliases="definition of straight angle; straight line",
        is_definition=True,
    ),
    WrittenRule(
        "angles on a straight line",
        "Angles that together make a straight line add up to 180°.",
        steps=("B is between A and C => ∠ABD + ∠DBC = 180°",),
        variants=(
            "B is between A and C; E is inside ∠DBC => ∠ABD + ∠DBE + ∠EBC = 180°",
            "B is between A and C; E is inside ∠DBF; F is inside ∠DBC"
            " => ∠ABD + ∠DBE + ∠EBF + ∠FBC = 180°",
        ),
        aliases="""linear pair; linear pair postulate; linear pair axiom; definition of linear
            pair; linear pairs are supplementary; supplement postulate; supplementary angles;
            angles on a line; adjacent angles on a straight line; straight line; straight angle;
            adjacent supplementary angles""",
    ),
    WrittenRule(
        "converse of angles on a straight line",
        "If neighbouring angles add up to 180°, their outer arms make a straight line.",
        steps=("∠ABD + ∠DBC = 180°; A and C are on opposite sides of BD => B is between A and C",),
        variants=(
            "∠ABD + ∠DBE + ∠EBC = 180°; D is inside ∠ABE; D and C are on opposite sides of BE"
            " => B is between A and C",
        ),
        aliases="adjacent angles are supplementary; adjacent angles add to 180",
        converse_of="angles on a straight line",
    ),
    WrittenRule(
        "angles at a point",
        "Angles that go once round a point add up to 360°.",
        steps=("O is inside △ABC => ∠AOB + ∠BOC + ∠COA = 360°",),
        variants=(
            "=> ∠AOB + reflex ∠AOB = 360°",
            f"{_RAYS_IN_ORDER}; C and A are on opposite sides of OD;"
            " D and B are on opposite sides of OA"
            " => ∠AOB + ∠BOC + ∠COD + ∠DOA = 360°",
            f"{_RAYS_IN_ORDER}; B is inside ∠AOC; C and E are on opposite sides of OD;"
            " D and A are on opposite sides of OE => ∠AOB + ∠BOC + ∠COD + ∠DOE + ∠EOA = 360°",
        ),
        aliases="""angles around a point; angles round a point; reflex angle; full turn;
            complete angle; revolution""",
    ),
    WrittenRule(
        "vertical angles",
        "Where two lines cross, the angles opposite each other are equal.",
        steps=("O is between A and C; O is between B and D => ∠AOB = ∠COD",),
        aliases="""vertically opposite angles; vertically opposite; opposite angles; vertical;
            VOA; X angles; vertical angles are congruent""",
        corollary_of=("angles on a straight line",),
    ),
    WrittenRule(
        "converse of vertical angles",
        "Equal angles on opposite sides of a line, opening opposite ways, make a second line.",
        variants=(
            "O is between A and C; ∠AOB = ∠COD; B and D are on opposite sides of AC"
            " => O is between B and D",
        ),
        converse_of="vertical angles",
    ),
    WrittenRule(
        "supplements of equal angles",
        "If two angles are equal, so are the angles that make a straight line with them.",
        variants=("B is between A and C; E is between D and F; ∠ABP = ∠DEQ => ∠PBC = ∠QEF",),
        aliases="congruent supplements; supplements of the same angle",
        corollary_of=("angles on a straight line", "vertical angles"),
        in_space=True,
    ),
    WrittenRule(
        "complements of equal angles",
        "If two angles are equal, so are the angles that make a right angle with them.",
        variants=(
            "AB ⊥ BC; DE ⊥ EF; P is inside ∠ABC; Q is inside ∠DEF; ∠ABP = ∠DEQ => ∠PBC = ∠QEF",
        ),
        aliases="congruent complements; complements of the same angle",
        corollary_of=("angle addition",),
        in_space=True,
    ),
    WrittenRule(
        "all right angles are equal",
        "Any two right angles are equal, since each is 90°.",
        variants=("AB ⊥ BC; DE ⊥ EF => ∠ABC = ∠DEF",),
        aliases="""right angles; right angle congruence; both right angles; both 90; each 90;
            perpendicular lines form congruent adjacent angles""",
        is_definition=True,
        in_space=True,
    ),
    WrittenRule(
        "equal angles on a straight line",
        "If two equal angles make a straight line, each is a right angle.",
        steps=("B is between A and C; ∠ABD = ∠DBC => DB ⊥ AC",),
        aliases="""linear pair perpendicular theorem; congruent linear pair; congruent adjacent
            angles; congruent supplementary angles are right angles; equal adjacent angles""",
        corollary_of=("angles on a straight line",),
    ),
    WrittenRule(
        "one ray at a given angle",
        "On one side of a ray, only one ray makes a given angle with it.",
        steps=("∠ABC = ∠ABD; C and D are on the same side of AB => B, C, D are collinear",),
        aliases="angle construction postulate; protractor postulate; same ray; unique ray",
        cost=1.5,
    ),
    WrittenRule(
        "one perpendicular through a point",
        "Through a point there is only one line perpendicular to a given line.",
        steps=("PA ⊥ CD; PB ⊥ CD => P, A, B are collinear",),
        aliases="""perpendicular postulate; unique perpendicular;
            uniqueness of the perpendicular; only one perpendicular from a point to a line""",
    ),
    WrittenRule(
        "the same point",
        "Two lines cross only once, and a ray has only one point at a given distance. So two "
        "names can be shown to belong to one point.",
        steps=(
            "A, X, Y are collinear; B, X, Y are collinear; triangle ABX => X coincides with Y",
            "Y lies on ray AX; AX = AY => X coincides with Y",
            "A, X, Y are collinear; A, B, C, X are concyclic; A, B, C, Y are concyclic"
            " => X coincides with Y",
            "X is between A and B; Y is between A and B; AX/XB = AY/YB => X coincides with Y",
        ),
        variants=(
            "X is the midpoint of AB; Y is the midpoint of AB => X coincides with Y",
            "A, B, X are collinear; A, B, Y are collinear; PX ⊥ AB; PY ⊥ AB => X coincides with Y",
        ),
        aliases="""two lines meet in one point; two lines intersect in exactly one point;
            uniqueness; unique intersection; unique midpoint; uniqueness of the midpoint; ruler
            postulate; coincidence; unique perpendicular; uniqueness of the perpendicular;
            only one perpendicular from a point to a line""",
        cost=2,
    ),
)
