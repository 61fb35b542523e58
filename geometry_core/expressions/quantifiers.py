"""Formulas in prenex form, such as "for all x: x > a implies x² > b", and their parser."""

import re
from dataclasses import dataclass, replace
from itertools import groupby

from geometry_core.expressions.condition_parser import read_condition
from geometry_core.expressions.tokenizer import tokenize
from geometry_core.expressions.tree import ALWAYS, Condition, Node, Sym, variables_of
from geometry_core.expressions.vocabulary import Vocabulary
from geometry_core.protocol.errors import ReadError

_NAME = r"[^\W\d_]_?[\d₀-₉]*"
_FOR_ALL = r"∀|(?i:for\s*(?:all|every|each)|all)\b"
_EXISTS = (
    r"∃|(?i:(?:there\s+)?exists?"
    r"|there\s+(?:is|are)(?:\s+(?:an?|some)(?=\s+\w\b))?"
    r"|(?:for\s+)?some)\b"
)
_AFTER_NAMES = r"\s*[:.]|,|\s+(?:such\s+that|with)\b|(?=\s*[∀∃(])|(?=\s+(?:for|exists?|there)\b)"
_QUANTIFIER = re.compile(
    rf"\s*(?:(?P<for_all>{_FOR_ALL})|{_EXISTS})\s*(?:real\s+)?"
    rf"(?P<names>{_NAME}(?:\s*(?:,|and\b)\s*{_NAME})*)(?:{_AFTER_NAMES})"
)
_MISPLACED_QUANTIFIER = re.compile(rf"[∀∃]|\b(?:exists?|for all)\s+{_NAME}\W+\w")
_IMPLIES = re.compile(r"⇒|⟹|→|=>|\bimplies\b")


@dataclass(frozen=True)
class Quantified:
    """The formula "prefix: premise implies claim"."""

    prefix: tuple[tuple[str, str], ...]  # "∃" or "∀" with its variable, the outermost first
    claim: Condition
    premise: Condition = ALWAYS

    @property
    def free(self) -> list[str]:
        """The variables that no quantifier binds."""
        bound = {name for _, name in self.prefix}
        return [name for name in variables_of(self.premise, self.claim) if name not in bound]

    @property
    def pieces(self) -> list[Node | Condition | str]:
        """The words and formulas that show it, in order, for a printer."""
        pieces: list[Node | Condition | str] = []
        for quantifier, block in groupby(self.prefix, key=lambda binding: binding[0]):
            first, *others = (Sym(name) for _, name in block)
            pieces += ["for all " if quantifier == "∀" else "there exists ", first]
            for variable in others:
                pieces += [", ", variable]
            pieces.append(":  ")
        if self.premise != ALWAYS:
            pieces += [self.premise, "  implies  "]
        return [*pieces, self.claim]


def read_quantified(text: str, vocabulary: Vocabulary, start: int = 0) -> Quantified:
    """Parse all of the text from `start` on. There may be no quantifier, and no premise.

    Raises `ReadError` also if a quantifier is not in front, or binds a name that is in use.
    """
    prefix: list[tuple[str, str]] = []
    variables = set(vocabulary.letters)
    while match := _QUANTIFIER.match(text, start):
        for token in tokenize(text[: match.end("names")], (), match.start("names")):
            if token.kind != "name":
                continue
            if token.text in variables:
                message = f"{token.text} has a meaning already, so it cannot follow a quantifier."
                raise ReadError(message, token.span, "reused-name")
            prefix.append(("∀" if match["for_all"] else "∃", token.text))
            variables.add(token.text)
        start = match.end()
    if misplaced := _MISPLACED_QUANTIFIER.search(text, start):
        advice = "Put each quantifier in front, with a colon, as in “exists t: x = t²”."
        raise ReadError(advice, misplaced.span())
    vocabulary = replace(vocabulary, letters=frozenset(variables))
    premise: Condition = ALWAYS
    if arrow := _IMPLIES.search(text, start):
        premise = read_condition(text[: arrow.start()], vocabulary, start)
        start = arrow.end()
    return Quantified(tuple(prefix), read_condition(text, vocabulary, start), premise)
