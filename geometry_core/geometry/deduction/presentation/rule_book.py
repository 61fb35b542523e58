"""The rule table as pages, each with a figure drawn from the rule's own premises."""

from dataclasses import replace
from functools import cache

from geometry_core.geometry.deduction.presentation.presenter import draw_facts
from geometry_core.geometry.kernel.knowledge import Known
from geometry_core.geometry.kernel.rule import Form, Rule
from geometry_core.geometry.layout.plane_figure import draw_plane_figure
from geometry_core.geometry.layout.solid_figure import draw_solid_figure
from geometry_core.geometry.reading.printer import write
from geometry_core.geometry.reading.seeds import seed_of
from geometry_core.geometry.rules.basics import ALGEBRA, EARLIER, FIGURE, GIVEN, REFLEXIVE
from geometry_core.geometry.rules.table import (
    CHAPTERS,
    RULES,
    SPATIAL_RULES,
    build_knowledge,
    converses,
)
from geometry_core.geometry.rules.written_rule import WrittenRule
from geometry_core.geometry.semantics.figure import Figure
from geometry_core.geometry.terms.parts import drawn_by, highlighted_parts
from geometry_core.geometry.terms.statements import Atom, Fact, is_directed, quantities
from geometry_core.protocol.authoring import RulePage
from geometry_core.protocol.drawings import Drawing

# The reasons that the kernel checks by itself have no forms to picture, so each gets an example.
_EXAMPLES = {
    GIVEN: "triangle ABC; AB = AC => AB = AC",
    EARLIER: "B is between A and C; C is between B and D => A, B, D are collinear",
    REFLEXIVE: "triangle ABD; triangle ABC; C and D are on opposite sides of AB => AB = AB",
    ALGEBRA: "triangle ABC; AB = AC; AC = BC => AB = BC",
    FIGURE: "triangle ABC; D is between B and C => B and C are on opposite sides of AD",
}
# Sketches that put the triangles ABC and DEF side by side.
_CONGRUENT_SKETCH = {
    "A": 1 + 3j,
    "B": 0j,
    "C": 4.2 + 0j,
    "D": 6.6 + 3j,
    "E": 5.6 + 0j,
    "F": 9.8 + 0j,
}
_SIMILAR_SKETCH = {**_CONGRUENT_SKETCH, "D": 6.25 + 1.9j, "F": 8.3 + 0j}
_POLYGON_KINDS = ("triangle", "quadrilateral", "polygon")


@cache
def rule_book() -> tuple[RulePage, ...]:
    """A page for every rule, chapter by chapter."""
    return tuple(_page(rule, chapter) for chapter, rules in CHAPTERS.items() for rule in rules)


def _page(rule: Rule, chapter: str) -> RulePage:
    form = _pictured_form(rule)
    polygons = [fact for fact in form.position if fact.kind in _POLYGON_KINDS]
    premises = form.premises or [fact for fact in form.position if fact.kind != "noncollinear"]
    return RulePage(
        slug=rule.slug,
        name=rule.name,
        aliases=tuple(dict.fromkeys(" ".join(name.split()) for name in rule.names[1:])),
        chapter=chapter,
        sentence=rule.sentence,
        premises=tuple(dict.fromkeys(map(write, [*polygons, *premises]))),
        conclusion=write(form.conclusion),
        example=f"{write(form.conclusion)} by {rule.name}",
        corollary_of=tuple(RULES[name].slug for name in rule.corollary_of),
        converse=next((converse.slug for converse in converses(rule)), ""),
        drawing=_picture(form),
    )


def _pictured_form(rule: Rule) -> Form:
    """The rule's first form. For a definition, the first that says what the term means."""
    if rule in _EXAMPLES:
        return WrittenRule("", "", (_EXAMPLES[rule],)).forms[0]
    meanings = [form for form in rule.forms if form.role == "means"]
    return (meanings or rule.forms)[0]


def _picture(form: Form) -> Drawing | None:
    """A figure with the form's premises and conclusion marked, if one can be drawn."""
    facts: list[Atom] = [*form.premises, form.conclusion]
    if _has_kind([form.conclusion], "coincide"):
        # Two names at one spot cannot be drawn, so the lines that meet there are.
        facts = [Fact("between", ("A", "X", "C")), Fact("between", ("B", "X", "D"))]
        form = replace(form, position=(Fact("triangle", ("A", "B", "X")),))
    figure = _figure_for(form, facts)
    if figure is None:
        return None
    knowledge = build_knowledge(
        figure, [Known(fact) for fact in facts if not is_directed(fact)], strict=False
    )
    outlined = [*facts, *form.position]
    if figure.is_solid:
        # A plane is shown by the triangle that names it.
        outlined += [
            Fact("triangle", tuple(points))
            for kind, *points in highlighted_parts(facts)
            if kind == "polygon" and len(points) <= 3
        ]
    return draw_facts(knowledge, drawn_by(outlined))


def _figure_for(form: Form, facts: list[Atom]) -> Figure | None:
    required = [*form.position, *facts]
    if form.rule in SPATIAL_RULES:
        return draw_solid_figure(required, seed_of(required), {})
    preferred = [*_conditions_for_clarity(form, facts), *required]
    figure = draw_plane_figure(preferred, seed_of(preferred), _sketch_for(facts))
    return figure or draw_plane_figure(required, seed_of(required), {})


def _sketch_for(facts: list[Atom]) -> dict[str, complex]:
    """A sketch for a rule that compares the triangles ABC and DEF. Other rules need none."""
    triangles = {frozenset(q.points) for f in facts for q in quantities(f) if q.kind == "angle"}
    for fact in facts:
        if isinstance(fact, Fact) and fact.kind in ("congruent", "similar"):
            triangles |= {frozenset(fact.points[:3]), frozenset(fact.points[3:])}
    if not triangles >= {frozenset("ABC"), frozenset("DEF")}:
        return {}
    return _SIMILAR_SKETCH if _has_kind(facts, "similar") else _CONGRUENT_SKETCH


def _conditions_for_clarity(form: Form, facts: list[Atom]) -> list[Atom]:
    """Perpendicular segments should cross, and a lone triangle should be well shaped."""
    conditions: list[Atom] = []
    has_point_on_line = _has_kind(facts, "collinear", "between", "midpoint")
    for fact in facts:
        if not isinstance(fact, Fact):
            continue
        if fact.kind == "perpendicular" and len(set(fact.points)) == 4:
            if not has_point_on_line and len(form.variables) > 4:
                a, b, c, d = fact.points
                conditions.append(Fact("opposite_sides", (a, b, c, d)))
                conditions.append(Fact("opposite_sides", (c, d, a, b)))
        elif fact.kind.endswith(("centre", "centroid")):
            conditions.append(Fact("triangle", fact.points[1:]))
        elif fact.kind == "perpendicular_bisector":
            conditions.append(Fact("opposite_sides", fact.points))
    if len(form.variables) == 3 and any(fact.kind == "noncollinear" for fact in form.position):
        conditions.append(Fact("triangle", tuple(sorted(form.variables))))
    return conditions


def _has_kind(statements: list[Atom], *kinds: str) -> bool:
    return any(isinstance(atom, Fact) and atom.kind in kinds for atom in statements)
