"""What the accepted lines of a quantifier elimination have established."""

from dataclasses import dataclass

from geometry_core.algebra.common.milestones import LineKeys
from geometry_core.algebra.common.name_scope import NameScope
from geometry_core.expressions.quantifiers import Quantified


@dataclass(frozen=True)
class QuantifierState:
    names: NameScope
    last: Quantified  # the last line or else the task, with ± and all definitions expanded
    seen: LineKeys = frozenset()  # the texts of the lines, other than the task's
    is_complete: bool = False
