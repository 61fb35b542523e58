"""The rules of the named quadrilaterals: definitions, properties and tests.

Each rule has a name, a sentence for students, and forms written "premises => conclusions".
`WrittenRule` and `kernel.rule.Rule` explain the other fields.
"""

from geometry_core.geometry.rules.written_rule import WrittenRule

_PARALLELOGRAM = "ABCD is a parallelogram"
_RECTANGLE = "ABCD is a rectangle"
_RHOMBUS = "ABCD is a rhombus"
_SQUARE = "ABCD is a square"
_TRAPEZOID = "ABCD is a trapezoid with AB ∥ CD"
_ISOSCELES = "ABCD is an isosceles trapezoid with AB ∥ CD"
_KITE = "ABCD is a kite with AB = AD"
_CONVEX = "quadrilateral ABCD"
_DIAGONALS_MEET = "O is between A and C; O is between B and D"
# A shape may be recognised from less than its definition says. These rules then supply the rest.
_BY_ITS_ANGLES = "[consecutive angles of a parallelogram; opposite angles of a parallelogram]"
_BY_ITS_SIDES = "[opposite sides of a parallelogram]"
_BY_EQUAL_SIDES = "[opposite sides equal]"
_PARALLELOGRAMS = ("parallelogram", "rectangle", "rhombus", "square")


def _for_shapes(pattern: str, shapes: tuple[str, ...] = _PARALLELOGRAMS) -> str:
    """The aliases once for each shape, with its name in place of "#".

    So a property of parallelograms may be cited as one of rectangles, say.
    """
    return "; ".join(pattern.replace("#", shape) for shape in shapes)


_PROPERTY_ALIASES = "#; properties of a #"
_TEST_ALIASES = "test for a parallelogram; parallelogram test; conditions for a parallelogram"

RULES = (
    WrittenRule(
        "angle sum of a quadrilateral",
        "The four angles of a quadrilateral add up to 360°.",
        steps=(f"{_CONVEX} => ∠DAB + ∠ABC + ∠BCD + ∠CDA = 360°",),
        aliases="""quadrilateral angle sum; quadrilateral sum; angles in a quadrilateral; angle sum;
            interior angles of a quadrilateral""",
        corollary_of=("angle sum of a triangle",),
        cost=1.5,
    ),
    WrittenRule(
        "definition of parallelogram",
        "A parallelogram is a quadrilateral whose opposite sides are parallel.",
        means=(f"{_PARALLELOGRAM} => AB ∥ CD",),
        steps=(f"triangle ABC; AB ∥ CD; AD ∥ BC => {_PARALLELOGRAM}",),
        aliases=f"""opposite sides are parallel; both pairs of opposite sides are parallel; two
            pairs of parallel sides; {_TEST_ALIASES};
            {_for_shapes(f"{_PROPERTY_ALIASES}; opposite sides of a #")};
            {_for_shapes("definition of #; opposite sides of a # are parallel")}""",
        is_definition=True,
    ),
    WrittenRule(
        "opposite sides of a parallelogram",
        "The opposite sides of a parallelogram are equal.",
        steps=(f"{_PARALLELOGRAM} => AB = CD",),
        aliases=_for_shapes(
            f"{_PROPERTY_ALIASES}; opposite sides of a #; opposite sides of a # are equal"
        )
        + "; opposite sides; opposite sides are equal",
    ),
    WrittenRule(
        "opposite angles of a parallelogram",
        "The opposite angles of a parallelogram are equal.",
        steps=(f"{_PARALLELOGRAM} => ∠ABC = ∠CDA",),
        aliases=_for_shapes(
            f"{_PROPERTY_ALIASES}; opposite angles of a #; opposite angles of a # are equal"
        )
        + "; opposite angles; opposite angles are equal",
    ),
    WrittenRule(
        "consecutive angles of a parallelogram",
        "Neighbouring angles of a parallelogram add up to 180°.",
        variants=(f"{_PARALLELOGRAM} => ∠ABC + ∠BCD = 180°",),
        aliases=_for_shapes(
            f"{_PROPERTY_ALIASES}; adjacent angles of a #; consecutive angles of a #"
        )
        + "; consecutive angles",
        corollary_of=("co-interior angles",),
    ),
    WrittenRule(
        "diagonals of a parallelogram",
        "The diagonals of a parallelogram cut each other in half.",
        steps=(
            f"{_PARALLELOGRAM}; {_DIAGONALS_MEET} => O is the midpoint of AC",
            f"{_PARALLELOGRAM}; O is the midpoint of AC => O is the midpoint of BD",
            f"{_PARALLELOGRAM} => AC bisects BD",
        ),
        aliases=_for_shapes(
            f"{_PROPERTY_ALIASES}; diagonals of a #; diagonals of a # bisect each other"
        )
        + "; diagonals bisect each other",
        cost=1.2,
    ),
    WrittenRule(
        "opposite sides equal",
        "A quadrilateral with both pairs of opposite sides equal is a parallelogram.",
        steps=(f"{_CONVEX}; AB = CD; AD = BC => {_PARALLELOGRAM}",),
        aliases="both pairs of opposite sides are equal; opposite sides are equal;"
        f" {_TEST_ALIASES}",
        converse_of="opposite sides of a parallelogram",
    ),
    WrittenRule(
        "opposite angles equal",
        "A quadrilateral with both pairs of opposite angles equal is a parallelogram.",
        variants=(f"{_CONVEX}; ∠ABC = ∠CDA; ∠BCD = ∠DAB => {_PARALLELOGRAM}",),
        aliases="both pairs of opposite angles are equal; opposite angles are equal;"
        f" {_TEST_ALIASES}",
        converse_of="opposite angles of a parallelogram",
    ),
    WrittenRule(
        "one pair of sides equal and parallel",
        "A quadrilateral with two opposite sides both equal and parallel is a parallelogram.",
        steps=(f"{_CONVEX}; AB ∥ CD; AB = CD => {_PARALLELOGRAM}",),
        aliases=f"""one pair of opposite sides is parallel and equal; opposite sides parallel and
            equal; equal and parallel; {_TEST_ALIASES}""",
    ),
    WrittenRule(
        "diagonals bisect each other",
        "A quadrilateral whose diagonals cut each other in half is a parallelogram.",
        steps=(
            f"triangle ABC; O is the midpoint of AC; O is the midpoint of BD => {_PARALLELOGRAM}",
        ),
        variants=(
            f"triangle ABC; {_DIAGONALS_MEET}; AO = OC; BO = OD => {_PARALLELOGRAM}",
            f"triangle ABC; AC bisects BD; BD bisects AC => {_PARALLELOGRAM}",
        ),
        aliases="bisecting diagonals; a quadrilateral whose diagonals bisect each other;"
        f" {_TEST_ALIASES}",
        converse_of="diagonals of a parallelogram",
    ),
    WrittenRule(
        "definition of rectangle",
        "A rectangle is a parallelogram with right angles at its corners.",
        means=(f"{_RECTANGLE} => AB ⊥ BC; {_PARALLELOGRAM}",),
        steps=(
            f"{_PARALLELOGRAM}; AB ⊥ BC => {_RECTANGLE} {_BY_ITS_ANGLES}",
            f"AB ⊥ BC; BC ⊥ CD; CD ⊥ DA => {_RECTANGLE}"
            " [angle sum of a quadrilateral; perpendicular to the same line]",
        ),
        variants=(f"{_RECTANGLE} => ∠ABC = ∠BCD; ∠ABC = ∠CDA",),
        aliases=_for_shapes(
            f"{_PROPERTY_ALIASES}; angles of a #; definition of #; corner of a #",
            ("rectangle", "square"),
        )
        + """; a parallelogram with a right angle; three right angles; four right angles; test
            for a rectangle""",
        is_definition=True,
    ),
    WrittenRule(
        "diagonals of a rectangle",
        "The diagonals of a rectangle are equal.",
        steps=(f"{_RECTANGLE} => AC = BD",),
        variants=(f"{_RECTANGLE}; {_DIAGONALS_MEET} => OA = OB",),
        aliases=_for_shapes(
            f"{_PROPERTY_ALIASES}; diagonals of a #; diagonals of a # are equal",
            ("rectangle", "square"),
        ),
    ),
    WrittenRule(
        "parallelogram with equal diagonals",
        "A parallelogram whose diagonals are equal is a rectangle.",
        steps=(f"{_PARALLELOGRAM}; AC = BD => {_RECTANGLE}",),
        aliases="equal diagonals; diagonals are equal; test for a rectangle",
        converse_of="diagonals of a rectangle",
        cost=1.3,
    ),
    WrittenRule(
        "definition of rhombus",
        "A rhombus is a parallelogram with four equal sides.",
        means=(f"{_RHOMBUS} => AB = BC; AB = CD; {_PARALLELOGRAM}",),
        steps=(
            f"{_PARALLELOGRAM}; AB = BC => {_RHOMBUS} {_BY_ITS_SIDES}",
            f"{_CONVEX}; AB = BC; BC = CD; CD = DA => {_RHOMBUS} {_BY_EQUAL_SIDES}",
        ),
        variants=(
            f"{_CONVEX}; AB = BC; AB = CD; AB = DA => {_RHOMBUS} {_BY_EQUAL_SIDES}",
            f"{_CONVEX}; AB = BC; AB = CD; BC = DA => {_RHOMBUS} {_BY_EQUAL_SIDES}",
            f"{_CONVEX}; AB = BC; AB = CD; CD = DA => {_RHOMBUS} {_BY_EQUAL_SIDES}",
        ),
        aliases=_for_shapes(
            f"{_PROPERTY_ALIASES}; sides of a #; definition of #", ("rhombus", "square")
        )
        + """; four equal sides; all sides are equal; a parallelogram with equal adjacent sides;
            a parallelogram with one pair of equal adjacent sides is a rhombus;
            test for a rhombus""",
        is_definition=True,
    ),
    WrittenRule(
        "diagonals of a rhombus",
        "The diagonals of a rhombus are perpendicular, and bisect its angles.",
        steps=(f"{_RHOMBUS} => AC ⊥ BD; AC bisects ∠BAD",),
        aliases=_for_shapes(
            f"{_PROPERTY_ALIASES}; diagonals of a #; diagonals of a # are perpendicular;"
            " diagonals of a # bisect its angles",
            ("rhombus", "square"),
        ),
    ),
    WrittenRule(
        "parallelogram with perpendicular diagonals",
        "A parallelogram is a rhombus if its diagonals are perpendicular, or one bisects an angle.",
        steps=(f"{_PARALLELOGRAM}; AC ⊥ BD => {_RHOMBUS}",),
        variants=(f"{_PARALLELOGRAM}; AC bisects ∠BAD => {_RHOMBUS}",),
        aliases="perpendicular diagonals; diagonals are perpendicular; test for a rhombus",
        converse_of="diagonals of a rhombus",
        cost=1.3,
    ),
    WrittenRule(
        "definition of square",
        "A square is both a rectangle and a rhombus.",
        means=(f"{_SQUARE} => {_RECTANGLE}; {_RHOMBUS}",),
        steps=(
            f"{_RECTANGLE}; AB = BC => {_SQUARE} {_BY_ITS_SIDES}",
            f"{_RHOMBUS}; AB ⊥ BC => {_SQUARE} {_BY_ITS_ANGLES}",
        ),
        aliases="""square; properties of a square; a rhombus with a right angle; a rectangle with
            equal adjacent sides; test for a square""",
        is_definition=True,
    ),
    WrittenRule(
        "definition of trapezoid",
        "A trapezoid (or trapezium) is a quadrilateral with two parallel sides. It is isosceles "
        "if the other two are equal without being parallel.",
        means=(f"{_TRAPEZOID} => AB ∥ CD", f"{_ISOSCELES} => AD = BC; {_TRAPEZOID}"),
        steps=(
            f"{_CONVEX}; AB ∥ CD => {_TRAPEZOID}",
            f"{_CONVEX}; AB ∥ CD; AD = BC; AD is not parallel to BC => {_ISOSCELES}",
        ),
        aliases="""trapezoid; bases of a trapezoid; definition of isosceles trapezoid; isosceles
            trapezoid; legs of an isosceles trapezoid""",
        is_definition=True,
    ),
    WrittenRule(
        "isosceles trapezoid",
        "An isosceles trapezoid has equal base angles and equal diagonals.",
        steps=(f"{_ISOSCELES} => ∠DAB = ∠ABC; AC = BD",),
        cost=1.5,
        aliases="""base angles of an isosceles trapezoid; diagonals of an isosceles trapezoid;
            properties of an isosceles trapezoid""",
    ),
    WrittenRule(
        "test for an isosceles trapezoid",
        "A trapezoid with equal base angles, or with equal diagonals, is isosceles.",
        steps=(
            f"{_CONVEX}; AB ∥ CD; ∠DAB = ∠ABC => {_ISOSCELES}",
            f"{_CONVEX}; AB ∥ CD; AC = BD => {_ISOSCELES}",
        ),
        converse_of="isosceles trapezoid",
        cost=3,
    ),
    WrittenRule(
        "definition of kite",
        "A kite has two pairs of equal sides, each pair meeting at a corner.",
        means=(f"{_KITE} => AB = AD",),
        steps=(f"{_CONVEX}; AB = AD; CB = CD => {_KITE}",),
        aliases="kite; sides of a kite; properties of a kite; two pairs of equal adjacent sides",
        is_definition=True,
    ),
    WrittenRule(
        "symmetry of a kite",
        "One diagonal of a kite is a mirror line: it bisects two angles and, at a right angle, "
        "the other diagonal.",
        steps=(f"{_KITE} => AC ⊥ BD; ∠ABC = ∠ADC; AC bisects ∠BAD; AC bisects BD",),
        variants=(f"{_KITE}; {_DIAGONALS_MEET} => O is the midpoint of BD",),
        aliases="""kite; properties of a kite; diagonals of a kite; diagonals of a kite are
            perpendicular; opposite angles of a kite""",
        cost=2,
    ),
)
