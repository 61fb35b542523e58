"""Looks up rules and chapters by name, for students' reasons and for authors' headers."""

from functools import cache

from geometry_core.geometry.kernel.rule import Rule
from geometry_core.geometry.reading.name_index import NameIndex, Words, words_of
from geometry_core.geometry.rules.basics import ALGEBRA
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
# A reason may be worded freely, but not with one of these unless the rule itself says it.
_DECISIVE_WORDS = frozenset(
    {"not", "never", "supplementary", "complementary", "twice", "half"}
    | {"30", "45", "60", "90", "180", "270", "360", "540", "720"}
)
# A rule that uses any word of a row may be cited with the first two.
_RELATED_WORDS = (
    ("180", "supplementary"),
    ("90", "complementary", "right", "perpendicular"),
    ("half", "twice", "bisect"),
)
_WORDS_FOR_A_SUM = frozenset({"180", "sum", "addition", "supplementary", "right", "together"})
_SHAPE_WORDS = frozenset(
    "triangle quadrilateral parallelogram rectangle rhombus square kite trapezoid".split()
)


def rules_named_exactly(words: Words) -> list[Rule]:
    """The rules that have these very words as their name or as an alias."""
    return _rule_index().exactly(words)


def match_rules(words: Words, may_be_converse: bool = False) -> list[Rule]:
    """The rules that the words may mean, the likeliest first.

    An exact name decides. Otherwise these are the nearest matches that the words do not
    contradict, with their converses if `may_be_converse`.
    """
    if exact := rules_named_exactly(words):
        return sorted(exact, key=lambda rule: words_of(rule.name) != words)
    if may_be_converse:
        nearest = _rule_index().find(words, leeway=_WIDE_LEEWAY)
        candidates = [*nearest, *(converse for rule in nearest for converse in converses(rule))]
    else:
        candidates = _rule_index().find(words, leeway=USUAL_LEEWAY)
    return [rule for rule in dict.fromkeys(candidates) if not _contradicts(words, rule)]


def rules_in_header(text: str) -> list[Rule]:
    """The rules that an author means by one name in `Without:`, `Using:`, `Taught:` or `With:`.

    It may be the name of a chapter. Raises `ReadError` if it names nothing.
    """
    words = words_of(text)
    if chapters := _chapter_index().exactly(words):
        return list(CHAPTERS[chapters[0]])
    rules = match_rules(words)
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
        if rule.converse_of:
            entries += [(f"converse of {name}", rule) for name in RULES[rule.converse_of].names]
        if rule.is_definition:
            entries.append(("definition", rule))
    for main_name in _RULES_THAT_INCLUDE_THEIR_CONVERSE:
        rule = RULES[main_name]
        entries += [(f"converse of {name}", rule) for name in rule.names]
    return NameIndex(entries)


@cache
def _chapter_index() -> NameIndex[str]:
    return NameIndex(
        (name, chapter)
        for chapter in CHAPTERS
        for name in (chapter, *_CHAPTER_SYNONYMS.get(chapter, ()))
    )


def _contradicts(words: Words, rule: Rule) -> bool:
    """Do the words say something that the rule does not, however alike they otherwise are?"""
    if rule is ALGEBRA:
        return "not" in words  # Algebra may mention any number, as in "both are 90".
    if "equal" in words and not _WORDS_FOR_A_SUM.intersection(words):
        # The words call two angles equal. The rule must not say that they add up to 180° instead.
        sentence = words_of(rule.sentence)
        if "180" in sentence and "equal" not in sentence:
            return True
    names_other_shape = not _SHAPE_WORDS.intersection(words) <= _words_of_rule(rule)
    if names_other_shape and rule in CHAPTERS["Quadrilaterals"]:
        return True
    return not _DECISIVE_WORDS.intersection(words) <= _permitted_words(rule)


def _words_of_rule(rule: Rule) -> set[str]:
    return {word for text in (*rule.names, rule.sentence) for word in words_of(text)}


@cache
def _permitted_words(rule: Rule) -> frozenset[str]:
    words = _words_of_rule(rule).union(*map(_words_of_rule, converses(rule)))
    for row in _RELATED_WORDS:
        if not words.isdisjoint(row):
            words.update(row[:2])
    return frozenset(words - {"not"})
