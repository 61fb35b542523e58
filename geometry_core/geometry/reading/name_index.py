"""Looks up a reason by its name, allowing for abbreviations, word order and misspellings.

`words_of` normalises a name, so that "alt. int. ∠s" and "alternate interior angles" are the same
words. A `NameIndex` compares those exactly, or else as bags of words weighted by their rarity
(inverse document frequency).
"""

import difflib
import math
import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable
from functools import lru_cache
from typing import Generic, NamedTuple, TypeVar

T = TypeVar("T", bound=Hashable)
Words = tuple[str, ...]

# The standard word for each abbreviation, symbol and variant.
_SYNONYMS = {
    form: word
    for word, forms in {
        "angle": "∠ < ∡ ang angled",
        "triangle": "△ Δ ∆ tri",
        "parallel": "∥ || // para",
        "perpendicular": "⊥ perp perpendicularity",
        "equal": "= ≅ congruent cong equally",
        "similar": "~ sim",
        "definition": "def defn defined meaning",
        "theorem": "thm th theo",
        "property": "prop properties",
        "alternate": "alt alternating alternative",
        "interior": "int internal inner inside",
        "exterior": "ext external outer outside",
        "corresponding": "corr corresp corres",
        "opposite": "opp opposing",
        "vertical": "vert vertically",
        "adjacent": "consecutive consec adj neighbouring neighboring",
        "supplementary": "supp suppl",
        "complementary": "comp compl",
        "converse": "conv reverse inverse",
        "isosceles": "isos isoc isoceles isosc",
        "quadrilateral": "quad",
        "parallelogram": "parm pgram gm gram ▱",
        "trapezoid": "trapezium",
        "centre": "center",
        "circumcentre": "circumcenter",
        "incentre": "incenter",
        "orthocentre": "orthocenter",
        "excentre": "excenter",
        "midpoint": "midpt mdpt",
        "point": "pt pts",
        "segment": "seg",
        "straight": "str st",
        "right": "rt",
        "diagonal": "diag",
        "circle": "⊙",
        "radius": "radii",
        "vertex": "vertices",
        "pythagoras": "pythagorean pythag pyth pythagora",
        "substitution": "subst sub substitute substituting",
        "transitive": "trans",
        "reflexive": "refl reflex",
        "sum": "total",
        "addition": "add",
        "bisect": "bisecting bisected halve",
        "subtend": "subtended subtending standing intercepting intercepted",
        "intersecting": "intersect",
        "divide": "cut split divided",
        "proportional": "proportion proportionally",
        "twice": "double",
        "construction": "constr",
        "figure": "fig",
        "concurrency": "concurrent concur concurrence",
    }.items()
    for form in forms.split()
}
_STOP_WORDS = frozenset(
    """a an the of in on at to is are be by for from and or with its it their they that which as
    up deg degree always will must we have has was were this these those into any every all each
    other s use using""".split()
)
_TITLES = frozenset("theorem postulate post axiom rule law lemma criterion criteria fact".split())
_CONNECTIVES = frozenset("if so then imply implie".split())
# As in "co-interior" and "mid point".
_SPLIT_PREFIX = re.compile(
    r"\b(co|mid|semi|circum|ortho|con)[-. ]+(?=int|ext|point|circ|cen|cyc|seg|line)"
)
_DOTTED_INITIALS = re.compile(r"\b(?:[A-Za-z][.-]){1,4}[A-Za-z]\b")  # as in "S.A.S"
_CAPITALS = re.compile(r"\b[A-Z][A-Z0-9']*\b(?![- ]angle)")  # but not the Z of "Z angles"
_RULE_INITIALS = re.compile("[ASHLR]{2,3}|CPCTC?")
_WORD = re.compile(r"[^\W\d_]+|\d+|\|\||//|[∠<∡△∆∥⊥=≅~▱⊙]")

_MIN_SCORE = 0.35  # for a name to count as found
_MIN_SUGGESTION_SCORE = 0.4
_MIN_CORRECTED_LENGTH = 5  # a shorter word is too close to too many others
_UNKNOWN_WORD_WEIGHT = 7.0  # more than any word of a name has
_EXTRA_WORD_PENALTY = 0.6


class _Match(NamedTuple):
    score: float  # 1 if the words are the same
    bag: frozenset[str]


@lru_cache(maxsize=2_000)
def words_of(text: str, points: tuple[str, ...] = ()) -> Words:
    """The words that count, each in its standard form. Names made of the `points` are left out."""
    text = unicodedata.normalize("NFKC", text).replace("’", "'")
    text = _DOTTED_INITIALS.sub(lambda match: re.sub("[.-]", "", match[0]), text)
    text = _remove_point_names(text, points)
    text = text.lower().replace("δ", "△")  # Δ, for a triangle, has just become δ
    text = _SPLIT_PREFIX.sub(r"\1", text)
    text = re.sub(r"\badds? (?:up|to)\b", "sum", text)
    text = re.sub(r"\bno[nt][- ]?(adjacent|included)\b", r"non\1", text)
    text = re.sub(r"\bsame(?: size| length| measure)?(?= as\b|\W*$)", "equal", text)
    text = re.sub(r"\b1[/⁄]2\b", " half ", text)
    text = re.sub(r"\b(?:2|two) ?(?:[×*]|x\s|times\b)", " twice ", text).replace("×", " times ")
    text = " ".join(map(_standard_word, _WORD.findall(text)))
    text = text.replace("parallel parallelogram", "parallelogram")  # from "∥gm"
    return tuple(word for word in text.split() if word not in _STOP_WORDS)


def _remove_point_names(text: str, points: tuple[str, ...]) -> str:
    characters = set("".join(points))

    def unless_points(match: re.Match[str]) -> str:
        names_points = set(match[0]) <= characters and not _RULE_INITIALS.fullmatch(match[0])
        return "" if names_points else match[0]

    return _CAPITALS.sub(unless_points, text)


def _standard_word(word: str) -> str:
    is_plural = word not in _SYNONYMS and len(word) > 3 and re.search("[^saui]s$", word)
    if is_plural:
        word = word[:-1]
    word = {"areas": "area", "coint": "cointerior"}.get(word, word)
    return _SYNONYMS.get(word, word)


def distinctive(words: Words) -> Words:
    """Without "theorem", "law" and the like."""
    return tuple(word for word in words if word not in _TITLES)


class NameIndex(Generic[T]):
    """One name may belong to several items: "SAS" is a test of congruence and of similarity."""

    def __init__(self, names: Iterable[tuple[str, T]]) -> None:
        self._by_words: dict[Words, list[T]] = defaultdict(list)
        self._by_distinctive_words: dict[Words, list[T]] = defaultdict(list)
        self._by_bag: dict[frozenset[str], list[T]] = defaultdict(list)
        self._name_of_bag: dict[frozenset[str], str] = {}
        for name, item in names:
            words = words_of(name)
            bag = frozenset(distinctive(words))
            for items in (
                self._by_words[words],
                self._by_distinctive_words[distinctive(words)],
                self._by_bag[bag],
            ):
                if item not in items:
                    items.append(item)
            self._name_of_bag.setdefault(bag, " ".join(name.split()))
        counts = Counter(word for bag in self._by_bag for word in bag)
        self._weights = {word: math.log(2 + len(self._by_bag) / n) for word, n in counts.items()}

    def exactly(self, words: Words) -> list[T]:
        """What has these words in this order. A word such as "theorem" only narrows the choice."""
        untitled = distinctive(words)
        if untitled == words and words in self._by_distinctive_words:
            return self._by_distinctive_words[words]
        return self._by_words.get(words) or self._by_distinctive_words.get(untitled) or []

    def find(self, words: Words, leeway: float, accepts: Callable[[T], bool]) -> list[T]:
        """What the words may name, allowing for another order and for extra words.

        Nearness only proposes, and `accepts` decides. Of what it accepts, a name counts if it fits
        at least `leeway` times as well as the best.
        """
        bag = frozenset(distinctive(words))
        if same_words := list(filter(accepts, self._by_bag.get(bag, ()))):
            return same_words
        ranked = [
            match
            for match in self._rank(bag)
            if match.score >= leeway * _MIN_SCORE and any(map(accepts, self._by_bag[match.bag]))
        ]
        if not ranked or ranked[0].score < _MIN_SCORE:
            return []
        close = [match_bag for score, match_bag in ranked if score >= leeway * ranked[0].score]
        items = dict.fromkeys(item for match_bag in close for item in self._by_bag[match_bag])
        return list(filter(accepts, items))

    def respelt(self, words: Words, is_word: Callable[[str], bool]) -> Words:
        """The words with slips of the pen mended. What `is_word` already is no slip."""
        return tuple(word if is_word(word) else self._mend_slip(word) for word in words)

    def _mend_slip(self, word: str) -> str:
        """A slip keeps the first letter, whereas "unequal" and "cosine" are other words."""
        near = self._closest(word, 0.8)
        return _SYNONYMS.get(near, near) if near[0] == word[0] else word

    def nearest(self, words: Words) -> str | None:
        """The name to suggest for words that name nothing, if any is close."""
        closest = (self._closest(word, 0.75) for word in distinctive(words))
        ranked = self._rank(frozenset(_SYNONYMS.get(word, word) for word in closest))
        if ranked and ranked[0].score > _MIN_SUGGESTION_SCORE:
            return self._name_of_bag[ranked[0].bag]
        return None

    def _closest(self, word: str, cutoff: float) -> str:
        """The known word that this one misspells, or else the word itself."""
        if word in self._weights or len(word) < _MIN_CORRECTED_LENGTH:
            return word
        near = difflib.get_close_matches(word, [*self._weights, *_SYNONYMS], 1, cutoff)
        return near[0] if near else word

    def _rank(self, bag: frozenset[str]) -> list[_Match]:
        """The names that share a word with it, best first. Only a converse matches a converse."""

        def weight(words: Iterable[str]) -> float:
            return sum(self._weights.get(word, _UNKNOWN_WORD_WEIGHT) for word in words)

        def score(name: frozenset[str]) -> float:
            return weight(bag & name) / (weight(name) + _EXTRA_WORD_PENALTY * weight(bag - name))

        bag = frozenset(w for w in bag - _CONNECTIVES if w in self._weights or not w.isdigit())
        matches = [
            _Match(score(name), name)
            for name in self._by_bag
            if bag & name and ("converse" in name) == ("converse" in bag)
        ]
        return sorted(matches, key=lambda match: -match.score)
