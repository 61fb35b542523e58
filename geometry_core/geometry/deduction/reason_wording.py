"""Decides whether a reason in free words says what a rule says, and nothing else.

The words are compared with the rule's wordings: its names, its sentence and `rule_wordings`. Every
word must be theirs, or else say nothing. Since the right words can still make a wrong sentence,
what a sentence asserts is compared too: of what it speaks, and which of two things is the double.
"""

import re
from functools import cache, lru_cache
from typing import NamedTuple

from geometry_core.geometry.deduction.rule_wordings import wordings_of
from geometry_core.geometry.kernel.rule import Rule
from geometry_core.geometry.reading.name_index import Words, distinctive, words_of
from geometry_core.geometry.rules.basics import ALGEBRA
from geometry_core.geometry.rules.table import RULES, converses

_EMPTY_WORDS = frozenset(
    words_of(
        """if so then implies since because hence therefore thus when where also there them here
        both two pair one another itself property definition test condition result principle
        formula reason know given drawn formed form make made lie lying meet measure size length
        value line point respectively together fig proved shown above earlier congruence"""
    )
)
# A rule that uses a word of the first kind may be cited with those of the second.
_IMPLIED_WORDS = {
    "180": "supplementary sum addition",
    "360": "sum addition",
    "supplementary": "180 sum addition",
    "complementary": "90 sum addition",
    "90": "right angle perpendicular",
    "right": "90 angle perpendicular",
    "perpendicular": "90 right angle",
    "bisect bisector midpoint": "half twice bisect divide part",
    "half twice": "half twice",
    "sum addition added": "sum addition added adding plus",
    "square": "squared",
    "time product": "time product multiplied",
    "ratio proportional": "ratio proportional same",
    "matching corresponding": "matching corresponding",
    "equidistant": "same distance",
    "cross crosse intersecting": "cross crosse crossing intersecting",
    "corner vertex": "corner vertex",
    "parallel": "transversal between",
    "isoscele equilateral hypotenuse": "triangle",
    "chord arc radius tangent diameter semicircle cyclic": "circle",
}
# With one of these, "equal" joins two sides of a formula, and does not call two parts equal.
_FORMULA_WORDS = frozenset(
    words_of("sum add added plus ratio product times square half twice right supplementary area")
)
# Each shape, and what else every such shape is.
_SHAPES = {
    "triangle": "",
    "isosceles": "triangle",
    "equilateral": "triangle isosceles",
    "quadrilateral": "",
    "trapezoid": "quadrilateral",
    "kite": "quadrilateral",
    "parallelogram": "quadrilateral trapezoid",
    "rectangle": "quadrilateral trapezoid parallelogram",
    "rhombus": "quadrilateral trapezoid parallelogram kite",
    "square": "quadrilateral trapezoid parallelogram kite rectangle rhombus",
}
_IS_ALSO = {words_of(shape)[0]: {*words_of(f"{shape} {more}")} for shape, more in _SHAPES.items()}
_PARTS = ("angle", "side", "diagonal")
_VERB = re.compile(r"(?i)(?<!there )\b(?:is|are|equals|ha(?:s|ve)(?=.*\b(?:equal|congruent)))\b")
# These speak of the figure at hand, and not of every figure.
_PARTICULAR = re.compile(
    r"(?i)\s*(?:it|they|this|these|both|each|(?:two )?(?:angles|lines)"
    r"|(?:both |the |this |these )+(?:two )?(?:angle|line|side|triangle|quadrilateral|shape)s?)\s*"
)
_SOME_ANGLES = re.compile(r"(?i)\s*(?:each|every|any|an|one|(?:any )?two) (?:of the )?angles?\b")
_CONDITIONAL = re.compile(r"(?i)\b(?:if|when|where|so|since|because|as)\b")


class _Doubling(NamedTuple):
    """What stands on each side of "twice" or "half"."""

    double: frozenset[str]
    half: frozenset[str]


def says_only(rule: Rule, text: str, words: Words) -> bool:
    """Does the text say nothing but what the rule does? `words` are its words, well spelt."""
    unaccounted = set(distinctive(words)) - _vocabulary(rule)
    if rule is ALGEBRA:
        # Algebra may mention any number or variable, as in "adding 2x to both sides".
        return all(word.isdigit() or len(word) == 1 for word in unaccounted)
    if rule.name.startswith("angle sum") and _SOME_ANGLES.match(text) and "regular" not in words:
        return False
    if not _FORMULA_WORDS.isdisjoint(words) or any(map(str.isdigit, words)):
        unaccounted.discard("equal")
    elif "equal" in words and _is_about_a_sum(rule):
        return False
    return not unaccounted and not _swaps_double(rule, words) and _has_subject_of(rule, text, words)


def is_known_word(word: str) -> bool:
    """Whether some rule may be cited with this word, which is then no misspelling of another."""
    return word in _known_words()


@cache
def _known_words() -> frozenset[str]:
    texts = [text for rule in RULES.values() for text in _texts(rule)]
    return _EMPTY_WORDS.union(*map(words_of, texts), *map(str.split, _IMPLIED_WORDS.values()))


def _texts(rule: Rule) -> list[str]:
    return [*rule.names, *rule.sentence.split(". "), *wordings_of(rule.name)]


@lru_cache(maxsize=512)
def _vocabulary(rule: Rule) -> frozenset[str]:
    """The words with which the rule may be cited. A converse has the same, in another order."""
    rule_words = {word for text in _texts(rule) for word in words_of(text)}
    for converse in converses(rule):
        # It may start from a wider kind of shape, of which the rule is untrue.
        rule_words |= {word for text in _texts(converse) for word in words_of(text)} - {
            "quadrilateral"
        }
    implied = [
        more for some, more in _IMPLIED_WORDS.items() if not rule_words.isdisjoint(some.split())
    ]
    words = rule_words.union(_EMPTY_WORDS, *map(str.split, implied)) - {"not", "never"}
    # The index matches "converse" only with the name of a converse.
    return frozenset(words | {"converse"})


def _is_about_a_sum(rule: Rule) -> bool:
    sentence = words_of(rule.sentence)
    return "added" in sentence or ("180" in sentence and "equal" not in sentence)


def _doubling_in(words: Words) -> _Doubling | None:
    for index, word in enumerate(words):
        before, after = frozenset(words[:index]), frozenset(words[index + 1 :])
        if word == "twice":
            return _Doubling(before - after, after - before)
        if word == "half":
            return _Doubling(after - before, before - after)
    return None


def _swaps_double(rule: Rule, words: Words) -> bool:
    """Do the words have "half" for the rule's "twice", or the two things the other way round?"""
    claimed = _doubling_in(words)
    if claimed is None:
        return False
    agreeing = crossed = 0
    for stated in filter(None, (_doubling_in(words_of(text)) for text in _texts(rule))):
        agreeing += len(claimed.double & stated.double) + len(claimed.half & stated.half)
        crossed += len(claimed.double & stated.half) + len(claimed.half & stated.double)
    return crossed > agreeing


def _subject_in(text: str) -> str:
    """What stands before the last verb: the whole text, if it has none."""
    verbs = list(_VERB.finditer(text))
    return text[: verbs[-1].start()] if verbs else text


def _has_subject_of(rule: Rule, text: str, words: Words) -> bool:
    """A general statement must be about the things of which the rule speaks, and not about more.

    "All triangles are isosceles" and "the sides of a parallelogram are equal" each leave out a word
    that their subject needs.
    """
    subject_text = _subject_in(text)
    count = len(words_of(subject_text))
    names_points = len(words_of(text)) != len(words)
    if subject_text == text or names_points or _CONDITIONAL.search(text):
        return True
    if not count or _PARTICULAR.fullmatch(subject_text):
        return True
    subject, predicate = set(words[:count]), set(words[count:])
    if subject | predicate <= _IS_ALSO.keys():
        return predicate <= {shape for word in subject for shape in _IS_ALSO[word]}
    part = {word for word in words[:count] if word in _PARTS}
    return any(
        stated <= subject and (not part or not part.isdisjoint(stated))
        for stated in _subjects(rule)
    )


@lru_cache(maxsize=512)
def _subjects(rule: Rule) -> list[frozenset[str]]:
    texts = [text for each in (rule, *converses(rule)) for text in _texts(each)]
    subjects = (frozenset(distinctive(words_of(_subject_in(text)))) for text in texts)
    return [subject - {"property", "definition"} for subject in subjects if subject]
