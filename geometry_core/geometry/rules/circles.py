"""The rules of chords, angles in a circle, tangents, and the power of a point.

Each rule has a name, a sentence for students, and forms written "premises => conclusions".
`WrittenRule` and `kernel.rule.Rule` explain the other fields.
"""

from geometry_core.geometry.rules.written_rule import WrittenRule


def _on_circle(points: str) -> str:
    return f"{', '.join(points)} lie on a circle with centre O"


def _tangent(line: str) -> str:
    return f"{line} is tangent to the circle with centre O at {line[1]}"


_CYCLIC = "A, B, C, D are concyclic"
_FROM_CENTRAL_ANGLE = ("angle at the centre",)
_INSCRIBED_ALIASES = (
    "inscribed angles; inscribed angle theorem; concyclic points; cyclic quadrilateral"
)
_POWER_ALIAS = "power of a point"
_TANGENT_AT_T = "PT is tangent to the circle through T, A, B at T"
_B_OPPOSITE_P = "P and B are on opposite sides of TA"
_B_BESIDE_P = "P and B are on the same side of TA"
_SECANT = "P, A, B are collinear; A is other than B"
_CHORD_FEET = f"{_on_circle('ABCD')}; M is between A and B; N is between C and D; OM ⊥ AB; ON ⊥ CD"
_CYCLIC_TEST_ALIASES = "test for a cyclic quadrilateral; concyclic test"

RULES = (
    WrittenRule(
        "radii",
        "All radii of a circle are equal, and a point as far from the centre as they are long "
        "is on the circle.",
        steps=(f"{_on_circle('AB')} => OA = OB", f"{_on_circle('ABCD')} => {_CYCLIC}"),
        unfolds=(f"OA = OB => {_on_circle('AB')}",),
        variants=(
            f"{_on_circle('AB')}; O is between A and B => O is the midpoint of AB",
            f"{_on_circle('ABC')}; O is between A and B => AB = 2OC",
            "C lies on the circle with diameter AB; O is the midpoint of AB => OC = OA",
            f"{_on_circle('ABC')}; {_CYCLIC} => OD = OA",
        ),
        aliases="""radius; radii of the same circle; radii of a circle are equal; equal radii; all
            radii are equal; definition of circle; definition of radius; both radii; definition of
            diameter; a diameter is twice the radius; equidistant from the centre; circumradius""",
        is_definition=True,
    ),
    WrittenRule(
        "perpendicular from the centre to a chord",
        "The perpendicular from the centre of a circle to a chord bisects the chord.",
        steps=(f"{_on_circle('AB')}; M is between A and B; OM ⊥ AB => M is the midpoint of AB",),
        aliases="""perpendicular from the centre bisects a chord; a radius perpendicular to a chord
            bisects it; a diameter perpendicular to a chord bisects it; perpendicular chord
            bisector""",
        cost=1.4,
    ),
    WrittenRule(
        "line from the centre to the midpoint of a chord",
        "The line from the centre of a circle to the midpoint of a chord is perpendicular to it.",
        steps=(f"{_on_circle('AB')}; M is the midpoint of AB => OM ⊥ AB",),
        aliases="""a radius that bisects a chord is perpendicular to it; the perpendicular bisector
            of a chord passes through the centre; midpoint of a chord""",
        converse_of="perpendicular from the centre to a chord",
        cost=1.4,
    ),
    WrittenRule(
        "equal chords",
        "Equal chords of a circle make equal angles at the centre and on the circle, and are "
        "equally far from the centre. Each of these also shows that chords are equal.",
        steps=(
            f"{_on_circle('ABCD')}; AB = CD => ∠AOB = ∠COD",
            f"{_on_circle('ABCD')}; ∠AOB = ∠COD => AB = CD",
            f"{_CYCLIC}; ∠ADB = ∠BDC => AB = BC",
        ),
        variants=(
            "A, B, P, C are concyclic; A, B, P, D are concyclic; ∠APB = ∠CPD => AB = CD",
            f"{_CHORD_FEET}; AB = CD => OM = ON",
            f"{_CHORD_FEET}; OM = ON => AB = CD",
            "A, B, P, C are concyclic; A, B, P, D are concyclic; A, B, P, Q are concyclic;"
            " ∠APB = ∠CQD => AB = CD",
            f"{_on_circle('ABCDPQ')}; AB = CD; triangle ABC; P and O are on the same side of AB;"
            " Q and O are on the same side of CD => ∠APB = ∠CQD",
            f"{_CYCLIC}; AB = BC; quadrilateral ABCD => ∠ADB = ∠BDC",
            f"{_CYCLIC}; AB = CD; quadrilateral ABCD => ∠ADB = ∠CAD; ∠ACB = ∠CAD; ∠ACB = ∠CBD;"
            " ∠ADB = ∠CBD",
        ),
        aliases="""equal chords subtend equal angles; equal chords subtend equal angles at the
            centre; equal chords are equidistant from the centre; chords equidistant from the
            centre are equal; equal arcs; equal arcs have equal chords; equal angles subtend equal
            chords; equal central angles; equal arcs subtend equal angles""",
        cost=1.8,
    ),
    WrittenRule(
        "angle at the centre",
        "The angle that an arc makes at the centre is twice the angle that it makes on the rest "
        "of the circle.",
        steps=(
            f"{_on_circle('ABC')}; C and O are on the same side of AB => ∠AOB = 2∠ACB",
            f"{_on_circle('ABC')}; C and O are on opposite sides of AB => reflex ∠AOB = 2∠ACB",
        ),
        variants=(f"{_on_circle('ABC')}; O is between A and B => ∠AOB = 2∠ACB",),
        aliases="""inscribed angle theorem; inscribed angle; central angle; central angle theorem;
            the angle at the centre is twice the angle at the circumference; an inscribed angle is
            half its intercepted arc; an inscribed angle is half the central angle""",
    ),
    WrittenRule(
        "angles in the same segment",
        "Angles on a circle that stand on the same chord, on the same side of it, are equal.",
        steps=(f"{_CYCLIC}; C and D are on the same side of AB => ∠ACB = ∠ADB",),
        variants=(f"{_CYCLIC} => ∡ACB = ∡ADB",),
        aliases=f"""same segment; angles subtended by the same arc; angles on the same arc; angles
            subtended by the same chord; inscribed angles intercepting the same arc; same arc;
            angles at the circumference; bow tie; {_INSCRIBED_ALIASES}""",
        corollary_of=_FROM_CENTRAL_ANGLE,
    ),
    WrittenRule(
        "angle in a semicircle",
        "A diameter makes a right angle at every other point of the circle.",
        steps=(
            f"{_on_circle('ABC')}; O is between A and B => AC ⊥ CB",
            "C lies on the circle with diameter AB => AC ⊥ CB",
        ),
        aliases="""Thales; Thales' theorem; semicircle; angle subtended by a diameter; an angle
            inscribed in a semicircle is a right angle; inscribed angle; inscribed angle theorem""",
        corollary_of=_FROM_CENTRAL_ANGLE,
    ),
    WrittenRule(
        "converse of angle in a semicircle",
        "The corner of a right angle lies on the circle that has the opposite side as diameter.",
        steps=(
            f"AC ⊥ CB; AD ⊥ DB; C is other than D => {_CYCLIC}",
            f"{_on_circle('ABC')}; AC ⊥ CB => O is the midpoint of AB",
            "AC ⊥ CB => C lies on the circle with diameter AB",
        ),
        variants=(f"AC ⊥ CB; O is the midpoint of AB => {_on_circle('AC')}",),
        aliases=f"a right angle subtends a diameter; circle on a diameter; {_CYCLIC_TEST_ALIASES}",
        converse_of="angle in a semicircle",
    ),
    WrittenRule(
        "opposite angles of a cyclic quadrilateral",
        "Opposite angles of a quadrilateral whose corners lie on a circle add up to 180°.",
        steps=(f"quadrilateral ABCD; {_CYCLIC} => ∠ABC + ∠ADC = 180°",),
        variants=(f"{_CYCLIC} => ∡ABC = ∡ADC",),
        aliases=f"""inscribed quadrilateral; opposite angles of an inscribed quadrilateral; opposite
            angles of a cyclic quadrilateral are supplementary; angles in opposite segments;
            {_INSCRIBED_ALIASES}""",
        corollary_of=_FROM_CENTRAL_ANGLE,
    ),
    WrittenRule(
        "exterior angle of a cyclic quadrilateral",
        "An exterior angle of a cyclic quadrilateral equals the opposite interior angle.",
        steps=(f"quadrilateral ABCD; {_CYCLIC}; B is between A and E => ∠CBE = ∠ADC",),
        aliases="cyclic quadrilateral; exterior angle equals the interior opposite angle",
        corollary_of=("opposite angles of a cyclic quadrilateral",),
        cost=1.2,
    ),
    WrittenRule(
        "converse of angles in the same segment",
        "If a segment makes equal angles at two points on the same side of it, all four points "
        "lie on a circle.",
        steps=(f"∠ACB = ∠ADB; C and D are on the same side of AB; C is other than D => {_CYCLIC}",),
        variants=(f"triangle ABC; ∡ACB = ∡ADB => {_CYCLIC}",),
        aliases=f"equal angles on the same side of a segment; {_CYCLIC_TEST_ALIASES}",
        converse_of="angles in the same segment",
        cost=1.1,
    ),
    WrittenRule(
        "converse of opposite angles of a cyclic quadrilateral",
        "If two opposite angles of a quadrilateral add up to 180°, its corners lie on a circle.",
        steps=(
            f"∠ABC + ∠ADC = 180°; B and D are on opposite sides of AC => {_CYCLIC}",
            f"quadrilateral ABCD; B is between A and E; ∠CBE = ∠ADC => {_CYCLIC}",
        ),
        variants=(f"triangle ABC; ∡ABC = ∡ADC => {_CYCLIC}",),
        aliases=f"""opposite angles are supplementary; opposite angles add to 180; converse of
            exterior angle of a cyclic quadrilateral; {_CYCLIC_TEST_ALIASES}""",
        converse_of="opposite angles of a cyclic quadrilateral",
        cost=1.1,
    ),
    WrittenRule(
        "tangent and radius",
        "A tangent is perpendicular to the radius at the point where it touches the circle.",
        steps=(f"{_tangent('PT')} => PT ⊥ OT",),
        aliases="""a tangent is perpendicular to the radius; radius perpendicular to tangent;
            tangent-radius theorem; tangent; definition of tangent; angle between tangent and
            radius; radius meets tangent at 90; tangent to a circle""",
    ),
    WrittenRule(
        "converse of tangent and radius",
        "A line that is perpendicular to a radius at its end on the circle is a tangent.",
        steps=(f"PT ⊥ OT => {_tangent('PT')}",),
        aliases="test for a tangent; a line perpendicular to a radius is a tangent",
        converse_of="tangent and radius",
    ),
    WrittenRule(
        "tangents from a point",
        "The two tangents from a point to a circle are equal, and the line to the centre bisects "
        "the angle between them.",
        steps=(
            f"{_tangent('PA')}; {_tangent('PB')}; OA = OB; A is other than B"
            " => PA = PB; PO bisects ∠APB",
        ),
        variants=(
            "PA is tangent to the circle through A, B, C at A;"
            " PB is tangent to the circle through B, A, C at B => PA = PB",
        ),
        aliases="""tangents from an external point; tangents from the same point are equal; two
            tangents; two-tangent theorem; equal tangents; tangent segments; tangents from a common
            point""",
        cost=1.3,
    ),
    WrittenRule(
        "alternate segment theorem",
        "The angle between a tangent and a chord equals the angle that the chord makes on the "
        "far side of the circle.",
        steps=(
            f"{_on_circle('TAB')}; {_tangent('PT')}; {_B_OPPOSITE_P} => ∠PTA = ∠TBA",
            f"{_TANGENT_AT_T}; {_B_OPPOSITE_P} => ∠PTA = ∠TBA",
            f"{_on_circle('TAB')}; {_tangent('PT')}; {_B_BESIDE_P} => ∠PTA + ∠TBA = 180°",
            f"{_TANGENT_AT_T}; {_B_BESIDE_P} => ∠PTA + ∠TBA = 180°",
        ),
        variants=(
            f"{_on_circle('TA')}; {_tangent('PT')}; P and O are on opposite sides of TA"
            " => ∠TOA = 2∠PTA",
        ),
        aliases="""alternate segment; angle in the alternate segment; tangent-chord angle;
            tangent-chord theorem; angle between tangent and chord""",
        corollary_of=_FROM_CENTRAL_ANGLE,
        cost=1.2,
    ),
    WrittenRule(
        "converse of alternate segment theorem",
        "A line through the end of a chord that makes with it the angle of the far segment is a "
        "tangent.",
        steps=(
            f"∠PTA = ∠TBA; {_B_OPPOSITE_P} => {_TANGENT_AT_T}",
            f"{_on_circle('TAB')}; ∠PTA = ∠TBA; {_B_OPPOSITE_P} => {_tangent('PT')}",
        ),
        converse_of="alternate segment theorem",
        cost=1.6,
    ),
    WrittenRule(
        "intersecting chords",
        "Where two chords cross, the product of the two pieces is the same for both.",
        steps=(f"{_CYCLIC}; P is between A and B; P is between C and D => PA·PB = PC·PD",),
        aliases=f"chord-chord product; segments of chords; crossing chords; {_POWER_ALIAS}",
        cost=1.5,
    ),
    WrittenRule(
        "intersecting secants",
        "For two lines from a point outside a circle, the product of the distances to the circle "
        "is the same. For a tangent, that product is its square.",
        steps=(
            f"{_CYCLIC}; A is between P and B; C is between P and D => PA·PB = PC·PD",
            f"{_on_circle('TAB')}; {_tangent('PT')}; {_SECANT} => PT² = PA·PB",
            f"{_TANGENT_AT_T}; {_SECANT} => PT² = PA·PB",
        ),
        variants=(
            f"{_on_circle('AB')}; A is between P and B => PA·PB = PO² − OA²",
            f"{_on_circle('AB')}; P is between A and B => PA·PB = OA² − PO²",
        ),
        aliases=f"""secant-secant; segments of secants; tangent-secant theorem; secant-tangent
            product; {_POWER_ALIAS}""",
        corollary_of=("intersecting chords",),
        cost=1.5,
    ),
    WrittenRule(
        "converse of power of a point",
        "If two lines through P have points with PA·PB = PC·PD, placed alike, those four lie on "
        "a circle.",
        steps=(
            f"triangle PAC; P is between A and B; P is between C and D; PA·PB = PC·PD => {_CYCLIC}",
            f"triangle PAC; A is between P and B; C is between P and D; PA·PB = PC·PD => {_CYCLIC}",
        ),
        variants=(f"triangle PAT; A is between P and B; PT² = PA·PB => {_TANGENT_AT_T}",),
        aliases="converse of intersecting secants; converse of tangent-secant theorem;"
        f" {_CYCLIC_TEST_ALIASES}",
        converse_of="intersecting chords",
        cost=1.8,
    ),
)
