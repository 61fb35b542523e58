"""What the accepted lines of a chain of comparisons have established."""

from dataclasses import dataclass

from geometry_core.algebra.common.milestones import LineKeys
from geometry_core.algebra.common.name_scope import NameScope
from geometry_core.expressions.tree import Node, Relation


@dataclass(frozen=True)
class ComparisonState:
    names: NameScope
    last: Node  # the end of the chain so far; at first, the goal's left side
    signs: frozenset[str] = frozenset()  # of the links from the left side to `last`
    earlier: tuple[Relation, ...] = ()  # every accepted link, on the chain or beside it
    lemmas: tuple[Relation, ...] = ()  # the inequalities beside the chain that were not leaps
    seen: LineKeys = frozenset()  # of the chain's expressions, other than the goal's sides
    is_dead_end: bool = False  # `last` is so weak a bound that the right side does not follow
    is_complete: bool = False
