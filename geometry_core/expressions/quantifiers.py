"""Conditions with quantifiers in front: "for all x: x > a implies x² > b"."""

import re
from dataclasses import dataclass, replace

from geometry_core.expressions.condition_parser import read_condition
from geometry_core.expressions.parser import Vocabulary
from geometry_core.expressions.tokenizer import tokenize
from geometry_core.expressions.tree import ALWAYS, Condition, Node, Sym, variables_of
from geometry_core.protocol.errors import ReadError

_NAME = r"[^\W\d_]_?[\d₀-₉]*"
_QUANTIFIER = re.compile(
    r"\s*(?:(?P<all>∀|(?i:for\s*(?:all|every|each)|all)\b)"
    r"|∃|(?i:(?:there\s+)?exists?|there\s+(?:is|are)(?:\s+(?:an?|some)(?=\s+\w\b))?|(?:for\s+)?some)\b)"
    rf"\s*(?:real\s+)?(?P<names>{_NAME}(?:\s*(?:,|and\b)\s*{_NAME})*)"
    r"(?:\s*[:.]|,|\s+(?:such\s+that|with)\b|(?=\s*[∀∃(])|(?=\s+(?:for|exists?|there)\b))"
)
_STRAY = re.compile(rf"[∀∃]|\b(?:exists?|for all)\s+{_NAME}\W+\w")
_IMPLIES = re.compile(r"⇒|⟹|→|=>|\bimplies\b")


@dataclass(frozen=True)
class Quantified:
    prefix: tuple[tuple[str, str], ...]  # "∃" or "∀" with a letter, the outermost first
    claim: Condition
    premise: Condition = ALWAYS

    @property
    def free(self) -> list[str]:
        bound = {name for _, name in self.prefix}
        return [name for name in variables_of(self.premise, self.claim) if name not in bound]

    @property
    def pieces(self) -> list[Node | Condition | str]:
        found: list[Node | Condition | str] = []
        for place, (kind, name) in enumerate(self.prefix):
            goes_on = place and self.prefix[place - 1][0] == kind
            found += [
                ", " if goes_on else "for all " if kind == "∀" else "there exists ",
                Sym(name),
            ]
            is_last = self.prefix[place + 1 :][:1] == () or self.prefix[place + 1][0] != kind
            found += [":  "] * is_last
        return [*found, *([self.premise, "  implies  "] * (self.premise != ALWAYS)), self.claim]


def read_quantified(text: str, vocabulary: Vocabulary, start: int = 0) -> Quantified:
    prefix: list[tuple[str, str]] = []
    while match := _QUANTIFIER.match(text, start):
        for token in tokenize(text[: match.end("names")], (), match.start("names")):
            if token.kind == "name" and token.text in {
                *vocabulary.letters,
                *(n for _, n in prefix),
            }:
                message = f"{token.text} has a meaning already, so it cannot follow a quantifier."
                raise ReadError(message, token.span, "reused-name")
            prefix += [("∀" if match["all"] else "∃", token.text)] * (token.kind == "name")
        start = match.end()
    if stray := _STRAY.search(text, start):
        advice = "Put each quantifier in front, with a colon, as in “exists t: x = t²”."
        raise ReadError(advice, stray.span())
    words = replace(vocabulary, letters=vocabulary.letters | {name for _, name in prefix})
    if not (arrow := _IMPLIES.search(text, start)):
        return Quantified(tuple(prefix), read_condition(text, words, start))
    premise = read_condition(text[: arrow.start()], words, start)
    return Quantified(tuple(prefix), read_condition(text, words, arrow.end()), premise)
