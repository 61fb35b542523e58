"""The rule table as pages, each with a figure drawn from the rule's own premises."""

from functools import cache

from geometry_core.figure.figure import draw_givens
from geometry_core.kernel.knowledge import Known, know
from geometry_core.kernel.rule import Form, Rule
from geometry_core.kernel.rules import CHAPTERS, RULES, converses
from geometry_core.kernel.rules.basics import ALGEBRA, EARLIER, FIGURE, GIVEN, REFLEXIVE
from geometry_core.language.parts import segments
from geometry_core.language.statements import Atom, Fact, is_directed, points_of
from geometry_core.language.writing import write
from geometry_core.methods.deduction.drawing import draw
from geometry_core.methods.interface import Drawing, RulePage

# The reasons that the kernel checks by itself have no forms to picture, so each gets an example.
_EXAMPLES = {
    GIVEN: "triangle ABC; AB = AC => AB = AC",
    EARLIER: "B is between A and C; C is between B and D => A, B, D are collinear",
    REFLEXIVE: "triangle ABD; triangle ABC; C and D are on opposite sides of AB => AB = AB",
    ALGEBRA: "triangle ABC; AB = AC; AC = BC => AB = BC",
    FIGURE: "triangle ABC; D is between B and C => B and C are on opposite sides of AD",
}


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
    layout = _side_by_side(facts)
    figure = draw_givens(
        [*form.position, *layout, *(f for f in facts if not _is_coincidence(f))], {}
    )
    if figure is None:
        return None
    marked = [Known(f) for f in facts if not is_directed(f) and not _is_coincidence(f)]
    knowledge = know(figure, marked, strict=False)
    drawn = frozenset(
        frozenset(pair) for fact in (*facts, *form.position) for pair in segments(fact)
    )
    return draw(knowledge, drawn, knowledge, drawn)


def _is_coincidence(atom: Atom) -> bool:
    return isinstance(atom, Fact) and atom.kind == "coincide"


def _side_by_side(facts: list[Atom]) -> list[Atom]:
    """Keep two triangles that are being compared from overlapping."""
    for fact in facts:
        if isinstance(fact, Fact) and fact.kind in ("congruent", "similar"):
            a, b, c, *others = fact.points
            if len(points_of(fact)) == 6:
                return [Fact("opposite_sides", (b, other, a, c)) for other in others]
    return []
