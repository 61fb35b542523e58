"""Formulas and words, put together for a page."""

from geometry_core.expressions import mathml_printer
from geometry_core.expressions.text_printer import write
from geometry_core.expressions.tree import Condition, Node
from geometry_core.protocol.verdicts import Displayed


def display(*pieces: Node | Condition | str) -> Displayed:
    """The pieces one after another, both as plain text and as MathML."""
    texts = (piece.strip() if isinstance(piece, str) else write(piece) for piece in pieces)
    text = " ".join(texts).replace(" ,", ",").replace(" :", ":")
    return Displayed(text, math=mathml_printer.typeset(*pieces))
