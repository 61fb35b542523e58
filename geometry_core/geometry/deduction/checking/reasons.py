"""Reads the reason that a student gives after "by": a rule's name, or a sentence that states it."""

import re
from dataclasses import dataclass
from functools import lru_cache, partial

from geometry_core.geometry.deduction.reason_wording import is_known_word, says_only
from geometry_core.geometry.deduction.rule_names import (
    USUAL_LEEWAY,
    match_rules,
    rules_named_exactly,
    unknown_name_message,
)
from geometry_core.geometry.kernel.rule import Rule
from geometry_core.geometry.reading.name_index import NameIndex, Words, words_of
from geometry_core.geometry.rules.table import CHAPTERS, RULES, converses
from geometry_core.geometry.terms.statements import Points
from geometry_core.protocol.errors import ReadError, Span

# The words by which a sentence speaks of each topic (see `topics.topic_of`).
_TOPIC_WORDS = {
    "angle": "angle supplementary complementary",
    "length": "side segment length square diagonal chord distance equidistant proportional ratio",
    "parallel": "parallel",
    "perpendicular": "perpendicular right",
    "circle": "cyclic concyclic circle diameter",
    "parallelogram": "parallelogram",
    "rectangle": "rectangle",
    "rhombus": "rhombus",
    "tangent": "tangent",
    "similar": "similar",
}
_WORDS_OF_A_BARE_FACT = frozenset({"equal", "angle", "parallel", "perpendicular", "triangle"})
_SPECIAL_PARALLELOGRAMS = frozenset({"rectangle", "rhombus", "square"})
_MIN_SENTENCE_WORDS = 5
_IF_THEN = re.compile(r"(?is)\s*if\b(?P<condition>.*?)(?:\bthen\b|,)(?P<result>.*)")
_RESULT_IF = re.compile(r"(?is)(?P<result>.*?)\bif\b(?P<condition>.*)")
_PIECE_BOUNDARY = re.compile(r"(?i)([,;:(\[]|\b(?:as|since|because|so|with|and)\b)")
_RELATION_SIGN = re.compile(r"[=∥⊥≅~]|\|\||//")
_CONJUNCTION = re.compile(r"(?i)\b(?:and|or|then)\b|[,;&]")


@dataclass(frozen=True)
class Reason:
    text: str
    span: Span
    rules: tuple[Rule, ...]  # any of which may be meant, the likeliest first
    names_two_rules: bool = False
    is_backwards: bool = False  # it says "if P then Q", and the line concludes P

    @property
    def special_shapes(self) -> frozenset[str]:
        """The special parallelograms that it names. It may be cited only where there is one."""
        if self.rules[0] not in CHAPTERS["Quadrilaterals"]:
            return frozenset()
        return _SPECIAL_PARALLELOGRAMS.intersection(words_of(self.text))


def read_reason(
    text: str, span: Span, points: Points, topic: str, theorems: tuple[Rule, ...] = ()
) -> Reason | None:
    """The rules that the text may mean, as the reason for a line on that topic.

    `points` are the figure's, whose names are not words. The result is None if the text only
    repeats facts, as "AB = AC" does. Raises `ReadError` if it names no rule.
    """
    words = words_of(text, points)
    is_rule_name = bool(rules_named_exactly(words))
    theorem_index = _theorem_index(theorems)
    named_theorems = theorem_index.exactly(words_of(text)) or theorem_index.exactly(words)
    # Beside an author's "kite lemma", the plain "kite" still means the rule book's rule.
    if named_theorems and ("lemma" in words or not is_rule_name):
        return Reason(text, span, tuple(named_theorems))
    if _WORDS_OF_A_BARE_FACT.issuperset(words) and re.search("[=∥⊥≅]", text):
        return None
    if not is_rule_name and (combined := _read_list_of_rules(text, span, points)):
        return combined

    topic_words = set(_TOPIC_WORDS.get(topic, "").split())
    # A sentence that ends in what the line says may be the converse of what it sounds like.
    may_be_converse = topic not in ("angle", "length") and _ends_in_topic(text, words, topic_words)
    prose = _without_formulas(text, points)
    if rules := match_rules(prose, words_of(prose, points), may_be_converse):
        return _read_direction(text, span, rules, topic_words)
    words = theorem_index.respelt(words_of(prose, points), is_known_word)
    accepts = partial(says_only, text=prose, words=words)
    if nearest_theorems := theorem_index.find(words, USUAL_LEEWAY, accepts):
        return Reason(text, span, tuple(nearest_theorems))
    raise ReadError(unknown_name_message(text, "a known reason"), span, mistake="unknown-reason")


@lru_cache(maxsize=64)
def _theorem_index(theorems: tuple[Rule, ...]) -> NameIndex[Rule]:
    return NameIndex((theorem.name, theorem) for theorem in theorems)


def _without_formulas(text: str, points: Points) -> str:
    """Without the premises or working set beside it, as in "alternate angles, AB ∥ CD"."""

    def is_formula(piece: str) -> bool:
        words = [word for word in words_of(piece, points) if len(word) > 1 and not word.isdigit()]
        has_operand = any(character.isupper() or character.isdigit() for character in piece)
        is_bare = _WORDS_OF_A_BARE_FACT.union(["similar"]).issuperset(words)
        return is_bare and has_operand and _is_set_in_symbols(piece, points)

    pieces = _PIECE_BOUNDARY.split(text)
    return "".join(piece for piece in pieces if not is_formula(piece)) or text


def _is_set_in_symbols(piece: str, points: Points) -> bool:
    """Whether it relates named parts of the figure, or is a sum such as 180 − 115 = 65."""
    names_points = words_of(piece) != words_of(piece, points)
    is_arithmetic = re.search(r"\d°?\s*[-−+×*/÷]\s*\d", piece) and not re.search("[a-z]{3}", piece)
    return bool(is_arithmetic or (names_points and _RELATION_SIGN.search(piece)))


def _read_list_of_rules(text: str, span: Span, points: Points) -> Reason | None:
    """A reason such as "SAS and given", or None unless each of several pieces is an exact name.

    A rule may come with a given, a definition or some algebra, but not with a second rule.
    """
    pieces = [words_of(piece, points) for piece in _CONJUNCTION.split(text)]
    meanings = [rules_named_exactly(words) for words in pieces if words]
    if len(meanings) < 2 or not all(meanings):
        return None
    basic = {*CHAPTERS["Basics"], *(rule for rule in RULES.values() if rule.is_definition)}
    substantial = [rules for rules in meanings if basic.isdisjoint(rules)]
    names_two_rules = bool(substantial) and not set(substantial[0]).intersection(*substantial)
    rules = dict.fromkeys(rule for meaning in substantial or meanings for rule in meaning)
    return Reason(text, span, tuple(rules), names_two_rules)


def _ends_in_topic(text: str, words: Words, topic_words: set[str]) -> bool:
    """Is it a sentence whose conclusion is on the topic?"""
    # In "the sides of a rhombus are equal", the rhombus is what is known, not what follows.
    is_subject = any(re.search(rf"(?i)\b(of|in) (a|an|the|any) {w}", text) for w in topic_words)
    is_sentence = len(words) >= _MIN_SENTENCE_WORDS
    return is_sentence and not topic_words.isdisjoint(words[-2:]) and not is_subject


def _read_direction(text: str, span: Span, rules: list[Rule], topic_words: set[str]) -> Reason:
    """Words alone cannot tell a rule from its converse, so an "if" is compared with the line."""
    conditional = _IF_THEN.fullmatch(text) or _RESULT_IF.fullmatch(text)
    if conditional is None:
        return Reason(text, span, tuple(rules))
    assumes_topic = not topic_words.isdisjoint(words_of(conditional["condition"]))
    concludes_topic = not topic_words.isdisjoint(words_of(conditional["result"]))
    with_converses = [*rules, *(converse for rule in rules for converse in converses(rule))]
    is_backwards = assumes_topic and not concludes_topic
    return Reason(text, span, tuple(dict.fromkeys(with_converses)), is_backwards=is_backwards)
