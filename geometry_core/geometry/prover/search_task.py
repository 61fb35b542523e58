"""The settings that stay the same throughout one search for a proof."""

from dataclasses import dataclass, replace
from typing import Literal

from geometry_core.geometry.kernel.knowledge import Knowledge
from geometry_core.geometry.kernel.rule import NO_BARS, Bars, Rule
from geometry_core.geometry.rules.table import RULES
from geometry_core.geometry.terms.kinds import kinds_in
from geometry_core.geometry.terms.statements import Atom, Expression
from geometry_core.protocol.deadline import Deadline

# With these rules, any linear relation among the directions of lines can be written out in angles.
_ANGLE_IDENTITY_RULES = ("angle addition", "angles on a straight line", "angle sum of a triangle")


@dataclass(frozen=True)
class SearchTask:
    allowed: frozenset[Rule]
    drawn: frozenset[frozenset[str]]  # the segments on the page; a proof should prefer them
    deadline: Deadline
    # The kinds of fact and quantity in the problem, by which irrelevant rules are left out. A
    # figure in space counts as the kind "solid".
    kinds: frozenset[str] = frozenset()
    all_directed: bool = False  # write every angle as a directed one
    # Sums, squares and products of lengths are normally eliminated in separate tables. Combining
    # them is slow, so it is allowed never, only to derive a goal, or to derive any fact.
    mixing: Literal["never", "goal", "anything"] = "never"
    # The readers are contest students, so the proof may use directed angles and may be longer.
    for_experts: bool = False
    # A fact's cost is roughly the length of its cheapest proof. A search that keeps no costs is
    # quicker, but says only whether a fact follows, and not how.
    tracks_costs: bool = True
    bars: Bars = NO_BARS

    def with_kinds_of(self, knowledge: Knowledge, *more: Atom | Expression) -> "SearchTask":
        """This task, for the kinds of fact and quantity in the knowledge and in `more`."""
        kinds = kinds_in(*more, *(known.atom for known in knowledge.written))
        if knowledge.figure.is_solid:
            kinds |= {"solid"}
        return replace(self, kinds=kinds)

    @property
    def is_in_space(self) -> bool:
        return "solid" in self.kinds

    @property
    def uses_directions(self) -> bool:
        """May an angle be treated as the difference of the directions of two lines?

        That makes angle sums and straight angles hold for free, so their rules must be allowed.
        """
        if self.is_in_space:
            return False
        return all(RULES[name] in self.allowed for name in _ANGLE_IDENTITY_RULES)
