"""The rule table as pages, each with a figure drawn from the rule's own premises."""

from dataclasses import replace
from functools import cache

from geometry_core.geometry.deduction.presenter import draw
from geometry_core.geometry.kernel.knowledge import Known, know
from geometry_core.geometry.kernel.rule import Form, Rule
from geometry_core.geometry.layout.solid import draw_solid
from geometry_core.geometry.reading.printer import write
from geometry_core.geometry.rules import CHAPTERS, OF_SPACE, RULES, converses
from geometry_core.geometry.rules.basics import ALGEBRA, EARLIER, FIGURE, GIVEN, REFLEXIVE
from geometry_core.geometry.semantics.figure import Figure, draw_givens
from geometry_core.geometry.terms.kinds import pick
from geometry_core.geometry.terms.parts import drawn_by, lit_parts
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
_SIDE_BY_SIDE = {"A": 1 + 3j, "B": 0j, "C": 4.2 + 0j, "D": 6.6 + 3j, "E": 5.6 + 0j, "F": 9.8 + 0j}


def pictured_form(rule: Rule) -> Form:
    if rule in _EXAMPLES:
        return Rule("", "", (_EXAMPLES[rule],)).forms[0]
    meanings = [form for form in rule.forms if form.role == "means"]
    return (meanings or rule.forms)[0]


@cache
def rule_book() -> tuple[RulePage, ...]:
    return tuple(_page(rule, chapter) for chapter, rules in CHAPTERS.items() for rule in rules)


def _page(rule: Rule, chapter: str) -> RulePage:
    form = pictured_form(rule)
    shapes = [
        fact for fact in form.position if fact.kind in ("triangle", "quadrilateral", "polygon")
    ]
    shown = form.premises or [fact for fact in form.position if fact.kind != "noncollinear"]
    return RulePage(
        slug=rule.slug,
        name=rule.name,
        aliases=tuple(dict.fromkeys(" ".join(name.split()) for name in rule.names[1:])),
        chapter=chapter,
        sentence=rule.sentence,
        premises=tuple(dict.fromkeys(map(write, [*shapes, *shown]))),
        conclusion=write(form.conclusion),
        example=f"{write(form.conclusion)} by {rule.name}",
        corollary_of=tuple(RULES[name].slug for name in rule.corollary_of),
        converse=next((other.slug for other in converses(rule)), ""),
        drawing=_picture(form),
    )


def _picture(form: Form) -> Drawing | None:
    facts: list[Atom] = [*form.premises, form.conclusion]
    if _is_coincidence(form.conclusion):
        # Two names at one spot cannot be drawn, so the lines that meet there are.
        facts, form = (
            [Fact("between", tuple(n)) for n in ("AXC", "BXD")],
            replace(form, position=(Fact("triangle", tuple("ABX")),)),
        )
    stated = [*form.position, *facts]
    corners = {frozenset(q.points) for fact in facts for q in quantities(fact) if q.kind == "angle"}
    compared = {
        frozenset(three)
        for fact in facts
        if isinstance(fact, Fact) and fact.kind in ("congruent", "similar")
        for three in (fact.points[:3], fact.points[3:])
    }
    sketch = _SIDE_BY_SIDE if (corners | compared) >= {frozenset("ABC"), frozenset("DEF")} else {}
    if any(isinstance(fact, Fact) and fact.kind == "similar" for fact in facts):
        sketch = sketch and {**sketch, "D": 6.25 + 1.9j, "E": 5.6, "F": 8.3}
    if form.rule in OF_SPACE:
        figure: Figure | None = draw_solid(stated, {})
    else:
        figure = draw_givens([*_layout(form, facts), *stated], sketch) or draw_givens(stated, {})
    if figure is None:
        return None
    marked = [Known(f) for f in facts if not is_directed(f)]
    knowledge = know(figure, marked, strict=False)
    planes = [
        Fact("triangle", tuple(p))
        for kind, *p in lit_parts(facts)
        if kind == "polygon" and not p[3:]
    ]
    drawn = drawn_by([*facts, *form.position, *planes * figure.is_solid])
    return draw(knowledge, drawn, knowledge, drawn)


def _is_coincidence(atom: Atom) -> bool:
    return isinstance(atom, Fact) and atom.kind == "coincide"


def _layout(form: Form, facts: list[Atom]) -> list[Atom]:
    """Perpendiculars should cross, and a lone triangle should be well shaped."""
    found: list[Atom] = []
    for fact in facts:
        if isinstance(fact, Fact) and fact.kind == "perpendicular" and len(set(fact.points)) == 4:
            shares_a_point = any(
                isinstance(f, Fact) and f.kind in ("collinear", "between", "midpoint")
                for f in facts
            )
            if not shares_a_point and len(form.variables) > 4:
                found += [
                    Fact("opposite_sides", points) for points in pick(fact.points, "0123 2301")
                ]
        if isinstance(fact, Fact) and fact.kind.endswith(("centre", "centroid")):
            found.append(Fact("triangle", fact.points[1:]))
        if isinstance(fact, Fact) and fact.kind == "perpendicular_bisector":
            found.append(Fact("opposite_sides", fact.points))
    if len(form.variables) == 3 and any(fact.kind == "noncollinear" for fact in form.position):
        found.append(Fact("triangle", tuple(sorted(form.variables))))
    return found
