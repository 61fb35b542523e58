"""All the rules, by chapter and by name, and the kernel's view of them."""

from collections.abc import Iterable, Sequence

from geometry_core.geometry.kernel.knowledge import Knowledge, Known
from geometry_core.geometry.kernel.rule import Rule
from geometry_core.geometry.kernel.rule_table import RuleTable
from geometry_core.geometry.rules import (
    areas,
    basics,
    centres,
    circles,
    congruence,
    contest,
    directed,
    inequalities,
    lines,
    parallels,
    planes,
    quadrilaterals,
    right_triangles,
    similarity,
    solid_measures,
    triangles,
)
from geometry_core.geometry.semantics.figure import Figure

CHAPTERS: dict[str, tuple[Rule, ...]] = {
    "Basics": basics.RULES,
    "Lines and angles": lines.RULES,
    "Parallels": parallels.RULES,
    "Triangles": triangles.RULES,
    "Congruence": congruence.RULES,
    "Quadrilaterals": quadrilaterals.RULES,
    "Similarity": similarity.RULES,
    "Right triangles": right_triangles.RULES,
    "Areas": areas.RULES,
    "Bisectors and centres": centres.RULES,
    "Circles": circles.RULES,
    "Directed angles": directed.RULES,
    "Contest": contest.RULES,
    "Inequalities": inequalities.RULES,
    "Lines and planes": planes.RULES,
    "Measuring in space": solid_measures.RULES,
}
SPATIAL_RULES = frozenset((*planes.RULES, *solid_measures.RULES))
RULES = {rule.name: rule for chapter in CHAPTERS.values() for rule in chapter}

KERNEL_TABLE = RuleTable(
    rules=tuple(RULES.values()),
    given=basics.GIVEN,
    earlier=basics.EARLIER,
    reflexive=basics.REFLEXIVE,
    algebra=basics.ALGEBRA,
    figure=basics.FIGURE,
    radii=RULES["radii"],
    restating=(
        RULES["definition of perpendicular"],
        RULES["definition of midpoint"],
        RULES["definition of angle bisector"],
    ),
    restating_if_strict=(RULES["definition of perpendicular"],),
)


def build_knowledge(figure: Figure, written: Sequence[Known], strict: bool) -> Knowledge:
    """What these statements make known under the definitions of the course."""
    return Knowledge.build(figure, written, strict, KERNEL_TABLE)


def converses(rule: Rule) -> list[Rule]:
    """The rules that say the same thing the other way round."""
    return [r for r in RULES.values() if r.converse_of == rule.name or r.name == rule.converse_of]


def with_corollaries(rules: Iterable[Rule]) -> set[Rule]:
    """The rules, their corollaries, the corollaries of those, and so on."""
    closure = set(rules)
    while True:
        corollaries = {
            rule
            for rule in RULES.values()
            if any(RULES[parent] in closure for parent in rule.corollary_of)
        }
        if corollaries <= closure:
            return closure
        closure |= corollaries
