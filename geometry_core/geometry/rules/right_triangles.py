"""The rules of right-angled triangles, Pythagoras' theorem among them.

Each rule has a name, a sentence for students, and forms written "premises => conclusions".
`WrittenRule` and `kernel.rule.Rule` explain the other fields.
"""

from geometry_core.geometry.rules.written_rule import WrittenRule

_ALTITUDE = "AC ⊥ CB; CD ⊥ AB; D is between A and B"

RULES = (
    WrittenRule(
        "definition of right triangle",
        "A right-angled triangle has a right angle at one of its corners.",
        means=("△ABC is right-angled at B => AB ⊥ BC",),
        steps=("AB ⊥ BC => △ABC is right-angled at B",),
        aliases="right triangle; definition of right-angled triangle",
        is_definition=True,
    ),
    WrittenRule(
        "Pythagoras",
        "In a right-angled triangle, the square of the hypotenuse is the sum of the squares of "
        "the other two sides.",
        steps=("triangle ABC; AC ⊥ CB => AB² = AC² + BC²",),
        aliases="""Pythagoras' theorem; Pythagorean theorem; Baudhayana theorem; the square of the
            hypotenuse equals the sum of the squares of the legs""",
    ),
    WrittenRule(
        "converse of Pythagoras",
        "If the square of one side of a triangle is the sum of the squares of the other two, "
        "the angle between those two is a right angle.",
        steps=("triangle ABC; AB² = AC² + BC² => AC ⊥ CB",),
        variants=("AB² = AC² + BC² => △ACB is right-angled at C",),
        converse_of="Pythagoras",
        cost=1.3,
    ),
    WrittenRule(
        "geometric mean theorem",
        "The altitude cuts the hypotenuse into two pieces. Its square is their product, and the "
        "square of each other side is the piece beside it times the whole hypotenuse.",
        steps=(f"{_ALTITUDE} => CD² = AD·DB; AC² = AD·AB",),
        variants=(f"{_ALTITUDE} => △ACD ~ △ABC; △ACD ~ △CBD",),
        aliases="""geometric mean; right triangle altitude theorem; altitude on the hypotenuse;
            altitude rule; leg rule; right triangle similarity; mean proportional""",
        corollary_of=("AA",),
        cost=2,
    ),
    WrittenRule(
        "median to the hypotenuse",
        "The midpoint of the hypotenuse is equally far from all three corners.",
        steps=("AC ⊥ CB; M is the midpoint of AB => MC = MA; AB = 2MC",),
        aliases="""midpoint of the hypotenuse; median of a right triangle; the median to the
            hypotenuse is half the hypotenuse""",
        cost=1.5,
    ),
    WrittenRule(
        "30-60-90 triangle",
        "In a right-angled triangle, the side opposite an angle of 30° is half the hypotenuse, "
        "and the third side is √3 times as long as that one.",
        steps=(
            "AC ⊥ CB; ∠BAC = 30° => AB = 2BC; AC = √3·BC",
            "AC ⊥ CB; ∠ABC = 60° => AB = 2BC; AC = √3·BC",
            "AC ⊥ CB; AB = 2BC => ∠BAC = 30°; ∠ABC = 60°",
        ),
        variants=("AC ⊥ CB; ∠BAC = 30° => 2AC = √3·AB", "AC ⊥ CB; ∠ABC = 60° => 2AC = √3·AB"),
        aliases="30-60-90; special right triangle; side opposite 30; half an equilateral triangle",
        cost=2,
    ),
    WrittenRule(
        "45-45-90 triangle",
        "An isosceles right-angled triangle has angles of 45°, and its hypotenuse is √2 times "
        "each of the other sides.",
        steps=("AC ⊥ CB; AC = CB => ∠BAC = 45°; AB = √2·AC",),
        variants=("AC ⊥ CB; ∠BAC = 45° => AB = √2·AC; AB = √2·BC; AC = CB",),
        aliases="45-45-90; special right triangle; isosceles right triangle; diagonal of a square",
        corollary_of=("Pythagoras", "base angles", "angle sum of a triangle"),
        cost=2,
    ),
)
