"""A line of a chain: "= …", or a whole equation that stands beside the chain."""

from dataclasses import dataclass

from geometry_core.algebra.common.lines import TypedLine
from geometry_core.algebra.common.setting import shown
from geometry_core.expressions.condition_parser import SIGNS
from geometry_core.expressions.parser import Parser, Vocabulary
from geometry_core.expressions.tree import Node
from geometry_core.protocol.errors import ReadError
from geometry_core.protocol.limits import MAX_CHAIN
from geometry_core.protocol.phrasing import listed
from geometry_core.protocol.verdicts import Displayed

LINKS = "".join(SIGNS) + "∝"


@dataclass(frozen=True)
class Links:
    members: tuple[Node, ...]
    goes_on: bool  # from the line before
    signs: tuple[str, ...]  # one before each member

    @property
    def is_rounded(self) -> bool:
        return self.signs[-1] == "≈"

    @property
    def shown(self) -> Displayed:
        pieces: list[Node | str] = []
        for sign, member in zip(self.signs, self.members, strict=True):
            pieces += [sign, member]
        return shown(*pieces[not self.goes_on :])


def read_links(typed: TypedLine, vocabulary: Vocabulary, allowed: str = "=≈") -> Links:
    parser = Parser(typed.text, vocabulary, typed.start)
    first = parser.take(*LINKS)
    signs, members = [first], [parser.expression()]
    while sign := parser.take(*LINKS):
        if len(members) == MAX_CHAIN:
            raise ReadError(
                f"At most {MAX_CHAIN} things can be compared in a line.", sign.span, "limit"
            )
        signs.append(sign)
        members.append(parser.expression())
    parser.finish()
    if stray := next((sign for sign in signs if sign and sign.kind not in allowed), None):
        advice = (
            "Here each line is equal to the last. Start it with “=”."
            if allowed == "=≈"
            else f"Here a line is joined to the last by {listed(allowed, 'or')}."
        )
        raise ReadError(advice, stray.span)
    kinds = tuple(sign.kind if sign else "=" for sign in signs)
    return Links(tuple(members), bool(first) or len(members) == 1, kinds)
