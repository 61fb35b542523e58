"""Reads a line of the full-angle method: sums of directed angles, with "=" between them."""

import re
from typing import NamedTuple

from geometry_core.algebra.common.typed_line import TypedLine
from geometry_core.expressions.scanner import Token
from geometry_core.geometry.deduction.setting import GeometrySetting
from geometry_core.geometry.reading.equations import read_expression
from geometry_core.geometry.reading.printer import write
from geometry_core.geometry.reading.statement_reader import check_names
from geometry_core.geometry.reading.tokens import tokenize
from geometry_core.geometry.terms.parts import highlighted_parts, pairs_apart
from geometry_core.geometry.terms.statements import Expression, quantities
from geometry_core.protocol.errors import ReadError
from geometry_core.protocol.limits import MAX_CHAIN
from geometry_core.protocol.verdicts import Displayed

NOTATION_ADVICE = "Here a line is a sum of directed angles, such as ∡(AB, CD) − ∡EFG + 90°."
# Books on the method write ∠[0] for 0°, ∠[1] for 90°, and ∠[AB, CD] for ∡(AB, CD).
_BRACKETED_CONSTANT = re.compile(r"[∠∡]\s*\[([01])\]")
_BRACKETED_ANGLE = re.compile(r"[∠∡](\s*)\[([^][]*)\]")


class AngleChain(NamedTuple):
    members: list[Expression]
    continues: bool  # the first member is said to equal the end of the line before

    @property
    def reading(self) -> Displayed:
        text = " = ".join(map(write, self.members))
        return Displayed(f"= {text}" if self.continues else text, highlighted_parts(self.members))


def read_angle_chain(typed: TypedLine, setting: GeometrySetting) -> AngleChain:
    """A line that starts with "=", or has none, continues the last. Raises `ReadError`."""
    # The replacements keep the length of the text, so that errors point to the right place.
    text = _BRACKETED_CONSTANT.sub(lambda m: f"{90 * int(m[1])}°".ljust(len(m[0])), typed.text)
    text = _BRACKETED_ANGLE.sub(r"∡\1(\2)", text)
    groups: list[list[Token]] = [[]]
    for token in tokenize(" " * typed.start + text[typed.start :]):
        if token.key == "=":
            groups.append([])
        else:
            groups[-1].append(token)
    continues = not groups[0] or len(groups) == 1
    if not groups[0]:
        del groups[0]
    if len(groups) > MAX_CHAIN or not all(groups):
        raise ReadError(NOTATION_ADVICE, typed.span)

    scope = setting.problem.scope
    members = [read_expression(tokens, scope) for tokens in groups]
    for member, tokens in zip(members, groups, strict=True):
        check_names([member], tokens, scope)
        names_lines = all(setting.figure.apart(*pair) for pair in pairs_apart(member))
        if not names_lines or any(each.kind != "directed" for each in quantities(member)):
            raise ReadError(NOTATION_ADVICE, typed.span)
    return AngleChain(members, continues)
