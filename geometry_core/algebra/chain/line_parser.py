"""Reads a line of a chain: "= …", which continues the chain, or a whole "… = …"."""

from dataclasses import dataclass

from geometry_core.algebra.common.display import display
from geometry_core.algebra.common.typed_line import TypedLine
from geometry_core.expressions.condition_parser import RELATION_SIGNS
from geometry_core.expressions.parser import Parser
from geometry_core.expressions.tree import Node
from geometry_core.expressions.vocabulary import Vocabulary
from geometry_core.protocol.errors import ReadError
from geometry_core.protocol.limits import MAX_CHAIN
from geometry_core.protocol.phrasing import listed
from geometry_core.protocol.verdicts import Displayed

LINK_SIGNS = "".join(RELATION_SIGNS) + "∝"
_EQUALITY_SIGNS = "=≈"


@dataclass(frozen=True)
class ChainLine:
    """Expressions joined by signs. "≤ a = b" has the members a and b, and the signs ≤ and =."""

    members: tuple[Node, ...]
    # It starts with a sign or has none, so its first member is linked to the line before.
    continues_chain: bool
    signs: tuple[str, ...]  # the one before each member, with "=" where none is written

    @property
    def is_rounded(self) -> bool:
        return self.signs[-1] == "≈"

    @property
    def displayed(self) -> Displayed:
        pieces: list[Node | str] = []
        for sign, member in zip(self.signs, self.members, strict=True):
            pieces += [sign, member]
        return display(*pieces) if self.continues_chain else display(*pieces[1:])


def read_chain_line(
    typed: TypedLine, vocabulary: Vocabulary, allowed: str = _EQUALITY_SIGNS
) -> ChainLine:
    """Raises `ReadError` if the line cannot be read, or has a sign that is not in `allowed`."""
    parser = Parser(typed.text, vocabulary, typed.start)
    leading_sign = parser.take(*LINK_SIGNS)
    tokens = [leading_sign]
    members = [parser.expression()]
    while token := parser.take(*LINK_SIGNS):
        if len(members) == MAX_CHAIN:
            message = f"At most {MAX_CHAIN} things can be compared in a line."
            raise ReadError(message, token.span, "limit")
        tokens.append(token)
        members.append(parser.expression())
    parser.finish()
    for token in tokens:
        if token and token.kind not in allowed:
            raise ReadError(_advice_on_signs(allowed), token.span)
    signs = tuple(token.kind if token else "=" for token in tokens)
    return ChainLine(tuple(members), bool(leading_sign) or len(members) == 1, signs)


def _advice_on_signs(allowed: str) -> str:
    if allowed == _EQUALITY_SIGNS:
        return "Here each line is equal to the last. Start it with “=”."
    return f"Here a line is joined to the last by {listed(allowed, 'or')}."
