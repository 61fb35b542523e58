"""The rules of angle sums, and isosceles and equilateral triangles.

Each rule has a name, a sentence for students, and forms written "premises => conclusions".
`WrittenRule` and `kernel.rule.Rule` explain the other fields.
"""

from geometry_core.geometry.rules.written_rule import WrittenRule

_FROM_ANGLE_SUM = ("angle sum of a triangle",)
_ISOSCELES_ALIASES = "isosceles triangle; isosceles; properties of an isosceles triangle"
_EQUILATERAL_ALIASES = "equilateral triangle; equilateral; properties of an equilateral triangle"
_ISOSCELES_WITH_CEVIAN = "AB = AC; triangle ABC; D is between B and C"

RULES = (
    WrittenRule(
        "angle sum of a triangle",
        "The three angles of a triangle add up to 180°.",
        steps=("triangle ABC => ∠BAC + ∠ABC + ∠ACB = 180°",),
        variants=("triangle ABC => ∡BAC + ∡ACB + ∡CBA = 0°",),
        aliases="""triangle sum; triangle angle sum; angle sum; angles in a triangle; sum of the
            angles of a triangle; interior angles of a triangle; angle sum property; angles of a
            triangle add up to 180; triangle interior angle sum""",
    ),
    WrittenRule(
        "exterior angle of a triangle",
        "An exterior angle of a triangle equals the two interior angles that it does not touch, "
        "added together.",
        steps=("triangle ABC; C is between B and D => ∠ACD = ∠BAC + ∠ABC",),
        aliases="""exterior angle; exterior angle theorem; external angle; remote interior angles;
            exterior angle equals the sum of the opposite interior angles""",
        corollary_of=_FROM_ANGLE_SUM,
        cost=1.2,
    ),
    WrittenRule(
        "third angle",
        "If two triangles have two pairs of equal angles, their third angles are equal too.",
        variants=("∠BAC = ∠EDF; ∠ABC = ∠DEF => ∠ACB = ∠DFE",),
        aliases="""third angles theorem; no choice theorem; remaining angles;
            third angle of a triangle""",
        corollary_of=_FROM_ANGLE_SUM,
        in_space=True,
    ),
    WrittenRule(
        "acute angles of a right triangle",
        "The two acute angles of a right-angled triangle add up to 90°.",
        steps=("AC ⊥ CB => ∠BAC + ∠ABC = 90°",),
        aliases="""acute angles of a right triangle are complementary; complementary angles;
            corollary to the triangle sum theorem; angles in a right triangle""",
        corollary_of=_FROM_ANGLE_SUM,
        cost=1.3,
    ),
    WrittenRule(
        "converse of acute angles of a right triangle",
        "If two angles of a triangle add up to 90°, the third is a right angle.",
        variants=("∠BAC + ∠ABC = 90° => AC ⊥ CB",),
        converse_of="acute angles of a right triangle",
        corollary_of=_FROM_ANGLE_SUM,
    ),
    WrittenRule(
        "angle sum of a polygon",
        "The angles of a convex polygon with n sides add up to (n − 2) × 180°.",
        variants=(
            "pentagon ABCDE => ∠EAB + ∠ABC + ∠BCD + ∠CDE + ∠DEA = 540°",
            "hexagon ABCDEF => ∠FAB + ∠ABC + ∠BCD + ∠CDE + ∠DEF + ∠EFA = 720°",
            "pentagon ABCDE; ∠ABC = ∠BCD; ∠ABC = ∠CDE; ∠ABC = ∠DEA; ∠ABC = ∠EAB => ∠ABC = 108°",
            "hexagon ABCDEF; ∠ABC = ∠BCD; ∠ABC = ∠CDE; ∠ABC = ∠DEF; ∠ABC = ∠EFA; ∠ABC = ∠FAB"
            " => ∠ABC = 120°",
            "quadrilateral ABCD => ∠DAB + ∠ABC + ∠BCD + ∠CDA = 360°",
        ),
        aliases="""polygon angle sum; interior angles of a polygon; angles in a pentagon; angles in
            a hexagon; angle sum of a pentagon; angle sum of a hexagon; angle sum;
            interior angle of a regular polygon; regular pentagon; regular hexagon""",
        corollary_of=("angle sum of a quadrilateral",),
    ),
    WrittenRule(
        "definition of isosceles triangle",
        "An isosceles triangle has two equal sides, which meet at its apex.",
        means=("△ABC is isosceles with apex A => AB = AC",),
        steps=("AB = AC; triangle ABC => △ABC is isosceles with apex A",),
        aliases=f"""definition of isosceles; two equal sides;
            legs of an isosceles triangle; {_ISOSCELES_ALIASES}""",
        is_definition=True,
    ),
    WrittenRule(
        "base angles",
        "In a triangle, the angles opposite two equal sides are equal.",
        steps=("triangle ABC; AB = AC => ∠ABC = ∠ACB",),
        aliases=f"""base angles theorem; isosceles triangle theorem; base angles of an isosceles
            triangle; angles opposite equal sides; equal angles opposite equal sides; angles
            opposite to equal sides are equal; pons asinorum; {_ISOSCELES_ALIASES}""",
    ),
    WrittenRule(
        "converse of base angles",
        "In a triangle, the sides opposite two equal angles are equal.",
        steps=("triangle ABC; ∠ABC = ∠ACB => AB = AC",),
        variants=("∠ABC = ∠ACB => △ABC is isosceles with apex A",),
        aliases="""sides opposite equal angles; equal sides opposite equal angles; sides opposite
            to equal angles are equal; equal base angles; two equal angles; isosceles triangle""",
        converse_of="base angles",
    ),
    WrittenRule(
        "axis of an isosceles triangle",
        "In an isosceles triangle, the median, the altitude and the angle bisector from the apex "
        "are one line.",
        steps=(
            "triangle ABC; AB = AC; D is the midpoint of BC => AD ⊥ BC; AD bisects ∠BAC",
            f"{_ISOSCELES_WITH_CEVIAN}; AD ⊥ BC => D is the midpoint of BC; AD bisects ∠BAC",
            f"{_ISOSCELES_WITH_CEVIAN}; AD bisects ∠BAC => D is the midpoint of BC",
            "triangle ABC; AB = AC; AD bisects ∠BAC => AD ⊥ BC",
        ),
        aliases=f"""median of an isosceles triangle; altitude of an isosceles triangle; bisector of
            the vertex angle of an isosceles triangle; symmetry of an isosceles triangle; three
            lines in one; the altitude of an isosceles triangle bisects the base;
            {_ISOSCELES_ALIASES}""",
        corollary_of=("base angles",),
        cost=1.8,
    ),
    WrittenRule(
        "definition of equilateral triangle",
        "An equilateral triangle has three equal sides.",
        means=("△ABC is equilateral => AB = AC",),
        steps=("AB = AC; AB = BC => △ABC is equilateral",),
        aliases="definition of equilateral; sides of an equilateral triangle;"
        f" {_EQUILATERAL_ALIASES}",
        is_definition=True,
    ),
    WrittenRule(
        "angles of an equilateral triangle",
        "Each angle of an equilateral triangle is 60°.",
        steps=("△ABC is equilateral => ∠ABC = 60°",),
        variants=(
            "△ABC is equilateral => ∠ABC = ∠ACB",
            "AB = AC; AB = BC => ∠ABC = 60°; ∠ACB = 60°; ∠BAC = 60°",
            "△ABC is equilateral; △DEF is equilateral => ∠ABC = ∠DEF",
        ),
        aliases=f"equilateral triangles are equiangular; {_EQUILATERAL_ALIASES}",
        corollary_of=(*_FROM_ANGLE_SUM, "base angles"),
    ),
    WrittenRule(
        "test for an equilateral triangle",
        "A triangle is equilateral if its angles are all equal, or if it is isosceles and has an "
        "angle of 60°.",
        steps=(
            "AB = AC; ∠BAC = 60° => △ABC is equilateral",
            "AB = AC; ∠ABC = 60° => △ABC is equilateral",
            "∠ABC = 60°; ∠ACB = 60° => △ABC is equilateral",
        ),
        variants=("∠ABC = ∠ACB; ∠ABC = ∠BAC => △ABC is equilateral",),
        aliases="equiangular; equiangular triangles are equilateral; isosceles with a 60 angle",
        converse_of="angles of an equilateral triangle",
        corollary_of=("converse of base angles",),
        cost=1.3,
    ),
)
