"""Chooses the forms of the rules that a search uses.

Every form costs time to match, so one about kites, say, is used only where the problem has a kite.
"""

from functools import cache, lru_cache

from geometry_core.geometry.kernel.incidence import INCIDENCE_KINDS
from geometry_core.geometry.kernel.rule import NO_BARS, Bars, Form, Rule
from geometry_core.geometry.prover.statement_keys import pattern_of
from geometry_core.geometry.rules.bars import withheld_parent
from geometry_core.geometry.rules.table import RULES
from geometry_core.geometry.rules.written_rule import WrittenRule
from geometry_core.geometry.terms.kinds import ONLY_PLANAR, SPATIAL, kinds_in
from geometry_core.geometry.terms.statements import Equation

# Circles that share three points are one. The kernel knows this, so it takes no line of a proof.
SAME_CIRCLE = WrittenRule(
    "same circle",
    "",
    means=(
        "A, B, C, D are concyclic; A, B, C, E are concyclic; D is other than E"
        " => A, B, D, E are concyclic",
    ),
)

# The kinds of fact and quantity that are looked for in every plane figure, and in every solid.
_BASIC_PLANE_KINDS = INCIDENCE_KINDS | {
    *("parallel", "perpendicular", "midpoint", "bisects", "congruent", "similar"),
    *("parallelogram", "rectangle", "equilateral", "isosceles_trapezoid", "perpendicular_bisector"),
    *("length", "angle"),
}
_BASIC_SOLID_KINDS = frozenset(
    {
        *("collinear", "between", "on_ray", "meet", "coincide", "coplanar"),
        *("parallel", "perpendicular", "line_perpendicular_plane", "midpoint", "congruent"),
        *("parallelogram", "rectangle", "equilateral"),
        *("length", "angle"),
    }
)
# A problem about a solid that mentions one of these kinds may need the related ones.
_RELATED_KINDS = {
    "volume": {"area", "point_plane_distance"},
    "point_plane_distance": {"volume", "area", "line_parallel_plane"},
    "line_line_distance": {"point_plane_distance", "line_parallel_plane"},
    "line_parallel_plane": {"parallel_planes"},
    "parallel_planes": {"line_parallel_plane"},
}

# These only shorten proofs: what they give, directed angles and similar triangles give too.
REDUNDANT_RULES = frozenset(
    RULES[name]
    for name in (
        *("corresponding angles", "co-interior angles", "vertical angles"),
        *("converse of corresponding angles", "converse of co-interior angles"),
        *("parallel to the same line", "perpendicular to the same line"),
        *("perpendicular to a parallel", "one perpendicular through a point"),
        *("SSS", "SAS", "ASA", "AAS", "HL", "intercept theorem", "converse of intercept theorem"),
        *("geometric mean theorem", "intersecting chords", "intersecting secants"),
        *("converse of power of a point", "exterior angle of a cyclic quadrilateral"),
        *("Ceva's theorem", "converse of Ceva's theorem", "acute angles of a right triangle"),
        *("one ray at a given angle", "converse of angles on a straight line"),
    )
)


@lru_cache(maxsize=512)
def forms_for(allowed: frozenset[Rule], kinds: frozenset[str], bars: Bars = NO_BARS) -> list[Form]:
    """The forms of the allowed rules that may matter to a problem with these kinds in it."""
    forms: list[Form] = []
    for rule in (*RULES.values(), SAME_CIRCLE):
        # What a definition means holds even where the definition may not be cited.
        forms += rule.for_prover if rule in allowed else rule.tacit
    forms = [form for form in forms if not withheld_parent(form, bars)]
    authors_theorems = allowed - set(RULES.values())
    for rule in sorted(authors_theorems, key=lambda rule: rule.name):
        for form in rule.for_prover:
            if all(map(pattern_of, (*form.premises, form.conclusion))):
                forms.append(form)
    relevant = _relevant_kinds(kinds, [form for form in forms if form.role == "means"])
    return [form for form in forms if kinds_of(form) <= relevant and pattern_of(form.conclusion)]


def _relevant_kinds(mentioned: frozenset[str], definitions: list[Form]) -> set[str]:
    """The basic kinds, those mentioned, and those in the definitions of what is mentioned."""
    is_solid = "solid" in mentioned
    basic = _BASIC_SOLID_KINDS if is_solid else _BASIC_PLANE_KINDS
    relevant = {*basic, *mentioned}
    for kind in mentioned:
        relevant.update(_RELATED_KINDS.get(kind, ()))
    # The second pass follows a definition that only the first has made relevant.
    for _ in range(2):
        for form in definitions:
            if kinds_in(form.premises[0]) <= mentioned | (relevant - basic):
                relevant |= kinds_in(form.conclusion)
    return relevant - (ONLY_PLANAR if is_solid else SPATIAL)


@cache
def kinds_of(form: Form) -> frozenset[str]:
    return kinds_in(*form.premises, form.conclusion)


@cache
def is_angle_identity(form: Form) -> bool:
    """Does it reduce to 0 = 0 in the directions of lines, as the angle sum of a triangle does?"""
    return (
        kinds_in(*form.premises) <= {"between"}
        and kinds_in(form.conclusion) == {"angle"}
        and isinstance(form.conclusion, Equation)
        and len(form.premises) < 2
    )
