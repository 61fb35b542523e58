"""What the accepted lines of a chain have established."""

from dataclasses import dataclass

from geometry_core.algebra.common.milestones import LineKeys
from geometry_core.algebra.common.name_scope import NameScope
from geometry_core.expressions.tree import Node


@dataclass(frozen=True)
class ChainState:
    names: NameScope
    last: Node  # the end of the chain so far; at first, the task's expression
    seen: LineKeys = frozenset()  # of the chain's expressions other than the task's
    is_complete: bool = False
