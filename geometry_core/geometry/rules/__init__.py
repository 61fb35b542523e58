"""The school course, chapter by chapter, what contests add to it, and space."""

from collections.abc import Iterable

from geometry_core.geometry.kernel.rule import Rule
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
OF_SPACE = frozenset((*planes.RULES, *solid_measures.RULES))
RULES = {rule.name: rule for chapter in CHAPTERS.values() for rule in chapter}


def converses(rule: Rule) -> list[Rule]:
    """The rules that say the same thing the other way round."""
    return [r for r in RULES.values() if r.converse_of == rule.name or r.name == rule.converse_of]


def with_corollaries(rules: Iterable[Rule]) -> set[Rule]:
    found = set(rules)
    while more := {
        rule
        for rule in RULES.values()
        if rule not in found and any(RULES[parent] in found for parent in rule.corollary_of)
    }:
        found |= more
    return found
