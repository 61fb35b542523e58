"""A line of a chain: "= …", or a whole equation that stands beside the chain."""

from dataclasses import dataclass

from geometry_core.language.errors import MAX_CHAIN, ReadError
from geometry_core.language.formulas.conditions import SIGNS
from geometry_core.language.formulas.parsing import Parser, Vocabulary
from geometry_core.language.formulas.tree import Node
from geometry_core.methods.interface import Shown
from geometry_core.methods.working.lines import Typed
from geometry_core.methods.working.setting import shown


@dataclass(frozen=True)
class Links:
    members: tuple[Node, ...]
    goes_on: bool  # from the line before
    is_rounded: bool = False  # its last sign is ≈

    @property
    def shown(self) -> Shown:
        signs = ["="] * (len(self.members) - 1) + ["≈" if self.is_rounded else "="]
        pieces: list[Node | str] = []
        for sign, member in zip(signs, self.members, strict=True):
            pieces += [sign, member]
        return shown(*pieces[not self.goes_on :])


def read_links(typed: Typed, vocabulary: Vocabulary) -> Links:
    parser = Parser(typed.text, vocabulary, typed.start)
    signs = [sign] if (sign := parser.take("=", "≈")) else []
    goes_on, members = bool(signs), [parser.expression()]
    while sign := parser.take(*SIGNS):
        if sign.kind not in "=≈":
            raise ReadError("Here each line is equal to the last. Start it with “=”.", sign.span)
        if len(members) == MAX_CHAIN:
            raise ReadError(
                f"At most {MAX_CHAIN} things can be compared in a line.", sign.span, "limit"
            )
        signs.append(sign)
        members.append(parser.expression())
    parser.finish()
    is_rounded = bool(signs) and signs[-1].kind == "≈"
    return Links(tuple(members), goes_on or len(members) == 1, is_rounded)
