"""The vectors and points of a problem, drawn at one choice of those that are free."""

from collections.abc import Sequence

from geometry_core.language.formulas.tree import Node
from geometry_core.methods.interface import Drawing
from geometry_core.methods.working.setting import Setting


def drawing(setting: Setting, trees: Sequence[Node]) -> Drawing:
    return Drawing()
