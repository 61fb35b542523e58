"""The names under which rules, chapters and well-known non-reasons are cited."""

from dataclasses import dataclass
from functools import cache

from geometry_core.kernel.rule import Rule
from geometry_core.kernel.rules import CHAPTERS, RULES, converses
from geometry_core.language.errors import ReadError, Span, quote
from geometry_core.language.names import NameIndex, reads_either_way, words_of
from geometry_core.language.statements import Points

SSA = Rule(
    "SSA",
    "SSA is not a test of congruence. With two sides and an angle that is not between them, two "
    "different triangles can often be drawn. SAS needs the angle between the two sides; HL is "
    "for right angles.",
    aliases="ASS; side-side-angle; angle-side-side; SSA congruence; SSA similarity",
)
AAA = Rule(
    "AAA congruence",
    "Equal angles make triangles the same shape, but not the same size: AAA shows that they "
    "are similar, not that they are congruent. You need a pair of equal sides too.",
    aliases="angle-angle-angle congruence; AA congruence",
)
NON_REASONS = (SSA, AAA)

_CHAPTER_NAMES = {
    "Parallels": ("parallel lines",),
    "Congruence": ("congruent triangles", "triangle congruence"),
    "Similarity": ("similar triangles",),
    "Bisectors and centres": ("centres", "bisectors", "triangle centres"),
    "Circles": ("circle theorems",),
}


@dataclass(frozen=True)
class Reason:
    text: str
    span: Span
    rules: tuple[Rule, ...]  # any of which may be meant


@cache
def _index() -> NameIndex[Rule]:
    names = [(name, rule) for rule in (*RULES.values(), *NON_REASONS) for name in rule.names]
    for rule in RULES.values():
        if rule.converse_of:
            names += [(f"converse of {name}", rule) for name in RULES[rule.converse_of].names]
        if rule.is_definition:
            names.append(("definition", rule))
    # These rules state their own converses.
    both_ways = ("equal chords", "30-60-90 triangle", "axis of an isosceles triangle")
    names += [(f"converse of {name}", RULES[own]) for own in both_ways for name in RULES[own].names]
    return NameIndex(names)


@cache
def _chapters() -> NameIndex[str]:
    return NameIndex((name, c) for c in CHAPTERS for name in (c, *_CHAPTER_NAMES.get(c, ())))


def read_reason(text: str, span: Span, points: Points) -> Reason:
    words = words_of(text, points)
    rules = _index().find(words)
    if not rules:
        raise ReadError(_unknown(text, "a reason"), span, "unknown-reason")
    if reads_either_way(words):
        rules = [*rules, *(other for rule in rules for other in converses(rule))]
    return Reason(text, span, tuple(dict.fromkeys(rules)))


def rules_named(text: str) -> list[Rule]:
    """The rules that an author means by one name in `Without:` or `Using:`."""
    words = words_of(text)
    if chapters := _chapters().exactly(words):
        return list(CHAPTERS[chapters[0]])
    rules = _index().find(words)
    if not rules:
        raise ReadError(_unknown(text, "a rule or a chapter"))
    return [rule for rule in rules if words_of(rule.name) == words] or rules


def is_named(text: str) -> bool:
    return bool(_chapters().exactly(words_of(text)) or _index().exactly(words_of(text)))


def _unknown(text: str, what: str) -> str:
    nearest = _index().nearest(words_of(text))
    advice = f"Did you mean “{nearest}”?" if nearest else "The rule book lists them all."
    return f"{quote(text)} is not {what} that I know. {advice}"
