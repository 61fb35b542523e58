"""Looks up rules and chapters by name, for students' reasons and for authors' headers."""

from functools import cache

from geometry_core.geometry.deduction.reason_wording import is_known_word, says_only
from geometry_core.geometry.deduction.rule_wordings import WHOLE_WORDINGS, wordings_of
from geometry_core.geometry.kernel.rule import Rule
from geometry_core.geometry.reading.name_index import NameIndex, Words, words_of
from geometry_core.geometry.rules.table import CHAPTERS, RULES, converses
from geometry_core.protocol.errors import ReadError
from geometry_core.protocol.phrasing import quote

# These two are not rules. They have names so that a student who cites one is told why not.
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

# An inexact match is kept if it scores this share of the best match's score.
USUAL_LEEWAY = 0.82
_WIDE_LEEWAY = 0.6

_CHAPTER_SYNONYMS = {
    "Parallels": ("parallel lines",),
    "Congruence": ("congruent triangles", "triangle congruence"),
    "Similarity": ("similar triangles",),
    "Bisectors and centres": ("centres", "bisectors", "triangle centres"),
    "Circles": ("circle theorems",),
}
_RULES_THAT_INCLUDE_THEIR_CONVERSE = (
    "equal chords",
    "30-60-90 triangle",
    "axis of an isosceles triangle",
)


def rules_named_exactly(words: Words) -> list[Rule]:
    """The rules that have these very words as their name or as an alias."""
    return _rule_index().exactly(words)


def match_rules(text: str, words: Words, may_be_converse: bool = False) -> list[Rule]:
    """The rules that the text, which has these words, may mean. The likeliest is first.

    An exact name decides. Otherwise these are the nearest rules of those that say all that the
    text says, with their converses if `may_be_converse`.
    """
    if exact := rules_named_exactly(words):
        return sorted(exact, key=lambda rule: words_of(rule.name) != words)
    if stated := _sentence_index().exactly(words):
        return stated
    words = _rule_index().respelt(words, is_known_word)

    @cache
    def accepts(rule: Rule) -> bool:
        return says_only(rule, text, words)

    if not may_be_converse:
        return _rule_index().find(words, USUAL_LEEWAY, accepts)
    nearest = _rule_index().find(words, _WIDE_LEEWAY, accepts)
    reverse = (converse for rule in nearest for converse in converses(rule))
    return list(dict.fromkeys([*nearest, *filter(accepts, reverse)]))


def rules_in_header(text: str) -> list[Rule]:
    """The rules that an author means by one name in `Without:`, `Using:`, `Taught:` or `With:`.

    It may be the name of a chapter. Raises `ReadError` if it names nothing.
    """
    words = words_of(text)
    if chapters := _chapter_index().exactly(words):
        return list(CHAPTERS[chapters[0]])
    rules = match_rules(text, words)
    if not rules:
        raise ReadError(unknown_name_message(text, "a known rule or chapter"))
    by_main_name = [rule for rule in rules if words_of(rule.name) == words]
    return by_main_name or [rule for rule in rules if not rule.is_definition] or rules


def is_rule_or_chapter_name(text: str) -> bool:
    words = words_of(text)
    return bool(_chapter_index().exactly(words) or rules_named_exactly(words))


def unknown_name_message(text: str, expected: str) -> str:
    nearest = _rule_index().nearest(words_of(text))
    advice = f"Did you mean “{nearest}”?" if nearest else "The rule book lists them all."
    return f"{quote(text)} is not {expected}. {advice}"


@cache
def _rule_index() -> NameIndex[Rule]:
    entries = [(name, rule) for rule in (*RULES.values(), SSA, AAA) for name in rule.names]
    for rule in RULES.values():
        wordings = [*wordings_of(rule.name), *wordings_of(rule.name, WHOLE_WORDINGS)]
        entries += [(wording, rule) for wording in wordings]
        if rule.converse_of:
            entries += [(f"converse of {name}", rule) for name in RULES[rule.converse_of].names]
        if rule.is_definition:
            entries.append(("definition", rule))
    for main_name in _RULES_THAT_INCLUDE_THEIR_CONVERSE:
        rule = RULES[main_name]
        entries += [(f"converse of {name}", rule) for name in rule.names]
    return NameIndex(entries)


@cache
def _sentence_index() -> NameIndex[Rule]:
    return NameIndex((rule.sentence, rule) for rule in RULES.values())


@cache
def _chapter_index() -> NameIndex[str]:
    return NameIndex(
        (name, chapter)
        for chapter in CHAPTERS
        for name in (chapter, *_CHAPTER_SYNONYMS.get(chapter, ()))
    )
