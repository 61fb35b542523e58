"""Finds what a reason is called, however it is spelt, shortened or worded."""

import difflib
import math
import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable
from functools import lru_cache
from typing import Generic, TypeVar

T = TypeVar("T", bound=Hashable)
Words = tuple[str, ...]

_SAME_WORD = {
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
_FILLER = frozenset(
    """a an the of in on at to is are be by for from and or with its it their they that which as
    up deg degree always will must we have has was were this these those into any every all each
    other s use using""".split()
)
_TITLES = frozenset("theorem postulate post axiom rule law lemma criterion criteria fact".split())
_CONNECTIVES = frozenset("if so then imply implie".split())
_CLOSED_UP = re.compile(
    r"\b(co|mid|semi|circum|ortho|con)[-. ]+(?=int|ext|point|circ|cen|cyc|seg|line)"
)


@lru_cache(maxsize=2_000)
def words_of(text: str, points: tuple[str, ...] = ()) -> Words:
    """The words that count, each in one spelling. Names of points are left out."""
    text = unicodedata.normalize("NFKC", text).replace("’", "'")
    text = re.sub(r"\b(?:[A-Za-z][.-]){1,4}[A-Za-z]\b", lambda m: re.sub("[.-]", "", m[0]), text)
    letters = set("".join(points))
    text = re.sub(
        r"\b[A-Z][A-Z0-9']*\b(?![- ]angle)",
        lambda m: (
            "" if set(m[0]) <= letters and not re.fullmatch("[ASHLR]{2,3}|CPCTC?", m[0]) else m[0]
        ),
        text,
    )
    text = _CLOSED_UP.sub(r"\1", text.lower().replace("δ", "△"))
    text = re.sub(r"\badds? (?:up|to)\b", "sum", text)
    found = []
    for word in re.findall(r"[^\W\d_]+|\d+|\|\||//|[∠<∡△∆∥⊥=≅~▱⊙]", text):
        if word not in _SAME_WORD and len(word) > 3 and re.search("[^saui]s$", word):
            word = word[:-1]
        word = {"areas": "area", "coint": "cointerior"}.get(word, word)
        found.append(_SAME_WORD.get(word, word))
    joined = " ".join(found).replace("parallel parallelogram", "parallelogram")
    return tuple(word for word in joined.split() if word not in _FILLER)


def distinctive(words: Words) -> Words:
    """Without "theorem", "law" and the like."""
    return tuple(word for word in words if word not in _TITLES)


class NameIndex(Generic[T]):
    """One name may belong to several things: "SAS" is a test of congruence and of similarity."""

    def __init__(self, names: Iterable[tuple[str, T]]) -> None:
        self._spelt: dict[Words, list[T]] = defaultdict(list)
        self._ordered: dict[Words, list[T]] = defaultdict(list)
        self._bags: dict[frozenset[str], list[T]] = defaultdict(list)
        self._written: dict[frozenset[str], str] = {}
        for name, thing in names:
            words = words_of(name)
            bag = frozenset(distinctive(words))
            for things in (self._spelt[words], self._ordered[distinctive(words)], self._bags[bag]):
                if thing not in things:
                    things.append(thing)
            self._written.setdefault(bag, " ".join(name.split()))
        counts = Counter(word for bag in self._bags for word in bag)
        self._weights = {word: math.log(2 + len(self._bags) / n) for word, n in counts.items()}

    def exactly(self, words: Words) -> list[T]:
        untitled = distinctive(words)
        if untitled == words and words in self._ordered:
            return self._ordered[words]
        return self._spelt.get(words) or self._ordered.get(untitled) or []

    def find(self, words: Words, leeway: float) -> list[T]:
        """What the words name, allowing for another order, extra words and slips of the pen.

        A name counts if it fits at least `leeway` times as well as the best.
        """
        if found := self.exactly(words):
            return found
        bag = frozenset(map(self._corrected, distinctive(words)))
        if bag in self._bags:
            return self._bags[bag]
        ranked = self._ranked(bag)
        if not ranked or ranked[0][0] < 0.42:
            return []
        close = [name for score, name in ranked if score >= leeway * ranked[0][0]]
        return list(dict.fromkeys(thing for name in close for thing in self._bags[name]))

    def nearest(self, words: Words) -> str | None:
        ranked = self._ranked(frozenset(self._corrected(word, 0.75) for word in distinctive(words)))
        return self._written[ranked[0][1]] if ranked and ranked[0][0] > 0.4 else None

    def _corrected(self, word: str, cutoff: float = 0.8) -> str:
        if word in self._weights or len(word) < 5:
            return word
        near = difflib.get_close_matches(word, [*self._weights, *_SAME_WORD], 1, cutoff)
        return _SAME_WORD.get(near[0], near[0]) if near else word

    def _ranked(self, bag: frozenset[str]) -> list[tuple[float, frozenset[str]]]:
        def weight(words: Iterable[str]) -> float:
            return sum(self._weights.get(word, 7.0) for word in words)

        bag = frozenset(w for w in bag - _CONNECTIVES if w in self._weights or not w.isdigit())
        scores = [
            (weight(bag & name) / (weight(name) + 0.6 * weight(bag - name)), name)
            for name in self._bags
            if bag & name and ("converse" in name) == ("converse" in bag)
        ]
        return sorted(scores, key=lambda pair: -pair[0])
