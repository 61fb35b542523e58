"""How textbooks word the rules, besides the names and the sentence that each rule carries.

A reason may use only the words of its rule, so a right reason that is refused needs a row here.
Each wording must be true. They are listed under the rule's name, and parted by semicolons.
"""

WORDINGS = {
    "given": "as given in the problem; we are told; known; marked on the diagram",
    "shown above": "shown earlier; found above; from before; previous step; previous result",
    "reflexive property": "a segment is equal to itself; both triangles share the side",
    "algebra": """things equal to the same thing are equal to one another; halves of equals are
        equal; if equals are subtracted from equals, the remainders are equal; if equals are added
        to equals, the wholes are equal; both are equal to the same angle; substituting the values;
        collecting like terms; taking away; solving for the unknown; simplify; solve; rearrange;
        twice; half; ratio; cancel; expand; factorise; equate; evaluate; transposing""",
    "definition of midpoint": "a midpoint divides a segment into two equal parts",
    "definition of angle bisector": "a bisector divides an angle into two equal parts",
    "segment addition": "the whole is equal to the sum of its parts",
    "angle addition": "the whole is equal to the sum of its parts",
    "angles on a straight line": "angles that form a linear pair are supplementary",
    "angles at a point": "angles in a full circle add up to 360",
    "vertical angles": "opposite angles formed by intersecting lines are equal",
    "the same point": "two distinct lines meet in at most one point",
    "corresponding angles": """if two parallel lines are cut by a transversal, then corresponding
        angles are equal; corresponding angles are equal""",
    "alternate angles": """if two parallel lines are cut by a transversal, then alternate interior
        angles are equal; alternate angles are equal; alternate interior angles are equal""",
    "converse of alternate angles": "alternate interior angles are equal",
    "alternate exterior angles": """if two parallel lines are cut by a transversal, then alternate
        exterior angles are equal""",
    "co-interior angles": """if two parallel lines are cut by a transversal, then same-side
        interior angles are supplementary; co-interior angles are supplementary; co-interior angles
        add up to 180""",
    "angle sum of a triangle": "there are 180 degrees in a triangle",
    "exterior angle of a triangle": """an exterior angle is the sum of the two non-adjacent interior
        angles""",
    "angle sum of a polygon": "a pentagon has 540; a hexagon has 720; an octagon has 1080",
    "definition of isosceles triangle": "two sides of an isosceles triangle are equal",
    "base angles": """angles at the base of an isosceles triangle are equal; two angles of an
        isosceles triangle are equal; angles facing equal sides are equal; if two sides of a
        triangle are equal, then the angles opposite them are equal; base angles are equal; equal
        sides have equal opposite angles""",
    "converse of base angles": """sides facing equal angles are equal; if two angles of a triangle
        are equal, then the sides opposite them are equal; base angles are equal""",
    "angles of an equilateral triangle": "the angles of an equilateral triangle are equal",
    "SSS": "three corresponding sides are equal",
    "SAS": "two sides and the angle between them are equal; two corresponding sides and included",
    "ASA": "two angles and the side between them are equal",
    "AAS": "two angles and a non-included side; two angles and a corresponding side",
    "HL": "the hypotenuse and a leg of right triangles are equal",
    "corresponding parts": "sides of congruent triangles; angles of congruent triangles",
    "consecutive angles of a parallelogram": """consecutive angles of a parallelogram are
        supplementary""",
    "diagonals of a rhombus": """the diagonals of a rhombus bisect each other at right angles; each
        diagonal of a rhombus bisects a pair of opposite angles""",
    "AA": "two corresponding angles are equal; three equal angles",
    "corresponding sides of similar triangles": "sides of similar triangles are proportional",
    "corresponding angles of similar triangles": "angles of similar triangles are equal",
    "midsegment theorem": """the midsegment is half the third side; the line joining the midpoints
        is half the base; the third side is twice the midsegment""",
    "intercept theorem": """a line parallel to one side of a triangle divides the other two sides in
        the same ratio""",
    "Pythagoras": """the square of the longest side is the sum of the squares of the shorter sides;
        the sum of the squares of the legs is the square of the hypotenuse; a² + b² = c²""",
    "same base and height": "same base and same parallels; triangles with the same height and base",
    "converse of same base and height": """equal triangles on the same base are in the same
        parallels""",
    "converse of perpendicular bisector theorem": "two points equidistant from the endpoints",
    "line from the centre to the midpoint of a chord": """the line through the centre to bisect a
        chord is perpendicular to the chord""",
    "angle at the centre": """the angle at the circumference is half the angle at the centre; the
        angle subtended by an arc at the centre is twice the angle subtended by the same arc at any
        point on the remaining part of the circle; the central angle is twice the inscribed angle
        on the same chord""",
    "angles in the same segment": "inscribed angles that intercept the same arc are equal",
    "angle in a semicircle": """the angle opposite a diameter at the circumference is 90; the angle
        subtended by a diameter is a right angle; a diameter subtends a right angle""",
    "converse of angles in the same segment": """a line segment subtends equal angles at two points
        on the same side""",
    "tangent and radius": "a tangent is perpendicular to the radius through the point of contact",
    "tangents from a point": "tangents from a point outside a circle are equal",
    "alternate segment theorem": """the angle between a tangent and a chord through the point of
        contact is equal to the angle in the alternate segment""",
}

# These say more than the rule, or say it in words that would be untrue in another order. Each is
# known only as a whole, and lends the rule none of its words.
WHOLE_WORDINGS = {
    "vertical angles": "opposite angles are equal where two lines cross",
    "angle sum of a triangle": """the angles of a triangle add up to two right angles; the sum of
        the angles of a triangle is two right angles""",
    "diagonals of a parallelogram": """the diagonals of a rhombus bisect each other at right angles;
        the diagonals of a square bisect each other at right angles; the diagonals of a rectangle
        are equal and bisect each other""",
    "diagonals of a rectangle": "the diagonals of a rectangle are equal and bisect each other",
    "diagonals of a rhombus": "the diagonals of a square bisect each other at right angles",
    "a parallel keeps its distance": "parallel lines are equidistant",
}


def wordings_of(name: str, table: dict[str, str] = WORDINGS) -> list[str]:
    return [" ".join(text.split()) for text in table.get(name, "").split(";") if text]
