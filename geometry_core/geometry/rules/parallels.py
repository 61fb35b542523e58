"""The rules of parallel lines and a transversal.

Each rule has a name, a sentence for students, and forms written "premises => conclusions".
`WrittenRule` and `kernel.rule.Rule` explain the other fields.
"""

from geometry_core.geometry.rules.written_rule import WrittenRule

_ALTERNATE = "A and D are on opposite sides of BC"
_CO_INTERIOR = "A and D are on the same side of BC"
_CORRESPONDING = f"B is between E and C; {_CO_INTERIOR}"
_TRANSVERSAL_EXTENDED = "B is between E and C; C is between B and F"
_DIRECTED = "AB ∥ CD => ∡(AB, EF) = ∡(CD, EF)"
_DIRECTED_CONVERSE = "∡(AB, EF) = ∡(CD, EF) => AB ∥ CD"
_PARALLEL_ALIASES = (
    "parallel lines; parallel; angles in parallel lines; properties of parallel lines"
)

RULES = (
    WrittenRule(
        "corresponding angles",
        "A line that crosses two parallels makes equal angles in matching places (an F shape).",
        steps=(f"AB ∥ CD; {_CORRESPONDING} => ∠EBA = ∠BCD",),
        variants=(_DIRECTED,),
        aliases=f"corresponding angles postulate; F angles; corresponding; {_PARALLEL_ALIASES}",
    ),
    WrittenRule(
        "alternate angles",
        "A line that crosses two parallels makes equal angles between them, on its opposite "
        "sides (a Z shape).",
        steps=(f"AB ∥ CD; {_ALTERNATE} => ∠ABC = ∠BCD",),
        variants=(_DIRECTED,),
        aliases=f"alternate interior angles; Z angles; AIA; alternate; {_PARALLEL_ALIASES}",
    ),
    WrittenRule(
        "alternate exterior angles",
        "A line that crosses two parallels makes equal angles outside them, on its opposite sides.",
        variants=(f"AB ∥ CD; {_TRANSVERSAL_EXTENDED}; {_ALTERNATE} => ∠EBA = ∠FCD",),
        aliases=f"AEA; {_PARALLEL_ALIASES}",
        corollary_of=("alternate angles",),
    ),
    WrittenRule(
        "co-interior angles",
        "A line that crosses two parallels makes angles between them, on one side of it, that "
        "add up to 180° (a C shape).",
        steps=(f"AB ∥ CD; {_CO_INTERIOR} => ∠ABC + ∠BCD = 180°",),
        variants=(
            _DIRECTED,
            f"AB ∥ CD; {_TRANSVERSAL_EXTENDED}; {_CO_INTERIOR} => ∠EBA + ∠FCD = 180°",
        ),
        aliases=f"""same-side interior angles; consecutive interior angles; allied angles;
            cointerior angles; C angles; interior angles; interior angles on the same side of the
            transversal; same-side exterior angles; co-exterior angles; {_PARALLEL_ALIASES}""",
    ),
    WrittenRule(
        "converse of corresponding angles",
        "If a line makes equal corresponding angles with two lines, those two are parallel.",
        steps=(f"∠EBA = ∠BCD; {_CORRESPONDING} => AB ∥ CD",),
        variants=(_DIRECTED_CONVERSE,),
        aliases="corresponding angles are equal; equal corresponding angles",
        converse_of="corresponding angles",
    ),
    WrittenRule(
        "converse of alternate angles",
        "If a line makes equal alternate angles with two lines, those two are parallel.",
        steps=(f"∠ABC = ∠BCD; {_ALTERNATE} => AB ∥ CD",),
        variants=(_DIRECTED_CONVERSE,),
        aliases="""alternate angles are equal; equal alternate angles;
            equal alternate interior angles""",
        converse_of="alternate angles",
    ),
    WrittenRule(
        "converse of alternate exterior angles",
        "If a line makes equal alternate exterior angles with two lines, those two are parallel.",
        variants=(f"∠EBA = ∠FCD; {_TRANSVERSAL_EXTENDED}; {_ALTERNATE} => AB ∥ CD",),
        converse_of="alternate exterior angles",
        corollary_of=("converse of alternate angles",),
    ),
    WrittenRule(
        "converse of co-interior angles",
        "If a line makes co-interior angles with two lines that add up to 180°, those two are "
        "parallel.",
        steps=(f"∠ABC + ∠BCD = 180°; {_CO_INTERIOR} => AB ∥ CD",),
        variants=(
            _DIRECTED_CONVERSE,
            f"∠EBA + ∠FCD = 180°; {_TRANSVERSAL_EXTENDED}; {_CO_INTERIOR} => AB ∥ CD",
        ),
        aliases="co-interior angles are supplementary; co-interior angles add to 180",
        converse_of="co-interior angles",
    ),
    WrittenRule(
        "parallel to the same line",
        "Two lines that are parallel to a third are parallel to each other.",
        steps=("AB ∥ CD; CD ∥ EF => AB ∥ EF",),
        aliases="""transitivity of parallels; transitive property of parallel lines; transitivity;
            transitive; both parallel; lines parallel to the same line are parallel""",
        in_space=True,
    ),
    WrittenRule(
        "perpendicular to the same line",
        "Two lines that are perpendicular to a third are parallel to each other.",
        steps=("AB ⊥ EF; CD ⊥ EF => AB ∥ CD",),
        aliases="""two perpendiculars; both perpendicular; lines perpendicular to a transversal;
            lines perpendicular to the same line are parallel; common perpendicular""",
    ),
    WrittenRule(
        "perpendicular to a parallel",
        "A line that is perpendicular to one of two parallels is perpendicular to the other.",
        steps=("AB ∥ CD; EF ⊥ AB => EF ⊥ CD",),
        aliases="perpendicular transversal; perpendicular to one of two parallel lines;"
        f" {_PARALLEL_ALIASES}",
        in_space=True,
    ),
    WrittenRule(
        "one parallel through a point",
        "Through a point there is only one line parallel to a given line.",
        steps=(
            "PA ∥ CD; PB ∥ CD => P, A, B are collinear",
            "PA ∥ PB => P, A, B are collinear",
        ),
        aliases="parallel postulate; Playfair's axiom; unique parallel; uniqueness of the parallel",
        in_space=True,
    ),
)
