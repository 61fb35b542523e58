"""Which forms of the rules the prover uses, and their instances in a figure."""

from functools import cache, lru_cache

import numpy as np

from geometry_core.geometry.kernel.incidence import INCIDENCE_KINDS
from geometry_core.geometry.kernel.rule import Form, Rule
from geometry_core.geometry.matching.assignments import MOST_INSTANCES, Once, everywhere
from geometry_core.geometry.prover.fact_encoding import FactEncoding
from geometry_core.geometry.prover.statement_keys import pattern_of
from geometry_core.geometry.prover.symmetry import exchangeable, mere_lines
from geometry_core.geometry.rules import RULES
from geometry_core.geometry.semantics.evaluation import Value
from geometry_core.geometry.terms.kinds import ONLY_PLANAR, SPATIAL, kinds_in
from geometry_core.geometry.terms.parts import pairs_apart
from geometry_core.geometry.terms.statements import Atom, Equation, Fact, Points, points_of
from geometry_core.protocol.deadline import Deadline

# The kernel knows this without a line: circles that share three points are one.
SAME_CIRCLE = Rule(
    "same circle",
    "",
    means=(
        "A, B, C, D are concyclic; A, B, C, E are concyclic; D is other than E"
        " => A, B, D, E are concyclic",
    ),
)

# With these rules, any relation among the directions of lines can be written out in angles.
STRUCTURAL = ("angle addition", "angles on a straight line", "angle sum of a triangle")

# Other kinds of fact, such as kites, are looked for only where the problem speaks of them.
EVERYDAY_KINDS = INCIDENCE_KINDS | {
    *("parallel", "perpendicular", "midpoint", "bisects", "congruent", "similar"),
    *("parallelogram", "rectangle", "equilateral", "isosceles_trapezoid", "perpendicular_bisector"),
    *("length", "angle"),
}


_SOLID_KINDS = frozenset(
    {
        "collinear",
        "between",
        "on_ray",
        "meet",
        "coincide",
        "coplanar",
        "line_perpendicular_plane",
        "length",
        "angle",
    }
    | {"parallel", "perpendicular", "midpoint", "congruent", "parallelogram", "rectangle"}
    | {"equilateral"}
)
# In a solid, a problem that speaks of the first may need the others.
_BEHIND = {
    "volume": {"area", "point_plane_distance"},
    "point_plane_distance": {"volume", "area", "line_parallel_plane"},
    "line_line_distance": {"point_plane_distance", "line_parallel_plane"},
    "line_parallel_plane": {"parallel_planes"},
    "parallel_planes": {"line_parallel_plane"},
}

# These only shorten proofs: what they give, directed angles and similar triangles give too.
SHORTCUTS = frozenset(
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


@cache
def _kinds_of(form: Form) -> frozenset[str]:
    return kinds_in(*form.premises, form.conclusion)


@cache
def is_structural(form: Form) -> bool:
    """Is it true of any rays at all, and so an identity among directions?"""
    return (
        kinds_in(*form.premises) <= {"between"}
        and kinds_in(form.conclusion) == {"angle"}
        and isinstance(form.conclusion, Equation)
        and len(form.premises) < 2
    )


@lru_cache(maxsize=512)
def forms_for(allowed: frozenset[Rule], kinds: frozenset[str]) -> list[Form]:
    # A definition's meaning holds even where the definition may not be cited.
    forms = [
        form
        for rule in (*RULES.values(), SAME_CIRCLE)
        for form in (rule.for_prover if rule in allowed else rule.tacit)
    ]
    for rule in sorted(allowed - set(RULES.values()), key=lambda rule: rule.name):
        forms += [f for f in rule.for_prover if all(map(pattern_of, (*f.premises, f.conclusion)))]
    everyday = _SOLID_KINDS if "solid" in kinds else EVERYDAY_KINDS
    live = {*everyday, *kinds, *(more for kind in kinds for more in _BEHIND.get(kind, ()))}
    for form in 2 * [form for form in forms if form.role == "means"]:
        if kinds_in(form.premises[0]) <= kinds | (live - everyday):
            live |= kinds_in(form.conclusion)
    live -= ONLY_PLANAR if "solid" in kinds else SPATIAL
    return [form for form in forms if _kinds_of(form) <= live and pattern_of(form.conclusion)]


@cache
def _statements(form: Form, in_space: bool) -> tuple[tuple[Atom, ...], list[int]]:
    """The conclusion is true wherever the premises are, so a fact's few tuples can lead."""
    statements: list[Atom] = [*form.premises, *form.position]
    is_fact = isinstance(form.conclusion, Fact)
    if is_fact or set(points_of(*statements)) < set(form.variables):
        statements.insert(0, form.conclusion)
    if not is_fact:
        statements += [Fact("distinct", pair) for pair in pairs_apart(form.conclusion)]
    statements += form.flat * in_space
    order = points_of(*statements)
    return tuple(statements), [order.index(name) for name in form.variables]


@cache
def _repeats(form: Form) -> tuple[tuple[Points, ...], tuple[Points, ...]]:
    # The scene lists each pair of triangles once already, so their order is not free.
    if _kinds_of(form) & {"congruent", "similar"}:
        return (), ()
    return tuple(exchangeable(form)), tuple(mere_lines(form))


def instances_of(form: Form, coding: FactEncoding, deadline: Deadline) -> Value:
    """A row of point numbers for each, in the order of the form's variables.

    If the figure has grown from one that was matched, only rows with a new point are looked for.
    """
    scene, once = coding.scene, Once(*_repeats(form), coding.is_line_name)

    def key(count: int) -> object:
        return (form, coding.line[:count, :count].tobytes()) if once.lines else form

    if (wanted := key(scene.count)) not in scene.remembered:
        statements, order = _statements(form, coding.figure.is_solid)
        base = next((s for s in coding.earlier_scenes if key(s.count) in s.remembered), None)
        rows = everywhere(statements, scene, deadline, once, base.count if base else 0)[:, order]
        if base:
            rows = np.concatenate([rows, base.remembered[key(base.count)]])[:MOST_INSTANCES]
        scene.remembered[wanted] = rows
    return scene.remembered[wanted]
