"""The rules of congruence: its tests, which count as postulates, and what it gives.

Each rule has a name, a sentence for students, and forms written "premises => conclusions".
`WrittenRule` and `kernel.rule.Rule` explain the other fields.
"""

from geometry_core.geometry.rules.written_rule import WrittenRule

_CONGRUENT = "△ABC ≅ △DEF"

RULES = (
    WrittenRule(
        "SSS",
        "Triangles with three pairs of equal sides are congruent.",
        steps=(f"triangle ABC; AB = DE; BC = EF; AC = DF => {_CONGRUENT}",),
        aliases="side-side-side; SSS congruence; side-side-side congruence; three equal sides",
        in_space=True,
    ),
    WrittenRule(
        "SAS",
        "Triangles are congruent if two sides, and the angle between them, are equal in both.",
        steps=(f"AB = DE; ∠ABC = ∠DEF; BC = EF => {_CONGRUENT}",),
        aliases="""side-angle-side; SAS congruence; side-angle-side congruence; two sides and the
            included angle; leg-leg; LL""",
        in_space=True,
    ),
    WrittenRule(
        "ASA",
        "Triangles are congruent if two angles, and the side between them, are equal in both.",
        steps=(f"∠ABC = ∠DEF; BC = EF; ∠BCA = ∠EFD => {_CONGRUENT}",),
        aliases="""angle-side-angle; ASA congruence; angle-side-angle congruence; two angles and
            the included side; leg-angle; LA; two angles and a side; AAcorS""",
        in_space=True,
    ),
    WrittenRule(
        "AAS",
        "Triangles are congruent if two angles, and a matching side that is not between them, "
        "are equal in both.",
        steps=(f"∠CAB = ∠FDE; ∠ABC = ∠DEF; BC = EF => {_CONGRUENT}",),
        aliases="""angle-angle-side; SAA; side-angle-angle; AAS congruence; angle-angle-side
            congruence; hypotenuse-angle; HA; leg-angle; LA; two angles and a side; AAcorS""",
        in_space=True,
    ),
    WrittenRule(
        "HL",
        "Right-angled triangles are congruent if the hypotenuse and one other side are equal in "
        "both.",
        steps=(f"AB ⊥ BC; DE ⊥ EF; AC = DF; AB = DE => {_CONGRUENT}",),
        aliases="""RHS; hypotenuse-leg; right angle-hypotenuse-side; hypotenuse-side; HL congruence;
            RHS congruence""",
        cost=1.3,
        in_space=True,
    ),
    WrittenRule(
        "corresponding parts",
        "In congruent triangles, matching sides are equal and matching angles are equal.",
        steps=(f"{_CONGRUENT} => AB = DE; ∠ABC = ∠DEF",),
        aliases="""CPCTC; CPCT; CPCTE; corresponding parts of congruent triangles; corresponding
            parts of congruent triangles are congruent; corresponding sides of congruent triangles;
            corresponding angles of congruent triangles; congruent triangles; congruence;
            definition of congruent triangles; corresponding sides; matching sides; matching
            angles; matching sides of congruent triangles; matching angles of congruent
            triangles""",
        in_space=True,
    ),
    WrittenRule(
        "congruent to the same triangle",
        "Two triangles that are congruent to a third are congruent to each other.",
        variants=(f"△ABC ≅ △PQR; △PQR ≅ △DEF => {_CONGRUENT}",),
        aliases="transitivity; transitive; transitive property of congruence",
        in_space=True,
    ),
)
