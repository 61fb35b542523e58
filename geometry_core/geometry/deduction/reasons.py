"""The names under which rules, chapters and well-known non-reasons are cited."""

import re
from dataclasses import dataclass
from functools import cache, lru_cache

from geometry_core.geometry.kernel.rule import Rule
from geometry_core.geometry.reading.name_index import NameIndex, Words, words_of
from geometry_core.geometry.rules import CHAPTERS, RULES, converses
from geometry_core.geometry.rules.basics import ALGEBRA
from geometry_core.geometry.terms.statements import Points
from geometry_core.protocol.errors import ReadError, Span
from geometry_core.protocol.phrasing import quote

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
# A reason may be worded freely, but not with one of these unless the rule itself says it.
_DECISIVE = frozenset(
    {"not", "never", "supplementary", "complementary", "twice", "half"}
    | {"30", "45", "60", "90", "180", "270", "360", "540", "720"}
)
_SUMS = frozenset({"180", "sum", "addition", "supplementary", "right", "together"})
_SHAPES = frozenset(
    "triangle quadrilateral parallelogram rectangle rhombus square kite trapezoid".split()
)
_IMPLIED = {
    "180": "supplementary",
    "90": "complementary right perpendicular",
    "half": "twice bisect",
}
# The words by which a sentence speaks of each sort of statement.
_TOPICS = {
    "angle": "angle supplementary complementary",
    "length": "side segment length square diagonal chord distance equidistant proportional ratio",
    "parallel": "parallel",
    "perpendicular": "perpendicular right",
    "circle": "cyclic concyclic circle diameter",
    **{shape: shape for shape in ("parallelogram", "rectangle", "rhombus", "tangent", "similar")},
}
_CONDITIONAL = re.compile(r"(?is)\s*if\b(.*?)(?:\bthen\b|,)(.*)|(.*?)\bif\b(.*)")


@dataclass(frozen=True)
class Reason:
    text: str
    span: Span
    rules: tuple[Rule, ...]  # any of which may be meant, the likeliest first
    is_double: bool = False  # it names two different rules
    is_backwards: bool = False  # "if P then Q", where the line concludes P

    @property
    def special_shapes(self) -> frozenset[str]:
        """A parallelogram's property may be cited of a rectangle only where there is one."""
        is_borrowed = self.rules[0] in CHAPTERS["Quadrilaterals"]
        named = {"rectangle", "rhombus", "square"}.intersection(words_of(self.text))
        return frozenset(named if is_borrowed else ())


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


@cache
def _vocabulary(rule: Rule) -> frozenset[str]:
    related = [rule, *converses(rule)]
    words = {word for r in related for text in (*r.names, r.sentence) for word in words_of(text)}
    for word, others in _IMPLIED.items():
        if words & {word, *others.split()}:
            words |= {word, others.split()[0]}
    return frozenset(words - {"not"})


def _named(words: Words, ends_in_claim: bool = False) -> list[Rule]:
    """A sentence that ends in what the line says may be the converse of what it sounds like."""
    if rules := _index().exactly(words):
        return sorted(rules, key=lambda rule: words_of(rule.name) != words)
    found = _index().find(words, leeway=0.6 if ends_in_claim else 0.82)
    found = [*found, *(other for rule in found for other in converses(rule) if ends_in_claim)]
    return [rule for rule in dict.fromkeys(found) if not _contradicts(words, rule)]


def _contradicts(words: Words, rule: Rule) -> bool:
    if rule is ALGEBRA:
        return "not" in words  # it may mention any number: "both are 90"
    own = {word for text in (*rule.names, rule.sentence) for word in words_of(text)}
    says_equal = "equal" in words and not _SUMS.intersection(words)
    if says_equal and "180" in words_of(rule.sentence) and "equal" not in words_of(rule.sentence):
        return True
    if rule in CHAPTERS["Quadrilaterals"] and not _SHAPES.intersection(words) <= own:
        return True
    return not _DECISIVE.intersection(words) <= _vocabulary(rule)


def _ends_in(text: str, words: Words, topic: set[str]) -> bool:
    """In "the sides of a rhombus are equal", the rhombus is what is known, not what follows."""
    is_subject = any(re.search(rf"(?i)\b(of|in) (a|an|the|any) {word}", text) for word in topic)
    return len(words) >= 5 and bool(topic & set(words[-2:])) and not is_subject


@lru_cache(maxsize=64)
def _authors(theorems: tuple[Rule, ...]) -> NameIndex[Rule]:
    return NameIndex((theorem.name, theorem) for theorem in theorems)


def read_reason(
    text: str, span: Span, points: Points, shape: str, theorems: tuple[Rule, ...] = ()
) -> Reason | None:
    """`shape` is what the line is about. None if the text only repeats facts, as "AB = AC" does."""
    words = words_of(text, points)
    own = _authors(theorems).exactly(words_of(text)) or _authors(theorems).exactly(words)
    # A "kite lemma" leaves "kite" to the rule book.
    if own and ("lemma" in words or not _index().exactly(words)):
        return Reason(text, span, tuple(own))
    if set(words) <= {"equal", "angle", "parallel", "perpendicular", "triangle"} and re.search(
        "[=∥⊥≅]", text
    ):
        return None
    if not _index().exactly(words) and (several := _several(text, span, points)):
        return several
    topic = set(_TOPICS.get(shape, "").split())
    if not (
        rules := _named(words, shape not in ("angle", "length") and _ends_in(text, words, topic))
    ):
        if own := _authors(theorems).find(words, leeway=0.82):
            return Reason(text, span, tuple(own))
        raise ReadError(_unknown(text, "a known reason"), span, "unknown-reason")
    if not (conditional := _CONDITIONAL.fullmatch(text)):
        return Reason(text, span, tuple(rules))
    condition, result = conditional.groups()[:2] if conditional[1] else conditional.groups()[:1:-1]
    is_backwards = bool(topic & set(words_of(condition))) and not topic & set(words_of(result))
    both_ways = dict.fromkeys([*rules, *(other for rule in rules for other in converses(rule))])
    return Reason(text, span, tuple(both_ways), is_backwards=is_backwards)


def _several(text: str, span: Span, points: Points) -> Reason | None:
    """A rule may come with a given, a definition or some algebra, but not with a second rule."""
    pieces = [words_of(piece, points) for piece in re.split(r"(?i)\b(?:and|or|then)\b|[,;&]", text)]
    named = [_index().exactly(words) for words in pieces if words]
    if len(named) < 2 or not all(named):
        return None
    basic = (*CHAPTERS["Basics"], *(rule for rule in RULES.values() if rule.is_definition))
    proper = [rules for rules in named if not any(rule in basic for rule in rules)]
    is_double = bool(proper) and not set(proper[0]).intersection(*proper)
    rules = dict.fromkeys(rule for group in proper or named for rule in group)
    return Reason(text, span, tuple(rules), is_double)


def rules_named(text: str) -> list[Rule]:
    """The rules that an author means by one name in `Without:`, `Using:` or `With:`."""
    words = words_of(text)
    if chapters := _chapters().exactly(words):
        return list(CHAPTERS[chapters[0]])
    if not (rules := _named(words)):
        raise ReadError(_unknown(text, "a known rule or chapter"))
    own = [rule for rule in rules if words_of(rule.name) == words]
    return own or [rule for rule in rules if not rule.is_definition] or rules


def is_named(text: str) -> bool:
    return bool(_chapters().exactly(words_of(text)) or _index().exactly(words_of(text)))


def _unknown(text: str, what: str) -> str:
    nearest = _index().nearest(words_of(text))
    advice = f"Did you mean “{nearest}”?" if nearest else "The rule book lists them all."
    return f"{quote(text)} is not {what}. {advice}"
